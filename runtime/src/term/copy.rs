//! Copying terms.
//!
//! A whole copy is made breadth first, with the copy itself as the queue. One that shares ground terms is made
//! depth first. Either treats the term as a tree; if it finds that it has been somewhere before, it starts again
//! with a table of every compound, which keeps cycles and sharing.
//!
//! Invariant: a copy fills its space from the start without gaps, so it can be read cell by cell.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::inspect::ground_compounds;
use super::representation::{Chosen, LIST_WORDS, Representation};
use super::walk::Scratch;
use super::{Address, Term, Var};
use crate::error::{Error, Result};
use crate::machine::Machine;

/// Whether the copy of an attributed variable has attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attributes {
    Keep,
    Drop,
}

/// Where a copy is written.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub start: Address,
    pub end: Address,
    /// What is added to each pointer in the copy, wrapping, for a caller that will move it.
    pub shift: usize,
}

impl From<Range<Address>> for Space {
    #[inline(always)]
    fn from(range: Range<Address>) -> Space {
        Space { start: range.start, end: range.end, shift: 0 }
    }
}

/// A finished copy. Its variables are plain until [`Machine::attach_attributes`] has seen `attributes`.
pub(super) struct Copied {
    /// As the heap holds it.
    pub root: Term,
    /// The list `[Var, Attributes, ...]`.
    pub attributes: Term,
    pub top: Address,
}

/// A run of compounds, each the last argument of the one before, that may yet prove to be ground.
#[derive(Clone, Copy)]
struct Run {
    original: Term,
    /// The cell that points to the run's copy.
    slot: Address,
}

#[derive(Clone, Copy)]
struct Copier<'a> {
    m: &'a Machine,
    space: Space,
    top: Address,
    /// Each variable that has been copied is bound to its copy, and listed in the free part of the trail, which has
    /// room for all the cells of the heap. This is the end of that list.
    borrowed: Address,
}

impl<'a> Copier<'a> {
    /// Starts with `term` in the first cell of `space`, still to be copied.
    #[inline(always)]
    fn new(m: &'a Machine, space: Space, term: Term) -> Option<Self> {
        let mut copier = Copier { m, space, top: space.start, borrowed: m.regs.tr };
        copier.take(1)?.write(term);
        Some(copier)
    }

    #[inline(always)]
    fn take(&mut self, words: usize) -> Option<Address> {
        let start = self.top;
        self.top = start.plus(words);
        (self.top <= self.space.end).then_some(start)
    }

    /// A pointer into the copy, as the copy holds it.
    #[inline(always)]
    fn placed(&self, pointer: Term) -> Term {
        Chosen::stored(pointer.based_at(Address(self.space.shift)))
    }

    /// Copies the cells of a list cell, a structure or a box as they are, and returns the pointer to them.
    #[inline(always)]
    fn copy_cells(&mut self, term: Term) -> Option<Term> {
        if let Some(start) = term.list_start() {
            let copy = self.take(LIST_WORDS)?;
            start.copy_to(copy, LIST_WORDS);
            return Some(Term::list_at(copy));
        }
        let (header, words) = (term.address(), term.address().header().object_words());
        let copy = self.take(words)?;
        match words {
            _ if header.field(0) != header => (0..words).for_each(|at| copy.plus(at).write(header.copied_word(at))),
            1 => header.copy_to(copy, 1),
            2..=4 => [0, words - 2].into_iter().for_each(|at| header.plus(at).copy_to(copy.plus(at), 2)),
            _ => header.copy_to(copy, words),
        }
        Some(Term::struct_at(copy))
    }

    #[inline(always)]
    fn copy_variable(&mut self, var: Term, slot: Address) {
        if self.space.start <= var.referent() && var.referent() < self.top {
            return slot.write(self.placed(var));
        }
        self.borrowed.write(var);
        self.borrowed = self.borrowed.plus(1);
        var.referent().write(Term::reference(slot));
        slot.write(Term::reference(slot));
    }

    /// Replaces each term in the cells from `slot` up with its copy. `find` may give up, or name an earlier copy.
    #[inline(always)]
    fn copy_all(&mut self, mut slot: Address, mut find: impl FnMut(Term, Term) -> Option<Term>) -> Option<()> {
        while slot != self.top {
            let cell = slot.read();
            if cell.is_pointer() {
                let term = cell.deref();
                if term.is_reference() {
                    self.copy_variable(term, slot);
                } else if term.is_immediate() {
                    slot.write(term);
                } else {
                    let fresh = term.moved_to(self.top);
                    let copy = find(term, fresh)?;
                    if copy == fresh {
                        self.copy_cells(term)?;
                    }
                    slot.write(self.placed(copy));
                }
            } else if cell.is_box_header() {
                slot = slot.plus(cell.object_words() - 1);
            }
            slot = slot.plus(1);
        }
        Some(())
    }

    #[inline(always)]
    fn copy_tree(&mut self, slot: Address) -> Option<()> {
        let mut scratch = Scratch::<(), Term>::new();
        let (mut walk, mut last) = (scratch.start(), slot);
        self.copy_all(slot, |term, fresh| {
            let steps = fresh.address().words_since(std::mem::replace(&mut last, fresh.address()));
            (!walk.repeats(term, steps)).then_some(fresh)
        })
    }

    /// Replaces the root with a copy that points to its ground parts.
    #[inline(always)]
    fn copy_sharing(&mut self) -> Option<()> {
        let mut scratch = Scratch::new();
        let mut walk = scratch.start();
        let (mut slot, mut end) = (self.space.start, self.top);
        // The run that the current compound belongs to, unless it has a variable. Of the compounds that wait for
        // this one, the first `tainted` have a variable.
        let (mut run, mut tainted) = (None::<Run>, 0);
        loop {
            while slot != end {
                let (here, cell) = (slot, slot.read());
                slot = slot.plus(1);
                if cell.is_immediate() {
                    continue;
                }
                let term = cell.deref();
                if term.is_reference() {
                    self.copy_variable(term, here);
                    (run, tainted) = (None, walk.depth());
                } else if !self.m.memory.is_on_heap(term.address()) || term.arguments().is_none() {
                    here.set(term);
                } else {
                    let (start, copy) = (self.top, self.copy_cells(term)?);
                    if walk.repeats(term, self.top.words_since(start)) {
                        return None;
                    }
                    here.set(copy);
                    if slot != end {
                        walk.push((slot, end, run.take()));
                    }
                    run = run.or(Some(Run { original: term, slot: here }));
                    (slot, end) = (copy.list_address().unwrap_or(copy.address().plus(1)), self.top);
                }
            }
            if let Some(ground) = run {
                self.top = ground.slot.read().address();
                ground.slot.set(ground.original);
            }
            let Some(resumed) = walk.pop() else { return Some(()) };
            (slot, end, run) = resumed;
            if walk.depth() < tainted {
                (run, tainted) = (None, walk.depth());
            }
        }
    }

    /// Copies the attributes of the variables that have been copied, and returns [`Copied::attributes`].
    #[cold]
    fn copy_attributes(&mut self, copy: &mut dyn FnMut(&mut Self, Address) -> Option<()>) -> Option<Term> {
        let (mut next, mut list) = (self.m.regs.tr, Term::NIL);
        while next != self.borrowed {
            let original = Var(next.read().referent());
            next = next.plus(1);
            if let Some(chain) = self.m.attributes(original) {
                let pair = self.take(2 * LIST_WORDS)?;
                let [first, second] = [pair, pair.plus(LIST_WORDS)].map(Address::open_list);
                first.write(self.placed(original.0.read()));
                first.plus(1).write(self.placed(Term::list_at(pair.plus(LIST_WORDS))));
                second.write(chain);
                second.plus(1).write(Term::NIL);
                copy(self, second)?;
                second.plus(1).write(std::mem::replace(&mut list, self.placed(Term::list_at(pair))));
            }
        }
        Some(list)
    }

    #[inline(always)]
    fn originals(&self) -> impl Iterator<Item = Var> {
        self.m.regs.tr.words_until(self.borrowed).iter().map(|&word| Var(Term::from_bits(word).referent()))
    }

    /// Adds the attributes through `copy` unless the root's copy has been given up, and unbinds the originals.
    #[inline(always)]
    fn finish(
        mut self,
        root: Option<()>,
        attributes: Attributes,
        mut copy: impl FnMut(&mut Self, Address) -> Option<()>,
    ) -> Option<Copied> {
        let mut list = root.map(|()| Term::NIL);
        if root.is_some()
            && attributes == Attributes::Keep
            && self.originals().any(|var| self.m.attributes(var).is_some())
        {
            // Only this twin's address is taken, so `self` stays in registers.
            let mut twin = self;
            list = twin.copy_attributes(&mut copy);
            self = twin;
        }
        for original in self.originals() {
            // Until here the copy's own cell had to read as a variable.
            let fresh = original.0.read();
            fresh.referent().write(self.placed(fresh));
            original.0.write(original.term());
        }
        list.map(|attributes| Copied { root: self.space.start.read(), attributes, top: self.top })
    }
}

impl Machine {
    /// `copies` starts with the compounds that stand for themselves.
    #[cold]
    fn copy_exactly(
        &self,
        space: Space,
        term: Term,
        attributes: Attributes,
        mut copies: FxHashMap<Term, Term>,
    ) -> Result<Copied> {
        let mut copy =
            |copier: &mut Copier, slot| copier.copy_all(slot, |term, fresh| Some(*copies.entry(term).or_insert(fresh)));
        let copied = Copier::new(self, space, term).and_then(|mut copier| {
            let root = copy(&mut copier, space.start);
            copier.finish(root, attributes, copy)
        });
        copied.ok_or_else(Error::overflow)
    }

    /// Copies all of `term` into `space`, whose first cell becomes the root.
    #[inline(never)]
    pub(super) fn duplicate_to(&self, space: Space, term: Term, attributes: Attributes) -> Result<Copied> {
        let _homes = self.homes(term);
        let mut copier = Copier::new(self, space, term).ok_or_else(Error::overflow)?;
        let root = copier.copy_tree(space.start);
        let as_tree = copier.finish(root, attributes, Copier::copy_tree);
        as_tree.map_or_else(|| self.copy_exactly(space, term, attributes, FxHashMap::default()), Ok)
    }

    /// Copies `term` to the free heap, but points to the parts that `is_shared`. Gives the copy's end, and the
    /// variables that it met.
    pub(super) fn duplicate_unshared(
        &self,
        term: Term,
        is_shared: &mut dyn FnMut(Term) -> bool,
    ) -> Result<(Address, Vec<Var>)> {
        let (space, mut scratch, mut copies) = (self.free_heap(), Scratch::<(), Term>::new(), FxHashMap::default());
        for is_exact in [false, true] {
            let (mut walk, mut last) = (scratch.start(), space.start);
            let mut copier = Copier::new(self, space, term).ok_or_else(Error::overflow)?;
            let root = copier.copy_all(space.start, |term, fresh| {
                let steps = fresh.address().words_since(std::mem::replace(&mut last, fresh.address()));
                match () {
                    () if is_shared(term) => Some(term),
                    () if is_exact => Some(*copies.entry(term).or_insert(fresh)),
                    () => (!walk.repeats(term, steps)).then_some(fresh),
                }
            });
            let variables = copier.originals().collect();
            if let Some(copied) = copier.finish(root, Attributes::Drop, |_, _| None) {
                return Ok((copied.top, variables));
            }
        }
        Err(Error::overflow())
    }

    #[inline(always)]
    pub(super) fn free_heap(&self) -> Space {
        (self.regs.h..self.regs.heap_end).into()
    }

    /// A copy of `term` with fresh variables and their attributes. Ground parts are shared.
    pub fn copy_term(&mut self, term: Term) -> Result<Term> {
        self.copy_term_with(term, Attributes::Keep)
    }

    #[inline(never)]
    pub fn copy_term_with(&mut self, term: Term, attributes: Attributes) -> Result<Term> {
        let homes = self.homes(term);
        let mut copier = Copier::new(self, self.free_heap(), term).ok_or_else(Error::overflow)?;
        let root = copier.copy_sharing();
        let copied = match copier.finish(root, attributes, Copier::copy_tree) {
            Some(copied) => copied,
            None if self.is_ground(term) => return Ok(term.deref()),
            None => {
                let ground = ground_compounds(term).map(|compound| (compound, compound)).collect();
                self.copy_exactly(self.free_heap(), term, attributes, ground)?
            }
        };
        drop(homes);
        self.regs.h = copied.top;
        self.complete(copied.root, copied.attributes)
    }

    /// A copy of `term` that shares nothing with it.
    pub fn duplicate_term(&mut self, term: Term) -> Result<Term> {
        let copied = self.duplicate_to(self.free_heap(), term, Attributes::Keep)?;
        self.regs.h = copied.top;
        self.complete(copied.root, copied.attributes)
    }

    /// A copy of `term` that backtracking will not free.
    #[inline]
    pub fn duplicate_to_old(&mut self, term: Term) -> Result<Term> {
        let term = term.deref();
        if term.is_immediate() {
            return Ok(term);
        }
        let copied = self.duplicate_to(self.old_room().into(), term, Attributes::Keep)?;
        self.take_old(copied.top);
        self.complete(copied.root, copied.attributes)
    }

    /// The term that a copy's root cell holds, once its variables have their attributes.
    #[inline(always)]
    pub(super) fn complete(&mut self, root: Term, attributes: Term) -> Result<Term> {
        if attributes != Term::NIL {
            self.attach_attributes(attributes)?;
        }
        Ok(Chosen::opened(root))
    }

    /// Gives each fresh variable in the list `[Var, Attributes, ...]` its attributes.
    #[inline(never)]
    pub(super) fn attach_attributes(&mut self, mut list: Term) -> Result<()> {
        while let Some((var, rest)) = list.as_cons()
            && let Some((chain, more)) = rest.as_cons()
        {
            var.referent().write(self.new_attributed(chain)?.term());
            list = more;
        }
        Ok(())
    }
}
