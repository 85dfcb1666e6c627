//! The classes of characters that `char_type/2` and `code_type/2` know. They are Unicode's, whatever the locale.

use std::ops::RangeInclusive;

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::chars::{self, CharClass};

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::{char_of_code, is_space, only_char, to_lower, to_upper};

builtins! {
    "$char_type" => char_type,
    "$code_type" => code_type,
    "$next_of_type" => next_of_type,
}

#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// A class whose argument is a number, and the character that stands for each number.
    Weighted(fn(char) -> Option<u32>, Term),
    /// A class whose argument is another character, with the way there and the way back.
    Paired(fn(char) -> Option<char>, fn(char) -> Option<char>, Term),
    EndOfFile,
}

/// Beyond ASCII, digits come in runs from 0 to 9.
fn decimal_weight(c: char) -> Option<u32> {
    let is_decimal = |code: &u32| {
        let is_digit = char::from_u32(*code).is_some_and(|c| c.is_numeric() && chars::class(c) == CharClass::Mark);
        is_digit && !matches!(code, 0x1369..=0x1371 | 0x19DA)
    };
    c.to_digit(10)
        .or_else(|| (0..=u32::from(c)).rev().take_while(is_decimal).count().checked_sub(1).map(|run| run as u32 % 10))
}

/// Digits of other scripts count as letters, as they do in C.
fn is_alpha(c: char) -> bool {
    c.is_alphabetic() || (!c.is_ascii() && decimal_weight(c).is_some())
}

fn is_alnum(c: char) -> bool {
    c.is_ascii_digit() || is_alpha(c)
}

fn is_graph(c: char) -> bool {
    !c.is_control() && !is_space(c)
}

fn capital_of_small(c: char) -> Option<char> {
    c.is_lowercase().then(|| to_upper(c))
}

fn small_of_capital(c: char) -> Option<char> {
    c.is_uppercase().then(|| to_lower(c))
}

fn partner(c: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.find(c)?)
}

#[inline(always)]
fn plain_class(name: &str) -> Option<fn(char) -> bool> {
    Some(match name {
        "alnum" => is_alnum,
        "alpha" => is_alpha,
        "csym" => |c| c == '_' || is_alnum(c),
        "csymf" => |c| c == '_' || is_alpha(c),
        "prolog_var_start" => |c| chars::class(c) == CharClass::Upper,
        "prolog_atom_start" => |c| chars::class(c) == CharClass::Lower,
        "prolog_identifier_continue" => chars::is_alphanumeric,
        "prolog_symbol" => chars::is_symbol,
        "decimal" => |c| decimal_weight(c).is_some(),
        "ascii" => |c| c.is_ascii(),
        "white" => |c| c == ' ' || c == '\t',
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "space" => is_space,
        "print" => |c| !c.is_control(),
        "graph" => is_graph,
        "upper" => char::is_uppercase,
        "lower" => char::is_lowercase,
        "punct" => |c| is_graph(c) && !is_alnum(c),
        "end_of_line" => |c| matches!(c, '\n'..='\r'),
        "newline" => |c| c == '\n',
        "period" => |c| matches!(c, '.' | '?' | '!'),
        "quote" => |c| matches!(c, '\'' | '"' | '`'),
        _ => return None,
    })
}

#[inline(always)]
fn class_with(name: &str, argument: Term) -> Option<Class> {
    Some(match name {
        "digit" => Class::Weighted(|c| c.to_digit(10), argument),
        "xdigit" => Class::Weighted(|c| c.to_digit(16), argument),
        "decimal" => Class::Weighted(decimal_weight, argument),
        "upper" => Class::Paired(small_of_capital, capital_of_small, argument),
        "lower" => Class::Paired(capital_of_small, small_of_capital, argument),
        "to_lower" => Class::Paired(|c| Some(to_upper(c)), |c| Some(to_lower(c)), argument),
        "to_upper" => Class::Paired(|c| Some(to_lower(c)), |c| Some(to_upper(c)), argument),
        "paren" => Class::Paired(|c| partner(c, "([{", ")]}"), |c| partner(c, ")]}", "([{"), argument),
        _ => return None,
    })
}

#[inline(always)]
fn class(m: &Machine, term: Term) -> Result<Class> {
    let found = match term.view() {
        View::Atom(Atom::END_OF_FILE) => Some(Class::EndOfFile),
        View::Atom(name) => plain_class(m.name(name)).map(Class::Plain),
        View::Compound(compound) if compound.arity() == 1 => class_with(m.name(compound.name()), compound.arg(0)),
        _ => None,
    };
    found.ok_or_else(|| Error::expected("char_type", term))
}

/// A character in any of its forms, or `None` for the end of a file.
#[inline(always)]
fn character(m: &Machine, term: Term) -> Result<Option<char>> {
    let found = match term.view() {
        View::Int(-1) | View::Atom(Atom::END_OF_FILE) => return Ok(None),
        View::Int(code) => char_of_code(code),
        View::Atom(name) => only_char(m.name(name)),
        View::String(text) => only_char(text.as_str()),
        _ => None,
    };
    found.map(Some).ok_or_else(|| Error::expected("character", term))
}

/// Whether `subject` is of the class `kind`. It may be unbound only if the class names one character.
#[inline(never)]
fn classify<const CODES: bool>(m: &mut Machine, subject: Term, kind: Term) -> Outcome {
    let unify = |m: &mut Machine, term: Term, c: Option<char>| {
        c.map(|c| if CODES { Term::count(c as usize) } else { m.char_atom(c) }).is_some_and(|made| m.unify(term, made))
    };
    let class = class(m, kind)?;
    if subject.is_var() {
        return match class {
            Class::EndOfFile => m.integer(-1).map(|code| m.unify(subject, if CODES { code } else { kind })),
            Class::Weighted(weigh, weight) => {
                let digit = weight.as_small().and_then(|weight| char::from_digit(weight.try_into().ok()?, 16));
                Ok(unify(m, subject, digit.filter(|&digit| weigh(digit).is_some())))
            }
            Class::Paired(_, back, other) => Ok(unify(m, subject, character(m, other)?.and_then(back))),
            Class::Plain(_) => Err(Error::instantiation()),
        };
    }
    let Some(c) = character(m, subject)? else { return Ok(matches!(class, Class::EndOfFile)) };
    Ok(match class {
        Class::Plain(test) => test(c),
        Class::Weighted(weigh, weight) => weigh(c).is_some_and(|found| m.unify(weight, Term::count(found as usize))),
        Class::Paired(forth, _, other) if other.is_var() => unify(m, other, forth(c)),
        Class::Paired(forth, back, other) => {
            character(m, other)?.is_some_and(|other| forth(c) == Some(other) || back(other) == Some(c))
        }
        Class::EndOfFile => false,
    })
}

/// The answer for an ASCII character and a class with no argument, from the bits that the machine keeps for it.
#[inline(always)]
fn classify_ascii(m: &mut Machine, subject: Term, kind: Term) -> Option<bool> {
    let code = match subject.as_small() {
        Some(code) => code as usize,
        None => m.as_character(subject)? as usize,
    };
    let name = kind.as_atom()?;
    let slot = name.0 as usize % m.text_cache.classes.len();
    let members = match m.text_cache.classes[slot] {
        Some((known, members)) if known == name => members,
        Some(_) => return None,
        None => remember_class(m, slot, name)?,
    };
    Some(members.get(code / 64)? >> (code % 64) & 1 != 0)
}

#[cold]
fn remember_class(m: &mut Machine, slot: usize, name: Atom) -> Option<[u64; 2]> {
    let test = plain_class(m.name(name))?;
    let members =
        [0, 64].map(|first| (0..64).fold(0, |bits, bit| bits | u64::from(test(char::from(first + bit))) << bit));
    m.text_cache.classes[slot] = Some((name, members));
    Some(members)
}

/// The runs of ASCII codes, in order, that are of a class with no argument.
pub fn ascii_runs(class: &str) -> Option<Vec<RangeInclusive<u8>>> {
    let test = plain_class(class)?;
    let members: Vec<u8> = (0..=127).filter(|&code| test(char::from(code))).collect();
    Some(members.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect())
}

/// `'$char_type'(?Char, +Type)`: `char_type/2` where there is at most one answer.
fn char_type(m: &mut Machine, [subject, kind]: [Term; 2]) -> Outcome {
    let general = |m: &mut Machine| classify::<false>(m, subject, kind);
    classify_ascii(m, subject, kind).map_or_else(|| m.on_behalf_of("char_type", 2, general), Ok)
}

/// `'$code_type'(?Code, +Type)`: `code_type/2` where there is at most one answer.
fn code_type(m: &mut Machine, [subject, kind]: [Term; 2]) -> Outcome {
    let general = |m: &mut Machine| classify::<true>(m, subject, kind);
    classify_ascii(m, subject, kind).map_or_else(|| m.on_behalf_of("code_type", 2, general), Ok)
}

/// `'$next_of_type'(+From, +Type, -Code)`: `Code` is the first of that type from `From` on, whatever its argument.
fn next_of_type(m: &mut Machine, [from, kind, code]: [Term; 3]) -> Outcome {
    let class = m.on_behalf_of("char_type", 2, |m| class(m, kind))?;
    let name = kind.functor().map_or("", |functor| m.name(functor.name));
    let is_ascii_class = matches!(
        name,
        "ascii"
            | "white"
            | "digit"
            | "xdigit"
            | "end_of_line"
            | "newline"
            | "period"
            | "quote"
            | "paren"
            | "end_of_file"
    );
    let last = if is_ascii_class { 0x7f } else { char::MAX as usize };
    let found = (from.expect_natural()?..=last).filter_map(|code| char::from_u32(code as u32)).find(|&c| match class {
        Class::Plain(test) => test(c),
        Class::Weighted(weigh, _) => weigh(c).is_some(),
        Class::Paired(forth, ..) => forth(c).is_some(),
        Class::EndOfFile => false,
    });
    Ok(found.is_some_and(|c| m.unify(code, Term::count(c as usize))))
}
