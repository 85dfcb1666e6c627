//! The term representation, and the narrow interface that hides it.

mod big;
mod build;
pub mod cell;
mod compare;
mod copy;
mod extract;
mod flat;
mod hash;
mod homes;
mod inline;
mod inspect;
pub mod representation;
mod stored;
mod tree;
mod unify;
mod view;
mod walk;

pub use cell::{Address, Term};
pub use copy::Attributes;
pub(crate) use extract::Extract;
pub(crate) use flat::{Flat, Unfit};
pub(crate) use homes::Homes;
pub(crate) use stored::mark_atoms;
pub use stored::{StaticTerm, StoredList, StoredTerm};
pub use view::{Big, Compound, Rational, Text, Var, View};
