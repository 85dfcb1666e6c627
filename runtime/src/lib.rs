//! Everything that a Prolift executable needs beside its own code.

#[macro_use]
pub mod builtins;
pub mod abi;
pub mod error;
pub mod flags;
pub mod machine;
pub mod syntax;
pub mod term;
