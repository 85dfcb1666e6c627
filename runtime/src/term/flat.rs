//! Terms as a row of words that is the same for all their variants, so that tables can hash and compare them.
//!
//! The row starts with one cell for each root, and the compounds follow in depth-first order. Pointers are
//! distances from the row's start, and a variable lives in the cell where it first occurs.

use super::cell::WORD;
use super::inspect::{is_tree, tree_size};
use super::representation::LIST_WORDS;
use super::stored::cell_at;
use super::walk::Scratch;
use super::{Address, Homes, Term, Var};
use crate::error::Error;
use crate::machine::Registers;

/// A row that grows past this many words is checked for cycles, and against the limit.
const UNCHECKED_WORDS: usize = 1 << 18;

/// Why some terms have no row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    Cyclic,
    TooLarge,
}

/// A row, and the variables of the terms that it was made from. It keeps its memory from one use to the next.
#[derive(Default)]
pub(crate) struct Flat {
    words: Vec<u64>,
    variables: Vec<Var>,
    key_words: usize,
}

impl Flat {
    /// Makes this the row of `roots`. The root of `value` and its compounds come last, after the key.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        roots: impl ExactSizeIterator<Item = Term>,
        value: Option<Term>,
        limit_bytes: usize,
    ) -> Result<(), Unfit> {
        self.words.clear();
        self.variables.clear();
        let mut homes = Homes::default();
        let mut outcome = self.append(roots.inspect(|&root| homes.add(root)), limit_bytes);
        self.key_words = self.words.len();
        if let Some(value) = value {
            homes.add(value);
            outcome = outcome.and_then(|()| self.append(std::iter::once(value), limit_bytes));
        }
        self.variables.iter().for_each(|var| var.0.write(var.term()));
        outcome
    }

    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The words that do not depend on the value.
    #[inline(always)]
    pub(crate) fn key(&self) -> &[u64] {
        &self.words[..self.key_words]
    }

    /// Each variable once, in order.
    #[inline(always)]
    pub(crate) fn variables(&self) -> &[Var] {
        &self.variables
    }

    #[inline(always)]
    fn append(&mut self, roots: impl ExactSizeIterator<Item = Term>, limit_bytes: usize) -> Result<(), Unfit> {
        let (first, mut is_simple) = (self.words.len(), true);
        for root in roots.map(Term::deref) {
            is_simple &= root.is_immediate();
            self.words.push(root.bits());
        }
        // A variable that an earlier root has numbered looks like a constant.
        is_simple &= self.variables.is_empty();
        if is_simple {
            return Ok(());
        }
        (first..self.words.len()).try_for_each(|slot| self.expand(slot, limit_bytes))
    }

    /// Replaces the heap term in `slot` with its copy.
    fn expand(&mut self, mut slot: usize, limit_bytes: usize) -> Result<(), Unfit> {
        let root = Term::from_bits(self.words[slot]);
        let mut scratch = Scratch::<(usize, usize), ()>::new();
        let mut pending = scratch.start();
        let (mut end, mut bound) = (slot + 1, self.words.len() + UNCHECKED_WORDS);
        loop {
            let term = Term::from_bits(self.words[slot]).deref();
            let copy = self.words.len();
            if term.is_list_or_struct() {
                let arguments = term.arguments();
                let words = term.struct_address().map_or(LIST_WORDS, |start| start.header().object_words());
                if copy + words > bound {
                    bound = self.make_room(root, words, limit_bytes)?;
                }
                self.words.extend((0..words).map(|index| term.address().copied_word(index).bits()));
                self.words[slot] = term.moved_to(cell_at(copy)).bits();
                slot += 1;
                if let Some((_, arity)) = arguments {
                    if slot < end {
                        pending.push((slot, end));
                    }
                    (slot, end) = (copy + words - arity, copy + words);
                }
            } else {
                self.words[slot] = self.leaf(term, slot).bits();
                slot += 1;
            }
            if slot == end {
                let Some(resumed) = pending.pop() else { return Ok(()) };
                (slot, end) = resumed;
            }
        }
    }

    #[inline(always)]
    fn leaf(&mut self, term: Term, slot: usize) -> Term {
        if term.is_reference() {
            term.address().write(Term::numbered(slot as u32));
            self.variables.push(Var(term.address()));
            return Term::reference(cell_at(slot));
        }
        term.as_numbered().map_or(term, |home| Term::reference(cell_at(home as usize)))
    }

    /// Makes room for `words` more of a large `root`, and returns the length at which to ask again.
    #[cold]
    fn make_room(&mut self, root: Term, words: usize, limit_bytes: usize) -> Result<usize, Unfit> {
        let needed = self.words.len() + words;
        let size = if is_tree(root) { needed } else { tree_size(root).ok_or(Unfit::Cyclic)? };
        let limit = (limit_bytes / WORD).min(Term::NUMBERED_LIMIT);
        let bound = (8 * needed).min(limit);
        if size.max(needed) > limit || self.words.try_reserve(bound - self.words.len()).is_err() {
            return Err(Unfit::TooLarge);
        }
        Ok(bound)
    }

    /// Frees the memory that an unusually large row took.
    pub(crate) fn shrink(&mut self) {
        if self.words.capacity() > UNCHECKED_WORDS {
            *self = Flat::default();
        }
    }
}

/// The roots of a row, as terms.
#[derive(Clone, Copy)]
pub(crate) struct Roots(pub(super) Address);

impl Roots {
    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Term {
        self.0.plus(index).term()
    }
}

impl Registers {
    /// A fresh copy of the terms in `row`. If they are all constants it takes no heap, and the result is valid
    /// only as long as `row` is.
    #[inline(always)]
    pub(crate) fn unflatten(&mut self, row: &[u64]) -> Result<Roots, Error> {
        if row.iter().all(|&word| Term::from_bits(word).is_immediate()) {
            return Ok(Roots(Address(row.as_ptr() as usize)));
        }
        self.restore_cells(row).map(Roots)
    }
}
