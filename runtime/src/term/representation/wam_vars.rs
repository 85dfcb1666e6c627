//! Warren's variables: one that a clause first passes to a call lives in the clause's environment.
//!
//! Invariants: the heap never refers to the stack, nor a frame to a newer one; built-ins see only variables of the
//! heap. The stack lies above the trail, which lies above the heap, so TR tells the two kinds apart.

use super::{Named, Representation};
use crate::machine::Registers;
use crate::machine::frames::Choice;
use crate::term::{Address, Term};
use crate::variant::Terms;

impl Representation for Named<{ Terms::WamVars as u8 }> {
    const HAS_LOCALS: bool = true;

    /// A variable of an environment moves to the new cell.
    #[inline(always)]
    fn place(regs: &mut Registers, cell: Address, mut term: Term) {
        while term.is_reference() && term.referent() > regs.tr {
            let Some(next) = Self::step(term) else {
                Self::bind_cell(regs, term.referent(), Term::reference(cell), regs.hb);
                return cell.write(Term::reference(cell));
            };
            term = next;
        }
        cell.write(term);
    }

    #[inline(always)]
    fn must_trail(regs: &Registers, cell: Address, boundary: Address) -> bool {
        cell < boundary || regs.tr < cell && cell < regs.b.0
    }

    /// Building `value` may have moved the variable to the heap.
    #[inline(always)]
    fn bind(regs: &mut Registers, cell: Address, value: Term, boundary: Address) -> bool {
        Self::bind_cell(regs, cell.read().referent(), value, boundary)
    }

    #[inline(always)]
    fn is_above(cell: Address, choice: Choice) -> bool {
        cell >= choice.0
    }

    #[inline(always)]
    fn is_newer(cell: Address, choice: Choice) -> bool {
        cell >= choice.0 || (choice.heap_top()..choice.trail_top()).contains(&cell)
    }
}
