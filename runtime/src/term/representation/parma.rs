//! Taylor's variables: the cells of one variable form a cycle, and binding it writes the value in them all.
//!
//! A cell of a longer cycle holds a marker with the next one's address, so that it differs from a reference. A trail
//! entry holds the link as well as the cell.
//!
//! Invariant: an attributed variable is in no cycle.

use super::{Named, Representation};
use crate::machine::Registers;
use crate::term::cell::MARKER_TAG;
use crate::term::{Address, Term};
use crate::variant::Terms;

#[inline(always)]
fn link_to(cell: Address) -> Term {
    Term(cell.0 as u64 | MARKER_TAG)
}

/// The cell that follows one of an unbound variable.
#[inline(always)]
fn after(cell: Address) -> Address {
    cell.read().address()
}

#[inline(always)]
fn overwrite(regs: &mut Registers, cell: Address, new: Term, boundary: Address) {
    if cell < boundary {
        regs.push_trail(cell.read());
        regs.push_trail(cell.to_level());
    }
    cell.write(new);
}

#[inline(always)]
fn may_have_attributes(cell: Address, boundary: Address) -> bool {
    cell < boundary && cell.plus(1).read() == Term::ATTRIBUTED
}

/// It walks from both cells at once, and so costs no more than the shorter cycle.
#[inline(always)]
fn share_a_cycle(a: Address, b: Address) -> bool {
    let (mut from_a, mut from_b) = (a, b);
    while from_a != b && from_b != a {
        (from_a, from_b) = (after(from_a), after(from_b));
        if from_a == a || from_b == b {
            return false;
        }
    }
    true
}

impl Representation for Named<{ Terms::Parma as u8 }> {
    const HAS_CYCLES: bool = true;
    const ENTRY_WORDS: usize = 2;
    /// Two entries join a cell to others, and one binds it.
    const TRAIL_PER_CELL: usize = 3 * Self::ENTRY_WORDS;

    #[inline(always)]
    fn step(reference: Term) -> Option<Term> {
        let next = reference.referent().read();
        (next != reference && !next.is_marker()).then_some(next)
    }

    /// The oldest cell, so that variables keep their order.
    #[inline]
    fn canonical(var: Term) -> Term {
        let (mut oldest, mut cell) = (var.referent(), after(var.referent()));
        while cell != var.referent() {
            (oldest, cell) = (oldest.min(cell), after(cell));
        }
        Term::reference(oldest)
    }

    #[inline(always)]
    fn load(cell: Address) -> Term {
        if cell.read().is_marker() { Term::reference(cell) } else { cell.read() }
    }

    /// The new cell joins a variable's cycle.
    #[inline(always)]
    fn place(regs: &mut Registers, cell: Address, term: Term) {
        let term = term.chase();
        if !term.is_reference() || may_have_attributes(term.referent(), regs.hb) {
            return cell.write(term);
        }
        cell.write(link_to(after(term.referent())));
        overwrite(regs, term.referent(), link_to(cell), regs.hb);
    }

    #[inline(always)]
    fn bind(regs: &mut Registers, first: Address, value: Term, boundary: Address) -> bool {
        let mut cell = first;
        loop {
            let next = after(cell);
            overwrite(regs, cell, value, boundary);
            if next == first {
                return may_have_attributes(cell, boundary);
            }
            cell = next;
        }
    }

    #[inline(always)]
    fn join(regs: &mut Registers, a: Address, b: Address, boundary: Address) -> bool {
        if share_a_cycle(a, b) {
            return true;
        }
        if may_have_attributes(a, boundary) || may_have_attributes(b, boundary) {
            return false;
        }
        let (after_a, after_b) = (after(a), after(b));
        overwrite(regs, a, link_to(after_b), boundary);
        overwrite(regs, b, link_to(after_a), boundary);
        true
    }

    fn gather(home: Address, mut overwrite: impl FnMut(Address, Term)) {
        let mut cell = home;
        while cell.read().is_marker() {
            let next = after(cell);
            overwrite(cell, Term::reference(home));
            cell = next;
        }
    }
}
