//! The abstract machine's code.

mod instruction;
mod operands;
mod text;
mod verify;

pub use instruction::*;
pub use operands::Role;
pub use text::Names;
pub use verify::Violation;
