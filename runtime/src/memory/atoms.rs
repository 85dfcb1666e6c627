//! Collects the atoms that were made at run time.
//!
//! Invariant: whatever keeps an [`Atom`] across a safe point is listed in [`Machine::mark_held_atoms`].

use std::time::Instant;

use prolift_frontend::atom::Atom;

use super::collect::SafePoint;
use super::{Area, trail};
use crate::machine::Machine;
use crate::term::{Term, mark_atoms};

/// Atoms are not collected until they take this much memory.
pub(super) const LEAST_ATOM_BYTES: usize = 1 << 20;

/// The bytes of new atoms that pay for marking one occurrence of an atom.
const BYTES_PER_MARK: usize = 4;

impl Machine {
    /// It follows a major collection, so that all of the old generation is live.
    pub(super) fn collect_atoms(&mut self, at: &SafePoint) {
        let start = Instant::now();
        let (mut live, mut marks) = (vec![false; self.atoms.capacity()], 0);
        let mut mark = |atom: Atom| {
            live[atom.0 as usize] = true;
            marks += 1;
        };
        self.mark_atoms_in_areas(at, &mut mark);
        self.mark_held_atoms(&mut mark);

        // The compiler holds atoms of its own while it loads a program.
        if !self.streams.building {
            let before = self.atoms.count();
            self.atoms.sweep(|atom| live[atom.0 as usize]);
            self.foreign.sweep(|atom| live[atom.0 as usize]);
            self.memory.statistics.collected_atoms += before - self.atoms.count();
        }
        let effort = marks * BYTES_PER_MARK + (self.used(Area::Old) + self.used(Area::Stack)) / 2;
        self.memory.atom_limit = LEAST_ATOM_BYTES + 2 * self.atoms.growing_bytes() + effort;
        self.memory.statistics.atom_collections += 1;
        self.memory.statistics.atom_time += start.elapsed();
    }

    fn mark_atoms_in_areas(&self, at: &SafePoint, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(self.memory.old_start().words_until(self.memory.old_top), mark);
        let mut mark_cell = |cell: Term| cell.named_atom().into_iter().for_each(&mut *mark);
        at.registers.iter().for_each(|&register| mark_cell(register.chase()));
        trail::entries(self.memory.areas.start(Area::Trail)..self.regs.tr)
            .for_each(|entry| mark_cell(entry.old_value()));
        for choice in self.regs.b.and_older() {
            choice.saved_cells().for_each(|cell| mark_cell(cell.read().chase()));
        }
        self.for_each_frame(at.frame, &mut |frame, site| {
            site.for_each_live(|slot| mark_cell(frame.slot(slot).read().chase()))
        });
    }

    /// Marks the atoms that the machine's other parts hold.
    pub(crate) fn mark_held_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark(self.context);
        self.bags.mark_atoms(mark);
        self.text_cache.mark_atoms(mark);
        self.engine.mark_atoms(mark);
        self.globals.names().for_each(&mut *mark);
        self.foreign.pinned_atoms().for_each(&mut *mark);
        self.syntax.mark_atoms(mark);
        self.tabling.mark_atoms(mark);
        self.database.mark_atoms(mark);
        self.loader.mark_atoms(mark);
    }
}
