//! The argument checks that built-ins share, with the errors of ISO 7.12.

use prolift_frontend::atom::{Atom, ListStyle};

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Compound, Term, View};

impl Term {
    /// An atom, or `[]`.
    #[inline]
    pub fn expect_atom(self) -> Result<Atom> {
        self.as_atom().ok_or_else(|| Error::expected("atom", self))
    }

    #[inline]
    pub fn expect_compound(self) -> Result<Compound> {
        self.as_compound().ok_or_else(|| Error::expected("compound", self))
    }

    /// An integer. One beyond 64 bits saturates, so that range checks need no second case.
    #[inline]
    pub fn expect_integer(self) -> Result<i64> {
        match self.view() {
            View::Int(value) => Ok(value),
            View::Big(big) => {
                Ok(i64::try_from(big.value()).unwrap_or(if big.is_negative() { i64::MIN } else { i64::MAX }))
            }
            _ => Err(Error::expected("integer", self)),
        }
    }

    /// The elements of a proper list.
    pub fn expect_list(self) -> Result<Vec<Term>> {
        let (length, tail) = self.skip_list();
        if !tail.is_nil() {
            return Err(if tail.is_var() { Error::instantiation() } else { Error::type_error("list", self) });
        }
        let mut items = Vec::with_capacity(length);
        let mut rest = self;
        while let Some((head, tail)) = rest.as_cons() {
            items.push(head);
            rest = tail;
        }
        Ok(items)
    }

    /// Checks that this could become a list.
    pub fn expect_partial_list(self) -> Result<()> {
        let (_, tail) = self.skip_list();
        if tail.is_nil() || tail.is_var() { Ok(()) } else { Err(Error::type_error("list", self)) }
    }
}

impl Machine {
    /// Whether `atom/1` holds of `atom`, which it does not of a reserved `[]`.
    #[inline]
    pub fn is_proper_atom(&self, atom: Atom) -> bool {
        atom != Atom::NIL || self.atoms.style() == ListStyle::Iso
    }
}
