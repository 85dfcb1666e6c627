//! Terms kept outside the heap, where neither backtracking nor the collector touches them.
//!
//! Invariant: stored cells point only to each other, by their distance from the first.

use prolift_frontend::atom::Atom;
use prolift_frontend::term as tree;
use serde::{Deserialize, Serialize};

use super::cell::{Cell, WORD, box_words};
use super::copy::Space;
use super::representation::{Chosen, LIST_WORDS, Representation};
use super::{Address, Attributes, Term};
use crate::error::{Error, Result};
use crate::machine::{Machine, Registers};

/// Copies `from` to the cells at `to`, and makes its pointers point there.
#[inline(always)]
fn relocate(from: &[u64], to: Address) {
    let (mut words, mut place) = (from.iter(), to);
    while let Some(cell) = words.next().map(|&bits| Term::from_bits(bits)) {
        place.set(cell.shifted(to.0));
        place = place.plus(1);
        if cell.is_box_header() {
            for &raw in words.by_ref().take(cell.object_words() - 1) {
                place.write(Term::from_bits(raw));
                place = place.plus(1);
            }
        }
    }
}

/// Calls `mark` on each atom that a run of whole objects names.
pub(crate) fn mark_atoms(cells: &[u64], mark: &mut dyn FnMut(Atom)) {
    let mut index = 0;
    while let Some(&bits) = cells.get(index) {
        let cell = Term::from_bits(bits);
        if let Some(atom) = cell.named_atom() {
            mark(atom);
        }
        index += if cell.is_box_header() { cell.object_words() } else { 1 };
    }
}

pub(super) fn cell_at(index: usize) -> Address {
    Address(index * WORD)
}

/// One term, with its variables and their attributes. It may be cyclic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(Box<[u64]>, u64)")]
pub struct StoredTerm {
    /// The first is the term itself.
    cells: Box<[u64]>,
    /// The list `[Var, Attributes, ...]`.
    attributes: u64,
}

/// Only the compiler saves terms, and its machine is the default one.
impl From<(Box<[u64]>, u64)> for StoredTerm {
    fn from((cells, attributes): (Box<[u64]>, u64)) -> StoredTerm {
        let (cells, attributes) = Chosen::adopt(cells, Term::from_bits(attributes));
        StoredTerm { cells, attributes: attributes.bits() }
    }
}

impl StoredTerm {
    /// Lays out a compiler's term.
    pub fn from_tree(root: &tree::Term) -> StoredTerm {
        let (mut cells, mut homes) = (vec![0], Vec::new());
        let mut pending = vec![(root, 0)];
        while let Some((term, slot)) = pending.pop() {
            let top = cell_at(cells.len());
            let cell = match term {
                tree::Term::Atom(atom) => Term::atom(*atom),
                tree::Term::Int(value) => Term::constant(prolift_frontend::wam::Constant::Int(*value)),
                tree::Term::Var(tree::Var(number)) => {
                    homes.resize(homes.len().max(*number as usize + 1), None);
                    Term::reference(*homes[*number as usize].get_or_insert(cell_at(slot)))
                }
                tree::Term::Boxed(boxed) => {
                    cells.extend(box_words(boxed));
                    Term::struct_at(top)
                }
                tree::Term::Compound(compound) => {
                    let is_list = compound.functor() == prolift_frontend::atom::Functor::CONS;
                    if !is_list || Chosen::LIST_HEADER != 0 {
                        cells.push(Term::functor_header(compound.functor()).bits());
                    }
                    let slots = cells.len()..cells.len() + compound.args.len();
                    cells.resize(slots.end, 0);
                    pending.extend(compound.args.iter().zip(slots).rev());
                    if is_list { Term::list_at(top) } else { Term::struct_at(top) }
                }
            };
            cells[slot] = cell.bits();
        }
        StoredTerm { cells: cells.into(), attributes: Term::NIL.bits() }
    }

    /// Its small integers, and perhaps raw words that look like them.
    pub(crate) fn integers(&self) -> impl Iterator<Item = Term> {
        self.cells.iter().map(|&bits| Term::from_bits(bits)).filter(|cell| matches!(cell.cell(), Cell::Int(_)))
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.cells.len() * WORD
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(&self.cells, mark);
    }
}

/// A list that grows outside the heap, as the solutions of `findall/3` do. It comes back in one pass.
#[derive(Debug, Default)]
pub struct StoredList {
    /// For each element a list cell, and then the cells of its head.
    cells: Vec<u64>,
    last_tail: usize,
    attributes: Vec<Term>,
}

impl StoredList {
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Empties the list and keeps its memory.
    pub fn clear(&mut self) {
        self.cells.clear();
        self.attributes.clear();
    }

    /// How much memory the elements take.
    pub fn bytes(&self) -> usize {
        self.cells.len() * WORD
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(&self.cells, mark);
    }

    /// Starts an element, with room for `words` more cells.
    #[inline(always)]
    fn open(&mut self, head: Term, words: usize, limit: usize) -> Result<()> {
        let index = self.cells.len();
        if (index + words) * WORD > limit || self.cells.try_reserve(words + LIST_WORDS).is_err() {
            return Err(Error::overflow());
        }
        if index > 0 {
            self.cells[self.last_tail] = Term::list_at(cell_at(index)).bits();
        }
        if Chosen::LIST_HEADER != 0 {
            self.cells.push(Term::LIST_HEADER.bits());
        }
        self.cells.extend([head.bits(), Term::NIL.bits()]);
        self.last_tail = index + LIST_WORDS - 1;
        Ok(())
    }
}

/// A ground term at a fixed address, which the heap may point to for as long as this lives.
#[derive(Debug)]
pub struct StaticTerm(Box<[u64]>);

impl StaticTerm {
    pub fn new(ground: &tree::Term) -> StaticTerm {
        assert!(ground.is_ground(), "static data holds no variables");
        let stored = StoredTerm::from_tree(ground);
        let mut cells = stored.cells.clone();
        relocate(&stored.cells, Address(cells.as_mut_ptr() as usize));
        StaticTerm(cells)
    }

    #[inline(always)]
    pub fn term(&self) -> Term {
        Chosen::opened(Term::from_bits(self.0[0]))
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(&self.0, mark);
    }
}

impl Registers {
    #[inline(always)]
    pub(super) fn restore_cells(&mut self, cells: &[u64]) -> Result<Address> {
        let start = self.reserve(cells.len())?;
        relocate(cells, start);
        Ok(start)
    }
}

impl Machine {
    /// Copies `term` out of the heap, with the attributes of its variables.
    pub fn store(&mut self, term: Term) -> Result<StoredTerm> {
        self.store_with(term, Attributes::Keep)
    }

    pub fn store_with(&mut self, term: Term, attributes: Attributes) -> Result<StoredTerm> {
        let space = Space { shift: self.regs.h.0.wrapping_neg(), ..self.free_heap() };
        let copied = self.duplicate_to(space, term, attributes)?;
        let (words, mut cells) = (space.start.words_until(copied.top), Vec::new());
        cells.try_reserve_exact(words.len()).map_err(|_| Error::resource("memory"))?;
        cells.extend_from_slice(words);
        Ok(StoredTerm { cells: cells.into(), attributes: copied.attributes.bits() })
    }

    /// A fresh copy of a stored term.
    pub fn restore(&mut self, stored: &StoredTerm) -> Result<Term> {
        let start = self.regs.restore_cells(&stored.cells)?;
        self.complete(start.read(), Term::from_bits(stored.attributes).shifted(start.0))
    }

    /// Adds a copy of `term` to the end of `list`. It is a resource error if the list would not fit on the heap.
    #[inline]
    pub fn store_in(&mut self, list: &mut StoredList, term: Term) -> Result<()> {
        let term = term.deref();
        if term.is_immediate() {
            return list.open(term, 0, self.stack_limit());
        }
        // The copy's root cell is needed only if a variable lives in it.
        let first = self.regs.h.plus(usize::from(!term.is_reference()));
        let space = Space { shift: cell_at(list.cells.len() + LIST_WORDS).0.wrapping_sub(first.0), ..self.free_heap() };
        let copied = self.duplicate_to(space, term, Attributes::Keep)?;
        let words = first.words_until(copied.top);
        list.open(copied.root, words.len(), self.stack_limit())?;
        list.cells.extend_from_slice(words);
        if copied.attributes != Term::NIL {
            list.attributes.push(copied.attributes);
        }
        Ok(())
    }

    /// A fresh copy of a stored list, ending in `tail`.
    pub fn restore_list(&mut self, list: &StoredList, tail: Term) -> Result<Term> {
        if list.is_empty() {
            return Ok(tail);
        }
        let start = self.regs.restore_cells(&list.cells)?;
        start.plus(list.last_tail).set(tail);
        for attributes in &list.attributes {
            self.attach_attributes(attributes.shifted(start.0))?;
        }
        Ok(Term::list_at(start))
    }
}
