//! Arithmetic over integers of any size, rationals and floats.
//!
//! Invariants: evaluation to a [`Number`] allocates nothing on the Prolog heap except an error's culprit, and a
//! result too large to store is refused before it is computed.

#![forbid(unsafe_code)]

mod basic;
mod evaluable;
mod evaluate;
mod float;
mod in_place;
mod integer;
mod number;
mod power;
mod random;
mod ratio;
mod rounding;
mod twister;
mod words;

pub(crate) use self::basic::{add, subtract};
pub use self::evaluable::{EVALUABLES, Evaluable};
pub(crate) use self::in_place::compare_integers;
pub(crate) use self::integer::{floor_quotient, modulo};
pub use self::number::Number;
pub use self::random::Random;
pub use self::ratio::Ratio;
