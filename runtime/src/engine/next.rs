//! What one part of the machine asks the run loop to do next.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{PredicateId, ProcedureId};

use crate::emulator::Entry;

/// What the machine does next. Arguments are in `x0..`.
pub(crate) enum Action {
    Emulate(Entry),
    /// Enter native code at this address.
    Native(usize),
    /// Poll, and continue at CP.
    Proceed,
    /// Resume the newest choice point.
    Fail,
    Call(PredicateId),
    /// Run a procedure of the executable, natively if it has native code.
    Procedure(ProcedureId),
    /// Run `call/N` in a module. N counts the closure.
    Closure(Atom, u32),
    /// Leave the run loop, with or without an answer.
    Finish(bool),
}

/// An [`Action`] in one word, with a constructor named after each variant.
///
/// A `Result` of one word comes back in registers. That of an enum goes through memory, where each copy waits for
/// the narrower stores that have just made it.
#[derive(Clone, Copy, Debug)]
pub struct Next(u64);

const OPERAND_BITS: u32 = 61;
const OPERAND_MASK: u64 = (1 << OPERAND_BITS) - 1;

#[expect(non_snake_case, non_upper_case_globals, reason = "these stand for the variants of `Action`")]
impl Next {
    pub const Proceed: Next = Next::of(2, 0);
    pub const Fail: Next = Next::of(3, 0);

    #[inline(always)]
    const fn of(variant: u64, operand: u64) -> Next {
        debug_assert!(operand <= OPERAND_MASK);
        Next(variant << OPERAND_BITS | operand)
    }

    #[inline(always)]
    pub(crate) fn Emulate(entry: Entry) -> Next {
        Next::of(0, entry.0 as u64)
    }

    #[inline(always)]
    pub(crate) fn Native(code: usize) -> Next {
        Next::of(1, code as u64)
    }

    #[inline(always)]
    pub(crate) fn Call(id: PredicateId) -> Next {
        Next::of(4, id.0.into())
    }

    #[inline(always)]
    pub(crate) fn Procedure(id: ProcedureId) -> Next {
        Next::of(5, id.0.into())
    }

    #[inline(always)]
    pub(crate) fn Closure(module: Atom, count: u32) -> Next {
        Next::of(6, u64::from(count) << u32::BITS | u64::from(module.0))
    }

    #[inline(always)]
    pub(crate) fn Finish(has_answer: bool) -> Next {
        Next::of(7, has_answer.into())
    }

    /// Proceeds or fails.
    #[inline(always)]
    pub fn after(success: bool) -> Next {
        if success { Next::Proceed } else { Next::Fail }
    }

    #[inline(always)]
    pub(crate) fn action(self) -> Action {
        let operand = self.0 & OPERAND_MASK;
        match self.0 >> OPERAND_BITS {
            0 => Action::Emulate(Entry(operand as usize)),
            1 => Action::Native(operand as usize),
            2 => Action::Proceed,
            3 => Action::Fail,
            4 => Action::Call(PredicateId(operand as u32)),
            5 => Action::Procedure(ProcedureId(operand as u32)),
            6 => Action::Closure(Atom(operand as u32), (operand >> u32::BITS) as u32),
            _ => Action::Finish(operand != 0),
        }
    }
}
