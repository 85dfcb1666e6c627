//! Binding variables, and taking bindings back.
//!
//! A binding's entry is one word, the reference to the cell. An assignment's entry is two: the old
//! value and then the cell's bare address. So the trail reads from the top down.
//!
//! The old generation lies below every choice point's heap top. Any store into it is therefore
//! trailed, and the trail doubles as the collector's remembered set.

use super::{Machine, Registers};
use crate::term::representation::{Chosen, Representation};
use crate::term::{Address, Term, Var};

impl Registers {
    #[inline(always)]
    pub(crate) fn push_trail(&mut self, entry: Term) {
        self.tr.write(entry);
        self.tr = self.tr.plus(1);
    }

    /// Takes back every binding and assignment above `mark`.
    #[inline(always)]
    pub(crate) fn undo_to(&mut self, mark: Address) {
        let mut top = self.tr;
        while top != mark {
            top = top.minus(1);
            let entry = top.read();
            if entry.is_reference() {
                entry.address().write(entry);
            } else {
                top = top.minus(1);
                Address::from_level(entry).write(top.read());
            }
        }
        self.tr = top;
    }
}

impl Machine {
    /// Binds `var`. If `value` is a variable too, the caller has chosen the younger one to bind.
    #[inline(always)]
    pub(crate) fn bind(&mut self, var: Var, value: Term) {
        let boundary = self.regs.hb;
        if Chosen::bind(&mut self.regs, var.0, value, boundary) {
            self.note_wakeup(self.regs.tr.minus(1));
        }
    }

    /// Binds an attributed variable without waking it.
    #[inline(always)]
    pub(crate) fn bind_unwatched(&mut self, var: Var, value: Term) {
        var.0.write(value);
        self.regs.push_trail(var.term());
    }

    /// Overwrites a cell until backtracking restores it.
    #[inline]
    pub(crate) fn assign(&mut self, cell: Address, value: Term) {
        let old = cell.read();
        // A cell that points to something newer than the choice point has been trailed since then.
        let is_trailed = old.is_list_or_struct() && (self.regs.hb..self.regs.h).contains(&old.address());
        if cell < self.regs.hb && !is_trailed {
            self.regs.push_trail(old);
            self.regs.push_trail(cell.to_level());
            if self.regs.tr > self.regs.trail_limit {
                self.regs.trip();
            }
        }
        cell.write(value);
    }

    /// Runs `attempt` with every binding trailed.
    #[inline(always)]
    pub(crate) fn trailing_all<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> T) -> T {
        let boundary = std::mem::replace(&mut self.regs.hb, Address(usize::MAX));
        let outcome = attempt(self);
        self.regs.hb = boundary;
        outcome
    }

    /// Runs `attempt` and then takes back its bindings.
    pub(crate) fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> T) -> T {
        let mark = self.regs.tr;
        let outcome = self.trailing_all(attempt);
        self.regs.undo_to(mark);
        outcome
    }
}
