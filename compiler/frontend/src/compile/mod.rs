//! Clauses to WAM.

use crate::atom::{Atom, Functor, ListStyle};
use crate::term::Clause;
use crate::wam::{BuiltinId, PredicateId, Procedure};

/// What a goal's name stands for in a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// A deterministic built-in. A `contextual` one is told the module that calls it.
    Builtin { id: BuiltinId, contextual: bool },
    /// Bit `n` of `meta` says that the caller passes argument `n` as `Module:Argument`.
    /// `system` says that this is the system's own definition, so it may be compiled in line.
    Predicate { id: PredicateId, meta: u64, system: bool },
}

/// What the compiler asks of the program around a predicate.
pub trait Environment {
    fn resolve(&mut self, module: Atom, functor: Functor) -> Resolution;
    fn is_evaluable(&mut self, functor: Functor) -> bool;
    fn list_style(&self) -> ListStyle;
    /// A predicate of `system`, which may be a built-in.
    fn system_predicate(&mut self, name: &str, arity: u32) -> PredicateId;
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether ground compounds may be built once and shared by every call.
    pub shares_ground_terms: bool,
}

impl Options {
    /// For code that is compiled while a program runs, and so can assume nothing of the rest.
    pub fn at_run_time(shares_ground_terms: bool) -> Options {
        Options { shares_ground_terms }
    }
}

/// The predicate needs more registers than the machine has, or builds too much between safe points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Compiles the clauses of one predicate. There is at least one.
pub fn compile(_env: &mut dyn Environment, _clauses: &[Clause], _options: Options) -> Result<Procedure, TooLarge> {
    Err(TooLarge)
}
