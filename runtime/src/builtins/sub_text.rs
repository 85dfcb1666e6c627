//! The length of text, and its parts by position. ISO 8.16.1 and 8.16.3.

use crate::engine::{Control, Next, Retry};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;
use crate::text::{self, AnyText, Indexed, TextKind};

builtins! {
    "atom_length" => atom_length,
    "string_length" => string_length,
    "string_code" => string_code,
    "get_string_code" => get_string_code,
    "sub_atom_icasechk" => sub_atom_icasechk,
}

pub(crate) const CONTROLS: &[Control] =
    &[Control { name: "sub_atom", arity: 5, run: sub_atom }, Control { name: "sub_string", arity: 5, run: sub_string }];

/// `atom_length(+Atom, ?Length)`: the number of characters in `Atom`, which outside ISO may be any text. ISO 8.16.1.
fn atom_length(m: &mut Machine, [atom, length]: [Term; 2]) -> Outcome {
    if !m.flags.iso {
        return string_length(m, [atom, length]);
    }
    let text = m.atom_text(atom, "atom")?;
    length.natural_if_bound()?;
    let count = m.indexed(&text).chars;
    Ok(m.unify(length, Term::count(count)))
}

/// `string_length(+Text, ?Length)`: the number of characters in `Text`.
fn string_length(m: &mut Machine, [text, length]: [Term; 2]) -> Outcome {
    let count = m.indexed(&m.text(text)?).chars;
    Ok(if length.is_var() { m.unify(length, Term::count(count)) } else { length.expect_integer()? == count as i64 })
}

/// The character at `index`, counting from 1, and how many there are.
fn character_at(m: &mut Machine, index: usize, text: Term) -> Result<(Option<char>, usize)> {
    let text = m.text(text)?;
    let indexed = m.indexed(&text);
    let part = (1..=indexed.chars).contains(&index).then(|| m.slice(indexed, index - 1, 1));
    Ok((part.and_then(text::only_char), indexed.chars))
}

/// `string_code(+Index, +Text, -Code)`: `Code` is the character at `Index`, counting from 1. Fails if there is none.
fn string_code(m: &mut Machine, [index, text, code]: [Term; 3]) -> Outcome {
    let (found, _) = character_at(m, index.expect_natural()?, text)?;
    Ok(found.is_some_and(|c| m.unify(code, Term::count(c as usize))))
}

/// `get_string_code(+Index, +Text, -Code)`: as `string_code/3`, but an index out of range is an error.
fn get_string_code(m: &mut Machine, [index, text, code]: [Term; 3]) -> Outcome {
    match character_at(m, index.expect_integer()?.max(0) as usize, text)? {
        (Some(c), _) => Ok(m.unify(code, Term::count(c as usize))),
        (None, length) => {
            let range = m.structure("range", &[Term::count(1), Term::count(length)])?;
            Err(Error::formal("domain_error", vec![range.into(), index.into()]))
        }
    }
}

/// `sub_atom_icasechk(+Text, ?Start, +Part)`: `Part` first occurs in `Text` at `Start`, where a small letter of `Part`
/// also matches its capital.
fn sub_atom_icasechk(m: &mut Machine, [whole, start, part]: [Term; 3]) -> Outcome {
    let (whole, part, wanted) = (m.text(whole)?, m.text(part)?, start.natural_if_bound()?);
    let occurs_at = |byte: usize| {
        let mut rest = whole[byte..].chars();
        part.chars().all(|c| rest.next().is_some_and(|found| found == c || text::to_lower(found) == c))
    };
    let mut places = whole.char_indices().map(|(byte, _)| byte).chain([whole.len()]).enumerate();
    let found = places.find(|&(index, byte)| wanted.is_none_or(|wanted| wanted == index) && occurs_at(byte));
    Ok(found.is_some_and(|(index, _)| m.unify(start, Term::count(index))))
}

/// `sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)`: `Part` is the `Length` characters of `Atom` that have `Before`
/// characters before them and `After` after. ISO 8.16.3.
fn sub_atom(m: &mut Machine) -> Result<Next> {
    answer(m, TextKind::Atom, &NEXT_ATOM, Span::default())
}

/// `sub_string(+Text, ?Before, ?Length, ?After, ?Part)`: as `sub_atom/5`, where `Part` is made a string.
fn sub_string(m: &mut Machine) -> Result<Next> {
    answer(m, TextKind::String, &NEXT_STRING, Span::default())
}

static NEXT_ATOM: Retry = Retry(|m| answer(m, TextKind::Atom, &NEXT_ATOM, Span::saved(m)));
static NEXT_STRING: Retry = Retry(|m| answer(m, TextKind::String, &NEXT_STRING, Span::saved(m)));

/// A part of a text, in characters. Answers come in the order of their spans.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Span {
    before: usize,
    length: usize,
}

impl Span {
    /// Keeps the span in the two registers after the arguments, and makes a choice point of them all.
    fn save(self, m: &mut Machine, retry: &'static Retry) {
        m.regs.x[5..7].copy_from_slice(&[Term::count(self.before), Term::count(self.length)]);
        m.push_retry(retry, 7);
    }

    fn saved(m: &Machine) -> Span {
        let count = |index: usize| m.regs.x[index].as_small().unwrap_or_default() as usize;
        Span { before: count(5), length: count(6) }
    }
}

/// What a call knows of the spans that it wants.
struct Search<'a> {
    whole: Indexed<'a>,
    before: Option<usize>,
    length: Option<usize>,
    after: Option<usize>,
    part: Option<&'a str>,
}

impl Search<'_> {
    /// The first span that fits the numbers, from `from` on.
    fn first_fitting(&self, from: Span) -> Option<Span> {
        let total = self.whole.chars;
        let span = match (self.before, self.length, self.after) {
            (Some(before), Some(length), _) => Span { before, length },
            (Some(before), None, Some(after)) => {
                Span { before, length: total.checked_sub(before)?.checked_sub(after)? }
            }
            (None, Some(length), Some(after)) => {
                Span { before: total.checked_sub(length)?.checked_sub(after)?, length }
            }
            (Some(before), None, None) => Span { before, length: from.length },
            (None, Some(length), None) => Span { before: from.before + usize::from(from.length > length), length },
            (None, None, Some(after)) => {
                let end = total.checked_sub(after)?;
                let before = from.before + usize::from(from.before + from.length > end);
                Span { before, length: end.checked_sub(before)? }
            }
            (None, None, None) if from.before + from.length > total => Span { before: from.before + 1, length: 0 },
            (None, None, None) => from,
        };
        let after = total.checked_sub(span.before)?.checked_sub(span.length)?;
        (span >= from && self.after.is_none_or(|wanted| wanted == after)).then_some(span)
    }

    /// The first answer from `from` on.
    fn first(&self, m: &mut Machine, from: Span) -> Option<Span> {
        let span = self.first_fitting(from)?;
        match self.part {
            Some(part) if self.before.is_none() && self.after.is_none() => {
                Some(Span { before: m.find_part(self.whole, span.before, part)?, ..span })
            }
            Some(part) => (m.slice(self.whole, span.before, span.length) == part).then_some(span),
            None => Some(span),
        }
    }
}

/// Gives the first answer from `from` on, and leaves a choice point only if there is another.
fn answer(m: &mut Machine, kind: TextKind, retry: &'static Retry, from: Span) -> Result<Next> {
    let [whole, before, length, after, part] = std::array::from_fn(|index| m.regs.x[index]);
    let read = |m: &Machine, term: Term| -> Result<AnyText> {
        match kind {
            TextKind::Atom => m.atom_text(term, "atom"),
            _ => m.as_atomic_text(term).ok_or_else(|| Error::expected("string", term)),
        }
    };
    let (text, known_part) = (read(m, whole)?, if part.is_var() { None } else { Some(read(m, part)?) });
    let mut search = Search {
        whole: m.indexed(&text),
        before: before.natural_if_bound()?,
        length: length.natural_if_bound()?,
        after: after.natural_if_bound()?,
        part: known_part.as_deref(),
    };
    if let Some(count) = search.part.map(text::char_count)
        && *search.length.get_or_insert(count) != count
    {
        return Ok(Next::Fail);
    }
    let Some(span) = search.first(m, from) else { return Ok(Next::Fail) };
    let found = search.part.is_none().then(|| m.slice(search.whole, span.before, span.length));
    if let Some(next) = search.first(m, Span { length: span.length + 1, ..span }) {
        next.save(m, retry);
    }
    let unified = m.unify(before, Term::count(span.before))
        && m.unify(length, Term::count(span.length))
        && m.unify(after, Term::count(search.whole.chars - span.before - span.length))
        && found.map_or(Ok(true), |found| m.unify_text(part, kind, found))?;
    Ok(Next::after(unified))
}
