//! Clauses in a form other than a store, which they take when something needs one.

use super::Predicate;
use super::store::Store;

/// Invariant: while a predicate has packed clauses, its store is empty.
#[derive(Default)]
pub(super) enum Packed {
    #[default]
    Nothing,
    /// Part of an image.
    Saved(&'static [u8]),
}

impl Packed {
    pub fn thaw(bytes: &'static [u8]) -> Packed {
        Packed::Saved(bytes)
    }
}

impl Predicate {
    #[cold]
    pub(super) fn unpack(&mut self) {
        match std::mem::take(&mut self.packed) {
            Packed::Nothing => {}
            Packed::Saved(bytes) => self.store = Store::load(self.functor.arity as usize, bytes),
        }
    }

    pub(super) fn save_clauses(&mut self, out: &mut Vec<u8>) {
        self.store().save(out);
    }
}
