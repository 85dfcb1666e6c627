//! A term on its way between two machines, which share only the atoms of the image.

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Extract, Term};

pub(super) struct Parcel {
    pub term: Extract,
    /// The atoms that the sender made at run time.
    names: FxHashMap<Atom, Box<str>>,
}

impl Parcel {
    /// Copies `term`, but for the parts that `is_shared`.
    pub fn pack(m: &Machine, term: Term, is_shared: fn(&Machine, Term) -> bool) -> Result<Parcel> {
        let (term, mut names) = (m.extract(term, &|part| is_shared(m, part))?.0, FxHashMap::default());
        if m.atoms.growing_bytes() > 0 {
            term.mark_atoms(&mut |atom| {
                if !m.atoms.is_frozen(atom) {
                    names.entry(atom).or_insert_with(|| m.name(atom).into());
                }
            });
        }
        Ok(Parcel { term, names })
    }

    pub fn unpack(&self, m: &mut Machine) -> Result<Term> {
        let own: FxHashMap<Atom, Atom> = self.names.iter().map(|(&atom, name)| (atom, m.intern(name))).collect();
        m.insert(&self.term, |atom| own.get(&atom).copied().unwrap_or(atom))
    }
}
