//! The handlers of `setup_call_cleanup/3` whose goals have not finished.
//!
//! Each has a choice point, which runs it on failure and on an exception. A cut that removes that
//! choice point trips the heap limit, and the poll that follows runs the handler.
//!
//! Invariant: `Registers::cleanup_level` is never below the newest handler's choice point.

use prolift_frontend::atom::Atom;

use super::{Next, Scope};
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{Address, Term};

pub(super) struct Cleanup {
    pub choice: Choice,
    handler: Term,
    /// Whether the goal has exited and left choice points.
    pub has_exited: bool,
    older: Term,
}

impl Cleanup {
    fn of(record: Term) -> Option<Cleanup> {
        let [level, handler, exited, older] = record.as_struct(Atom::CURLY)?;
        Some(Cleanup { choice: Choice::from_level(level), handler, has_exited: !exited.is_var(), older })
    }
}

impl Machine {
    pub(super) fn newest_cleanup(&self) -> Option<Cleanup> {
        Cleanup::of(self.scope(Scope::Cleanups))
    }

    /// Whether the running goal is within a query or a cleanup handler's goal that started after `choice`.
    pub(crate) fn is_guarded_above(&self, choice: Choice) -> bool {
        let handlers = std::iter::successors(self.newest_cleanup(), |cleanup| Cleanup::of(cleanup.older));
        handlers.take_while(|cleanup| cleanup.choice > choice).any(|cleanup| !cleanup.has_exited)
            || self.engine.queries.last().is_some_and(|&query| query > choice)
    }

    /// Gives the newest choice point a handler. The caller binds `exited` when the goal exits and leaves it.
    pub(crate) fn enter_cleanup(&mut self, handler: Term, exited: Term) -> Result<()> {
        let record =
            self.compound(Atom::CURLY, &[self.regs.b.to_level(), handler, exited, self.scope(Scope::Cleanups)])?;
        self.set_scope(Scope::Cleanups, record);
        self.regs.cleanup_level = self.regs.b;
        Ok(())
    }

    /// Forgets the newest handler.
    pub(crate) fn leave_cleanup(&mut self) {
        if let Some(cleanup) = self.newest_cleanup() {
            self.set_scope(Scope::Cleanups, cleanup.older);
        }
        self.settle_cleanup_level();
    }

    fn settle_cleanup_level(&mut self) {
        self.regs.cleanup_level = self.newest_cleanup().map_or(Choice(Address(0)), |cleanup| cleanup.choice);
    }

    /// Calls `'$after_cut'/3` on the handlers whose choice points have been cut, newest first, if there are any.
    #[cold]
    pub(super) fn start_cut_cleanups(&mut self) -> Result<Option<Next>> {
        let mut handlers = Vec::new();
        self.settle_cleanup_level();
        while let Some(cleanup) = self.newest_cleanup().filter(|cleanup| cleanup.choice > self.regs.b) {
            handlers.push(cleanup.handler);
            self.leave_cleanup();
        }
        if handlers.is_empty() {
            return Ok(None);
        }
        self.regs.x[0] = self.list(&handlers)?;
        self.regs.x[1] = self.set_scope(Scope::Blocked, Term::atom(Atom::TRUE));
        self.regs.x[2] = self.take_wakeups()?.unwrap_or(Term::NIL);
        Ok(Some(Next::Call(self.system_entry("$after_cut", 3))))
    }
}
