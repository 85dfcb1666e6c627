//! The files being read, and reading them a term at a time.
//!
//! Invariant: leaving a file that was not included restores the module and style that held when it was entered.
//! Leaving a module restores the notation too.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;
use std::{fs, io};

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{Decoded, Position, ReadTerm, SourceEncoding, SyntaxFlags, decode_source};
use serde::{Deserialize, Serialize};

use super::build::{Pause, Severity};
use super::clauses::Definitions;
use super::library::Library;
use crate::error::{Error, Part, Result};
use crate::machine::Machine;
use crate::term::Term;

/// A file whose first bytes hold more zeros than this is not text.
const STRAY_ZEROS: usize = 3;
const SNIFFED_BYTES: usize = 1024;

/// A place in a source file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    pub file: Arc<str>,
    pub line: u32,
    pub column: u32,
}

impl From<&Place> for Part {
    fn from(place: &Place) -> Part {
        let number = |value: u32| Term::count(value as usize).into();
        Part::Compound("place", vec![place.file.to_string().into(), number(place.line), number(place.column)])
    }
}

/// Which warnings are on.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub singleton: bool,
    pub discontiguous: bool,
}

impl Default for Style {
    fn default() -> Style {
        Style { singleton: true, discontiguous: true }
    }
}

/// A message term for the Prolog half to report.
pub(crate) struct Problem {
    pub severity: Severity,
    pub message: Part,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Opening {
    Load,
    Include,
}

pub(crate) struct Source {
    pub file: Arc<str>,
    pub opening: Opening,
    text: Rc<Cow<'static, str>>,
    /// Where the latest term starts, and where the next read does.
    term: Position,
    next: Position,
    /// Those of an included file are kept by the file that includes it.
    pub(super) definitions: Definitions,
    outer: Surroundings,
}

struct Surroundings {
    module: Atom,
    style: Style,
    syntax: SyntaxFlags,
    pause: Pause,
}

impl Source {
    pub fn place(&self) -> Place {
        self.place_of(self.term)
    }

    fn place_of(&self, Position { line, column, .. }: Position) -> Place {
        Place { file: self.file.clone(), line, column }
    }

    pub(super) fn outer_module(&self) -> Atom {
        self.outer.module
    }

    pub fn is_library(&self) -> bool {
        Library::name_of(&self.file).is_some()
    }
}

/// The text of a source file, however it was saved.
pub fn read_source(path: &str) -> io::Result<Decoded> {
    fs::read(path).map(decode_source)
}

impl Machine {
    /// Starts to read a file of the program or of the bundled library.
    pub(crate) fn push_file(&mut self, file: &str, opening: Opening) -> Result<()> {
        if let Some(text) = self.loader.library.text(file) {
            self.push_source(file, text, opening, Position::START);
            return Ok(());
        }
        let Decoded { text, encoding, malformed_at } = read_source(file).map_err(|error| {
            let refusal = match error.kind() {
                io::ErrorKind::NotFound => Error::existence("source_sink", file.to_owned()),
                _ => Error::permission("open", "source_sink", file.to_owned()),
            };
            refusal.with_message(crate::os::describe(&error))
        })?;
        if text.bytes().take(SNIFFED_BYTES).filter(|&byte| byte == 0).count() > STRAY_ZEROS {
            let refusal = Error::permission("load", "source_sink", file.to_owned());
            return Err(refusal.with_message("it is not text, or is UTF-16 without a byte-order mark"));
        }
        self.push_source(file, text.into(), opening, Position::START);
        self.loader.note_input(file);
        if let Some(position) = malformed_at {
            let name = if encoding == SourceEncoding::Latin1 { "Latin-1" } else { "UTF-16" };
            self.note_problem(Severity::Warning, Part::Compound("malformed_text", vec![name.into()]), position);
        }
        Ok(())
    }

    pub(crate) fn push_source(&mut self, file: &str, text: Cow<'static, str>, opening: Opening, term: Position) {
        if Library::name_of(file).is_none() {
            self.foresee_occurs_check(&text);
        }
        let pause = self.pause_attempt();
        let outer = Surroundings {
            module: self.syntax.source_module,
            style: self.loader.style,
            syntax: self.flags.syntax,
            pause,
        };
        let (file, text, definitions) = (file.into(), Rc::new(text), Definitions::default());
        self.loader.sources.push(Source { file, opening, text, term, next: Position::START, definitions, outer });
    }

    pub(crate) fn pop_source(&mut self) {
        let Some(Source { opening, outer, .. }) = self.loader.sources.pop() else { return };
        self.resume_attempt(outer.pause);
        if opening == Opening::Load {
            if self.syntax.source_module != outer.module {
                self.flags.syntax = outer.syntax;
            }
            self.set_source_module(outer.module);
            self.loader.style = outer.style;
        }
    }

    pub(crate) fn set_source_module(&mut self, module: Atom) {
        if self.syntax.source_module != module {
            self.syntax_mut().source_module = module;
        }
    }

    pub(super) fn note_problem(&mut self, severity: Severity, message: Part, position: Position) {
        if let Some(source) = self.loader.sources.last() {
            self.loader.problems.push_back(Problem { severity, message, place: source.place_of(position) });
        }
    }

    /// Warns about the latest term.
    pub(super) fn warn(&mut self, message: Part) {
        if let Some(position) = self.loader.sources.last().map(|source| source.term) {
            self.note_problem(Severity::Warning, message, position);
        }
    }

    /// Reads on until the Prolog half has something to do: `term(Term, Names)`,
    /// `problem(Severity, Message, Place)` or `end_of_file`. Clauses that need no expansion are added on the
    /// way. While `skipping`, only directives are noticed.
    pub(crate) fn next_event(&mut self, skipping: bool) -> Result<Term> {
        let expansions = self.expansions();
        let mut ended = false;
        loop {
            if let Some(Problem { severity, message, place }) = self.loader.problems.pop_front() {
                return Part::Compound("problem", vec![severity.name().into(), message, (&place).into()]).build(self);
            }
            if ended {
                return Ok(Term::atom(Atom::END_OF_FILE));
            }
            let heap_top = self.regs.h;
            match self.read_next(skipping)? {
                Next::End => ended = true,
                Next::Faulty => {}
                Next::Term(term, _) if skipping && term.as_struct::<1>(Atom::NECK).is_none() => {}
                Next::Term(term, _) if !skipping && self.add_plain_clause(term, expansions) => {}
                Next::Term(term, read) => return self.term_event(term, &read),
            }
            // The clause has been copied into the database, and nothing else refers to it.
            self.regs.h = heap_top;
        }
    }

    fn read_next(&mut self, quietly: bool) -> Result<Next> {
        let Some(source) = self.loader.sources.last() else { return Ok(Next::End) };
        let (text, from, index) = (source.text.clone(), source.next, self.loader.sources.len() - 1);
        let module =
            if source.is_library() && from == Position::START { Atom::SYSTEM } else { self.syntax.source_module };
        self.loader.note_progress(from.offset, text.len());
        let read = self.read_text(&text, from, module)?;
        let read =
            read.or_else(|failure| self.read_foreign_directive(&text, [from, failure.end], module).ok_or(failure));
        let read = match read {
            Ok(read) => read,
            Err(failure) => {
                self.loader.sources[index].next = failure.end;
                if !quietly {
                    let kind = failure.error.kind;
                    let formal = Part::Compound("syntax_error", vec![kind.into()]);
                    let context = Part::Compound("context", vec!["read".into(), kind.to_string().into()]);
                    let message = Part::Compound("error", vec![formal, context]);
                    self.note_problem(Severity::Error, message, failure.error.position);
                }
                return Ok(Next::Faulty);
            }
        };
        let source = &mut self.loader.sources[index];
        source.term = read.start;
        match read.term.filter(|term| term.as_atom() != Some(Atom::END_OF_FILE)) {
            Some(term) => {
                source.next = read.end;
                if !quietly {
                    self.check_singletons(&read);
                }
                Ok(Next::Term(term, read))
            }
            None => Ok(Next::End),
        }
    }

    fn check_singletons(&mut self, read: &ReadTerm<Term>) {
        let mut singletons = read.singletons().filter(|variable| !variable.name.starts_with('_')).peekable();
        if let Some(first) = singletons.peek().map(|variable| variable.position).filter(|_| self.loader.style.singleton)
        {
            let names: Vec<_> = singletons.map(|variable| variable.name.to_string()).collect();
            let message = Part::Compound("singletons", vec![Term::count(names.len()).into(), names.join(", ").into()]);
            self.note_problem(Severity::Warning, message, first);
        }
    }

    fn term_event(&mut self, term: Term, read: &ReadTerm<Term>) -> Result<Term> {
        let mut bindings = Vec::with_capacity(read.variables.len());
        for variable in &read.variables {
            let name = self.atom(&variable.name);
            bindings.push(self.compound(Atom::EQUALS, &[name, variable.term])?);
        }
        let names = self.list(&bindings)?;
        self.structure("term", &[term, names])
    }
}

enum Next {
    Term(Term, ReadTerm<Term>),
    Faulty,
    End,
}
