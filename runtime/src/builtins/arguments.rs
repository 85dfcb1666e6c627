//! The argument checks that built-ins share, with the errors of ISO 7.12.

use prolift_frontend::atom::{Atom, Functor, ListStyle};

use crate::error::{Error, Outcome, Result};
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

    /// An integer that is not negative. It saturates as [`Term::expect_integer`] does.
    #[inline]
    pub fn expect_natural(self) -> Result<usize> {
        usize::try_from(self.expect_integer()?).map_err(|_| Error::domain("not_less_than_zero", self))
    }

    #[inline]
    pub fn natural_if_bound(self) -> Result<Option<usize>> {
        if self.is_var() { Ok(None) } else { self.expect_natural().map(Some) }
    }

    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self.view(), View::Int(_) | View::Float(_) | View::Big(_) | View::Rational(_))
    }

    /// The length of a proper list.
    #[inline]
    pub fn expect_length(self) -> Result<usize> {
        match self.skip_list() {
            (length, Term::NIL) => Ok(length),
            (_, tail) if tail.is_var() => Err(Error::instantiation()),
            _ => Err(Error::type_error("list", self)),
        }
    }

    /// The elements of a proper list.
    pub fn expect_list(self) -> Result<Vec<Term>> {
        let mut items = Vec::with_capacity(self.expect_length()?);
        items.extend(self.elements());
        Ok(items)
    }

    /// The elements of a list that is known not to be cyclic.
    #[inline]
    pub fn elements(mut self) -> impl Iterator<Item = Term> {
        std::iter::from_fn(move || {
            let element;
            (element, self) = self.as_cons()?;
            Some(element)
        })
    }

    /// Checks that this could become a list.
    #[inline]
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

    /// Checks, as only ISO does, that a result could become a list.
    #[inline]
    pub(super) fn check_result_list(&self, result: Term) -> Result<()> {
        if self.flags.iso { result.expect_partial_list() } else { Ok(()) }
    }

    pub fn unify_list(&mut self, term: Term, elements: &[Term]) -> Outcome {
        let list = self.list(elements)?;
        Ok(self.unify(term, list))
    }

    /// Runs the part of a predicate that is written in Rust, and names that predicate in any error.
    #[inline(always)]
    pub(super) fn on_behalf_of<T>(
        &mut self,
        name: &str,
        arity: u32,
        work: impl FnOnce(&mut Machine) -> Result<T>,
    ) -> Result<T> {
        work(self).map_err(|error| error.blaming(Functor::new(self.intern(name), arity)))
    }
}
