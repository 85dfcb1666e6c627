//! The attributes of variables, which are kept as the chain `att(Module, Value, More)`.

use prolift_frontend::atom::Atom;
use smallvec::SmallVec;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Compound, Term, Var};

builtins! {
    "attvar" => attvar, "get_attr" => get_attr, "put_attr" => put_attr, "del_attr" => del_attr,
    "get_attrs" => get_attrs, "put_attrs" => put_attrs, "del_attrs" => del_attrs, "term_attvars" => term_attvars,
    "$watch_attributes" => watch_attributes,
}

const MODULE: usize = 0;
const VALUE: usize = 1;
const MORE: usize = 2;

fn as_link(chain: Term) -> Option<Compound> {
    chain.as_compound().filter(|link| link.name() == Atom::ATTRIBUTE && link.arity() == 3)
}

#[inline(always)]
fn links(chain: Term) -> impl Iterator<Item = Compound> {
    std::iter::successors(as_link(chain), |link| as_link(link.arg(MORE)))
}

fn chain_of(m: &Machine, term: Term) -> Option<Term> {
    m.attributes(term.as_var()?)
}

fn expect_var(term: Term) -> Result<Var> {
    term.as_var().ok_or_else(|| Error::uninstantiation(term))
}

/// `attvar(@Term)`: `Term` is a variable with attributes.
fn attvar(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(chain_of(m, term).is_some())
}

/// `get_attr(@Term, +Module, ?Value)`: `Term` is a variable whose attribute `Module` is `Value`.
fn get_attr(m: &mut Machine, [term, module, value]: [Term; 3]) -> Outcome {
    let Some(chain) = chain_of(m, term) else { return Ok(false) };
    Ok(find_attribute(chain, module.expect_atom()?).is_some_and(|found| m.unify(value, found)))
}

#[inline(always)]
pub(crate) fn find_attribute(chain: Term, module: Atom) -> Option<Term> {
    links(chain).find(|link| link.arg(MODULE).as_atom() == Some(module)).map(|link| link.arg(VALUE))
}

/// Gives `var` a new chain, in which the attribute `module` is `value` or is missing. The links after
/// that attribute are shared with the old chain.
pub(crate) fn replace_attribute(m: &mut Machine, var: Var, module: Atom, value: Option<Term>) -> Outcome {
    let (mut before, mut chain) = (SmallVec::<[Compound; 4]>::new(), Term::NIL);
    for link in links(m.attributes(var).unwrap_or(Term::NIL)) {
        if link.arg(MODULE).as_atom() == Some(module) {
            chain = link.arg(MORE);
            break;
        }
        before.push(link);
    }
    if let Some(value) = value {
        chain = m.compound(Atom::ATTRIBUTE, &[Term::atom(module), value, chain])?;
    }
    for link in before.iter().rev() {
        chain = m.compound(Atom::ATTRIBUTE, &[link.arg(MODULE), link.arg(VALUE), chain])?;
    }
    m.set_attributes(var, chain)?;
    Ok(true)
}

/// `put_attr(-Var, +Module, +Value)`: sets the attribute `Module` of `Var` until backtracking. When `Var` is
/// bound, `Module:attr_unify_hook(Value, Other)` is called.
fn put_attr(m: &mut Machine, [var, module, value]: [Term; 3]) -> Outcome {
    replace_attribute(m, expect_var(var)?, module.expect_atom()?, Some(value))
}

/// `del_attr(@Term, +Module)`: removes the attribute `Module` from `Term`, if it is a variable that has it.
fn del_attr(m: &mut Machine, [term, module]: [Term; 2]) -> Outcome {
    let module = module.expect_atom()?;
    term.as_var().map_or(Ok(true), |var| replace_attribute(m, var, module, None))
}

/// `get_attrs(@Term, ?Attributes)`: all the attributes of a variable that has any, as `att(Module, Value, More)`.
fn get_attrs(m: &mut Machine, [term, attributes]: [Term; 2]) -> Outcome {
    Ok(chain_of(m, term).is_some_and(|chain| m.unify(attributes, chain)))
}

/// `put_attrs(-Var, +Attributes)`: replaces all the attributes of `Var`. See `get_attrs/2`.
fn put_attrs(m: &mut Machine, [var, attributes]: [Term; 2]) -> Outcome {
    let var = expect_var(var)?;
    let (mut rest, mut checkpoint, mut length) = (attributes.deref(), Term::NIL, 0usize);
    while let Some(link) = as_link(rest).filter(|_| rest != checkpoint) {
        link.arg(MODULE).expect_atom()?;
        length += 1;
        if length.is_power_of_two() {
            checkpoint = rest;
        }
        rest = link.arg(MORE).deref();
    }
    if !rest.is_nil() {
        return Err(Error::expected("attributes", rest));
    }
    m.set_attributes(var, attributes)?;
    Ok(true)
}

/// `del_attrs(@Term)`: removes all attributes from `Term`, if it is a variable.
fn del_attrs(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    term.as_var().map_or(Ok(()), |var| m.set_attributes(var, Term::NIL))?;
    Ok(true)
}

/// `term_attvars(@Term, ?Vars)`: the attributed variables in `Term` and in their attributes.
fn term_attvars(m: &mut Machine, [term, vars]: [Term; 2]) -> Outcome {
    let found = m.term_attributed_variables(term);
    let list = m.list_with_tail(found.into_iter().map(Var::term), Term::NIL)?;
    Ok(m.unify(vars, list))
}

/// `'$watch_attributes'(+Name)`: whenever the global variable `Name` holds a list, each variable that gains
/// its first attribute is added to the front of it.
fn watch_attributes(m: &mut Machine, [name]: [Term; 1]) -> Outcome {
    m.globals.attribute_log = Some(name.expect_atom()?);
    Ok(true)
}
