//! Everything that a Prolift executable needs beside its own code.

#[macro_use]
pub mod builtins;
pub mod abi;
pub mod arithmetic;
pub mod database;
mod delimited;
pub mod emulator;
pub mod engine;
pub mod error;
pub mod experiment;
mod fd;
#[macro_use]
pub mod flags;
pub mod foreign;
pub mod format;
mod image;
pub mod loader;
pub mod machine;
pub mod memory;
pub mod native;
pub mod os;
pub mod parallel;
pub mod profile;
pub mod start;
pub mod streams;
pub mod syntax;
mod tabling;
pub mod term;
pub mod text;
pub mod variant;
