//! The clauses of one predicate, under the logical update view.
//!
//! Each change starts a new generation, and a search sees the clauses that were alive in the
//! generation in which it began. An erased clause is freed at once if no suspended search can be old
//! enough to see it. Otherwise it stays on its chains until a purge, which asks the choice points.
//!
//! Invariant: a [`Cursor`] rests only on clauses that it can see, so never on one that has been freed.

use prolift_frontend::atom::Atom;
use smallvec::SmallVec;

use super::Place;
use super::flat::{self, Flat, TRUE, is_variable, key_of};
use super::index::{self, END, Index, Positions, Slot};
use crate::emulator::Code;
use crate::term::{Address, Term};

/// Up to this many clauses are scanned, since that is faster than hashing.
const SCANNED: usize = 6;
/// An index's number must fit in a cursor's byte, and each index slows every change.
const MAX_INDEXES: usize = 32;
/// With this many erased clauses a purge is worth its fixed cost.
const PURGE_BATCH: usize = 16;
/// A store that has had this many slots gives its memory back when it empties.
const RELEASED_SLOTS: usize = 256;

const ALIVE: u64 = u64::MAX;

pub(crate) struct Clause {
    pub cells: Flat,
    pub born: u64,
    died: u64,
    pub at_front: bool,
    /// How often its body has run uncompiled.
    pub runs: u8,
    pub place: Option<Place>,
    /// This clause alone, with the level to cut to as an extra argument.
    pub code: Option<Box<Code>>,
}

impl Clause {
    #[inline(always)]
    pub fn new(cells: Flat, born: u64, at_front: bool, place: Option<Place>) -> Clause {
        Clause { cells, born, died: ALIVE, at_front, runs: 0, place, code: None }
    }

    #[inline(always)]
    pub fn is_erased(&self) -> bool {
        self.died != ALIVE
    }

    #[inline(always)]
    fn order(&self) -> i64 {
        if self.at_front { -(self.born as i64) } else { self.born as i64 }
    }
}

/// The keys of a call's bound arguments.
pub(crate) struct Filter {
    keys: SmallVec<[(usize, Term); 8]>,
    /// One bit for each bound argument, modulo 64.
    mask: u64,
}

impl Filter {
    #[inline(always)]
    pub fn new() -> Filter {
        Filter { keys: SmallVec::new(), mask: 0 }
    }

    #[inline(always)]
    pub fn read(&mut self, first: Address, arity: usize) {
        for index in 0..arity {
            if let Some(key) = key_of(first.plus(index).term()) {
                self.keys.push((index, key));
                self.mask |= 1 << (index % 64);
            }
        }
    }

    #[inline(always)]
    pub fn keys(&self) -> impl Iterator<Item = (usize, Term)> + '_ {
        self.keys.iter().copied()
    }

    #[inline(always)]
    fn admits(&self, cells: &[Term]) -> bool {
        self.keys.iter().all(|&(index, key)| cells[index] == key || is_variable(cells[index]))
    }
}

/// A search's next clause on each of its two chains.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub index: u8,
    pub keyed: Slot,
    pub open: Slot,
    pub generation: u64,
}

impl Cursor {
    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.keyed == END && self.open == END
    }
}

/// The index for calls that are bound in one way.
struct Plan {
    mask: u64,
    bound: Positions,
    index: u8,
    /// Whether it is good enough for any call that has its key, however much more is bound.
    is_sharp: bool,
    /// Whether the key is just the top of the first bound argument.
    takes_first_key: bool,
}

pub(crate) struct Store {
    arity: usize,
    clauses: Vec<Option<Clause>>,
    free: Vec<Slot>,
    /// The first has no positions and so holds every clause. It is made with the first clause.
    indexes: Vec<Index>,
    plans: Vec<Plan>,
    /// The plans are made afresh in this generation.
    replan_at: u64,
    alive: usize,
    rules: usize,
    generation: u64,
    /// No suspended search is of a later generation than this.
    pinned: u64,
    /// The erased clauses that are still on their chains.
    erased: Vec<Slot>,
    purge_at: usize,
}

impl std::ops::Index<Slot> for Store {
    type Output = Clause;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Clause {
        occupant(&self.clauses, slot)
    }
}

impl std::ops::IndexMut<Slot> for Store {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Clause {
        self.clauses[slot as usize].as_mut().expect("a slot on a chain holds a clause")
    }
}

#[inline(always)]
fn occupant(clauses: &[Option<Clause>], slot: Slot) -> &Clause {
    clauses[slot as usize].as_ref().expect("a slot on a chain holds a clause")
}

impl Store {
    pub fn new(arity: usize) -> Store {
        Store {
            arity,
            clauses: Vec::new(),
            free: Vec::new(),
            indexes: Vec::new(),
            plans: Vec::new(),
            replan_at: 0,
            alive: 0,
            rules: 0,
            generation: 0,
            pinned: 0,
            erased: Vec::new(),
            purge_at: PURGE_BATCH,
        }
    }

    /// A store of these clauses, in this order and in these slots.
    pub fn of_clauses(arity: usize, generation: u64, clauses: impl Iterator<Item = (Slot, Clause)>) -> Store {
        let (mut store, mut all) = (Store { generation, ..Store::new(arity) }, Index::new(Positions::new()));
        for (slot, clause) in clauses {
            all.insert(None, slot, false);
            store.alive += 1;
            store.rules += usize::from(clause.cells[arity] != TRUE);
            store.clauses.resize_with(store.clauses.len().max(slot as usize + 1), || None);
            store.clauses[slot as usize] = Some(clause);
        }
        store.free = (0..store.clauses.len() as Slot).filter(|&slot| store.clauses[slot as usize].is_none()).collect();
        store.indexes.push(all);
        store
    }

    /// Whether its clauses were all added at the end, and none has been erased or left a choice point.
    pub fn has_only_grown(&self) -> bool {
        self.generation == self.alive as u64 && self.pinned == 0 && self.slots().all(|slot| !self[slot].at_front)
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn len(&self) -> usize {
        self.alive
    }

    pub fn rule_count(&self) -> usize {
        self.rules
    }

    /// The clauses that are alive, in order.
    pub fn slots(&self) -> impl Iterator<Item = Slot> + '_ {
        self.indexes.iter().take(1).flat_map(Index::forward).filter(|&slot| !self[slot].is_erased())
    }

    /// The clause in `slot`, if it is alive and is the one that was added in generation `born`.
    pub fn find(&self, slot: Slot, born: u64) -> Option<&Clause> {
        self.clauses.get(slot as usize)?.as_ref().filter(|clause| clause.born == born && !clause.is_erased())
    }

    /// Adds a clause, unless every slot is taken. Returns its slot and generation.
    #[inline]
    pub fn add(&mut self, cells: Flat, at_front: bool, place: Option<Place>) -> Option<(Slot, u64)> {
        let slot = match self.free.pop() {
            Some(slot) => slot,
            None if self.clauses.len() == END as usize => return None,
            None => {
                self.clauses.push(None);
                (self.clauses.len() - 1) as Slot
            }
        };
        if self.indexes.is_empty() {
            self.indexes.push(Index::new(Positions::new()));
        }
        for index in &mut self.indexes {
            index.insert(index.clause_key(&cells, self.arity), slot, at_front);
        }
        self.generation += 1;
        self.alive += 1;
        self.rules += usize::from(cells[self.arity] != TRUE);
        let born = self.generation;
        self.clauses[slot as usize] = Some(Clause::new(cells, born, at_front, place));
        Some((slot, born))
    }

    /// Erases a clause that is alive, and returns any code that it had.
    #[inline]
    pub fn erase(&mut self, slot: Slot) -> Option<Box<Code>> {
        self.generation += 1;
        self.alive -= 1;
        let (generation, arity) = (self.generation, self.arity);
        let clause = &mut self[slot];
        clause.died = generation;
        let (code, born, is_rule) = (clause.code.take(), clause.born, clause.cells[arity] != TRUE);
        self.rules -= usize::from(is_rule);
        if born > self.pinned {
            self.release(slot);
        } else {
            self.erased.push(slot);
        }
        code
    }

    #[inline]
    fn release(&mut self, slot: Slot) {
        let Some(Clause { cells, .. }) = &self.clauses[slot as usize] else { return };
        for index in &mut self.indexes {
            index.remove(index.clause_key(cells, self.arity), slot);
        }
        self.clauses[slot as usize] = None;
        self.free.push(slot);
        if self.free.len() == self.clauses.len() && self.free.len() >= RELEASED_SLOTS {
            *self = Store { generation: self.generation, ..Store::new(self.arity) };
        }
    }

    /// Notes that a search of this generation has been left in a choice point.
    #[inline(always)]
    pub fn pin(&mut self, generation: u64) {
        self.pinned = self.pinned.max(generation);
    }

    #[inline(always)]
    pub fn wants_purge(&self) -> bool {
        self.erased.len() >= self.purge_at
    }

    /// Frees the erased clauses that no search of these generations sees. Finding them took `effort` steps.
    pub fn purge(&mut self, mut generations: Vec<u64>, effort: usize) {
        generations.sort_unstable();
        self.pinned = generations.last().copied().unwrap_or(0);
        let mut erased = std::mem::take(&mut self.erased);
        erased.retain(|&slot| {
            let Clause { born, died, .. } = self[slot];
            let is_seen = generations.get(generations.partition_point(|&at| at < born)).is_some_and(|&at| at < died);
            if !is_seen {
                self.release(slot);
            }
            is_seen
        });
        self.purge_at = erased.len() * 2 + effort / 8 + PURGE_BATCH;
        self.erased = erased;
    }

    /// Begins a search for the clauses that the arguments from `first` on may match.
    #[inline(always)]
    pub fn search(&mut self, first: Address, filter: &Filter) -> Cursor {
        let mut cursor = Cursor { index: 0, keyed: END, open: END, generation: self.generation };
        if self.alive == 0 {
            return cursor;
        }
        let mut key = None;
        if filter.mask != 0 && self.alive + self.erased.len() > SCANNED {
            (cursor.index, key) = self.select_index(first, filter);
        }
        let (index, clauses) = (&mut self.indexes[cursor.index as usize], &self.clauses);
        let is_erased = |slot| occupant(clauses, slot).is_erased();
        let keyed = if key.is_some() { index.start(key, is_erased) } else { END };
        let open = index.start(None, is_erased);
        cursor.keyed = self.seek(&cursor, keyed, filter);
        cursor.open = self.seek(&cursor, open, filter);
        cursor
    }

    /// The clause at a cursor that is not done. The cursor moves to the next that may match.
    #[inline(always)]
    pub fn advance(&self, cursor: &mut Cursor, filter: &Filter) -> Slot {
        let (keyed, open) = (cursor.keyed, cursor.open);
        let takes_keyed = open == END || (keyed != END && self[keyed].order() < self[open].order());
        let slot = if takes_keyed { keyed } else { open };
        let next = self.seek(cursor, self.indexes[cursor.index as usize].next(slot), filter);
        (cursor.keyed, cursor.open) = if takes_keyed { (next, open) } else { (keyed, next) };
        slot
    }

    #[inline(always)]
    fn seek(&self, cursor: &Cursor, mut slot: Slot, filter: &Filter) -> Slot {
        while slot != END {
            let clause = &self[slot];
            if clause.born > cursor.generation && !clause.at_front {
                // Whatever follows a clause that was added at the end is newer still.
                return END;
            }
            if clause.born <= cursor.generation && cursor.generation < clause.died && filter.admits(&clause.cells) {
                break;
            }
            slot = self.indexes[cursor.index as usize].next(slot);
        }
        slot
    }

    #[inline(always)]
    fn select_index(&mut self, first: Address, filter: &Filter) -> (u8, Option<u64>) {
        if self.generation < self.replan_at
            && let Some(plan) = self.plans.iter().find(|plan| plan.mask == filter.mask && plan.takes_first_key)
        {
            return (plan.index, filter.keys.first().map(|(_, key)| key.bits()));
        }
        self.select_any_index(first, filter.mask)
    }

    #[inline(never)]
    fn select_any_index(&mut self, first: Address, mask: u64) -> (u8, Option<u64>) {
        if self.generation < self.replan_at {
            for plan in self.plans.iter().filter(|plan| plan.mask == mask && plan.is_sharp) {
                let key = self.indexes[plan.index as usize].call_key(first);
                if key.is_some() {
                    return (plan.index, key);
                }
            }
        }
        let index = self.plan(first, mask);
        (index, self.indexes[index as usize].call_key(first))
    }

    /// The best index for exactly what this call has bound, built if need be.
    #[inline(never)]
    fn plan(&mut self, first: Address, mask: u64) -> u8 {
        if self.generation >= self.replan_at {
            self.plans.clear();
            // Judging costs time in proportion to the clauses, so it waits for several times as many changes.
            let interval = (self.clauses.len() as u64 * 4).max(self.generation.min(1 << 10));
            self.replan_at = self.generation + interval.max(16);
        }
        let bound = index::bound_positions(first, self.arity);
        if let Some(plan) = self.plans.iter().find(|plan| plan.bound == bound) {
            return plan.index;
        }
        let alive = self.clauses.iter().flatten().filter(|clause| !clause.is_erased());
        let clauses: Vec<&[Term]> = alive.map(|clause| &*clause.cells).collect();
        let (positions, expected) = index::choose(&bound, &clauses, self.arity);
        let is_flat = bound.iter().all(|position| position.part == index::Part::Top) && self.has_only_constants(&bound);
        let index = self.index_on(positions);
        let is_sharp = is_flat || expected <= 4.0;
        let is_on_first = self.indexes[index as usize].positions[..] == bound[..1];
        let takes_first_key = is_sharp && is_on_first && self.arity <= u64::BITS as usize;
        self.plans.push(Plan { mask, bound, index, is_sharp, takes_first_key });
        index
    }

    /// Whether no clause has a compound at any of these positions, so that looking deeper cannot help.
    fn has_only_constants(&self, positions: &Positions) -> bool {
        let is_compound = |cell| matches!(flat::item(cell), flat::Item::Compound(_));
        let mut clauses = self.clauses.iter().flatten();
        !clauses.any(|clause| positions.iter().any(|position| is_compound(clause.cells[position.argument as usize])))
    }

    fn index_on(&mut self, positions: Positions) -> u8 {
        if let Some(found) = self.indexes.iter().position(|index| index.positions == positions) {
            return found as u8;
        }
        if self.indexes.len() == MAX_INDEXES {
            let is_usable = |index: &Index| index.positions.iter().all(|position| positions.contains(position));
            return self.indexes.iter().rposition(is_usable).unwrap_or(0) as u8;
        }
        let mut index = Index::new(positions);
        for slot in self.indexes[0].backward() {
            index.insert(index.clause_key(&self[slot].cells, self.arity), slot, true);
        }
        self.indexes.push(index);
        (self.indexes.len() - 1) as u8
    }

    /// Takes the code of every clause that has its own.
    pub fn take_code(&mut self) -> impl Iterator<Item = Code> + '_ {
        let count = if self.rules == 0 { 0 } else { self.clauses.len() };
        self.clauses[..count].iter_mut().flatten().filter_map(|clause| clause.code.take()).map(|code| *code)
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        for clause in self.clauses.iter().flatten() {
            flat::each_name(&clause.cells, self.arity, &mut |functor| mark(functor.name));
            clause.place.iter().for_each(|place| mark(place.file));
            clause.code.iter().for_each(|code| code.mark_atoms(mark));
        }
    }
}
