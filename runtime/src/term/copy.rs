//! Copying terms.
//!
//! A term is first copied as a tree. If the walk finds that it has been somewhere before, the copy starts
//! again with a table of every compound, which keeps cycles and sharing.
//!
//! Invariant: a copy fills its space from the start without gaps, so it can be read cell by cell.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::walk::{Borrowed, Pending, Visits};
use super::{Address, Term, Var};
use crate::error::{Error, Result};
use crate::machine::Machine;

/// What a copy leaves in place and points to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Share {
    Nothing,
    GroundTerms,
}

/// Whether the copy of an attributed variable has attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attributes {
    Keep,
    Drop,
}

/// A finished copy. Its variables are plain until [`Machine::attach_attributes`] has seen `attributes`.
pub(super) struct Copied {
    pub root: Term,
    /// The list `[Var, Attributes, ...]`.
    pub attributes: Term,
    pub top: Address,
}

enum Stop {
    Full,
    Repeat,
}

/// A run of compounds, each the last argument of the one before, that may yet prove to be ground.
#[derive(Clone, Copy)]
struct Run {
    original: Term,
    /// The cell that points to the run's copy, and where that copy starts.
    slot: Address,
    start: Address,
    /// How many variable occurrences had been copied before it.
    occurrences: usize,
}

struct Copier<'a> {
    m: &'a Machine,
    start: Address,
    top: Address,
    end: Address,
    attributes: Attributes,
    originals: Borrowed,
    attributed: Vec<Var>,
    copies: Option<Box<FxHashMap<Term, Term>>>,
}

impl Copier<'_> {
    #[inline(always)]
    fn take(&mut self, words: usize) -> std::result::Result<Address, Stop> {
        let start = self.top;
        self.top = start.plus(words);
        if self.top > self.end { Err(Stop::Full) } else { Ok(start) }
    }

    /// Copies `term` into the cell `slot`.
    #[inline(always)]
    fn copy_into<const SHARE: bool, const EXACT: bool>(
        &mut self,
        mut term: Term,
        mut slot: Address,
    ) -> std::result::Result<(), Stop> {
        let mut pending: Pending<(Address, Address, usize, Option<Run>)> = Pending::new();
        let mut visits = Visits::new();
        let (mut next, mut remaining, mut run, mut occurrences) = (Address(0), 0, None::<Run>, 0);
        loop {
            term = term.deref();
            let mut next_slot = slot.plus(1);
            if term.is_immediate() {
                slot.write(term);
            } else if term.is_reference() {
                occurrences += 1;
                self.copy_variable(term, slot);
            } else if SHARE && !self.m.memory.is_on_heap(term.address()) {
                slot.write(term);
            } else if let Some((first, arity)) = term.arguments() {
                if EXACT && let Some(&known) = self.copies.get_or_insert_default().get(&term) {
                    slot.write(known);
                } else {
                    if !EXACT && visits.repeats(term) {
                        return Err(Stop::Repeat);
                    }
                    let header = first.words_since(term.address());
                    let copy = self.take(header + arity)?;
                    copy.write(term.address().read());
                    slot.write(term.moved_to(copy));
                    if EXACT {
                        self.copies.get_or_insert_default().insert(term, term.moved_to(copy));
                    }
                    if remaining > 0 {
                        pending.push((next, next_slot, remaining, run.take()));
                    }
                    if SHARE && !EXACT && run.is_none_or(|run| run.occurrences != occurrences) {
                        run = Some(Run { original: term, slot, start: copy, occurrences });
                    }
                    (next, next_slot, remaining) = (first, copy.plus(header), arity);
                }
            } else if SHARE {
                slot.write(term);
            } else {
                let words = term.address().read().object_words();
                let copy = self.take(words)?;
                term.address().copy_to(copy, words);
                slot.write(term.moved_to(copy));
            }
            if remaining == 0 {
                if SHARE && let Some(run) = run.filter(|run| run.occurrences == occurrences) {
                    run.slot.write(run.original);
                    self.top = run.start;
                }
                let Some(resumed) = pending.pop() else { return Ok(()) };
                (next, next_slot, remaining, run) = resumed;
            }
            (term, slot) = (next.read(), next_slot);
            (next, remaining) = (next.plus(1), remaining - 1);
        }
    }

    #[inline(always)]
    fn copy_variable(&mut self, var: Term, slot: Address) {
        if (self.start..self.top).contains(&var.address()) {
            return slot.write(var);
        }
        slot.write(Term::reference(slot));
        self.originals.bind(var, Term::reference(slot));
        if self.attributes == Attributes::Keep && self.m.attributes(Var(var.address())).is_some() {
            self.attributed.push(Var(var.address()));
        }
    }

    #[inline(always)]
    fn copy<const SHARE: bool, const EXACT: bool>(&mut self, term: Term) -> std::result::Result<Copied, Stop> {
        let root = self.take(1)?;
        let (mut next, mut attributes) = ((term, root), Term::NIL);
        loop {
            self.copy_into::<SHARE, EXACT>(next.0, next.1)?;
            let Some(original) = self.attributed.pop() else {
                return Ok(Copied { root: root.read(), attributes, top: self.top });
            };
            let pair = self.take(4)?;
            pair.write(original.0.read());
            pair.plus(1).write(Term::list_at(pair.plus(2)));
            pair.plus(3).write(attributes);
            attributes = Term::list_at(pair);
            next = (self.m.attributes(original).unwrap_or(Term::NIL), pair.plus(2));
        }
    }
}

impl Machine {
    #[inline(always)]
    fn copier(&self, space: &Range<Address>, attributes: Attributes) -> Copier<'_> {
        let (start, end, originals) = (space.start, space.end, Borrowed::default());
        Copier { m: self, start, top: start, end, attributes, originals, attributed: Vec::new(), copies: None }
    }

    /// Copies `term` into `space`, whose first cell becomes the root.
    #[inline(always)]
    fn copy_to(&self, space: Range<Address>, term: Term, share: Share, attributes: Attributes) -> Result<Copied> {
        let as_tree = match share {
            Share::Nothing => self.copier(&space, attributes).copy::<false, false>(term),
            Share::GroundTerms => self.copier(&space, attributes).copy::<true, false>(term),
        };
        as_tree.or_else(|_| self.copy_exactly(space, term, share, attributes))
    }

    #[cold]
    fn copy_exactly(&self, space: Range<Address>, term: Term, share: Share, attributes: Attributes) -> Result<Copied> {
        if share == Share::GroundTerms && self.is_ground(term) {
            return Ok(Copied { root: term, attributes: Term::NIL, top: space.start });
        }
        self.copier(&space, attributes).copy::<false, true>(term).map_err(|_| Error::resource("memory"))
    }

    /// Copies all of `term` into `space`, whose first cell becomes the root.
    #[inline(never)]
    pub(super) fn duplicate_to(&self, space: Range<Address>, term: Term, attributes: Attributes) -> Result<Copied> {
        self.copy_to(space, term, Share::Nothing, attributes)
    }

    /// A copy of `term` with fresh variables and their attributes. Ground parts are shared.
    pub fn copy_term(&mut self, term: Term) -> Result<Term> {
        self.copy_term_with(term, Attributes::Keep)
    }

    #[inline(never)]
    pub fn copy_term_with(&mut self, term: Term, attributes: Attributes) -> Result<Term> {
        let copied = self.copy_to(self.regs.h..self.regs.heap_end, term, Share::GroundTerms, attributes)?;
        self.regs.h = copied.top;
        self.attach_attributes(copied.attributes)?;
        Ok(copied.root)
    }

    /// A copy of `term` that shares nothing with it.
    pub fn duplicate_term(&mut self, term: Term) -> Result<Term> {
        let copied = self.duplicate_to(self.regs.h..self.regs.heap_end, term, Attributes::Keep)?;
        self.regs.h = copied.top;
        self.attach_attributes(copied.attributes)?;
        Ok(copied.root)
    }

    /// A copy of `term` that backtracking will not free.
    #[inline]
    pub fn duplicate_to_old(&mut self, term: Term) -> Result<Term> {
        let term = term.deref();
        if term.is_immediate() {
            return Ok(term);
        }
        let copied = self.duplicate_to(self.old_room(), term, Attributes::Keep)?;
        self.take_old(copied.top);
        self.attach_attributes(copied.attributes)?;
        Ok(copied.root)
    }

    /// Gives each fresh variable in the list `[Var, Attributes, ...]` its attributes.
    #[inline(always)]
    pub(super) fn attach_attributes(&mut self, mut list: Term) -> Result<()> {
        while list != Term::NIL {
            let pair = list.address();
            let attributed = self.new_attributed(pair.plus(2).read())?;
            pair.read().address().write(attributed.term());
            list = pair.plus(3).read();
        }
        Ok(())
    }
}
