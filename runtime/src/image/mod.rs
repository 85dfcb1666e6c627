//! The saved state of a loaded program, which an executable holds as read-only data.
//!
//! An image is a few arrays that are used where they lie, and then a short [`State`] that start-up decodes.
//! So starting takes the same time whatever the size of the program.
//!
//! Invariant: an image holds no address, and the same program always gives the same bytes.

mod portable;
mod sections;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use prolift_frontend::atom::{Atom, AtomTable, FrozenAtoms, ListStyle};
use serde::{Deserialize, Serialize};

pub use self::portable::Portable;
use self::sections::{Reader, Writer};
use crate::database::{Database, SavedPredicates, Settings, put, take};
use crate::error::{Error, Result};
use crate::flags::Flags;
use crate::loader::{Library, Saved};
use crate::machine::{Machine, SavedGlobals};
use crate::syntax::Syntax;

#[derive(Serialize, Deserialize)]
struct State {
    style: ListStyle,
    flags: Flags,
    syntax: Arc<Syntax>,
    modules: BTreeSet<Atom>,
    settings: Settings,
    globals: SavedGlobals,
    loader: Saved,
}

impl Machine {
    /// The machine's atoms, predicates, flags, operators and global variables. The machine stays usable.
    pub fn save_image(&mut self) -> Result<Vec<u8>> {
        let too_large = || Error::resource("image_size").with_message("a program's clauses may take at most 4 GB");
        let predicates = self.database.freeze().ok_or_else(too_large)?;
        let state = State {
            style: self.atoms.style(),
            flags: self.flags.clone(),
            syntax: self.syntax.clone(),
            modules: self.database.modules.clone(),
            settings: self.database.settings.clone(),
            globals: self.save_globals()?,
            loader: self.portable_steps(),
        };
        let (atoms, mut encoded) = (self.atoms.freeze(self.portable_atoms(&state.globals)), Vec::new());
        put(&mut encoded, &state);

        let mut out = Writer::default();
        out.bytes(&encoded);
        out.words(&predicates.keys);
        out.words(&predicates.slots);
        out.words(&atoms.offsets);
        out.words(&atoms.slots);
        out.bytes(atoms.text.as_bytes());
        out.bytes(&predicates.entries);
        out.bytes(&self.loader.library.compressed());
        Ok(out.finish())
    }

    /// A machine in the state that was saved.
    ///
    /// # Safety
    ///
    /// `image` must be what this runtime's [`Machine::save_image`] returned, aligned to 4 bytes.
    pub unsafe fn from_image(image: &'static [u8]) -> Box<Machine> {
        let mut sections = Reader::new(image);
        let state: State = take(&mut sections.bytes());
        let (keys, predicate_slots) = (sections.words(), sections.words());
        let (offsets, slots) = (sections.words(), sections.words());
        // SAFETY: this section was written from a `String`. Checking it would read every page of it.
        let text = unsafe { str::from_utf8_unchecked(sections.bytes()) };

        let mut m = Machine::with_atoms(AtomTable::thaw(state.style, FrozenAtoms { text, offsets, slots }));
        m.database = Database::thaw(SavedPredicates { keys, slots: predicate_slots, entries: sections.bytes() });
        (m.loader.library, m.loader.saved) = (Library::new(sections.bytes()), state.loader);
        (m.flags, m.syntax) = (state.flags, state.syntax);
        (m.database.modules, m.database.settings) = (state.modules, state.settings);
        if let Some(bytes) = m.database.settings.stack_limit {
            m.set_default_stack_limit(bytes);
        }
        if m.restore_globals(&state.globals).is_err() {
            crate::memory::refuse_to_start("the program's global variables do not fit within the stack limit");
        }
        m
    }
}
