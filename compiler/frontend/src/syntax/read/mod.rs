//! Text to terms, one clause a call.
//!
//! Invariant: a read looks at no more than one character past the clause's full stop, and takes
//! none. After a syntax error it stops at the same place, so the next read gets the next clause.

mod conversion;
mod layout;
mod lexer;
mod numerals;
mod parser;
mod quoted;
mod tokens;

pub use conversion::CharConversion;
pub use layout::{Comment, Form, Layout, Subterm};
pub use numerals::{parse_number, parse_number_token};

use super::{Number, Operators, Position, SyntaxError, SyntaxErrorKind, SyntaxFlags};
use crate::atom::Atom;
use conversion::Converted;
use layout::Recorder;
use lexer::Lexer;
use parser::{Ending, Parser};
use tokens::Tokens;

/// Text that arrives on demand. It starts where the read starts.
pub trait Input {
    /// Whether all the text is there from the start, so that looking far ahead costs nothing.
    const WHOLE: bool = false;

    /// Everything that has arrived so far.
    fn text(&self) -> &str;

    /// Appends at least one character to the text, or returns false at the end of the input.
    fn fill(&mut self) -> bool;
}

impl Input for &str {
    const WHOLE: bool = true;

    #[inline]
    fn text(&self) -> &str {
        self
    }

    #[inline]
    fn fill(&mut self) -> bool {
        false
    }
}

/// Makes terms for the reader, arguments before the terms that hold them.
pub trait TermBuilder {
    type Term: Clone;

    fn intern(&mut self, name: &str) -> Atom;
    fn atom(&mut self, atom: Atom) -> Self::Term;
    fn number(&mut self, number: Number) -> Self::Term;
    fn string(&mut self, text: &str) -> Self::Term;
    fn variable(&mut self) -> Self::Term;
    /// `arguments` is empty for `f()`. A list cell written in functional or operator notation
    /// comes through [`list`](Self::list), never here.
    fn compound(&mut self, name: Atom, arguments: &[Self::Term]) -> Self::Term;
    /// `elements` is never empty.
    fn list(&mut self, elements: &[Self::Term], tail: Self::Term) -> Self::Term;
}

/// A named variable of a clause. `_` has no name.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable<T> {
    pub name: Box<str>,
    pub term: T,
    /// Where it first occurs.
    pub position: Position,
    pub occurrences: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ReadTerm<T> {
    /// `None` at the end of the input.
    pub term: Option<T>,
    /// In order of first occurrence.
    pub variables: Vec<Variable<T>>,
    /// Where the first token starts.
    pub start: Position,
    /// Just past the full stop, where the next read starts.
    pub end: Position,
    /// Empty unless [`Reader::records_layout`] is set.
    pub layout: Layout,
}

impl<T> ReadTerm<T> {
    /// The named variables that occur once, including those that start with `_`.
    pub fn singletons(&self) -> impl Iterator<Item = &Variable<T>> {
        self.variables.iter().filter(|variable| variable.occurrences == 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub error: SyntaxError,
    /// Just past the faulty clause, where the next read starts.
    pub end: Position,
}

/// A syntax error at a byte offset of the input.
#[derive(Clone, Copy, Debug)]
struct Fault {
    kind: SyntaxErrorKind,
    offset: usize,
}

impl SyntaxErrorKind {
    fn at(self, offset: usize) -> Fault {
        Fault { kind: self, offset }
    }
}

/// A read whose places are still byte offsets of the input: only those of `variables` are set.
struct Unplaced<T> {
    outcome: Result<Option<T>, Fault>,
    variables: Vec<Variable<T>>,
    start: usize,
    end: usize,
    recorder: Option<Recorder>,
}

/// The settings of a read.
#[derive(Clone, Copy, Debug)]
pub struct Reader<'a> {
    pub flags: SyntaxFlags,
    pub operators: Operators<'a>,
    /// The table of `char_conversion/2`, when the flag of that name is on.
    pub conversion: Option<&'a CharConversion>,
    /// Whether the end of the input does for a full stop, as in `term_to_atom/2`.
    pub full_stop_optional: bool,
    pub records_layout: bool,
}

impl<'a> Reader<'a> {
    pub fn new(flags: SyntaxFlags, operators: Operators<'a>) -> Self {
        Self { flags, operators, conversion: None, full_stop_optional: false, records_layout: false }
    }

    /// Reads the clause of `text` that follows `from`.
    pub fn read_text<B: TermBuilder>(
        &self,
        text: &str,
        from: Position,
        builder: &mut B,
    ) -> Result<ReadTerm<B::Term>, ReadError> {
        self.read(&mut text.get(from.offset..).unwrap_or_default(), from, builder)
    }

    /// Reads one clause from `input`, whose first character is at `origin`.
    pub fn read<B: TermBuilder>(
        &self,
        input: &mut impl Input,
        origin: Position,
        builder: &mut B,
    ) -> Result<ReadTerm<B::Term>, ReadError> {
        match self.conversion.filter(|table| !table.is_empty()) {
            None => self.parse(input, builder).place(input.text(), origin, |offset| offset),
            Some(table) => {
                let mut converted = Converted::new(input, table);
                let read = self.parse(&mut converted, builder);
                read.place(converted.original(), origin, |at| converted.original_offset(at))
            }
        }
    }

    fn parse<B: TermBuilder>(&self, input: &mut impl Input, builder: &mut B) -> Unplaced<B::Term> {
        let mut lexer = Lexer::new(input, self.flags);
        lexer.recorder = self.records_layout.then(Recorder::default);
        let tokens = Tokens::new(lexer, builder, self.operators);
        let ending = if self.full_stop_optional { Ending::Optional } else { Ending::FullStop };
        Parser::new(tokens, self.flags.notation, ending).clause()
    }
}

impl<T> Unplaced<T> {
    /// Works out lines and columns in one pass over the clause.
    fn place(
        mut self,
        text: &str,
        origin: Position,
        text_offset: impl Fn(usize) -> usize,
    ) -> Result<ReadTerm<T>, ReadError> {
        let mut here = origin;
        let mut advance = |offset: usize| {
            let passed = text.get(here.offset - origin.offset..text_offset(offset));
            here = here.after(passed.unwrap_or_default());
            here
        };
        match self.outcome {
            Ok(term) => {
                let start = advance(self.start);
                for variable in &mut self.variables {
                    variable.position = advance(variable.position.offset);
                }
                let layout = self.recorder.map_or_else(Layout::default, |recorder| {
                    recorder.finish(&text[..text_offset(self.end)], origin, self.start, &text_offset)
                });
                Ok(ReadTerm { term, variables: self.variables, start, end: advance(self.end), layout })
            }
            Err(Fault { kind, offset }) => {
                let error = SyntaxError { kind, position: advance(offset.min(self.end)) };
                Err(ReadError { error, end: advance(self.end) })
            }
        }
    }
}
