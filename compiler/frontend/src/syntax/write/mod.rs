//! Terms to text. ISO 7.10.5, and SWI-Prolog's spacing in its notation.

mod cycles;
mod float;
mod output;
mod printer;

use std::borrow::Cow;
use std::fmt;

pub use float::format_float;

use super::{MAX_PRIORITY, Notation, Number, Operators};
use crate::atom::Atom;

/// The outside of a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape<'a> {
    /// An unbound variable, written as `_` and this number unless it has a name.
    Variable(usize),
    Atom(Atom),
    Number(Number),
    String(Cow<'a, str>),
    /// A name and an arity. A list cell is `Atom::CONS` and 2.
    Compound(Atom, usize),
    /// Written as it stands: a named variable, a stream handle, the output of `portray/1`.
    Verbatim(Cow<'a, str>),
}

/// How the writer looks at terms.
pub trait TermView {
    type Term: Copy;

    fn shape(&self, term: Self::Term) -> Shape<'_>;
    /// An argument of a compound, counted from 0.
    fn argument(&self, compound: Self::Term, index: usize) -> Self::Term;
    /// A number that differs between compounds stored in different places.
    fn identity(&self, compound: Self::Term) -> usize;
    fn name(&self, atom: Atom) -> &str;
}

/// The options of `write_term/2`. `variable_names` and `portray` are the view's business: it
/// answers [`Shape::Verbatim`] for those terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteOptions {
    pub notation: Notation,
    pub quoted: bool,
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// Whether lists keep their brackets.
    pub lists: bool,
    /// Whether a list without brackets is written `.(H,T)`.
    pub dotlists: bool,
    /// Whether `{}(X)` is written `{X}`.
    pub brace_terms: bool,
    /// Whether a space follows each comma between arguments.
    pub next_argument_spacing: bool,
    pub character_escapes: bool,
    /// Whether unprintable characters are written `\uXXXX`.
    pub unicode_escapes: bool,
    /// An atom with any greater character is quoted.
    pub quote_above: char,
    /// Between quotes, any greater character is written as an escape sequence.
    pub escape_above: char,
    /// The quote that strings are written with.
    pub string_quote: char,
    /// Subterms deeper than this are written `...`.
    pub max_depth: Option<usize>,
    pub priority: u16,
    /// Whether to look for cycles, and write `@(Template, Substitutions)` if there are any.
    /// Without this or `max_depth`, a cyclic term is written until the sink fails.
    pub cycles: bool,
    /// Whether the term continues other text, so that below an argument's priority it is an operand.
    pub partial: bool,
    /// The character already written, which the first token must not run into.
    pub preceded_by: Option<char>,
    pub fullstop: bool,
    pub nl: bool,
}

impl WriteOptions {
    /// As `write_term(Term, [])`.
    pub fn plain(notation: Notation) -> Self {
        Self {
            notation,
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            lists: true,
            dotlists: false,
            brace_terms: true,
            next_argument_spacing: false,
            character_escapes: true,
            unicode_escapes: false,
            quote_above: char::MAX,
            escape_above: char::MAX,
            string_quote: '"',
            max_depth: None,
            priority: MAX_PRIORITY,
            cycles: false,
            partial: false,
            preceded_by: None,
            fullstop: false,
            nl: false,
        }
    }

    /// As `write/1`.
    pub fn write(notation: Notation) -> Self {
        Self { numbervars: true, ..Self::plain(notation) }
    }

    /// As `writeq/1`.
    pub fn writeq(notation: Notation) -> Self {
        Self { quoted: true, ..Self::write(notation) }
    }

    /// As `write_canonical/1`.
    pub fn canonical(notation: Notation) -> Self {
        let quote_above = if notation == Notation::Swi { '\u{FF}' } else { char::MAX };
        Self { quoted: true, quote_above, brace_terms: false, ..Self::plain(notation).ignoring_operators() }
    }

    /// With `ignore_ops(true)`, which under ISO also takes away list and brace notation.
    #[must_use]
    pub fn ignoring_operators(self) -> Self {
        let sugar = self.notation == Notation::Swi;
        Self { ignore_ops: true, lists: sugar, brace_terms: sugar, ..self }
    }
}

/// The name that `'$VAR'(number)` stands for: `A` to `Z`, then `A1` and so on.
pub fn variable_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
}

/// Writes `term` to `sink`. Fails only if the sink does.
pub fn write_term<V: TermView>(
    sink: &mut dyn fmt::Write,
    view: &V,
    term: V::Term,
    operators: Operators<'_>,
    options: &WriteOptions,
) -> fmt::Result {
    printer::Printer::new(sink, view, operators, options).print(term)
}
