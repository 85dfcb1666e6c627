//! Clauses in a form other than a store: still in the image, or in a table.
//!
//! Whatever changes or inspects them moves them to the store first. Calls search a table as it is.

use std::rc::Rc;

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::PredicateId;

use super::dispatch::MAX_COMPILED_CLAUSES;
use super::flat::{Flat, TRUE};
use super::index::Slot;
use super::saved::{put, take};
use super::store::Store;
use super::table::{Rows, Table};
use super::{Kind, Place, Predicate};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// Invariant: while a predicate has packed clauses, none in its store is alive.
#[derive(Default)]
pub(super) enum Packed {
    #[default]
    Nothing,
    /// A store in an image.
    Saved(&'static [u8]),
    /// A table that a load is still adding to.
    Rows(Box<Rows>),
    Table(Rc<Table>),
}

impl Packed {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        match self {
            Packed::Nothing | Packed::Saved(_) => {}
            Packed::Rows(rows) => rows.mark_atoms(mark),
            Packed::Table(table) => table.mark_atoms(mark),
        }
    }
}

impl Store {
    fn to_rows(&self, arity: usize) -> Rows {
        let mut rows = Rows::new(arity);
        self.slots().for_each(|slot| _ = rows.add(&self[slot].cells, self[slot].place));
        rows
    }
}

impl Predicate {
    pub fn clause_count(&mut self) -> usize {
        match &self.packed {
            Packed::Rows(rows) => rows.len(),
            Packed::Table(table) => table.len(),
            _ => self.store().len(),
        }
    }

    /// How many of its clauses have a body.
    pub fn rule_count(&mut self) -> usize {
        match &self.packed {
            Packed::Rows(rows) => rows.rule_count(),
            Packed::Table(table) => table.rule_count(),
            _ => self.store().rule_count(),
        }
    }

    /// Whether it has so many facts, and so few rules, that it is better searched than compiled.
    pub fn is_table(&mut self) -> bool {
        let count = self.clause_count();
        count > MAX_COMPILED_CLAUSES && self.rule_count() <= count / 8
    }

    /// As [`Predicate::is_table`], but it leaves the clauses of an image as they are.
    pub(super) fn is_known_table(&mut self) -> bool {
        !matches!(self.packed, Packed::Saved(_)) && self.is_table()
    }

    /// Where its first clause was read.
    pub fn place(&mut self) -> Option<Place> {
        match &self.packed {
            Packed::Rows(rows) => rows.first_place(),
            Packed::Table(table) => table.place(0),
            _ => {
                let store = self.store();
                store[store.slots().next()?].place
            }
        }
    }

    /// Its clauses, if they are in a table.
    pub(super) fn table(&mut self) -> Option<Rc<Table>> {
        self.packed = match std::mem::take(&mut self.packed) {
            Packed::Rows(rows) => Packed::Table(Rc::new(rows.finish())),
            other => other,
        };
        if let Packed::Table(table) = &self.packed { Some(table.clone()) } else { None }
    }

    #[inline(always)]
    pub(super) fn holds(&self, table: &Rc<Table>) -> bool {
        matches!(&self.packed, Packed::Table(own) if Rc::ptr_eq(own, table))
    }

    /// Its clauses in order, or only those that have a body, each with its place.
    pub(super) fn stored_clauses(&mut self, only_rules: bool) -> Vec<(Flat, Option<Place>)> {
        let arity = self.functor.arity as usize;
        if let Some(table) = self.table() {
            let mut cells = Vec::new();
            let clause = |row| {
                table.read(row, &mut cells);
                (Flat::from(&cells[..]), table.place(row))
            };
            return if only_rules {
                table.rule_rows().map(clause).collect()
            } else {
                (0..table.len()).map(clause).collect()
            };
        }
        let store = self.store();
        let clauses =
            store.slots().map(|slot| &store[slot]).filter(|clause| !only_rules || clause.cells[arity] != TRUE);
        clauses.map(|clause| (clause.cells.clone(), clause.place)).collect()
    }

    #[cold]
    pub(super) fn unpack(&mut self) {
        self.table();
        match std::mem::take(&mut self.packed) {
            Packed::Saved(bytes) => self.store = Store::load(self.functor.arity as usize, bytes),
            Packed::Table(table) => {
                let mut cells = Vec::new();
                for row in 0..table.len() {
                    table.read(row, &mut cells);
                    self.store.add(Flat::from(&cells[..]), false, table.place(row));
                }
            }
            Packed::Nothing | Packed::Rows(_) => {}
        }
    }

    /// Moves a table's worth of clauses out of the store, if they will have the same references when they return.
    pub(super) fn pack(&mut self) {
        if matches!(self.packed, Packed::Nothing) && self.is_table() && self.store.has_only_grown() {
            let arity = self.functor.arity as usize;
            self.packed = Packed::Rows(Box::new(self.store.to_rows(arity)));
            self.store = Store::new(arity);
        }
    }

    /// Adds a clause of a source file, unless there are too many. Returns its slot and generation.
    #[inline]
    pub(super) fn consult(&mut self, cells: &[Term], place: Option<Place>) -> Option<(Slot, u64)> {
        if let Packed::Rows(rows) = &mut self.packed {
            return rows.add(cells, place).map(|row| (row as Slot, row as u64 + 1));
        }
        let added = self.store().add(cells.into(), false, place);
        if self.store.len() == MAX_COMPILED_CLAUSES + 1 {
            self.pack();
        }
        added
    }

    pub(super) fn save_clauses(&mut self, out: &mut Vec<u8>) {
        self.pack();
        let table = self.table().filter(|_| self.is_table());
        match &table {
            Some(table) => table.index_first_argument(),
            None => self.unpack(),
        }
        put(out, &table);
        self.store.save(out);
    }

    pub(super) fn load_clauses(&mut self, mut bytes: &'static [u8]) {
        let table: Option<Table> = take(&mut bytes);
        self.packed = Packed::Saved(bytes);
        if let Some(table) = table {
            self.unpack();
            self.packed = Packed::Table(Rc::new(table));
        }
    }
}

impl Machine {
    /// Makes `rows` the clauses of a predicate, in place of any that it has. A new one is static.
    pub(crate) fn define_table(&mut self, id: PredicateId, rows: Rows) -> Result<()> {
        let (module, _) = self.database.key(id);
        match self.database.get(id).kind {
            Kind::Dynamic => self.wipe(id),
            Kind::Static if !self.syntax.is_library(module) => self.wipe(id),
            _ => self.define(id, Kind::Static)?,
        }
        self.discard_code(id);
        let predicate = self.database.get(id);
        predicate.packed = Packed::Rows(Box::new(rows));
        if !predicate.is_table() {
            predicate.unpack();
        }
        Ok(())
    }

    /// Has calls search a copy of a store as a table, until the next change, if it holds many facts of constants.
    #[cold]
    pub(super) fn snapshot_facts(&mut self, id: PredicateId) {
        let Predicate { store, functor, .. } = self.database.get(id);
        let is_plain = |slot| store[slot].cells.iter().all(|cell| cell.is_immediate());
        if store.len() > MAX_COMPILED_CLAUSES && store.slots().all(is_plain) {
            let arity = functor.arity as usize;
            let table = Rc::new(store.to_rows(arity).finish());
            self.database.get(id).dispatch = self.add_view(id, None, table, (0..arity).collect());
        }
    }

    /// Makes a dynamic predicate static, and a table if it is large.
    pub(crate) fn make_static(&mut self, id: PredicateId) -> Result<()> {
        let predicate = self.database.get(id);
        let (module, functor, kind) = (predicate.module, predicate.functor, predicate.kind);
        match kind {
            Kind::Static => Ok(()),
            Kind::Dynamic => {
                predicate.kind = Kind::Static;
                let rows = predicate.is_table().then(|| predicate.store().to_rows(functor.arity as usize));
                self.discard_code(id);
                rows.filter(|_| !self.syntax.is_library(module)).map_or(Ok(()), |rows| self.define_table(id, rows))
            }
            _ => Err(Error::existence("procedure", self.qualified_indicator(module, functor))),
        }
    }

    /// Adds the fact with these arguments to `rows`.
    pub(crate) fn add_row(&mut self, rows: &mut Rows, head: Term, arity: usize, place: Place) -> Result<()> {
        self.encode_clause(head, arity, TRUE)?;
        rows.add(&self.database.encoder.cells, Some(place)).map(drop).ok_or_else(|| Error::resource("clauses"))
    }
}
