//! The goals that a build leaves for start-up, and running them.
//!
//! Each is the one clause of a predicate of its own, so it is compiled like the rest of the program.
//! Start-up runs no other Prolog code unless it has something to report.

use std::io::{self, Write};

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::{Position, SyntaxFlags};
use prolift_frontend::wam::PredicateId;
use serde::{Deserialize, Serialize};

use super::recording::Recording;
use super::{Opening, Place, Saved};
use crate::error::{Error, Part, Raised, Result};
use crate::machine::Machine;
use crate::term::Term;

const FAILED: i32 = 1;
const UNCAUGHT: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Runs as if its file were being loaded.
    Directive,
    /// A directive that only prepares for others, and so is no reason not to run `main/0`.
    Setting,
    /// Runs last, and alone decides the exit status.
    Main,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    pub predicate: PredicateId,
    pub role: Role,
    pub place: Option<Place>,
    /// What the load printed between the step before and this one.
    printed: Recording,
    module: Atom,
    name: Atom,
    /// The module and notation in force where the goal stood.
    source_module: Atom,
    syntax: SyntaxFlags,
}

impl Machine {
    /// Leaves `goal` for start-up.
    pub(crate) fn defer(&mut self, module: Atom, goal: Term, role: Role, place: Option<Place>) -> Result<()> {
        let name = self.intern(&format!("$goal_{}", self.loader.saved.steps.len() + 1));
        let clause = self.compound(Atom::NECK, &[Term::atom(name), goal])?;
        self.add_located_clause(module, clause, place.as_ref())?;
        let predicate = self.predicate(module, Functor::new(name, 0));
        let (source_module, syntax) = (self.syntax.source_module, self.flags.syntax);
        let printed = self.take_recording()?;
        self.loader.saved.steps.push(Step { predicate, role, place, printed, module, name, source_module, syntax });
        Ok(())
    }

    /// Runs the program as its executable does, halts, and gives the exit status.
    pub fn run_program(&mut self) -> i32 {
        let halted = self.run_steps().and_then(|status| self.run_halt_goals().map(|()| status));
        let status = halted.unwrap_or_else(|error| self.status_after(error));
        self.leave_world().map_or_else(|error| self.status_after(error), |()| status)
    }

    /// Most programs have none, and are spared compiling the code that runs them.
    fn run_halt_goals(&mut self) -> Result<()> {
        let goals = self.system_entry("$at_halt", 1);
        if self.database.get(goals).clause_count() > 0 {
            self.call_system("$run_halt_goals", &[])?;
        }
        Ok(())
    }

    /// Reports an error that no Prolog code is left to report.
    fn status_after(&mut self, error: Error) -> i32 {
        let text = match *error.0 {
            Raised::Halt(status) => return status,
            Raised::Formal { message: Some(message), .. } => format!("Cannot write the output: {message}"),
            _ => self.describe_escape(error),
        };
        // With standard error gone there is nobody left to tell.
        let _ = writeln!(io::stderr(), "ERROR: {text}");
        UNCAUGHT
    }

    pub(crate) fn run_steps(&mut self) -> Result<i32> {
        let (mut status, mut notation) = (0, None);
        let Saved { steps, printed, .. } = std::mem::take(&mut self.loader.saved);
        for step in steps {
            self.replay(&step.printed)?;
            // What an earlier goal has set stays, unless the source changes the notation in between.
            if notation.replace(step.syntax) != Some(step.syntax) {
                self.flags.syntax = step.syntax;
            }
            let outcome = self.run_step(&step)?;
            if step.role == Role::Main || step.role == Role::Directive && status != UNCAUGHT {
                status = outcome;
            }
        }
        self.replay(&printed).map(|()| status)
    }

    fn run_step(&mut self, step: &Step) -> Result<i32> {
        let loading = step.place.as_ref().filter(|_| step.role != Role::Main);
        if let Some(&Place { ref file, line, column }) = loading {
            self.push_source(file, "".into(), Opening::Include, Position { offset: 0, line, column });
        }
        self.set_source_module(step.source_module);
        let outcome = self.call_in(step.module, Term::atom(step.name));
        if loading.is_some() {
            self.pop_source();
        }
        let (status, kind, message) = match outcome.map_err(|error| *error.0) {
            Ok(true) => return Ok(0),
            Ok(false) => {
                let role = if step.role == Role::Main { "main" } else { "directive" };
                (FAILED, "warning", Part::Compound("goal_failed", vec![role.into()]))
            }
            Err(Raised::Ball(ball)) => (UNCAUGHT, "error", Part::Compound("unhandled_exception", vec![ball.into()])),
            Err(other) => return Err(Error::from(other)),
        };
        let place = loading.map_or("none".into(), Part::from);
        let report = Part::Compound("$print_message", vec![kind.into(), message, place]).build(self)?;
        self.call_in(Atom::SYSTEM, report)?;
        Ok(status)
    }
}
