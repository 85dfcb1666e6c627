//! The term representation, and the narrow interface that hides it.

mod build;
pub mod cell;
mod view;

pub use cell::{Address, Term};
pub use view::{Big, Compound, Rational, Text, Var, View};
