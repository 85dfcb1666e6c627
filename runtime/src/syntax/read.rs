//! Reads terms straight onto the heap.

use std::sync::Arc;

use dashu_int::ops::UnsignedAbs;
use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{
    self, Input, Number, Operators, Position, ReadError, ReadTerm, Reader, SyntaxErrorKind, SyntaxFlags, TermBuilder,
};

use crate::error::{Error, Part, Result};
use crate::machine::Machine;
use crate::term::Term;

/// How to read one term.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// Whose operators apply.
    pub module: Atom,
    pub flags: SyntaxFlags,
    /// Whether the end of the text does for a full stop.
    pub full_stop_optional: bool,
    /// Whether to note where each subterm and comment stands.
    pub records_layout: bool,
    /// Whether `'.'(H, T)` is a list cell, whatever the dialect's constructor is.
    pub dotlists: bool,
}

/// A clause or a syntax error. Either way it says where the next read starts.
type Clause = std::result::Result<ReadTerm<Term>, ReadError>;

/// Once the heap is full it makes `[]` of everything, and the read's result is discarded.
struct HeapBuilder<'a> {
    m: &'a mut Machine,
    overflow: Option<Error>,
    dotlists: bool,
}

impl HeapBuilder<'_> {
    fn make(&mut self, build: impl FnOnce(&mut Machine) -> Result<Term>) -> Term {
        build(self.m).unwrap_or_else(|error| {
            self.overflow = Some(error);
            Term::NIL
        })
    }
}

impl TermBuilder for HeapBuilder<'_> {
    type Term = Term;

    fn intern(&mut self, name: &str) -> Atom {
        self.m.intern(name)
    }

    fn atom(&mut self, atom: Atom) -> Term {
        Term::atom(atom)
    }

    fn number(&mut self, number: Number) -> Term {
        self.make(|m| m.literal(number))
    }

    fn string(&mut self, text: &str) -> Term {
        self.make(|m| m.string(text))
    }

    fn variable(&mut self) -> Term {
        self.make(Machine::new_var)
    }

    fn compound(&mut self, name: Atom, arguments: &[Term]) -> Term {
        let name = if self.dotlists && arguments.len() == 2 && self.m.name(name) == "." { Atom::CONS } else { name };
        self.make(|m| m.compound(name, arguments))
    }

    fn list(&mut self, elements: &[Term], tail: Term) -> Term {
        self.make(|m| m.list_with_tail(elements.iter().copied(), tail))
    }
}

impl Error {
    /// `syntax_error(Kind)`, with its sentence as the message.
    pub fn malformed(kind: SyntaxErrorKind) -> Error {
        Error::syntax(Part::from(kind)).with_message(kind.to_string())
    }
}

impl From<SyntaxErrorKind> for Part {
    fn from(kind: SyntaxErrorKind) -> Part {
        match kind.argument() {
            Some(c) => Part::Compound(kind.name(), vec![c.to_string().into()]),
            None => kind.name().into(),
        }
    }
}

impl Machine {
    /// The settings with which `module` reads clauses.
    pub fn reading(&self, module: Atom) -> Reading {
        let flags = if self.syntax.is_library(module) { SyntaxFlags::SWI } else { self.flags.syntax };
        Reading { module, flags, full_stop_optional: false, records_layout: false, dotlists: false }
    }

    /// Reads one clause of `input`, which starts at `origin`. The outer error is a full heap.
    pub fn read_input(&mut self, input: &mut impl Input, origin: Position, how: Reading) -> Result<Clause> {
        let syntax = Arc::clone(&self.syntax);
        let layers = syntax.layers(how.module);
        let reader = Reader {
            flags: how.flags,
            operators: Operators(&layers),
            conversion: (self.flags.char_conversion && !syntax.is_library(how.module)).then_some(&syntax.conversion),
            full_stop_optional: how.full_stop_optional,
            records_layout: how.records_layout,
        };
        let mut builder = HeapBuilder { m: self, overflow: None, dotlists: how.dotlists };
        let clause = reader.read(input, origin, &mut builder);
        builder.overflow.map_or(Ok(clause), Err)
    }

    /// Reads the clause of `text` that follows `from`, as `module` would.
    pub fn read_text(&mut self, text: &str, from: Position, module: Atom) -> Result<Clause> {
        self.read_input(&mut text.get(from.offset..).unwrap_or_default(), from, self.reading(module))
    }

    /// The term that `text` spells, with or without a full stop; `end_of_file` if it is blank.
    pub fn parse_term(&mut self, mut text: &str) -> Result<Term> {
        let how = Reading { full_stop_optional: true, ..self.reading(self.syntax.source_module) };
        let read = self.read_input(&mut text, Position::START, how)?;
        Ok(read.map_err(|failure| Error::malformed(failure.error.kind))?.term.unwrap_or(Term::atom(Atom::END_OF_FILE)))
    }

    /// The number that `text` spells after any layout, as for `number_codes/2`; else a syntax error.
    pub fn parse_number(&mut self, text: &str) -> Result<Term> {
        let number = syntax::parse_number(text, self.flags.syntax).map_err(Error::malformed)?;
        self.literal(number)
    }

    /// The number that `text` spells with no layout, as for `atom_number/2`, if it spells one.
    pub fn parse_number_token(&mut self, text: &str) -> Result<Option<Term>> {
        syntax::parse_number_token(text, self.flags.syntax).ok().map(|number| self.literal(number)).transpose()
    }

    fn literal(&mut self, number: Number) -> Result<Term> {
        match number {
            Number::Integer(value) => self.integer(value),
            Number::Big(value) => self.big(&value),
            Number::Rational(numerator, denominator) => self.rational(&numerator, &denominator.unsigned_abs()),
            Number::Float(value) => self.float(value),
        }
    }
}
