//! Joining text and splitting it.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::{AnyText, TextKind};

builtins! {
    "$atom_concat" => atom_concat,
    "$string_concat" => string_concat,
    "atomic_concat" => atomic_concat,
    "atomic_list_concat" => atomic_list_concat,
    "atomic_list_concat" => atomic_list_concat_with,
    "atomics_to_string" => atomics_to_string,
    "atomics_to_string" => atomics_to_string_with,
    "split_string" => split_string,
    "$normalize_space" => normalize_space,
}

/// Relates two parts to their whole. If only the whole is known, it checks that and binds nothing.
#[inline(always)]
fn concatenate(
    m: &mut Machine,
    [front, back, whole]: [Term; 3],
    kind: TextKind,
    read: impl Fn(&Machine, Term) -> Result<AnyText>,
) -> Outcome {
    if whole.is_var() && (front.is_var() || back.is_var()) {
        return Err(Error::instantiation());
    }
    if whole.is_var() {
        let is_doubtful = |part: &Term| part.as_atom().is_none() && (m.flags.iso || part.as_compound().is_some());
        [front, back].into_iter().filter(is_doubtful).try_for_each(|part| read(m, part).map(drop))?;
        return m.with_scratch(|m, text| {
            m.append_atomic(front, text);
            m.append_atomic(back, text);
            m.unify_text(whole, kind, text)
        });
    }
    let known = |term: Term| if term.is_var() { Ok(None) } else { read(m, term).map(Some) };
    match (known(front)?, known(back)?, known(whole)?) {
        (Some(front), Some(back), Some(whole)) => Ok(whole.strip_prefix(&*front) == Some(&back)),
        (Some(front), None, Some(whole)) => {
            whole.strip_prefix(&*front).map_or(Ok(false), |rest| m.unify_text(back, kind, rest))
        }
        (None, Some(back), Some(whole)) => {
            whole.strip_suffix(&*back).map_or(Ok(false), |rest| m.unify_text(front, kind, rest))
        }
        _ => Ok(true),
    }
}

/// `'$atom_concat'(?Front, ?Back, ?Whole)`: `atom_concat/3` where there is at most one answer.
fn atom_concat(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    let read = |m: &Machine, term| m.atom_text(term, if m.flags.iso { "atom" } else { "atomic" });
    m.on_behalf_of("atom_concat", 3, |m| concatenate(m, arguments, TextKind::Atom, read))
}

fn atomic_text(m: &Machine, term: Term) -> Result<AnyText> {
    m.as_atomic_text(term).ok_or_else(|| Error::expected("atomic", term))
}

/// `'$string_concat'(?Front, ?Back, ?Whole)`: `string_concat/3` where there is at most one answer.
fn string_concat(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    m.on_behalf_of("string_concat", 3, |m| concatenate(m, arguments, TextKind::String, atomic_text))
}

/// `atomic_concat(+Front, +Back, -Atom)`: `Atom` is the text of `Front` and then that of `Back`.
fn atomic_concat(m: &mut Machine, [front, back, atom]: [Term; 3]) -> Outcome {
    let parts = m.list(&[front, back])?;
    atomic_list_concat(m, [parts, atom])
}

/// Unifies `joined` with the text of `parts`, or gives `None` if they are not all known.
fn join(m: &mut Machine, parts: Term, separator: &str, joined: Term, kind: TextKind) -> Result<Option<bool>> {
    /// Text is not checked against the memory limit until it is this long.
    const MODEST: usize = 1 << 20;
    parts.expect_partial_list()?;
    m.with_scratch(|m, text| {
        let mut rest = parts;
        while let Some((part, tail)) = rest.as_cons() {
            if !m.append_atomic(part, text) {
                return if part.is_var() { Ok(None) } else { Err(Error::type_error("text", part)) };
            }
            if !tail.is_nil() {
                text.push_str(separator);
            }
            if text.len() > MODEST {
                m.admit_text(text.len())?;
            }
            rest = tail;
        }
        if rest.is_var() { Ok(None) } else { m.unify_text(joined, kind, text).map(Some) }
    })
}

/// `atomic_list_concat(+Parts, -Atom)`: `Atom` is the text of each atom, string or number in turn.
fn atomic_list_concat(m: &mut Machine, [parts, atom]: [Term; 2]) -> Outcome {
    join(m, parts, "", atom, TextKind::Atom)?.ok_or_else(Error::instantiation)
}

fn separator_text(m: &Machine, separator: Term) -> Result<AnyText> {
    m.as_atomic_text(separator).ok_or_else(|| Error::expected("text", separator))
}

/// `atomic_list_concat(?Parts, +Separator, ?Atom)`: `Atom` is `Parts` with `Separator` between them. Unless all the
/// parts are known, it splits `Atom` into atoms.
fn atomic_list_concat_with(m: &mut Machine, [parts, separator, atom]: [Term; 3]) -> Outcome {
    let between = separator_text(m, separator)?;
    if let Some(unified) = join(m, parts, &between, atom, TextKind::Atom)? {
        return Ok(unified);
    }
    let whole = atomic_text(m, atom)?;
    let found = match crate::text::only_char(&between) {
        Some(c) => m.list_of_constants(whole.split(c), Term::NIL, Machine::atom)?,
        None if between.is_empty() => return Err(Error::domain("non_empty_atom", separator)),
        None => m.list_of_constants(whole.split(&*between), Term::NIL, Machine::atom)?,
    };
    Ok(m.unify(parts, found))
}

/// `atomics_to_string(+Parts, -String)`: as `atomic_list_concat/2`, giving a string.
fn atomics_to_string(m: &mut Machine, [parts, string]: [Term; 2]) -> Outcome {
    atomics_to_string_with(m, [parts, Term::atom(Atom::EMPTY), string])
}

/// `atomics_to_string(+Parts, +Separator, -String)`: `String` is `Parts` with `Separator` between them.
fn atomics_to_string_with(m: &mut Machine, [parts, separator, string]: [Term; 3]) -> Outcome {
    let between = separator_text(m, separator)?;
    join(m, parts, &between, string, TextKind::String)?.ok_or_else(Error::instantiation)
}

/// A set of characters that answers quickly for ASCII.
struct CharSet<'a> {
    ascii: u128,
    all: &'a str,
}

impl CharSet<'_> {
    fn of(all: &str) -> CharSet<'_> {
        CharSet { ascii: all.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte), all }
    }

    #[inline(always)]
    fn contains(&self, c: char) -> bool {
        if c.is_ascii() { self.ascii >> c as u32 & 1 != 0 } else { self.all.contains(c) }
    }
}

/// `split_string(+Text, +Separators, +Padding, -Strings)`: splits `Text` at each of the characters `Separators`, and
/// strips the characters `Padding` from both ends of each part. A run of separators that are padding too counts as one.
fn split_string(m: &mut Machine, [text, separators, padding, strings]: [Term; 4]) -> Outcome {
    if let View::Int(_) | View::Float(_) = text.view() {
        return Err(Error::type_error("text", text));
    }
    let (text, separators, padding) = (m.text(text)?, m.text(separators)?, m.text(padding)?);
    let (separators, padding) = (CharSet::of(&separators), CharSet::of(&padding));
    let is_padding = |c| padding.contains(c);
    let (mut rest, mut parts) = (text.trim_matches(is_padding), Vec::new());
    while let Some((at, separator)) = rest.char_indices().find(|&(_, c)| separators.contains(c)) {
        parts.push(m.string(rest[..at].trim_matches(is_padding))?);
        rest = &rest[at + separator.len_utf8()..];
        if is_padding(separator) || rest.starts_with(|c| is_padding(c) && !separators.contains(c)) {
            rest = rest.trim_start_matches(is_padding);
        }
    }
    parts.push(m.string(rest.trim_start_matches(is_padding))?);
    m.unify_list(strings, &parts)
}

/// `'$normalize_space'(+Text, -String)`: `String` is the words of `Text` with one space between them.
fn normalize_space(m: &mut Machine, [text, string]: [Term; 2]) -> Outcome {
    let text = m.on_behalf_of("normalize_space", 2, |m| m.text(text))?;
    let words: Vec<&str> = text.split(crate::text::is_space).filter(|word| !word.is_empty()).collect();
    m.unify_text(string, TextKind::String, &words.join(" "))
}
