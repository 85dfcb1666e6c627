//! Global variables. Each is one cell of the old generation.

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Machine;
use crate::error::Result;
use crate::term::{Address, StoredTerm, Term};

/// The value of a variable whose only assignments have been undone.
const UNSET: Term = Term::numbered(0);

#[derive(Default)]
pub(crate) struct Globals {
    cells: FxHashMap<Atom, Address>,
    /// The variable in which `call_residue_vars/2` gathers the variables that gain attributes.
    pub attribute_log: Option<Atom>,
}

impl Globals {
    pub(crate) fn names(&self) -> impl Iterator<Item = Atom> {
        self.cells.keys().copied()
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = Term> {
        self.cells.values().map(|&cell| Term::reference(cell))
    }

    pub(crate) fn update_roots(&mut self, update: impl Fn(Term) -> Term) {
        self.cells.values_mut().for_each(|cell| *cell = update(Term::reference(*cell)).address());
    }
}

/// The values of all global variables, apart from any machine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedGlobals(Vec<(Atom, StoredTerm)>);

impl SavedGlobals {
    pub(crate) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.0.iter().for_each(|(_, value)| value.mark_atoms(mark));
    }
}

impl Machine {
    #[inline]
    pub fn global(&self, name: Atom) -> Option<Term> {
        self.globals.cells.get(&name).map(|cell| cell.read()).filter(|&value| value != UNSET)
    }

    /// Every global variable that has a value, in the order of its name's index.
    pub fn globals(&self) -> Vec<(Atom, Term)> {
        let mut all: Vec<_> = self.globals.names().filter_map(|name| Some((name, self.global(name)?))).collect();
        all.sort_by_key(|&(name, _)| name);
        all
    }

    #[inline]
    fn global_cell(&mut self, name: Atom) -> Result<Address> {
        if let Some(&cell) = self.globals.cells.get(&name) {
            return Ok(cell);
        }
        let cell = self.reserve_old(1)?;
        cell.write(UNSET);
        self.globals.cells.insert(name, cell);
        Ok(cell)
    }

    /// Sets a global variable until backtracking.
    #[inline]
    pub fn assign_global(&mut self, name: Atom, value: Term) -> Result<()> {
        let cell = self.global_cell(name)?;
        self.assign(cell, value.deref());
        Ok(())
    }

    /// Sets a global variable to a copy of `value`, which backtracking leaves in place.
    #[inline]
    pub fn set_global(&mut self, name: Atom, value: Term) -> Result<()> {
        let copy = self.duplicate_to_old(value)?;
        self.link_global(name, copy)
    }

    /// As [`Machine::set_global`], for a value that is not in the nursery and needs no copy.
    #[inline]
    pub(crate) fn link_global(&mut self, name: Atom, value: Term) -> Result<()> {
        self.global_cell(name)?.write(value);
        Ok(())
    }

    pub fn delete_global(&mut self, name: Atom) {
        self.globals.cells.remove(&name);
    }

    /// Whether a global variable's value holds an attributed variable.
    pub fn globals_have_attributes(&self) -> bool {
        self.globals().into_iter().any(|(_, value)| !self.term_attributed_variables(value).is_empty())
    }

    pub fn save_globals(&mut self) -> Result<SavedGlobals> {
        let saved = self.globals().into_iter().map(|(name, value)| Ok((name, self.store(value)?)));
        saved.collect::<Result<_>>().map(SavedGlobals)
    }

    /// Replaces all global variables with the saved ones.
    pub fn restore_globals(&mut self, saved: &SavedGlobals) -> Result<()> {
        self.globals.cells.clear();
        saved.0.iter().try_for_each(|(name, stored)| {
            let value = self.restore(stored)?;
            self.set_global(*name, value)
        })
    }
}
