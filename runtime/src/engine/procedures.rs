//! The procedures of an executable. Each is decoded and assembled when the emulator first needs it.

use prolift_frontend::atom::Atom;
use prolift_frontend::term as tree;
use prolift_frontend::wam::{Procedure, ProcedureId};
use rustc_hash::FxHashMap;

use super::Next;
use crate::abi::Executable;
use crate::database::Dispatch;
use crate::emulator::{Code, Entry};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::term::{StaticTerm, Term};

#[derive(Default)]
pub(super) struct Procedures {
    /// The native entry of each procedure, or zero. It is empty without native code.
    native: &'static [usize],
    /// Leads to the emulated entry of each procedure that has been assembled and has no native code.
    /// It is empty until the first is assembled, and then never moves.
    entries: Vec<Dispatch>,
    /// Each with the word at which each of its instructions starts.
    assembled: FxHashMap<ProcedureId, (Code, Box<[u32]>)>,
    /// The heap may point to these after the code that named them is gone.
    literals: FxHashMap<tree::Term, StaticTerm>,
    /// Whether one of them names an atom that was made at run time.
    has_local_literal: bool,
}

impl Procedures {
    pub fn of(executable: &'static Executable) -> Procedures {
        let count = executable.procedure_count;
        let native = match executable.enter {
            // SAFETY: the generated object has an entry for each procedure.
            Some(_) if count > 0 => unsafe { std::slice::from_raw_parts(executable.entries, count) },
            _ => &[],
        };
        Procedures { native, ..Procedures::default() }
    }

    /// An executable's own procedures name only atoms that are never collected.
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.literals.values().for_each(|literal| literal.mark_atoms(mark));
    }
}

impl Executable {
    fn decode(&self, id: ProcedureId) -> Procedure {
        assert!(id.index() < self.procedure_count);
        // SAFETY: the generated object has an offset for each procedure and one more, all within `wam`.
        let bytes = unsafe {
            let [start, end] = [0, 1].map(|next| *self.wam_offsets.add(id.index() + next) as usize);
            std::slice::from_raw_parts(self.wam.add(start), end - start)
        };
        postcard::from_bytes(bytes).expect("the executable was built for this runtime")
    }
}

impl Machine {
    /// Native code counts no inferences, so under an inference limit every procedure is emulated.
    #[inline(always)]
    pub(super) fn start_procedure(&mut self, id: ProcedureId) -> Next {
        let procedures = &self.engine.procedures;
        match procedures.native.get(id.index()) {
            Some(&code) if code != 0 && !self.engine.meter.has_deadline() => Next::Native(code),
            _ => match procedures.entries.get(id.index()) {
                Some(&Dispatch::Direct(next)) => next,
                _ => Next::Emulate(self.start_emulating(id)),
            },
        }
    }

    #[cold]
    fn start_emulating(&mut self, id: ProcedureId) -> Entry {
        let entry = self.instruction(id, 0);
        if self.engine.procedures.native.get(id.index()).is_none_or(|&code| code == 0) {
            *self.procedure_dispatch(id) = Dispatch::Direct(Next::Emulate(entry));
        }
        entry
    }

    /// Where an instruction of a procedure starts in its emulated code.
    #[inline]
    pub(super) fn instruction(&mut self, id: ProcedureId, index: usize) -> Entry {
        match self.engine.procedures.assembled.get(&id) {
            Some((code, starts)) => code.entry_at(starts[index] as usize),
            None => self.assemble_procedure(id, index),
        }
    }

    #[cold]
    fn assemble_procedure(&mut self, id: ProcedureId, index: usize) -> Entry {
        let procedure = self.engine.executable.expect("a procedure belongs to an executable").decode(id);
        let assembled = self.assemble_with_starts(&procedure, self.keeps_tallies().then_some(id));
        self.engine.procedures.assembled.insert(id, assembled);
        self.instruction(id, index)
    }

    /// Where an emulated call of the procedure finds its entry, for as long as the machine lives.
    pub(crate) fn procedure_dispatch(&mut self, id: ProcedureId) -> &mut Dispatch {
        let count = self.engine.executable.map_or(0, |executable| executable.procedure_count);
        self.engine.procedures.entries.resize(count, Dispatch::Unknown);
        &mut self.engine.procedures.entries[id.index()]
    }

    /// The native entry of each procedure, or zero.
    pub(crate) fn native_entries(&self) -> &'static [usize] {
        self.engine.procedures.native
    }

    /// The procedure whose emulated code holds `site`.
    pub(crate) fn emulated_owner(&self, site: *const Site) -> Option<ProcedureId> {
        let mut assembled = self.engine.procedures.assembled.iter();
        assembled.find(|(_, (code, _))| code.addresses().contains(&(site as usize))).map(|(&id, _)| id)
    }

    /// The one read-only copy of a ground term.
    pub(crate) fn shared_literal(&mut self, literal: &tree::Term) -> Term {
        let Procedures { literals, has_local_literal, .. } = &mut self.engine.procedures;
        let make = || {
            let made = StaticTerm::new(literal);
            made.mark_atoms(&mut |atom| *has_local_literal |= !self.atoms.is_frozen(atom));
            made
        };
        literals.entry(literal.clone()).or_insert_with(make).term()
    }

    /// Whether this machine's static data means the same to every machine of the executable.
    pub(crate) fn has_portable_literals(&self) -> bool {
        !self.engine.procedures.has_local_literal
    }
}
