//! Conversions among atoms, strings, numbers, and lists of codes or characters. ISO 8.16.

use prolift_frontend::syntax::{self, SyntaxErrorKind};

use crate::arithmetic::Number;
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::{self, TextKind};

builtins! {
    "atom_chars" => atom_chars,
    "atom_codes" => atom_codes,
    "char_code" => char_code,
    "$atoms" => atoms,
    "number_chars" => number_chars,
    "number_codes" => number_codes,
    "name" => name,
    "atom_number" => atom_number,
    "number_string" => number_string,
    "atom_string" => atom_string,
    "string_to_atom" => string_to_atom,
    "string_chars" => string_chars,
    "string_codes" => string_codes,
    "text_to_string" => text_to_string,
    "upcase_atom" => upcase_atom,
    "downcase_atom" => downcase_atom,
    "string_upper" => string_upper,
    "string_lower" => string_lower,
}

/// Appends the text of a string or a list. Only ISO insists that the list be of `kind`.
fn append_spelling(m: &Machine, list: Term, kind: TextKind, out: &mut String) -> Result<()> {
    match list.view() {
        View::String(text) => {
            out.push_str(text.as_str());
            Ok(())
        }
        _ => m.append_list(list, m.flags.iso.then_some(kind), out),
    }
}

/// Runs `make` on the text of a string or a list, and unifies `term` with what it makes.
#[inline]
fn unify_spelled(
    m: &mut Machine,
    [term, list]: [Term; 2],
    kind: TextKind,
    make: impl FnOnce(&mut Machine, &str) -> Result<Term>,
) -> Outcome {
    let made = m.with_scratch(|m, text| append_spelling(m, list, kind, text).and_then(|()| make(m, text)))?;
    Ok(m.unify(term, made))
}

/// Unifies `list` with `text` as a list of `kind`. A list that is given may spell it in another way.
fn unify_spelling(m: &mut Machine, list: Term, kind: TextKind, text: &str) -> Outcome {
    if list.is_var() {
        return m.unify_text(list, kind, text);
    }
    let mut given = String::new();
    if append_spelling(m, list, kind, &mut given).is_ok() {
        return Ok(given == text);
    }
    check_partial_spelling(m, list, kind)?;
    m.unify_text(list, kind, text)
}

/// Checks that `list` could become a list, and under ISO a list of `kind`.
fn check_partial_spelling(m: &Machine, list: Term, kind: TextKind) -> Result<()> {
    list.expect_partial_list()?;
    let check = if kind == TextKind::Chars { Machine::character } else { Machine::character_code };
    list.elements()
        .filter(|element| m.flags.iso && !element.is_var())
        .try_for_each(|element| check(m, element).map(drop))
}

fn atom_spelling(m: &mut Machine, [atom, list]: [Term; 2], kind: TextKind) -> Outcome {
    if atom.is_var() {
        return unify_spelled(m, [atom, list], kind, |m, text| m.text_term(TextKind::Atom, text));
    }
    let text = m.atom_text(atom, "atom")?;
    unify_spelling(m, list, kind, &text)
}

/// `atom_chars(?Atom, ?Chars)`: `Chars` are the characters of `Atom`. ISO 8.16.4.
fn atom_chars(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    atom_spelling(m, arguments, TextKind::Chars)
}

/// `atom_codes(?Atom, ?Codes)`: `Codes` are the character codes of `Atom`. ISO 8.16.5.
fn atom_codes(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    atom_spelling(m, arguments, TextKind::Codes)
}

/// `char_code(?Char, ?Code)`: `Code` is the code of the one-character atom `Char`. ISO 8.16.6.
fn char_code(m: &mut Machine, [character, code]: [Term; 2]) -> Outcome {
    let given = if character.is_var() { None } else { Some(m.character(character)?) };
    if let (Some(c), true) = (given, code.is_var()) {
        return Ok(m.unify(code, Term::count(c as usize)));
    }
    code.expect_integer()?;
    let found = m.char_atom(m.character_code(code)?);
    Ok(m.unify(character, found))
}

fn parsed(m: &mut Machine, number: std::result::Result<syntax::Number, SyntaxErrorKind>) -> Result<Term> {
    m.number(&number.map_err(|kind| Error::syntax(kind).with_message(kind.to_string()))?.into())
}

fn number_spelling(m: &mut Machine, [number, list]: [Term; 2], kind: TextKind) -> Outcome {
    let known = if number.is_var() { None } else { Some(number_text(m, number)?) };
    match known {
        Some(text) if list.is_var() => m.unify_text(list, kind, &text),
        Some(text) if !m.is_ground(list) => {
            check_partial_spelling(m, list, kind).and_then(|()| m.unify_text(list, kind, &text))
        }
        _ => unify_spelled(m, [number, list], kind, |m, text| match syntax::parse_number(text, m.flags.syntax) {
            // GNU Prolog's codes end at 255. Its error stands in for a syntax error, and so refuses no number.
            Err(_) if m.flags.iso && matches!(kind, TextKind::Codes) && text.chars().any(|c| c > '\u{FF}') => {
                Err(Error::representation("character_code"))
            }
            outcome => parsed(m, outcome),
        }),
    }
}

fn number_text(m: &Machine, number: Term) -> Result<text::AnyText> {
    m.as_atomic_text(number).filter(|_| number.is_number()).ok_or_else(|| Error::expected("number", number))
}

/// `number_chars(?Number, ?Chars)`: `Chars` spell `Number`, perhaps after layout. ISO 8.16.7.
fn number_chars(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    number_spelling(m, arguments, TextKind::Chars)
}

/// `number_codes(?Number, ?Codes)`: `Codes` spell `Number`, perhaps after layout. ISO 8.16.8.
fn number_codes(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    number_spelling(m, arguments, TextKind::Codes)
}

/// The number that `text` spells with no layout around it.
#[inline]
fn number_in(m: &Machine, text: &str) -> Option<Number> {
    let plain = text.parse().ok().map(Number::Int);
    plain.or_else(|| syntax::parse_number_token(text, m.flags.syntax).ok().map(Number::from))
}

/// `name(?Atomic, ?Codes)`: `Codes` spell `Atomic`, which is made a number if they can spell one.
fn name(m: &mut Machine, [atomic, codes]: [Term; 2]) -> Outcome {
    if !atomic.is_var() {
        let text = m.as_atomic_text(atomic).ok_or_else(|| Error::type_error("atomic", atomic))?;
        return unify_spelling(m, codes, TextKind::Codes, &text);
    }
    unify_spelled(m, [atomic, codes], TextKind::Codes, |m, text| match number_in(m, text) {
        Some(number) => m.number(&number),
        None => m.text_term(TextKind::Atom, text),
    })
}

/// Relates a number to its text, which is made as a term of `kind`. Text that is no number fails.
fn number_as_text(m: &mut Machine, number: Term, term: Term, kind: TextKind) -> Outcome {
    if term.is_var() {
        let text = number_text(m, number)?;
        return m.unify_text(term, kind, &text);
    }
    number_in(m, &m.text(term)?).map_or(Ok(false), |found| m.unify_number(number, &found))
}

/// `atom_number(?Atom, ?Number)`: `Atom` spells `Number`. Fails if it spells no number.
fn atom_number(m: &mut Machine, [atom, number]: [Term; 2]) -> Outcome {
    if !matches!(atom.view(), View::Var(_) | View::Atom(_) | View::String(_)) {
        return Err(Error::type_error("atom", atom));
    }
    number_as_text(m, number, atom, TextKind::Atom)
}

/// `number_string(?Number, ?String)`: `String` spells `Number`. Fails if it spells no number.
fn number_string(m: &mut Machine, [number, string]: [Term; 2]) -> Outcome {
    number_as_text(m, number, string, TextKind::String)
}

/// Relates two terms with the same text. The one that is unbound is made as its kind.
fn same_text(m: &mut Machine, first: (Term, TextKind), second: (Term, TextKind)) -> Outcome {
    let ((given, _), (wanted, kind)) = if first.0.is_var() { (second, first) } else { (first, second) };
    let text = m.text(given)?;
    m.match_text(wanted, kind, &text)
}

/// `atom_string(?Atom, ?String)`: both have the same text.
fn atom_string(m: &mut Machine, [atom, string]: [Term; 2]) -> Outcome {
    if atom.as_compound().is_some() && atom.as_cons().is_none() {
        return Err(Error::type_error("atom", atom));
    }
    same_text(m, (atom, TextKind::Atom), (string, TextKind::String))
}

/// `'$atoms'(-Atoms)`: every atom there is.
fn atoms(m: &mut Machine, [list]: [Term; 1]) -> Outcome {
    let all: Vec<Term> = m.atoms.atoms().filter(|&atom| m.is_proper_atom(atom)).map(Term::atom).collect();
    let all = m.list(&all)?;
    Ok(m.unify(list, all))
}

/// `string_to_atom(?String, ?Atom)`: both have the same text.
fn string_to_atom(m: &mut Machine, [string, atom]: [Term; 2]) -> Outcome {
    same_text(m, (string, TextKind::String), (atom, TextKind::Atom))
}

fn string_spelling(m: &mut Machine, [string, list]: [Term; 2], kind: TextKind) -> Outcome {
    if string.is_var() {
        return unify_spelled(m, [string, list], kind, Machine::string);
    }
    let text = m.text(string)?;
    unify_spelling(m, list, kind, &text)
}

/// `string_chars(?String, ?Chars)`: `Chars` are the characters of `String`, which may be any text.
fn string_chars(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    string_spelling(m, arguments, TextKind::Chars)
}

/// `string_codes(?String, ?Codes)`: `Codes` are the character codes of `String`, which may be any text.
fn string_codes(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    string_spelling(m, arguments, TextKind::Codes)
}

/// `text_to_string(+Text, -String)`: `String` has the text of an atom, a string, or a list of codes or characters.
fn text_to_string(m: &mut Machine, [text, string]: [Term; 2]) -> Outcome {
    if text.is_number() {
        return Err(Error::type_error("text", text));
    }
    let text = m.text(text)?;
    m.unify_text(string, TextKind::String, &text)
}

#[inline]
fn map_case(m: &mut Machine, [from, to]: [Term; 2], kind: TextKind, map: impl Fn(char) -> char) -> Outcome {
    let text = m.as_atomic_text(from).ok_or_else(|| Error::expected("atomic", from))?;
    m.with_scratch(|m, mapped| {
        mapped.extend(text.chars().map(map));
        m.match_text(to, kind, mapped)
    })
}

/// `upcase_atom(+Text, -Atom)`: `Atom` is `Text` in capital letters.
fn upcase_atom(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    map_case(m, arguments, TextKind::Atom, text::to_upper)
}

/// `downcase_atom(+Text, -Atom)`: `Atom` is `Text` in small letters.
fn downcase_atom(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    map_case(m, arguments, TextKind::Atom, text::to_lower)
}

/// `string_upper(+Text, -String)`: `String` is `Text` in capital letters.
fn string_upper(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    map_case(m, arguments, TextKind::String, text::to_upper)
}

/// `string_lower(+Text, -String)`: `String` is `Text` in small letters.
fn string_lower(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    map_case(m, arguments, TextKind::String, text::to_lower)
}
