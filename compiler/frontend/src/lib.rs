//! Prolog text to terms, and clauses to WAM. No I/O, no Cranelift.

#![forbid(unsafe_code)]

pub mod atom;
pub mod compile;
pub mod syntax;
pub mod term;
pub mod wam;
