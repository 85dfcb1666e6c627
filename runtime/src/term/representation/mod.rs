//! What differs between the representations of terms. Each method's default is what `heap-vars` does.
//!
//! Invariant: a term in a register or a frame looks the same in all of them, and a plain reference to a variable may
//! stand in any cell. So code that only builds terms needs to know nothing of this.

mod parma;
pub mod program_sharing;
mod tag_on_data;
mod wam_vars;

use prolift_frontend::atom::Functor;
use prolift_frontend::wam::Pattern;

use self::program_sharing::Instance;
use super::{Address, Term};
use crate::machine::Registers;
use crate::machine::frames::Choice;
use crate::variant::{Terms, Variant};

/// The representation that a [`Terms`] names.
pub(crate) struct Named<const TERMS: u8>;

/// The representation of this runtime.
pub(crate) type Chosen = Named<{ Variant::BUILT.terms as u8 }>;

/// The size of a list cell.
pub(crate) const LIST_WORDS: usize = Chosen::LIST_HEADER + 2;

pub(crate) trait Representation {
    /// How many words of a list cell come before its head.
    const LIST_HEADER: usize = 0;
    /// Whether a variable may be several cells, which markers link.
    const HAS_CYCLES: bool = false;
    /// Whether a variable may live in an environment.
    const HAS_LOCALS: bool = false;
    /// The size of a binding's trail entry, whose last word names the cell.
    const ENTRY_WORDS: usize = 1;
    /// The most words of trail that one cell of the heap can lead to.
    const TRAIL_PER_CELL: usize = 1;

    /// What a reference leads to next, unless it is to an unbound variable.
    #[inline(always)]
    fn step(reference: Term) -> Option<Term> {
        let next = reference.referent().read();
        (next != reference).then_some(next)
    }

    /// The one reference that stands for the unbound variable that `var` refers to.
    #[inline(always)]
    fn canonical(var: Term) -> Term {
        var
    }

    /// The term in an argument's cell.
    #[inline(always)]
    fn load(cell: Address) -> Term {
        cell.read()
    }

    /// The header of the structure or box at `start`.
    #[inline(always)]
    fn header(start: Address) -> Term {
        start.read()
    }

    /// Where [`Representation::load`] finds word `index` of the compound at `start`. The next words follow it.
    #[inline(always)]
    fn field(start: Address, index: usize) -> Address {
        start.plus(index)
    }

    /// A term as the heap holds it.
    #[inline(always)]
    fn stored(term: Term) -> Term {
        term
    }

    /// Undoes [`Representation::stored`].
    #[inline(always)]
    fn opened(cell: Term) -> Term {
        cell
    }

    /// Lays out afresh the cells of a stored term that the compiler made, and gives its `extra` pointer into them.
    #[inline(always)]
    fn adopt(cells: Box<[u64]>, extra: Term) -> (Box<[u64]>, Term) {
        (cells, extra)
    }

    /// Makes `term` the content of a new cell of the heap.
    #[inline(always)]
    fn place(_: &mut Registers, cell: Address, term: Term) {
        cell.write(Self::stored(term));
    }

    /// How a pattern's compound is built, if not as a copy.
    #[inline(always)]
    fn plan(_: Functor, _: &[Pattern]) -> Option<Instance<'_>> {
        None
    }

    /// The cells that the collector must keep together for the structure at `start`, if they are not just its own.
    #[inline(always)]
    fn instance(_start: Address) -> Option<(Address, usize)> {
        None
    }

    /// Whether binding `cell` is trailed, when the heap's cells below `boundary` are.
    #[inline(always)]
    fn must_trail(_: &Registers, cell: Address, boundary: Address) -> bool {
        cell < boundary
    }

    /// Binds the variable at `cell`, and tells whether the newest trail entry may be of one with attributes.
    #[inline(always)]
    fn bind(regs: &mut Registers, cell: Address, value: Term, boundary: Address) -> bool {
        Self::bind_cell(regs, cell, value, boundary)
    }

    /// As [`Representation::bind`], for a variable that is just this cell.
    #[inline(always)]
    fn bind_cell(regs: &mut Registers, cell: Address, value: Term, boundary: Address) -> bool {
        cell.write(Self::stored(value));
        if !Self::must_trail(regs, cell, boundary) {
            return false;
        }
        regs.push_trail(Term::reference(cell));
        cell.plus(1).read() == Term::ATTRIBUTED
    }

    /// Unifies the variables at two cells, unless they are different ones of which one must be bound to the other.
    #[inline(always)]
    fn join(_: &mut Registers, _: Address, _: Address, _boundary: Address) -> bool {
        false
    }

    /// Has `overwrite` turn a variable into the one cell `home` and references to it.
    #[inline(always)]
    fn gather(_home: Address, _overwrite: impl FnMut(Address, Term)) {}

    /// Whether `cell` is in an environment that is newer than `choice`.
    #[inline(always)]
    fn is_above(_cell: Address, _: Choice) -> bool {
        false
    }

    /// Whether backtracking to `choice` frees `cell`.
    #[inline(always)]
    fn is_newer(cell: Address, choice: Choice) -> bool {
        cell >= choice.heap_top()
    }
}

impl Representation for Named<{ Terms::HeapVars as u8 }> {}

impl Address {
    /// The term in this argument of a compound.
    #[inline(always)]
    pub(crate) fn term(self) -> Term {
        Chosen::load(self)
    }

    /// Writes a term in this cell of the heap.
    #[inline(always)]
    pub(crate) fn set(self, term: Term) {
        self.write(Chosen::stored(term));
    }

    /// The header of the structure or box that starts here.
    #[inline(always)]
    pub(crate) fn header(self) -> Term {
        Chosen::header(self)
    }

    /// Word `index` of the compound that starts here. Only [`Address::term`] can read it, or those after it.
    #[inline(always)]
    pub(crate) fn field(self, index: usize) -> Address {
        Chosen::field(self, index)
    }

    /// Word `index` of a copy of the compound or box that starts here.
    #[inline(always)]
    pub(crate) fn copied_word(self, index: usize) -> Term {
        if self.field(0) == self { self.plus(index).read() } else { self.field(index).term() }
    }

    /// Starts a list cell here, and gives the place of its head.
    #[inline(always)]
    pub(crate) fn open_list(self) -> Address {
        if Chosen::LIST_HEADER != 0 {
            self.write(Term::LIST_HEADER);
        }
        self.plus(Chosen::LIST_HEADER)
    }
}
