//! Built-ins that decide what runs next. Compiled code calls them as it calls any predicate.

use prolift_frontend::atom::Atom;

use super::Next;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// A predicate of `system` that is written in Rust. Its arguments are in `x0..`, and CP is its continuation.
pub struct Control {
    pub name: &'static str,
    pub arity: u32,
    pub run: fn(&mut Machine) -> Result<Next>,
}

/// The pure ones come first.
#[rustfmt::skip]
static TABLES: &[&[Control]] = &[
    CONTROLS,
    crate::builtins::sub_text::CONTROLS,
    crate::builtins::parallel::CONTROLS,
    crate::builtins::clauses::CONTROLS,
    crate::builtins::statistics::CONTROLS,
    crate::builtins::tabling::CONTROLS,
];

/// Whether a worker of `library(parallel)` may run the control built-in at this place in [`controls`].
pub fn is_pure_control(number: usize) -> bool {
    number < CONTROLS.len() + crate::builtins::sub_text::CONTROLS.len() + crate::builtins::parallel::CONTROLS.len()
}

/// Every control built-in, in an order that is the same on every target.
pub fn controls() -> impl Iterator<Item = &'static Control> {
    TABLES.iter().copied().flatten()
}

const CONTROLS: &[Control] = &[
    Control { name: "$call_with_level", arity: 2, run: call_with_level },
    Control { name: "$call_counted", arity: 1, run: call_counted },
    Control { name: "$choice", arity: 1, run: choice },
    Control { name: "$cut", arity: 1, run: cut },
    Control { name: "$soft_cut", arity: 1, run: soft_cut },
    Control { name: "$throw_to", arity: 2, run: throw_to },
];

fn expect_level(term: Term) -> Result<Term> {
    term.as_small().map(|_| term.deref()).ok_or_else(|| Error::expected("integer", term))
}

/// `'$call_with_level'(+Module:Body, +Level)`: runs `Body` with cuts that go to `Level`.
fn call_with_level(m: &mut Machine) -> Result<Next> {
    let (module, body) = m.regs.x[0].strip_module(Atom::USER);
    let level = m.choice_at(expect_level(m.regs.x[1])?);
    m.call_body(body, module, level)
}

/// `'$call_counted'(+Module:Goal)`: calls `Goal` from the run loop, which alone can keep it out of native code.
fn call_counted(_: &mut Machine) -> Result<Next> {
    Ok(Next::Closure(Atom::USER, 1))
}

/// `'$choice'(-Level)`: the newest choice point.
fn choice(m: &mut Machine) -> Result<Next> {
    Ok(Next::after(m.unify(m.regs.x[0], m.regs.b.to_level())))
}

/// `'$cut'(+Level)`: removes every choice point newer than `Level`.
fn cut(m: &mut Machine) -> Result<Next> {
    let level = m.choice_at(expect_level(m.regs.x[0])?);
    m.regs.cut_to(level);
    Ok(Next::Proceed)
}

/// `'$soft_cut'(+Level)`: disables the one choice point `Level`.
fn soft_cut(m: &mut Machine) -> Result<Next> {
    let level = expect_level(m.regs.x[0])?;
    let choice = m.choice_at(level);
    if choice.to_level() == level && m.engine.queries.last() != Some(&choice) {
        m.soft_cut(choice);
    }
    Ok(Next::Proceed)
}

/// `'$throw_to'(+Ball, +Level)`: sends a ball on to the `catch/3` at `Level`.
fn throw_to(m: &mut Machine) -> Result<Next> {
    let catcher = expect_level(m.regs.x[1])?;
    Ok(m.throw_to(m.regs.x[0], catcher))
}
