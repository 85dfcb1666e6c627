//! Counts inferences, for statistics, for inference limits and for a build's budget.
//!
//! The emulator is given fuel for a few calls at a time, and never for more than a limit allows.

use super::Scope;
use crate::error::{Raised, Result};
use crate::machine::Machine;
use crate::term::Term;

/// The most calls between two returns to the run loop.
const TANK: u64 = 4096;

#[derive(Default)]
pub(super) struct Meter {
    /// The count when the fuel runs out.
    granted: u64,
    /// The count at which a directive is left for start-up.
    budget_end: Option<u64>,
    /// The count at which `call_with_inference_limit/3` gives up.
    deadline: Option<u64>,
}

impl Meter {
    #[inline(always)]
    pub fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }
}

impl Machine {
    /// Whether an inference limit is in force.
    pub(crate) fn counts_inferences(&self) -> bool {
        self.engine.meter.has_deadline()
    }

    /// The calls that have been emulated or interpreted. Native code counts none.
    pub fn inferences(&self) -> u64 {
        self.engine.meter.granted.wrapping_sub(self.regs.fuel as u64)
    }

    fn set_fuel(&mut self, fuel: u64) {
        self.engine.meter.granted = self.inferences() + fuel;
        self.regs.fuel = fuel as i64;
    }

    /// Allows this many more inferences before the run ends in a deferral. Returns what was left of the last budget.
    pub fn set_budget(&mut self, budget: Option<u64>) -> Option<u64> {
        let spent = self.inferences();
        let old = std::mem::replace(&mut self.engine.meter.budget_end, budget.map(|more| spent.saturating_add(more)));
        old.map(|end| end.saturating_sub(spent))
    }

    /// Sets the count at which `inference_limit_exceeded` is thrown, and returns the last.
    pub(crate) fn set_inference_deadline(&mut self, deadline: Option<u64>) -> Option<u64> {
        self.set_fuel(0);
        std::mem::replace(&mut self.engine.meter.deadline, deadline)
    }

    /// Counts a call that the emulator does not make.
    #[inline(always)]
    pub(super) fn count_inference(&mut self) -> Result<()> {
        if self.regs.fuel == 0 {
            self.refuel()?;
        }
        self.regs.fuel -= 1;
        Ok(())
    }

    /// Grants at least one more call, unless a limit has been reached.
    #[cold]
    pub(super) fn refuel(&mut self) -> Result<()> {
        let spent = self.inferences();
        if self.engine.meter.budget_end.is_some_and(|end| spent >= end) {
            return Err(Raised::Deferred.into());
        }
        let left = self.engine.meter.deadline.map_or(TANK, |deadline| deadline.saturating_sub(spent));
        if left == 0 && self.scope(Scope::Blocked) == Term::NIL && self.engine.unwinding.is_none() {
            self.engine.meter.deadline = None;
            return Err(Raised::Ball(self.atom("inference_limit_exceeded")).into());
        }
        self.set_fuel(left.clamp(1, TANK));
        Ok(())
    }
}
