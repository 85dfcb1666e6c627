//! Finds the terms that will never change, so that other threads can read them in place.
//!
//! A *settled* compound lies in the old generation, is ground, names only atoms of the image, and has no cell that
//! the trail names. So neither backtracking nor a minor collection touches it. Each is examined once.
//!
//! Invariant: while a worker may read them, settled terms do not move. Before one is assigned to, all are forgotten.

use super::{Area, trail};
use crate::machine::Machine;
use crate::term::{Address, Term};

/// A term with more young compounds than this is better promoted than copied.
const MOST_YOUNG: usize = 256;

/// A set of cells of the old generation, by their distance from its start.
#[derive(Default)]
struct Cells(Vec<u64>);

impl Cells {
    fn has(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }

    fn add(&mut self, index: usize) {
        if index / 64 >= self.0.len() {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }
}

#[derive(Default)]
pub(super) struct Settled {
    compounds: Cells,
    /// All of them lie below this.
    top: Address,
}

/// A compound whose arguments are being examined.
struct Visit {
    /// Its place in the old generation, unless it is known not to be settled.
    candidate: Option<usize>,
    next: Address,
    end: Address,
}

impl Machine {
    fn old_index(&self, cell: Address) -> Option<usize> {
        let start = self.memory.old_start();
        (start..self.memory.old_top).contains(&cell).then(|| cell.words_since(start))
    }

    /// Whether this dereferenced compound or box is static data, or a lender's, that any machine can read.
    pub(crate) fn is_common(&self, term: Term) -> bool {
        self.has_portable_literals()
            && !self.memory.is_young(term.address())
            && self.old_index(term.address()).is_none()
    }

    pub(crate) fn is_settled(&self, term: Term) -> bool {
        self.old_index(term.address()).is_some_and(|index| self.memory.settled.compounds.has(index))
    }

    /// The end of the part of the old generation that a major collection must leave in place, if there is one.
    pub(super) fn pinned_top(&mut self) -> Option<Address> {
        if !self.parallel.has_lent_memory() {
            self.memory.settled = Settled::default();
        }
        Some(self.memory.settled.top).filter(|&top| top != Address::default())
    }

    /// Comes before an assignment to an argument of `term`.
    #[inline(always)]
    pub(crate) fn unsettle(&mut self, term: Term) {
        if self.memory.settled.top != Address::default() && self.is_settled(term.deref()) {
            self.forget_settled();
        }
    }

    #[cold]
    pub(super) fn forget_settled(&mut self) {
        self.parallel.recall_memory();
        self.memory.settled = Settled::default();
    }

    fn trailed_cells(&self) -> Cells {
        let mut cells = Cells::default();
        let entries = trail::entries(self.memory.areas.start(Area::Trail)..self.regs.tr);
        entries.filter_map(|entry| self.old_index(entry.cell)).for_each(|index| cells.add(index));
        cells
    }

    /// Whether `cell` and those that it refers to hold a value for good.
    fn is_fixed(&self, mut cell: Address, trailed: &Cells) -> bool {
        loop {
            let value = cell.read();
            if self.old_index(cell).is_none_or(|index| trailed.has(index)) || value == Term::reference(cell) {
                return false;
            } else if !value.is_reference() {
                return true;
            }
            cell = value.referent();
        }
    }

    /// Notes which parts of `root` are settled. Returns false if it stopped because much of `root` is young.
    pub(crate) fn settle(&mut self, root: Term) -> bool {
        // The constraint solver assigns to terms of its own without `unsettle`.
        if self.solver.is_some() {
            return true;
        }
        let (mut path, mut entered, mut trailed, mut young) = (Vec::<Visit>::new(), Cells::default(), None, 0);
        let mut term = root.deref();
        loop {
            let is_known = |term: Term| term.functor().is_none_or(|functor| self.atoms.is_frozen(functor.name));
            let mut is_settled = match term.arguments() {
                None => is_known(term) && (!term.is_pointer() || self.is_settled_leaf(term)),
                Some(_) if self.is_settled(term) || self.is_common(term) => true,
                Some((first, arity)) => {
                    let index = self.old_index(term.address());
                    let is_young = self.memory.is_young(term.address());
                    young += usize::from(is_young);
                    if young > MOST_YOUNG {
                        return false;
                    }
                    let is_new = is_young || index.is_some_and(|index| !entered.has(index));
                    if is_new {
                        index.into_iter().for_each(|index| entered.add(index));
                        let candidate = index.filter(|_| is_known(term));
                        path.push(Visit { candidate, next: first, end: first.plus(arity) });
                    }
                    is_new
                }
            };
            loop {
                let Some(visit) = path.last_mut() else { return true };
                visit.candidate = visit.candidate.filter(|_| is_settled);
                if visit.next != visit.end {
                    let cell = visit.next;
                    visit.candidate = visit
                        .candidate
                        .filter(|_| self.is_fixed(cell, trailed.get_or_insert_with(|| self.trailed_cells())));
                    (term, visit.next) = (cell.read().deref(), cell.plus(1));
                    break;
                }
                is_settled = visit.candidate.is_some();
                if let Some(index) = path.pop().and_then(|visit| visit.candidate) {
                    self.memory.settled.compounds.add(index);
                    self.memory.settled.top = self.memory.old_top;
                }
            }
        }
    }

    /// As for a compound, for a variable, a box or a compound without arguments.
    fn is_settled_leaf(&self, term: Term) -> bool {
        !term.is_reference() && (self.old_index(term.address()).is_some() || self.is_common(term))
    }
}
