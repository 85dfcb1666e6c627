//! Attributed variables, and the goal that runs when some have been bound.
//!
//! An attributed variable is three cells of the old generation: the variable, a marker, and the chain
//! `att(Module, Value, More)`. With `[]` for a chain it counts as a plain variable.

use prolift_frontend::atom::Atom;

use super::Machine;
use crate::error::Result;
use crate::term::{Address, Term, Var};

/// Bindings of attributed variables that no `poll` has handled: the trail entry of each, and its variable.
///
/// Backtracking does not tell this list. An item still counts only if its entry is below TR and
/// still names the variable.
#[derive(Default)]
pub(crate) struct Wakeups(Vec<(Address, Var)>);

impl Var {
    #[inline(always)]
    fn attribute_cell(self) -> Address {
        self.0.plus(2)
    }
}

impl Machine {
    #[inline(always)]
    fn has_attribute_cell(&self, var: Var) -> bool {
        var.0 < self.memory.nursery_start() && var.0.plus(1).read() == Term::ATTRIBUTED
    }

    /// The chain of attributes of `var`, if it has any.
    #[inline(always)]
    pub fn attributes(&self, var: Var) -> Option<Term> {
        self.has_attribute_cell(var).then(|| var.attribute_cell().read()).filter(|&chain| chain != Term::NIL)
    }

    /// Replaces the attributes of `var` until backtracking.
    pub fn set_attributes(&mut self, var: Var, chain: Term) -> Result<()> {
        if self.has_attribute_cell(var) {
            self.log_attributed(var)?;
            self.assign(var.attribute_cell(), chain.deref());
        } else if !chain.is_nil() {
            let attributed = self.new_attributed(chain)?;
            self.bind(var, attributed.term());
        }
        Ok(())
    }

    pub(crate) fn new_attributed(&mut self, chain: Term) -> Result<Var> {
        let (var, chain) = (Var(self.reserve_old(3)?), chain.deref());
        var.0.write(var.term());
        var.0.plus(1).write(Term::ATTRIBUTED);
        if self.memory.is_young(chain.address()) {
            var.attribute_cell().write(Term::NIL);
            self.assign(var.attribute_cell(), chain);
        } else {
            var.attribute_cell().write(chain);
        }
        self.log_attributed(var)?;
        Ok(var)
    }

    #[inline(always)]
    fn log_attributed(&mut self, var: Var) -> Result<()> {
        if let Some(name) = self.globals.attribute_log
            && let Some(log) = self.global(name).filter(|log| log.is_nil() || log.as_cons().is_some())
        {
            let longer = self.cons(var.term(), log)?;
            self.assign_global(name, longer)?;
        }
        Ok(())
    }

    /// Notes that the trail entry at `entry` binds a variable that the attribute marker follows.
    #[cold]
    pub(crate) fn note_wakeup(&mut self, entry: Address) {
        let var = Var(entry.read().address());
        if self.attributes(var).is_none() {
            return;
        }
        let pending = &mut self.wakeups.0;
        while pending.last().is_some_and(|&(last, _)| last >= entry) {
            pending.pop();
        }
        pending.push((entry, var));
        self.regs.trip();
    }

    /// Takes the attributed variables that have been bound and not yet woken, in the order of binding.
    pub(crate) fn take_woken(&mut self) -> Vec<Var> {
        let top = self.regs.tr;
        let stands = |&(entry, var): &(Address, Var)| {
            entry < top && [var.term(), var.0.to_level()].contains(&entry.read()) && var.0.read() != var.term()
        };
        self.wakeups.0.drain(..).filter(stands).map(|(_, var)| var).collect()
    }

    /// The argument for `system:'$wakeup'/1`, if a `poll` must call it: `wakeup(Attributes, Value, More)`
    /// for each attributed variable that has been bound.
    #[inline]
    pub(crate) fn take_wakeups(&mut self) -> Result<Option<Term>> {
        if self.wakeups.0.is_empty() {
            return Ok(None);
        }
        let mut chain = None;
        for var in self.take_woken().into_iter().rev() {
            let fields = [var.attribute_cell().read(), var.0.read(), chain.unwrap_or(Term::NIL)];
            chain = Some(self.compound(Atom::WAKEUP, &fields)?);
        }
        Ok(chain)
    }
}
