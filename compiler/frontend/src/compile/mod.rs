//! Clauses to WAM.
//!
//! [`normalize`] turns a predicate into one [`Body`], and [`generate`] turns that into code for one way
//! of calling it. A whole-program compiler calls them apart, and steers them through [`Environment`].

mod allocate;
mod body;
mod emit;
mod in_line;
mod layout;
mod liveness;
mod moves;
mod normalize;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::body::{Body, Branch, Choice, Formula, Goal, Scope};
pub use self::normalize::normalize;
use crate::atom::{Atom, Functor, ListStyle};
use crate::term::{Clause, Term};
use crate::wam::{BuiltinId, Callee, PredicateId, Procedure};

/// What a goal's name stands for in a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// A deterministic built-in. A `contextual` one is told the module that calls it.
    Builtin { id: BuiltinId, contextual: bool },
    /// Bit `n` of `meta` says that the caller passes argument `n` as `Module:Argument`.
    /// `system` says that this is the system's own definition, so it may be compiled in line.
    Predicate { id: PredicateId, meta: u64, system: bool },
}

/// How one argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Any,
    /// An unbound variable that nothing the callee can reach refers to, so the callee may bind it at leisure.
    Fresh,
    /// Not passed at all: the callee returns the term as its result of this number.
    Result(u8),
    /// Not passed at all: a new variable that the caller will not look at.
    Void,
}

/// The arguments, one bit each, for which a predicate has a use for [`Mode::Fresh`] and for [`Mode::Result`].
/// It takes [`Mode::Void`] for any of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Offer {
    pub fresh: u64,
    pub results: u64,
}

/// What stands in for a call.
pub enum Replacement {
    /// These clauses, in line, on these arguments.
    Clauses(Arc<[Clause]>, Vec<Term>),
    Call(PredicateId, Vec<Term>),
}

/// What the compiler asks of the program around a predicate.
pub trait Environment {
    fn resolve(&mut self, module: Atom, functor: Functor) -> Resolution;
    fn is_evaluable(&mut self, functor: Functor) -> bool;
    fn list_style(&self) -> ListStyle;

    /// Whether the flag `occurs_check` may be on, which only the built-in `=/2` obeys.
    fn may_check_occurs(&self) -> bool {
        false
    }
    /// A predicate of `system`, which may be a built-in.
    fn system_predicate(&mut self, name: &str, arity: u32) -> PredicateId;

    /// Something better than a call of `id` from `module`, inside `depth` predicates that are already in line.
    fn replace(&mut self, _id: PredicateId, _module: Atom, _args: &[Term], _depth: u32) -> Option<Replacement> {
        None
    }

    fn offer(&mut self, _id: PredicateId) -> Offer {
        Offer::default()
    }

    /// The code to call for `modes`, which are within the offer. It may weaken them, unless they are `exact`.
    fn version(&mut self, id: PredicateId, _modes: &mut [Mode], _exact: bool) -> Callee {
        Callee::Predicate(id)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to go beyond first-argument indexing and a choice point before each clause.
    pub optimizes: bool,
    /// Whether the program may make an attributed variable or a cleanup handler, so that a binding or a
    /// cut can set off a goal.
    pub has_hooks: bool,
    /// Whether ground compounds may be built once and shared by every call.
    pub shares_ground_terms: bool,
}

impl Options {
    /// For code that is compiled while a program runs, and so can assume nothing of the rest.
    pub fn at_run_time(shares_ground_terms: bool) -> Options {
        Options { optimizes: true, has_hooks: true, shares_ground_terms }
    }
}

/// The predicate needs more registers than the machine has, or builds too much between safe points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Compiles the clauses of one predicate, for any call. There is at least one.
pub fn compile(env: &mut dyn Environment, clauses: &[Clause], options: Options) -> Result<Procedure, TooLarge> {
    let body = normalize(env, clauses);
    generate(env, &body, &vec![Mode::Any; body.arity as usize], options)
}

/// Compiles a predicate for calls in `modes`.
pub fn generate(
    env: &mut dyn Environment,
    body: &Body,
    modes: &[Mode],
    options: Options,
) -> Result<Procedure, TooLarge> {
    let inputs = modes.iter().filter(|mode| matches!(mode, Mode::Any | Mode::Fresh)).count() as u32;
    let blocks = emit::emit(env, body, modes, options)?;
    let mut code = layout::linearize(blocks);
    let liveness = liveness::remove_dead_code(&mut code);
    let mut code = layout::tidy(allocate::allocate(code, &liveness, inputs)?);
    let goals = layout::take_goals(&mut code);
    let procedure = Procedure { inputs, shares_ground_terms: options.shares_ground_terms, code, goals };
    debug_assert_eq!(procedure.verify(), Ok(()));
    Ok(procedure)
}
