//! The values that `flag/3` keeps under keys.

use prolift_frontend::atom::Atom;

use crate::arithmetic::Number;
use crate::database::Counter;
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    "flag" => flag,
    "get_flag" => get_flag,
    "set_flag" => set_flag,
    "$flag_keys" => flag_keys,
    "$record_key" => record_key,
}

/// The one cell that tells keys apart. Only a compound's name and arity count.
fn key_cell(key: Term) -> Result<u64> {
    match key.view() {
        View::Atom(_) | View::Int(_) => Ok(key.deref().bits()),
        View::Compound(compound) => Ok(Term::functor_header(compound.functor()).bits()),
        _ => Err(Error::expected("key", key)),
    }
}

fn key_term(m: &mut Machine, cell: u64) -> Result<Term> {
    let cell = Term::from_bits(cell);
    if cell.is_immediate() {
        return Ok(cell);
    }
    let functor = cell.header_functor();
    m.skeleton(functor.name, functor.arity as usize)
}

/// `flag(+Key, ?Old, +New)`: `Old` is the value under `Key`, at first 0. It becomes `New`, which is an atom or
/// is evaluated.
fn flag(m: &mut Machine, [key, old, new]: [Term; 3]) -> Outcome {
    if !get_flag(m, [key, old])? {
        return Ok(false);
    }
    let value = match new.as_atom() {
        Some(_) => new,
        None => m.evaluate(new).and_then(|number| m.number(&number))?,
    };
    set_flag(m, [key, value])
}

/// `get_flag(+Key, ?Value)`: the value under `Key`.
fn get_flag(m: &mut Machine, [key, value]: [Term; 2]) -> Outcome {
    let found = match m.database.settings.counters.get(&key_cell(key)?) {
        None => Term::count(0),
        Some(Counter::Cell(cell)) => Term::from_bits(*cell),
        Some(Counter::Boxed(stored)) => m.restore(&stored.clone())?,
    };
    Ok(m.unify(value, found))
}

/// `set_flag(+Key, +Value)`: puts an atom or a number under `Key`.
fn set_flag(m: &mut Machine, [key, value]: [Term; 2]) -> Outcome {
    let (key, value) = (key_cell(key)?, value.deref());
    let counter = match Number::of(value) {
        _ if value.is_immediate() => Counter::Cell(value.bits()),
        Some(_) => Counter::Boxed(m.store(value)?),
        None => return Err(Error::expected("flag_value", value)),
    };
    m.database.settings.counters.insert(key, counter);
    Ok(true)
}

/// `'$flag_keys'(-Keys)`: the keys that have been given a value.
fn flag_keys(m: &mut Machine, [keys]: [Term; 1]) -> Outcome {
    let mut list = Term::atom(Atom::NIL);
    for cell in m.database.settings.counters.keys().rev().copied().collect::<Vec<_>>() {
        let key = key_term(m, cell)?;
        list = m.cons(key, list)?;
    }
    Ok(m.unify(keys, list))
}

/// `'$record_key'(+Key, -General)`: the most general term that is the same key.
fn record_key(m: &mut Machine, [key, general]: [Term; 2]) -> Outcome {
    let found = key_term(m, key_cell(key)?)?;
    Ok(m.unify(general, found))
}
