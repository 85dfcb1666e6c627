//! The predicate table as an executable holds it.
//!
//! Names are found through a hash index in the static data. An entry is decoded when it is first
//! used, and its clauses only when something reads or changes them.
//!
//! Invariant: saving keeps every predicate's id and every clause's reference.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{Constant, PredicateId, ProcedureId};
use serde::{Deserialize, Serialize};

use super::flat::mix;
use super::index::Slot;
use super::store::{Clause, Store};
use super::{Attributes, Database, Kind, Place, Predicate};
use crate::term::Term;
use crate::term::cell::Cell;

/// An entry's module, name, arity and place in `entries`.
const KEY_WORDS: usize = 4;
const VACANT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct SavedPredicates {
    pub keys: &'static [u32],
    /// An open-addressed index of `keys`. Its length is a power of two.
    pub slots: &'static [u32],
    pub entries: &'static [u8],
}

/// The owned form of [`SavedPredicates`].
#[derive(Default)]
pub(crate) struct SavedPredicatesBuf {
    pub keys: Vec<u32>,
    pub slots: Vec<u32>,
    pub entries: Vec<u8>,
}

/// The clauses follow it.
#[derive(Serialize, Deserialize)]
struct Entry {
    kind: Kind,
    attributes: Attributes,
    meta_specification: Option<Box<[Constant]>>,
    meta: u64,
    procedure: Option<ProcedureId>,
}

#[derive(Serialize, Deserialize)]
struct SavedClause {
    slot: Slot,
    born: u64,
    at_front: bool,
    place: Option<Place>,
    cells: Vec<Word>,
}

/// Any word of a stored clause, in a form whose numbers are small.
#[derive(Serialize, Deserialize)]
pub(super) enum Word {
    New,
    Atom(Atom),
    Functor(Functor),
    Int(i64),
    Other(u64),
}

impl From<Term> for Word {
    fn from(word: Term) -> Word {
        match word.cell() {
            Cell::Marker(0) => Word::New,
            Cell::Atom(atom) if Term::atom(atom) == word => Word::Atom(atom),
            Cell::FunctorHeader(functor) => Word::Functor(functor),
            Cell::Int(value) => Word::Int(value),
            _ => Word::Other(word.bits()),
        }
    }
}

impl From<Word> for Term {
    fn from(word: Word) -> Term {
        match word {
            Word::New => super::flat::NEW,
            Word::Atom(atom) => Term::atom(atom),
            Word::Functor(functor) => Term::functor_header(functor),
            Word::Int(value) => Term::constant(Constant::Int(value)),
            Word::Other(bits) => Term::from_bits(bits),
        }
    }
}

/// Adds the `postcard` form of `value` to `out`.
pub(crate) fn put(out: &mut Vec<u8>, value: &impl Serialize) {
    *out = postcard::to_extend(value, std::mem::take(out)).expect("an image is plain data");
}

/// Takes a value in `postcard` form from the front of `bytes`.
pub(crate) fn take<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> T {
    let (value, rest) = postcard::take_from_bytes(bytes).expect("the image was saved by this runtime");
    *bytes = rest;
    value
}

fn hash(module: Atom, functor: Functor) -> usize {
    (mix(mix(0, u64::from(module.0) << 32 | u64::from(functor.arity)), functor.name.0.into()) >> 32) as usize
}

impl SavedPredicates {
    pub(super) fn len(&self) -> usize {
        self.keys.len() / KEY_WORDS
    }

    pub(super) fn key(&self, id: PredicateId) -> (Atom, Functor) {
        let key = &self.keys[id.index() * KEY_WORDS..];
        (Atom(key[0]), Functor::new(Atom(key[1]), key[2]))
    }

    pub(super) fn find(&self, module: Atom, functor: Functor) -> Option<PredicateId> {
        let mask = self.slots.len().checked_sub(1)?;
        let probes = (hash(module, functor)..).map(|slot| self.slots[slot & mask]);
        probes.take_while(|&id| id != VACANT).map(PredicateId).find(|&id| self.key(id) == (module, functor))
    }

    #[cold]
    pub(super) fn thaw(&self, id: PredicateId) -> Box<Predicate> {
        let (module, functor) = self.key(id);
        let mut bytes = &self.entries[self.keys[id.index() * KEY_WORDS + 3] as usize..];
        let Entry { kind, attributes, meta_specification, meta, procedure } = take(&mut bytes);
        let blank = Predicate::new(module, functor);
        let mut predicate = Box::new(Predicate { kind, attributes, meta_specification, meta, procedure, ..blank });
        predicate.load_clauses(bytes);
        predicate
    }
}

impl Database {
    /// A database that starts from static data, in constant time.
    pub(crate) fn thaw(saved: SavedPredicates) -> Database {
        let predicates = std::iter::repeat_with(|| None).take(saved.len()).collect();
        Database { predicates, saved, ..Database::default() }
    }

    /// Lays out every entry as static data, unless that takes more than 4 GB.
    pub(crate) fn freeze(&mut self) -> Option<SavedPredicatesBuf> {
        let slots = vec![VACANT; (self.predicates.len() * 3 / 2 + 1).next_power_of_two()];
        let mut saved = SavedPredicatesBuf { slots, ..SavedPredicatesBuf::default() };
        let mask = saved.slots.len() - 1;
        for id in self.ids() {
            let predicate = self.get(id);
            let Predicate { module, functor, kind, attributes, meta, procedure, .. } = *predicate;
            let slot = (hash(module, functor)..).find(|slot| saved.slots[slot & mask] == VACANT)?;
            saved.slots[slot & mask] = id.0;
            saved.keys.extend([module.0, functor.name.0, functor.arity, u32::try_from(saved.entries.len()).ok()?]);
            let meta_specification = predicate.meta_specification.clone();
            put(&mut saved.entries, &Entry { kind, attributes, meta_specification, meta, procedure });
            predicate.save_clauses(&mut saved.entries);
        }
        Some(saved)
    }
}

impl Store {
    pub(super) fn save(&self, out: &mut Vec<u8>) {
        put(out, &(self.generation(), self.len()));
        for slot in self.slots() {
            let Clause { ref cells, born, at_front, place, .. } = self[slot];
            let cells = cells.iter().map(|&cell| cell.into()).collect();
            put(out, &SavedClause { slot, born, at_front, place, cells });
        }
    }

    pub(super) fn load(arity: usize, mut bytes: &[u8]) -> Store {
        let (generation, count): (u64, usize) = take(&mut bytes);
        let clauses = (0..count).map(|_| {
            let SavedClause { slot, born, at_front, place, cells } = take(&mut bytes);
            let cells: Vec<Term> = cells.into_iter().map(Term::from).collect();
            (slot, Clause::new(cells[..].into(), born, at_front, place))
        });
        Store::of_clauses(arity, generation, clauses)
    }
}
