//! Tabling: each variant of a call to a tabled predicate is evaluated once, and its answers are kept.
//!
//! A tabled predicate is ordinary code. `std-prolog/system/tabling.pl` gives it a wrapper that calls
//! `'$tabled'/1`, and a generator that runs its clauses and adds each answer. A call that meets an
//! unfinished table is suspended, and resumed for each answer that the table gains.
//!
//! Invariant: a table is freed only when no evaluation and no choice point uses it.

mod continuation;
mod evaluate;
mod schedule;
mod table;

use hashbrown::HashTable;
use prolift_frontend::atom::Atom;
use rustc_hash::FxHashSet;

pub(crate) use self::evaluate::Request;
use self::schedule::Schedule;
use self::table::{Entry, Table};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{Flat, Term};

/// Starts the name of each predicate that a table declaration makes.
pub(crate) const HELPER_PREFIX: &str = "$tabled ";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct TableId(u32);

/// Every table of a machine, by the variant of its call.
#[derive(Default)]
struct Store {
    tables: Vec<Table>,
    variants: HashTable<Entry>,
    free: Vec<TableId>,
    /// Abolished tables that a choice point may still be reading.
    retired: Vec<TableId>,
    bytes: usize,
}

impl std::ops::Index<TableId> for Store {
    type Output = Table;

    #[inline(always)]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }
}

impl std::ops::IndexMut<TableId> for Store {
    #[inline(always)]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }
}

impl Store {
    #[inline]
    fn find(&self, call: &[u64], hash: u32) -> Option<TableId> {
        let is_call = |entry: &Entry| entry.hash == hash && self[TableId(entry.index)].call() == call;
        self.variants.find(Entry::spread(hash), is_call).map(|entry| TableId(entry.index))
    }

    fn insert(&mut self, table: Table, hash: u32) -> Result<TableId> {
        if self.tables.try_reserve(1).is_err() || self.variants.try_reserve(1, Entry::rehash).is_err() {
            return Err(Error::resource("memory"));
        }
        self.bytes += table.bytes();
        let id = self.free.pop().unwrap_or(TableId(self.tables.len() as u32));
        match self.tables.get_mut(id.0 as usize) {
            Some(vacant) => *vacant = table,
            None => self.tables.push(table),
        }
        self.variants.insert_unique(Entry::spread(hash), Entry { hash, index: id.0 }, Entry::rehash);
        Ok(id)
    }

    /// Makes later calls miss the table.
    fn unlist(&mut self, id: TableId) {
        let hash = Entry::spread(table::hash(self[id].call()));
        if let Ok(entry) = self.variants.find_entry(hash, |entry| entry.index == id.0) {
            entry.remove();
        }
    }

    fn free(&mut self, id: TableId) {
        self.bytes -= std::mem::take(&mut self[id]).bytes();
        self.free.push(id);
        if self.free.len() == self.tables.len() {
            *self = Store::default();
        }
    }

    fn listed(&self) -> Vec<TableId> {
        let mut ids: Vec<TableId> = self.variants.iter().map(|entry| TableId(entry.index)).collect();
        ids.sort_unstable_by_key(|id| id.0);
        ids
    }
}

#[derive(Default)]
pub(crate) struct Tabling {
    store: Store,
    schedule: Schedule,
    /// The call or the answer at hand.
    row: Flat,
    /// Whether a predicate that is declared `incremental` has changed since the tables were last brought up to date.
    pub is_stale: bool,
}

impl Tabling {
    /// About how much memory the tables and the suspended calls take.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.store.bytes + self.schedule.bytes
    }

    pub(crate) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.store.tables.iter().for_each(|table| table.mark_atoms(mark));
        self.schedule.continuations().for_each(|continuation| continuation.mark_atoms(mark));
    }

    /// The addresses of the code that suspended calls will return to.
    pub(crate) fn sites(&self) -> impl Iterator<Item = usize> {
        self.schedule.continuations().flat_map(|continuation| continuation.sites())
    }

    /// Whether incremental tables must be abolished now. They never are during an evaluation.
    pub(crate) fn take_staleness(&mut self) -> bool {
        self.schedule.generator().is_none() && std::mem::take(&mut self.is_stale)
    }

    /// Drops the unfinished tables whose evaluation an exception has left, given the newest choice point
    /// that remains.
    #[inline]
    pub(crate) fn unwind(&mut self, newest: Choice) {
        if self.schedule.is_running_above(newest) {
            self.schedule.abandon(newest, &mut self.store);
            self.row.shrink();
        }
    }
}

impl Machine {
    /// The tables whose call, as `Module:Generator`, unifies with `pattern`.
    fn matching_tables(&mut self, pattern: Term) -> Result<Vec<TableId>> {
        let mut found = self.tabling.store.listed();
        if pattern.is_var() {
            return Ok(found);
        }
        let mut kept = 0;
        for index in 0..found.len() {
            let top = self.regs.h;
            let call = self.table_call(found[index])?;
            found[kept] = found[index];
            kept += usize::from(self.can_unify(pattern, call));
            self.regs.h = top;
        }
        found.truncate(kept);
        Ok(found)
    }

    fn table_call(&mut self, id: TableId) -> Result<Term> {
        let roots = self.regs.unflatten(self.tabling.store[id].call())?;
        self.compound(Atom::COLON, &[roots.get(0), roots.get(1)])
    }

    /// The list of `Call-Number` for the tables whose call unifies with `pattern`.
    pub(crate) fn describe_tables(&mut self, pattern: Term) -> Result<Term> {
        self.matching_tables(pattern)?.into_iter().rev().try_fold(Term::NIL, |rest, id| {
            let call = self.table_call(id)?;
            let pair = self.compound(Atom::MINUS, &[call, Term::count(id.0 as usize)])?;
            self.cons(pair, rest)
        })
    }

    /// Forgets the tables whose call unifies with `pattern`. One that is being evaluated is finished first.
    pub(crate) fn abolish_tables(&mut self, pattern: Term) -> Result<()> {
        for id in self.matching_tables(pattern)? {
            let Tabling { store, schedule, .. } = &mut self.tabling;
            if !schedule.abolish_when_complete(&store[id]) {
                store.unlist(id);
                store.retired.push(id);
            }
        }
        self.free_retired_tables();
        self.tabling.row.shrink();
        Ok(())
    }

    pub(crate) fn free_retired_tables(&mut self) {
        if self.tabling.store.retired.is_empty() {
            return;
        }
        let in_use: FxHashSet<TableId> = self.tables_being_read().collect();
        let store = &mut self.tabling.store;
        for id in std::mem::take(&mut store.retired) {
            if in_use.contains(&id) { store.retired.push(id) } else { store.free(id) }
        }
    }
}
