//! Built-ins that decide what runs next. Compiled code calls them as it calls any predicate.

use super::Next;
use crate::error::Result;
use crate::machine::Machine;

/// A predicate of `system` that is written in Rust. Its arguments are in `x0..`, and CP is its continuation.
pub struct Control {
    pub name: &'static str,
    pub arity: u32,
    pub run: fn(&mut Machine) -> Result<Next>,
}

#[rustfmt::skip]
static TABLES: &[&[Control]] = &[
    crate::builtins::sub_text::CONTROLS,
    crate::builtins::clauses::CONTROLS,
    crate::builtins::statistics::CONTROLS,
];

/// Every control built-in, in an order that is the same on every target.
pub fn controls() -> impl Iterator<Item = &'static Control> {
    TABLES.iter().copied().flatten()
}
