//! Passes control between the emulator, native code, the database and the control built-ins.
//!
//! Each of them returns a [`Next`] to the run loop instead of calling another, so the C stack does
//! not grow with the program.

mod callees;
mod cleanup;
mod control;
mod fuel;
mod interrupts;
mod meta_call;
mod next;
mod procedures;
mod query;
mod retry;
mod run;
mod unwind;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{BuiltinId, PredicateId};

pub use self::control::{Control, controls, is_pure_control};
pub(crate) use self::interrupts::{Bell, Response};
pub(crate) use self::next::Action;
pub use self::next::Next;
pub use self::query::Query;
pub use self::retry::Retry;
use crate::abi::{Executable, Gates};
use crate::builtins;
use crate::error::{Error, Outcome, Raised, Result};
use crate::machine::Machine;
use crate::term::{StoredList, Term};

/// A part of the machine's state that backtracking restores. Each starts as `[]`.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    /// The level of the choice point to which a ball goes.
    Catcher,
    /// The newest `cleanup(Level, Handler, Exited, Older)` whose handler has yet to run.
    Cleanups,
    /// Anything but `[]` while alarms, signals and inference limits must wait.
    Blocked,
}

impl Scope {
    pub const ALL: [Scope; 3] = [Scope::Catcher, Scope::Cleanups, Scope::Blocked];
}

#[derive(Default)]
pub(crate) struct Engine {
    pub executable: Option<&'static Executable>,
    pub gates: Gates,
    pub profiler: Option<Box<crate::profile::Profiler>>,
    pub experiment: crate::experiment::Experiment,
    stubs: retry::Stubs,
    procedures: procedures::Procedures,
    callees: callees::Callees,
    meter: fuel::Meter,
    interrupts: interrupts::Interrupts,
    /// The error behind an [`Exit::Raise`](crate::abi::Exit::Raise).
    raised: Option<Error>,
    unwinding: Option<unwind::Unwinding>,
    /// Holds the ball that is on its way, and keeps its memory for the next.
    ball: StoredList,
    /// The choice points that hold the open queries, innermost last.
    queries: Vec<crate::machine::frames::Choice>,
    wakeup: Option<PredicateId>,
}

impl Engine {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.procedures.mark_atoms(mark);
        self.interrupts.mark_atoms(mark);
        self.ball.mark_atoms(mark);
    }
}

impl Machine {
    /// Makes the executable's procedures callable. It comes before any code is assembled or run.
    pub fn attach(&mut self, executable: &'static Executable) {
        self.engine.executable = Some(executable);
        self.engine.gates = executable.gates;
        self.parallel.lending = executable.lending;
        self.engine.procedures = procedures::Procedures::of(executable);
    }

    /// Holds an error until native code has returned with `Exit::Raise`.
    #[cold]
    pub fn raise(&mut self, error: Error) {
        self.engine.raised = Some(error);
    }

    /// Runs a deterministic built-in on `Registers::args`, and names it in any error.
    #[inline]
    pub fn run_builtin(&mut self, id: BuiltinId) -> Outcome {
        (builtins::by_id(id).run)(self).map_err(|error| self.blame_builtin(error, id))
    }

    #[cold]
    pub(crate) fn blame_builtin(&mut self, error: Error, id: BuiltinId) -> Error {
        if !matches!(*error.0, Raised::Formal { .. }) {
            return error;
        }
        let builtin = builtins::by_id(id);
        error.blaming(Functor::new(self.intern(builtin.name), builtin.arity))
    }

    /// Runs a deterministic built-in as a predicate: on `x0..`, from the module `context`.
    #[inline]
    pub fn call_builtin(&mut self, id: BuiltinId, context: Atom) -> Result<Next> {
        self.regs.pass_to_builtin(builtins::by_id(id).arity as usize);
        self.context = context;
        self.run_builtin(id).map(Next::after)
    }

    #[inline(always)]
    pub(crate) fn scope(&self, scope: Scope) -> Term {
        self.memory.scope_cell(scope).read()
    }

    /// Sets a part of the state until backtracking, and returns what it held.
    #[inline(always)]
    pub(crate) fn set_scope(&mut self, scope: Scope, value: Term) -> Term {
        let old = self.scope(scope);
        self.assign(self.memory.scope_cell(scope), value);
        old
    }
}
