//! Destructive assignment: global variables, and the arguments of compounds.
//!
//! Invariant: static data is never written, and what backtracking leaves in place never points to
//! something that backtracking frees.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Address, Term};

builtins! {
    "b_setval" => b_setval, "b_getval" => b_getval, "nb_setval" => nb_setval, "nb_getval" => nb_getval,
    "nb_delete" => nb_delete, "$global" => global, "$globals" => globals, "$link_global" => link_global,
    "setarg" => setarg, "nb_setarg" => nb_setarg, "$link_argument" => link_argument,
}

/// `b_setval(+Name, +Value)`: sets the global variable `Name` until backtracking.
fn b_setval(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    m.assign_global(name.expect_atom()?, value)?;
    Ok(true)
}

/// `b_getval(+Name, ?Value)`: the value of the global variable `Name`, which must have one.
fn b_getval(m: &mut Machine, args: [Term; 2]) -> Outcome {
    nb_getval(m, args)
}

/// `nb_setval(+Name, +Value)`: sets the global variable `Name` to a copy of `Value`. Backtracking does not undo it.
fn nb_setval(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    m.set_global(name.expect_atom()?, value)?;
    Ok(true)
}

/// `nb_getval(+Name, ?Value)`: the value of the global variable `Name`, which must have one. It is not copied.
#[inline]
fn nb_getval(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    let found = m.global(name.expect_atom()?).ok_or_else(|| Error::existence("variable", name))?;
    Ok(m.unify(value, found))
}

/// `nb_delete(+Name)`: removes the global variable `Name`, if there is one.
fn nb_delete(m: &mut Machine, [name]: [Term; 1]) -> Outcome {
    m.delete_global(name.expect_atom()?);
    Ok(true)
}

/// `'$global'(+Name, ?Value)`: as `nb_getval/2`, but fails if there is no such variable.
fn global(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    Ok(name.as_atom().and_then(|name| m.global(name)).is_some_and(|found| m.unify(value, found)))
}

/// `'$globals'(-Pairs)`: `Name-Value` for each global variable that is not internal.
fn globals(m: &mut Machine, [pairs]: [Term; 1]) -> Outcome {
    let mut all = m.globals();
    all.retain(|&(name, _)| !m.name(name).starts_with('$'));
    let items = all.into_iter().map(|(name, value)| m.compound(Atom::MINUS, &[Term::atom(name), value]));
    let items = items.collect::<Result<Vec<_>>>()?;
    let list = m.list(&items)?;
    Ok(m.unify(pairs, list))
}

/// `value` itself if backtracking cannot free it, and otherwise a copy.
fn lasting(m: &mut Machine, value: Term) -> Result<Term> {
    if m.is_young(value) { m.duplicate_to_old(value) } else { Ok(value.deref()) }
}

/// `'$link_global'(+Name, +Value)`: the rest of `nb_linkval/2`, after `'$promote'(Value)`.
fn link_global(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    let (name, value) = (name.expect_atom()?, lasting(m, value)?);
    m.link_global(name, value)?;
    Ok(true)
}

/// The cell of an argument that may be assigned to, if `term` has such an argument.
#[inline(always)]
fn argument_cell(m: &mut Machine, index: Term, term: Term) -> Result<Option<Address>> {
    let number = index.expect_integer()?;
    if number < 0 {
        return Err(Error::domain("not_less_than_zero", index));
    }
    let Some(compound) = term.as_compound() else {
        return if term.is_var() { Err(Error::instantiation()) } else { Ok(None) };
    };
    let Some(position) = (number as usize).checked_sub(1).filter(|&position| position < compound.arity()) else {
        return Ok(None);
    };
    if !m.memory.is_on_heap(compound.place(position)) {
        let advice = "it is part of a clause; assign to a copy made by duplicate_term/2";
        return Err(Error::permission("modify", "static_term", term).with_message(advice));
    }
    m.unsettle(term);
    m.isolate_cell(compound.place(position));
    Ok(Some(compound.place(position)))
}

/// `setarg(+Index, +Term, +Value)`: replaces an argument of the compound `Term` until backtracking.
fn setarg(m: &mut Machine, [index, term, value]: [Term; 3]) -> Outcome {
    let Some(cell) = argument_cell(m, index, term)? else { return Ok(false) };
    if cell.read() == Term::reference(cell) {
        return Ok(m.unify(cell.read(), value));
    }
    m.assign(cell, value.deref());
    Ok(true)
}

/// `nb_setarg(+Index, +Term, +Value)`: replaces an argument of the compound `Term` with a copy of `Value`.
/// Backtracking does not undo it.
fn nb_setarg(m: &mut Machine, [index, term, value]: [Term; 3]) -> Outcome {
    let Some(cell) = argument_cell(m, index, term)? else { return Ok(false) };
    cell.write(m.duplicate_to_old(value)?);
    Ok(true)
}

/// `'$link_argument'(+Index, +Term, +Value)`: the rest of `nb_linkarg/3`, after `'$promote'(Value)`.
fn link_argument(m: &mut Machine, [index, term, value]: [Term; 3]) -> Outcome {
    let Some(cell) = argument_cell(m, index, term)? else { return Ok(false) };
    cell.write(lasting(m, value)?);
    Ok(true)
}
