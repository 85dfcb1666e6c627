//! The single-instruction tests and operations that the emulator needs. None dereferences.

use prolift_frontend::atom::{Atom, Functor};

use super::cell::{ATOM_TAG, Address, FUNCTOR_TAG, INT_TAG, LIST_TAG, REF_TAG, STRUCT_TAG, TAG_BITS, TAG_MASK, Term};
use super::representation::{Chosen, Representation};

impl Term {
    #[inline(always)]
    fn has_tag(self, tag: u64) -> bool {
        self.0.wrapping_sub(tag) & TAG_MASK == 0
    }

    #[inline(always)]
    pub(crate) fn is_small_cell(self) -> bool {
        self.has_tag(INT_TAG)
    }

    #[inline(always)]
    pub(crate) fn is_atom_cell(self) -> bool {
        self.has_tag(ATOM_TAG)
    }

    /// Whether this header starts a structure and not a box.
    #[inline(always)]
    pub(crate) fn is_functor(self) -> bool {
        self.has_tag(FUNCTOR_TAG)
    }

    /// Whether no other cell stands for the same term: it is a small integer, an atom or a variable.
    #[inline(always)]
    pub(crate) fn is_unique_cell(self) -> bool {
        !self.has_tag(LIST_TAG) && !self.has_tag(STRUCT_TAG)
    }

    /// The head's cell, if this is a list cell.
    #[inline(always)]
    pub(crate) fn list_address(self) -> Option<Address> {
        self.list_start().map(|start| start.plus(Chosen::LIST_HEADER))
    }

    #[inline(always)]
    pub(crate) fn list_start(self) -> Option<Address> {
        self.has_tag(LIST_TAG).then_some(Address(self.0.wrapping_sub(LIST_TAG) as usize))
    }

    /// The header's cell, if this is a structure or a box.
    #[inline(always)]
    pub(crate) fn struct_address(self) -> Option<Address> {
        self.has_tag(STRUCT_TAG).then_some(Address(self.0.wrapping_sub(STRUCT_TAG) as usize))
    }

    /// The cell that this reference points to.
    #[inline(always)]
    pub(crate) fn referent(self) -> Address {
        Address(self.0.wrapping_sub(REF_TAG) as usize)
    }

    #[inline(always)]
    pub(crate) fn float_value(self) -> Option<f64> {
        let header = self.struct_address().filter(|header| header.read() == Term::FLOAT_HEADER)?;
        Some(f64::from_bits(header.plus(1).read().0))
    }

    /// What a `switch` compares: a constant itself, or the header of anything larger.
    #[inline(always)]
    pub(crate) fn switch_key(self) -> Term {
        match self.struct_address() {
            Some(start) => start.header(),
            None if self.has_tag(LIST_TAG) => Term::LIST_HEADER,
            None => self,
        }
    }

    /// The functor header of an atom or a structure with `extra` more arguments, its first argument's cell,
    /// and how many it has.
    #[inline(always)]
    pub(crate) fn extended_header(self, extra: usize) -> Option<(Term, Address, usize)> {
        if self.is_atom_cell() {
            let name = Atom((self.0 >> TAG_BITS) as u32);
            return Some((Term::functor_header(Functor::new(name, extra as u32)), Address(0), 0));
        }
        let start = self.struct_address().filter(|start| start.header().is_functor())?;
        let header = start.header();
        Some((Term(header.0 + ((extra as u64) << TAG_BITS)), start.field(1), header.header_functor().arity as usize))
    }

    /// A pointer that was made for a block at address zero, for the same block at `base`.
    #[inline(always)]
    pub(crate) fn based_at(self, base: Address) -> Term {
        Term(self.0.wrapping_add(base.0 as u64))
    }

    /// The value of a small integer.
    #[inline(always)]
    pub(crate) fn small_value(self) -> i64 {
        self.0 as i64 >> TAG_BITS
    }

    /// A number that orders as this small integer does.
    #[inline(always)]
    pub(crate) fn small_rank(self) -> i64 {
        self.0 as i64
    }

    #[inline(always)]
    pub(crate) fn small_add(self, other: Term) -> Option<Term> {
        (self.0 as i64).checked_add(other.0 as i64).map(|bits| Term(bits as u64))
    }

    #[inline(always)]
    pub(crate) fn small_subtract(self, other: Term) -> Option<Term> {
        (self.0 as i64).checked_sub(other.0 as i64).map(|bits| Term(bits as u64))
    }

    #[inline(always)]
    pub(crate) fn small_multiply(self, factor: i64) -> Option<Term> {
        (self.0 as i64).checked_mul(factor).map(|bits| Term(bits as u64))
    }

    /// The small integer of a value that is known to fit.
    #[inline(always)]
    pub(crate) fn fitting(value: i64) -> Term {
        Term((value << TAG_BITS) as u64)
    }
}
