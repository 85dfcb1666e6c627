//! Passes control between the emulator, native code, the database and the control built-ins.
//!
//! Each of them returns a [`Next`] to the run loop instead of calling another, so the C stack does
//! not grow with the program.

mod control;
mod retry;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{BuiltinId, PredicateId, ProcedureId};

pub use self::control::{Control, controls};
pub use self::retry::Retry;
use crate::abi::{Executable, Gates};
use crate::builtins;
use crate::emulator::Entry;
use crate::error::{Error, Outcome};
use crate::machine::Machine;

/// What the machine does next. Arguments are in `x0..`.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// Continue at CP.
    Proceed,
    /// Resume the newest choice point.
    Fail,
    Call(PredicateId),
    /// Run a procedure of the executable, natively if it has native code.
    Procedure(ProcedureId),
    /// Run `call/N` in a module. N counts the closure.
    Closure(Atom, u32),
    Emulate(Entry),
    /// Enter native code at this address.
    Native(usize),
}

impl Next {
    /// Proceeds or fails.
    #[inline(always)]
    pub fn after(success: bool) -> Next {
        if success { Next::Proceed } else { Next::Fail }
    }
}

#[derive(Default)]
pub(crate) struct Engine {
    pub executable: Option<&'static Executable>,
    pub gates: Gates,
    retry_sites: retry::Sites,
    /// The error behind an [`Exit::Raise`](crate::abi::Exit::Raise).
    raised: Option<Error>,
}

impl Machine {
    /// Makes the executable's procedures callable. It comes before any code is assembled or run.
    pub fn attach(&mut self, executable: &'static Executable) {
        self.engine.executable = Some(executable);
        self.engine.gates = executable.gates;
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
        let builtin = builtins::by_id(id);
        error.blaming(Functor::new(self.intern(builtin.name), builtin.arity))
    }

    /// Runs a deterministic built-in as a predicate: on `x0..`, from the module `context`.
    #[inline]
    pub fn call_builtin(&mut self, id: BuiltinId, context: Atom) -> crate::error::Result<Next> {
        let regs = &mut *self.regs;
        regs.args.copy_from_slice(&regs.x[..crate::machine::BUILTIN_ARITY_LIMIT]);
        self.context = context;
        self.run_builtin(id).map(Next::after)
    }

    /// Runs `goal` in `user` to its first solution. An error is an uncaught ball, a halt or a deferral.
    ///
    /// It may collect garbage, so `goal` and every other term are invalid afterwards. No built-in may call it.
    pub fn solve_once(&mut self, _goal: crate::term::Term) -> Outcome {
        Err(Error::resource("engine"))
    }
}
