//! Predicates, their clauses, and the modules that they belong to.
//!
//! The table has an entry for each module, name and arity that anything has mentioned. Code refers to
//! an entry by its [`PredicateId`], so it sees whatever definition the entry has when it is called.
//!
//! Invariant: an entry is never removed, and never changes its module or functor.

#![forbid(unsafe_code)]

mod body;
mod compiling;
mod dispatch;
pub(crate) mod flat;
mod index;
mod iso;
mod matching;
mod modules;
mod occurs;
mod packed;
mod predicate;
mod retired;
mod saved;
pub(crate) mod search;
mod settings;
mod store;
mod table;
mod update;
mod voids;

use std::collections::BTreeSet;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;
use rustc_hash::FxHashMap;

pub use self::iso::is_iso_builtin;
pub(crate) use self::modules::MAX_PREDICATE_ARITY;
pub(crate) use self::predicate::Dispatch;
pub use self::predicate::{Attributes, Kind, Place, Predicate};
pub(crate) use self::saved::{SavedPredicates, put, take};
pub(crate) use self::settings::{Counter, FlagType, Settings, StoredFlag};
pub(crate) use self::table::Rows;
pub use self::update::{Addition, ClauseParts, ClauseRef};
use crate::engine::Next;
use crate::machine::Machine;

#[derive(Default)]
pub struct Database {
    /// An entry is `None` while it is only in `saved`.
    predicates: Vec<Option<Box<Predicate>>>,
    saved: SavedPredicates,
    /// The entries that are not in `saved`, and those that have been looked up there.
    ids: FxHashMap<(Atom, Functor), PredicateId>,
    /// The modules that have been declared or given a definition, beside `user` and `system`.
    pub(crate) modules: BTreeSet<Atom>,
    pub(crate) settings: Settings,
    /// The entries that have changed since the machine was made, in the order that they first did.
    pub(crate) changed: Vec<PredicateId>,
    views: table::Views,
    retired: retired::Retired,
    encoder: flat::Encoder,
    matcher: Option<Box<matching::Matcher>>,
    call_with_level: Option<PredicateId>,
}

impl Database {
    #[inline(always)]
    pub fn get(&mut self, id: PredicateId) -> &mut Predicate {
        self.predicates[id.index()].get_or_insert_with(|| self.saved.thaw(id))
    }

    /// The code that a call of `id` runs, if it can be entered with nothing else to do.
    #[inline(always)]
    pub fn direct(&self, id: PredicateId) -> Option<Next> {
        match self.predicates.get(id.index())?.as_ref()?.dispatch {
            Dispatch::Direct(next) => Some(next),
            _ => None,
        }
    }

    /// Where an entry's dispatch is kept, for as long as the database lives.
    pub(crate) fn dispatch_address(&mut self, id: PredicateId) -> *const Dispatch {
        &raw const self.get(id).dispatch
    }

    /// Every entry, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.len() as u32).map(PredicateId)
    }

    /// The module and functor of an entry.
    pub fn key(&self, id: PredicateId) -> (Atom, Functor) {
        let thawed = self.predicates[id.index()].as_ref();
        thawed.map_or_else(|| self.saved.key(id), |predicate| (predicate.module, predicate.functor))
    }

    /// The entry for `functor` in `module`, if anything has mentioned it.
    #[inline]
    pub fn find(&mut self, module: Atom, functor: Functor) -> Option<PredicateId> {
        self.ids.get(&(module, functor)).copied().or_else(|| self.find_saved(module, functor))
    }

    #[inline(never)]
    fn find_saved(&mut self, module: Atom, functor: Functor) -> Option<PredicateId> {
        let id = self.saved.find(module, functor)?;
        self.ids.insert((module, functor), id);
        Some(id)
    }

    #[cold]
    fn insert(&mut self, module: Atom, functor: Functor) -> PredicateId {
        let id = PredicateId(self.predicates.len() as u32);
        self.predicates.push(Some(Box::new(Predicate::new(module, functor))));
        self.ids.insert((module, functor), id);
        id
    }

    /// Reports every collectable atom that the database holds.
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.modules.iter().copied().for_each(&mut *mark);
        self.predicates.iter().flatten().for_each(|predicate| predicate.mark_atoms(mark));
        self.settings.mark_atoms(mark);
        self.views.mark_atoms(mark);
        self.retired.mark_atoms(mark);
    }
}

impl Machine {
    /// The entry for `functor` in `module`, made if need be.
    #[inline]
    pub fn predicate(&mut self, module: Atom, functor: Functor) -> PredicateId {
        self.database.find(module, functor).unwrap_or_else(|| self.database.insert(module, functor))
    }

    /// The entry of `system` called `name`.
    pub fn system_entry(&mut self, name: &str, arity: u32) -> PredicateId {
        let functor = Functor::new(self.intern(name), arity);
        self.predicate(Atom::SYSTEM, functor)
    }

    /// Enters each built-in that is written in Rust in the module `system`.
    pub fn define_builtins(&mut self) {
        let builtins = crate::builtins::all().map(|(id, builtin)| (builtin.name, builtin.arity, Kind::Builtin(id)));
        let controls =
            crate::engine::controls().zip(0..).map(|(control, n)| (control.name, control.arity, Kind::Control(n)));
        for (name, arity, kind) in builtins.chain(controls) {
            let id = self.system_entry(name, arity);
            let earlier = std::mem::replace(&mut self.database.get(id).kind, kind);
            debug_assert!(earlier == Kind::Undefined || earlier == kind, "{name}/{arity} is declared twice");
        }
    }
}
