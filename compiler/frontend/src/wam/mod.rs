//! The abstract machine's code.

mod instruction;

pub use instruction::*;
