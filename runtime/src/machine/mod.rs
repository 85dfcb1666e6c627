//! The machine: registers, stacks and everything else that one running program owns.

mod attributes;
pub mod frames;
mod globals;
mod registers;
mod trail;

use std::sync::Arc;

use prolift_frontend::atom::{Atom, AtomTable};

use self::attributes::Wakeups;
use self::globals::Globals;
pub use self::globals::SavedGlobals;
pub use self::registers::{BUILTIN_ARITY_LIMIT, Registers};
use crate::arithmetic::Random;
use crate::builtins::solutions::Bags;
use crate::builtins::statistics::Clocks;
use crate::database::Database;
use crate::engine::Engine;
use crate::flags::Flags;
use crate::foreign::Foreign;
use crate::loader::Loader;
use crate::memory::Memory;
use crate::os::World;
use crate::parallel::Parallel;
use crate::streams::Streams;
use crate::syntax::Syntax;
use crate::tabling::Tabling;
use crate::text::TextCache;

pub struct Machine {
    /// It is dropped before the registers, which its timer writes to.
    pub(crate) engine: Engine,

    pub(crate) regs: Box<Registers>,

    pub(crate) memory: Memory,

    pub atoms: AtomTable,

    pub flags: Flags,

    pub database: Database,

    pub loader: Loader,

    pub(crate) random: Random,

    pub(crate) bags: Bags,

    pub(crate) text_cache: TextCache,

    pub syntax: Arc<Syntax>,

    pub streams: Streams,

    pub world: World,

    pub foreign: Foreign,

    pub(crate) parallel: Parallel,

    pub(crate) clocks: Clocks,

    pub(crate) globals: Globals,

    pub(crate) wakeups: Wakeups,

    pub(crate) tabling: Tabling,

    pub(crate) solver: Option<Box<crate::fd::Workspace>>,

    /// The module from which the running built-in was called, if it is declared `contextual`.
    pub(crate) context: Atom,
}

impl Machine {
    /// A machine with empty stacks and no predicates.
    pub fn with_atoms(atoms: AtomTable) -> Box<Machine> {
        let mut machine = Box::new(Machine {
            regs: Registers::zeroed(),
            memory: Memory::new(),
            flags: Flags::of_style(atoms.style()),
            syntax: Arc::new(Syntax::new(&atoms)),
            streams: Streams::standard(),
            world: World::default(),
            foreign: Foreign::default(),
            parallel: Parallel::default(),
            random: Random::default(),
            bags: Bags::default(),
            text_cache: TextCache::default(),
            atoms,
            database: Database::default(),
            loader: Loader::default(),
            clocks: Clocks::start(),
            globals: Globals::default(),
            wakeups: Wakeups::default(),
            tabling: Tabling::default(),
            solver: None,
            engine: Engine::default(),
            context: Atom::USER,
        });
        machine.regs.machine = &raw mut *machine;
        machine.reset_areas();
        machine
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        if self.atoms.growing_bytes() > self.memory.atom_limit {
            self.regs.trip();
        }
        self.atoms.intern(name)
    }

    #[inline]
    pub fn name(&self, atom: Atom) -> &str {
        self.atoms.name(atom)
    }
}
