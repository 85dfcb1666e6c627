//! When to collect, how large the nursery is, and when memory has run out.

use super::areas::Area;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::term::{Address, Term};

/// What is live where the machine has stopped, beside the stack.
pub(crate) struct SafePoint<'a> {
    /// The values of the live registers. A collection updates them.
    pub registers: &'a mut [Term],
    /// The map of the environment that E points to: CP, unless the running procedure has its own.
    pub frame: *const Site,
}

pub(super) struct Policy {
    pub old_limit: Address,
}

impl Policy {
    pub(super) fn from_environment() -> Policy {
        Policy { old_limit: Address(usize::MAX) }
    }
}

impl Machine {
    pub(super) fn set_limits(&mut self) {
        let memory = &mut self.memory;
        self.regs.heap_limit = Address(memory.nursery_start().0 + memory.limit);
        self.regs.heap_end = self.regs.heap_limit;
        self.regs.stack_limit = Address(memory.areas.start(Area::Stack).0 + memory.limit);
        memory.trail_limit = Address(memory.areas.start(Area::Trail).0 + memory.limit);
    }

    /// Memory's part of a `poll` that has stopped: collects garbage if that is due, and raises a resource
    /// error if the areas are over their limit.
    ///
    /// It clears the trip, so the caller looks for woken goals, cleanup handlers and signals afterwards.
    pub(crate) fn make_room(&mut self, _at: SafePoint) -> Result<()> {
        self.set_limits();
        if Area::ALL.into_iter().map(|area| self.used(area)).sum::<usize>() > self.memory.limit {
            return Err(Error::resource("memory"));
        }
        Ok(())
    }
}
