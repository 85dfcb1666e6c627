//! A term on its way between two machines, which share only the atoms of the image.

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::machine::Machine;
use crate::term::{StoredTerm, Term};

pub(super) struct Parcel {
    term: StoredTerm,
    /// The atoms that the sender made at run time.
    names: FxHashMap<Atom, Box<str>>,
}

impl Parcel {
    pub fn pack(m: &mut Machine, term: Term) -> Result<Parcel> {
        let (term, mut names) = (m.store(term)?, FxHashMap::default());
        term.mark_atoms(&mut |atom| {
            if !m.atoms.is_frozen(atom) {
                names.entry(atom).or_insert_with(|| m.name(atom).into());
            }
        });
        Ok(Parcel { term, names })
    }

    /// Whether the sender's `term` is the one that it packed.
    pub fn holds(&self, term: &StoredTerm) -> bool {
        self.term == *term
    }

    pub fn unpack(&self, m: &mut Machine) -> Result<Term> {
        if self.names.is_empty() {
            return m.restore(&self.term);
        }
        let own: FxHashMap<Atom, Atom> = self.names.iter().map(|(&atom, name)| (atom, m.intern(name))).collect();
        m.restore(&self.term.with_atoms(|atom| own.get(&atom).copied().unwrap_or(atom)))
    }
}
