//! The interface to C, in both directions. `runtime/include/prolift.h` declares it.
//!
//! Invariant: C never sees a cell. It holds handles, which are checked on every use and all expire before
//! the collector can run, so a stale or made-up one is an error and not a crash.

mod call;
mod notation;
mod queries;
mod signature;
mod terms;

use std::ffi::{CString, c_char};

use prolift_frontend::atom::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::call::{Choice, Thunk};
pub use self::signature::{Function, Mode, Parameter, Returns, Type};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// `prolift_term`: an epoch above an index that counts from 1. Zero stands for no term.
pub type Handle = u64;

const INDEX_BITS: u32 = 32;

#[derive(Default)]
pub struct Foreign {
    /// The C functions that a build has declared, in the order of their thunks.
    pub functions: Vec<Function>,
    terms: Vec<Term>,
    /// Text that lasts as long as the handles.
    texts: Vec<CString>,
    epoch: u32,
    /// The first error since the handles last expired.
    error: Option<Error>,
    /// Text that lasts as long as its atom.
    names: FxHashMap<Atom, CString>,
    /// The atoms whose keys C has asked for. They are never collected.
    pinned: FxHashSet<Atom>,
    choice: Choice,
    /// Whether a foreign predicate is running.
    is_calling: bool,
    /// The queries that C has begun, newest last.
    queries: Vec<queries::HostQuery>,
    /// What the last `halt/1` in a query was given.
    status: i32,
}

fn c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| Error::representation("nul_character"))
}

impl Foreign {
    fn lend(&mut self, term: Term) -> Handle {
        self.terms.push(term);
        u64::from(self.epoch) << INDEX_BITS | self.terms.len() as u64
    }

    fn term(&self, handle: Handle) -> Result<Term> {
        let index = (handle as u32 as usize).checked_sub(1).filter(|_| handle >> INDEX_BITS == u64::from(self.epoch));
        let found = index.and_then(|index| self.terms.get(index));
        found
            .copied()
            .ok_or_else(|| Error::representation("term_handle").with_message("it is not a term, or has expired"))
    }

    fn lend_text(&mut self, text: &str) -> Result<*const c_char> {
        Ok(self.texts.push_mut(c_string(text)?).as_ptr())
    }

    /// Ends the life of every handle, and gives the error that is waiting, if any.
    fn expire(&mut self) -> Result<()> {
        self.terms.clear();
        self.texts.clear();
        self.epoch = self.epoch.wrapping_add(1);
        self.error.take().map_or(Ok(()), Err)
    }

    pub(crate) fn pinned_atoms(&self) -> impl Iterator<Item = Atom> {
        self.pinned.iter().copied()
    }

    /// Frees the C form of each atom that is being collected.
    pub(crate) fn sweep(&mut self, is_live: impl Fn(Atom) -> bool) {
        self.names.retain(|&atom, _| is_live(atom));
    }
}

impl Machine {
    fn c_name(&mut self, atom: Atom) -> Result<*const c_char> {
        if let Some(name) = self.foreign.names.get(&atom) {
            return Ok(name.as_ptr());
        }
        let name = c_string(self.name(atom))?;
        Ok(self.foreign.names.entry(atom).or_insert(name).as_ptr())
    }

    /// Any text as a C string. That of an atom lasts as long as the atom.
    fn c_text(&mut self, term: Term) -> Result<*const c_char> {
        match term.as_atom().filter(|_| !term.is_nil()) {
            Some(atom) => self.c_name(atom),
            None => self.text(term).and_then(|text| self.foreign.lend_text(&text)),
        }
    }

    fn atom_of_key(&mut self, key: i64) -> Result<Atom> {
        let atom = u32::try_from(key).ok().filter(|&key| (key as usize) < self.atoms.capacity()).map(Atom);
        let exists = |&atom: &Atom| atom == Atom::NIL || self.atoms.find(self.name(atom)) == Some(atom);
        atom.filter(exists).ok_or_else(|| Error::existence("atom_key", key.to_string()))
    }
}
