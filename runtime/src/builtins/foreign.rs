//! The primitives under `foreign/1,2`.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::foreign::{Choice, Function, Parameter, Returns};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "$declare_foreign" => declare_foreign, "$foreign_call" => foreign_call, "$foreign_step" => foreign_step,
}

/// A word of a choice buffer is kept as two small integers.
const HALF_BITS: u32 = 32;

/// Keeps the count of runs a small integer.
const COUNTER_LIMIT: usize = 1 << 48;

/// `'$declare_foreign'(+Symbol, +Parameters, +Returns, -Signature)`: has the build link the C function `Symbol`.
fn declare_foreign(m: &mut Machine, [symbol, parameters, returns, signature]: [Term; 4]) -> Outcome {
    let name = m.name(symbol.expect_atom()?).to_owned();
    let is_word = name.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    if !is_word || !name.starts_with(|first: char| !first.is_ascii_digit()) {
        return Err(Error::domain("c_identifier", symbol).with_message("name the C function with fct_name/1"));
    }
    let parameters: Vec<_> =
        parameters.expect_list()?.into_iter().map(|term| Parameter::parse(m, term)).collect::<Result<_>>()?;
    let returns =
        Returns::from_name(m.name(returns.expect_atom()?)).ok_or_else(|| Error::domain("foreign_return", returns))?;
    let codes = m.list_with_tail(parameters.iter().map(|parameter| parameter.encode()), Term::NIL)?;
    let mut index = Term::NIL;
    if m.loader.build.is_some() {
        index = Term::count(m.foreign.functions.len());
        m.foreign.functions.push(Function { symbol: name, parameters, returns });
    }
    let made = m.compound(Atom::MINUS, &[index, codes])?;
    Ok(m.unify(signature, made))
}

/// `'$foreign_call'(+Signature, +Goal)`: runs the C function of `Goal`.
fn foreign_call(m: &mut Machine, [signature, goal]: [Term; 2]) -> Outcome {
    m.call_foreign(signature, goal, &mut Choice::default())
}

/// `'$foreign_step'(+Signature, +Goal, +State)`: runs a nondeterministic C function once. `State` starts as a fresh
/// compound. Whatever the outcome, its first argument becomes the count of runs or `last`, and the others the buffer.
fn foreign_step(m: &mut Machine, [signature, goal, state]: [Term; 3]) -> Outcome {
    let compound = state.as_compound().filter(|state| state.arity() % 2 == 1 && m.memory.is_on_heap(state.place(0)));
    let state = compound.ok_or_else(|| Error::expected("foreign_state", state))?;
    let field = |index| state.arg(index).as_small().unwrap_or(0) as u32;
    let word = |index| u64::from(field(index)) << HALF_BITS | u64::from(field(index + 1));
    let counter = state.arg(0).as_small().and_then(|counter| usize::try_from(counter).ok()).unwrap_or(0);
    let mut choice = Choice { counter, buffer: (1..state.arity()).step_by(2).map(word).collect(), is_last: false };

    let outcome = m.call_foreign(signature, goal, &mut choice);

    state.place(0).write(if choice.is_last { m.atom("last") } else { Term::count(counter.min(COUNTER_LIMIT) + 1) });
    let halves = choice.buffer.iter().flat_map(|&word| [(word >> HALF_BITS) as u32, word as u32]);
    (1..).zip(halves).for_each(|(index, half)| state.place(index).write(Term::count(half as usize)));
    outcome
}
