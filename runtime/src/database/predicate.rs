//! One entry of the predicate table.
//!
//! Invariant: `dispatch` is only a cache. Setting it to `Unknown` is always safe.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{BuiltinId, Constant, PredicateId, ProcedureId};
use serde::{Deserialize, Serialize};

use super::packed::Packed;
use super::store::Store;
use crate::emulator::Code;
use crate::engine::{Control, Next};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// No definition of its own: a call looks in `user` and `system`, and then in the library.
    Undefined,
    Static,
    Dynamic,
    Builtin(BuiltinId),
    /// The control built-in at this place in [`controls`](crate::engine::controls).
    Control(u32),
    /// Stands for an entry of another module.
    Import(PredicateId),
    /// Calls `table` with the arguments in `mask`. The others are void.
    Projection {
        table: PredicateId,
        mask: u64,
    },
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Attributes {
    pub multifile: bool,
    pub discontiguous: bool,
    pub transparent: bool,
    /// Whether `clause/2` may read it even if static code is protected.
    pub public: bool,
    /// Whether its clauses went into the executable's code, where other procedures may call or include them.
    pub compiled: bool,
    /// Whether a change to its clauses makes incremental tables stale.
    pub incremental: bool,
    /// The entry that a goal with this name runs instead, as a tabled predicate's goals run its wrapper. Calling
    /// this entry by its id still runs its own clauses.
    pub redirect: Option<PredicateId>,
}

/// Where a clause starts in its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub file: Atom,
    pub line: u32,
    pub column: u32,
}

/// What a call does.
#[derive(Clone, Copy)]
pub(crate) enum Dispatch {
    Unknown,
    Direct(Next),
    Builtin(BuiltinId),
    Control(&'static Control),
    /// Searches the stored clauses.
    Search,
    /// Searches the view of a table that has this number.
    Table(u32),
    /// Gives a projection its void arguments back, and calls `table`.
    Widen {
        table: PredicateId,
        mask: u64,
    },
    /// Qualifies the arguments in `meta` with this entry's module, and calls `target`.
    Link {
        target: PredicateId,
        meta: u64,
    },
}

pub struct Predicate {
    pub module: Atom,
    pub functor: Functor,
    pub kind: Kind,
    pub attributes: Attributes,
    /// The arguments of its `meta_predicate` declaration.
    pub meta_specification: Option<Box<[Constant]>>,
    /// Bit `n` is set if a caller qualifies argument `n` with its module.
    pub meta: u64,
    /// Its code in the executable, for as long as its clauses stay as they were built.
    pub procedure: Option<ProcedureId>,
    pub(crate) dispatch: Dispatch,
    /// Whether compiled code or a link assumes what this entry stands for, or which arguments it qualifies.
    pub(super) relied_on: bool,
    /// Whether compiled code calls this entry directly.
    pub(super) has_callers: bool,
    /// Whether it is in `Database::changed`.
    pub(super) is_changed: bool,
    /// Calls since its clauses last changed, and retries too if they are all facts.
    pub(super) heat: u32,
    /// All its clauses, compiled together.
    pub(super) code: Option<Code>,
    pub(super) store: Store,
    pub(super) packed: Packed,
}

impl Predicate {
    pub(crate) fn new(module: Atom, functor: Functor) -> Predicate {
        Predicate {
            module,
            functor,
            kind: Kind::Undefined,
            attributes: Attributes::default(),
            meta_specification: None,
            meta: 0,
            procedure: None,
            dispatch: Dispatch::Unknown,
            relied_on: false,
            has_callers: false,
            is_changed: false,
            heat: 0,
            code: None,
            store: Store::new(functor.arity as usize),
            packed: Packed::Nothing,
        }
    }

    /// Whether it has a definition of its own, even one with no clauses.
    pub fn is_defined(&self) -> bool {
        !matches!(self.kind, Kind::Undefined | Kind::Import(_))
    }

    #[inline(always)]
    pub(super) fn store(&mut self) -> &mut Store {
        if !matches!(self.packed, Packed::Nothing) {
            self.unpack();
        }
        &mut self.store
    }

    pub(crate) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark(self.module);
        mark(self.functor.name);
        for specifier in self.meta_specification.iter().flatten() {
            if let Constant::Atom(atom) = specifier {
                mark(*atom);
            }
        }
        if let Some(code) = &self.code {
            code.mark_atoms(mark);
        }
        self.store.mark_atoms(mark);
        self.packed.mark_atoms(mark);
    }
}
