//! Makes a machine that can load Prolog, by adding the clauses of `std-prolog/system` directly.
//!
//! Declarations take effect as they are read. Any other directive waits until every clause is there.

use prolift_frontend::atom::{Atom, AtomTable, ListStyle};
use prolift_frontend::syntax::Position;

use super::{Library, Place, StandardProlog};
use crate::error::Result;
use crate::machine::Machine;
use crate::term::Term;

const DECLARATIONS: [&str; 5] = ["dynamic", "multifile", "discontiguous", "meta_predicate", "op"];

/// A directive that waits: its file's text, where the read of it starts, and its place.
type Waiting = (&'static str, Position, Place);

impl Machine {
    /// A machine with every built-in and no program. The error names a fault in `prolog`.
    pub fn boot(style: ListStyle, prolog: &StandardProlog) -> std::result::Result<Box<Machine>, String> {
        let mut m = Machine::with_atoms(AtomTable::new(style));
        m.define_builtins();
        m.loader.library = Library::new(prolog.archive);
        m.set_source_module(Atom::SYSTEM);
        let mut waiting = Vec::new();
        for &(path, text) in &prolog.system {
            m.boot_file(path, text, &mut waiting)?;
        }
        for (text, from, place) in waiting {
            let read = m.read_text(text, from, Atom::SYSTEM).ok().and_then(|read| read.ok()?.term);
            let outcome = read.and_then(directive).map_or(Ok(false), |goal| m.call_in(Atom::SYSTEM, goal));
            m.expect_success(outcome, &place)?;
        }
        m.set_source_module(Atom::USER);
        Ok(m)
    }

    fn boot_file(
        &mut self,
        path: &str,
        text: &'static str,
        waiting: &mut Vec<Waiting>,
    ) -> std::result::Result<(), String> {
        let mut place = Place { file: format!("std-prolog/{path}").into(), line: 1, column: 1 };
        let mut from = Position::START;
        loop {
            let heap_top = self.regs.h;
            let read = self.read_text(text, from, Atom::SYSTEM).map_err(|error| self.describe_escape(error))?;
            let read = read.map_err(|failure| format!("{}:{}", place.file, failure.error))?;
            let Some(term) = read.term else { return Ok(()) };
            (place.line, place.column) = (read.start.line, read.start.column);
            let outcome = match directive(term) {
                None => self.add_located_clause(Atom::SYSTEM, term, Some(&place)).map(|()| {
                    // The clause has been copied into the database, and nothing else refers to it.
                    self.regs.h = heap_top;
                    true
                }),
                Some(goal) if self.is_declaration(goal) => self.call_in(Atom::SYSTEM, goal),
                Some(_) => {
                    waiting.push((text, from, place.clone()));
                    Ok(true)
                }
            };
            self.expect_success(outcome, &place)?;
            from = read.end;
        }
    }

    fn is_declaration(&self, goal: Term) -> bool {
        goal.functor().is_some_and(|functor| DECLARATIONS.contains(&self.name(functor.name)))
    }

    fn expect_success(&mut self, outcome: Result<bool>, place: &Place) -> std::result::Result<(), String> {
        let reason = match outcome {
            Ok(true) => return Ok(()),
            Ok(false) => "the directive failed".into(),
            Err(error) => self.describe_escape(error),
        };
        Err(format!("{}:{}: {reason}", place.file, place.line))
    }
}

fn directive(term: Term) -> Option<Term> {
    term.as_struct(Atom::NECK).map(|[goal]| goal)
}
