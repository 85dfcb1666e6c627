//! Runs WAM code without compiling it to machine code.
//!
//! `assemble` splits instructions into the finer operations of `ops`, `merge` joins the common runs of
//! those, and `dispatch` runs them.

#[macro_use]
mod operand;
mod assemble;
mod dispatch;
mod formula;
mod merge;
mod ops;
mod stubs;

use std::any::Any;
use std::mem::MaybeUninit;

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{Procedure, ProcedureId};

pub use self::dispatch::Pc as Entry;
pub(crate) use self::dispatch::Stop;
use crate::machine::Machine;

/// An assembled procedure. It stays at one address, and must outlive every frame that points into it.
pub struct Code {
    words: Box<[MaybeUninit<u64>]>,
    atoms: Box<[Atom]>,
    /// What the operations point to outside `words`.
    _owned: Box<[Box<dyn Any>]>,
}

impl Code {
    #[inline]
    pub fn entry(&self) -> Entry {
        self.entry_at(0)
    }

    #[inline]
    pub(crate) fn entry_at(&self, word: usize) -> Entry {
        Entry(self.words.as_ptr().wrapping_add(word) as usize)
    }

    /// The addresses that a site within this code can have.
    pub fn addresses(&self) -> std::ops::Range<usize> {
        self.words.as_ptr() as usize..self.words.as_ptr_range().end as usize
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.atoms.iter().copied().for_each(mark);
    }
}

impl Machine {
    pub fn assemble(&mut self, procedure: &Procedure) -> Code {
        assemble::assemble(self, procedure, None, |_| {})
    }

    /// The code, and the word at which each instruction starts in it. It keeps tallies for any `tallied`.
    pub(crate) fn assemble_with_starts(
        &mut self,
        procedure: &Procedure,
        tallied: Option<ProcedureId>,
    ) -> (Code, Box<[u32]>) {
        let mut starts = Vec::with_capacity(procedure.code.len());
        let code = assemble::assemble(self, procedure, tallied, |word| starts.push(word as u32));
        (code, starts.into())
    }
}

#[cfg(test)]
mod tests {
    use prolift_frontend::atom::{AtomTable, ListStyle};
    use prolift_frontend::wam::{Instruction, Reg};

    use super::*;
    use crate::experiment::Handicap;

    /// The handicaps that give the first operation of `code` another handler.
    fn felt_by(code: Vec<Instruction>) -> Vec<Handicap> {
        let procedure = Procedure { inputs: 2, shares_ground_terms: true, code, goals: Vec::new() };
        let mut m = Machine::with_atoms(AtomTable::new(ListStyle::Reserved));
        let mut first_handler = |handicap| {
            m.engine.experiment.handicap = handicap;
            // SAFETY: code starts with a handler, which fills its word.
            unsafe { m.assemble(&procedure).words[0].assume_init() }
        };
        let usual = first_handler(None);
        Handicap::ALL.into_iter().filter(|&handicap| first_handler(Some(handicap)) != usual).collect()
    }

    #[test]
    fn a_handicap_takes_away_only_its_own_technique() {
        let moves = [2, 3].map(|dst| Instruction::Move { dst: Reg(dst), src: Reg(0) });
        assert_eq!(felt_by(moves.into()), [Handicap::NoMerging]);
        assert_eq!(felt_by(vec![Instruction::Trust { regs: vec![Reg(0), Reg(1)] }]), [Handicap::NoSpecialisation]);
    }
}
