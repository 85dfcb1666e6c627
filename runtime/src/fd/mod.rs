//! The finite-domain solver under `library(clpfd)`.
//!
//! All of its state is terms: a variable's domain is its attribute `clpfd`, and a propagator is a compound that the
//! attribute reaches. So backtracking, collection and copying need nothing from here.
//!
//! Invariants: no propagator removes a value that is part of a solution, whatever the size of the numbers; every
//! propagator runs after the last of its variables is fixed, and then decides its constraint; a compound that is
//! changed in place holds a variable, so that `copy_term/2` never shares it.

#![forbid(unsafe_code)]

mod bound;
mod cumulative;
mod distinct;
mod domain;
mod expression;
mod functions;
mod linear;
mod power;
mod selection;
mod solver;
mod state;
mod symbolic;
mod variable;

pub(crate) use self::bound::Bound;
pub(crate) use self::domain::Domain;
pub(crate) use self::selection::Strategy;
pub(crate) use self::solver::{Kind, Solver, Workspace};
pub(crate) use self::state::Events;
use crate::error::Error;

/// Why propagation ends early.
#[derive(Debug)]
pub(crate) enum Stop {
    Fail,
    Raise(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Raise(error)
    }
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

#[inline(always)]
pub(crate) fn require(condition: bool) -> Step {
    if condition { Ok(()) } else { Err(Stop::Fail) }
}
