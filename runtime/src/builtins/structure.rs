//! Taking terms apart and putting them together. ISO 8.5.1 to 8.5.3.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::cell::MAX_ARITY;
use crate::term::{Compound, Term, View};

builtins! {
    "functor" => functor,
    "functor" => typed_functor,
    "$arg" => arg,
    "$arg_count" => arg_count,
    "=.." => univ,
    "compound_name_arity" => compound_name_arity,
    "compound_name_arguments" => compound_name_arguments,
}

fn checked_arity(m: &Machine, arity: usize) -> Result<usize> {
    if m.flags.iso && arity > MAX_ARITY as usize { Err(Error::representation("max_arity")) } else { Ok(arity) }
}

fn expect_atomic(term: Term) -> Result<Term> {
    match term.view() {
        View::Var(_) | View::Compound(_) => Err(Error::expected("atomic", term)),
        _ => Ok(term),
    }
}

/// `name()` could not be put together again from its name and an arity of 0.
fn with_arguments(term: Term, compound: Compound) -> Result<Compound> {
    if compound.arity() == 0 { Err(Error::domain("compound_non_zero_arity", term)) } else { Ok(compound) }
}

fn unify_name_and_arity(m: &mut Machine, compound: Compound, name: Term, arity: Term) -> bool {
    m.unify(name, Term::atom(compound.name())) && m.unify(arity, Term::count(compound.arity()))
}

fn unify_skeleton(m: &mut Machine, term: Term, name: Term, arity: usize) -> Outcome {
    let skeleton = m.skeleton(name.expect_atom()?, checked_arity(m, arity)?)?;
    Ok(m.unify(term, skeleton))
}

/// `functor(?Term, ?Name, ?Arity)`: `Term` has this name and arity. An atomic term is its own name. ISO 8.5.1.
fn functor(m: &mut Machine, [term, name, arity]: [Term; 3]) -> Outcome {
    match term.view() {
        View::Compound(compound) => Ok(unify_name_and_arity(m, with_arguments(term, compound)?, name, arity)),
        View::Var(_) if arity.is_var() => Err(Error::instantiation()),
        View::Var(_) => match (expect_atomic(name)?, arity.expect_natural()?) {
            (_, 0) => Ok(m.unify(term, name)),
            (_, arity) => unify_skeleton(m, term, name, arity),
        },
        _ => Ok(m.unify(name, term) && m.unify(arity, Term::count(0))),
    }
}

/// `functor(?Term, ?Name, ?Arity, ?Type)`: as `functor/3`, where `Type` is `atom`, `atomic`, `compound` or `callable`
/// and tells `name` from `name()`.
fn typed_functor(m: &mut Machine, [term, name, arity, kind]: [Term; 4]) -> Outcome {
    if term.is_var() {
        let is_compound = arity.expect_natural()? > 0 || kind.expect_atom()? == Atom::COMPOUND;
        let made = if is_compound { compound_name_arity } else { functor }(m, [term, name, arity])?;
        debug_assert!(made, "a variable takes any value");
    }
    let (matches, kinds) = match term.view() {
        View::Compound(compound) => {
            (unify_name_and_arity(m, compound, name, arity), &[Atom::COMPOUND, Atom::CALLABLE][..])
        }
        View::Atom(_) => (functor(m, [term, name, arity])?, &[Atom::ATOM, Atom::ATOMIC, Atom::CALLABLE][..]),
        _ => (functor(m, [term, name, arity])?, &[Atom::ATOMIC][..]),
    };
    Ok(matches && kinds.iter().any(|&found| m.unify(kind, Term::atom(found))))
}

/// `'$arg'(+Index, +Term, ?Argument)`: `arg/3` for a bound index.
fn arg(m: &mut Machine, [index, term, argument]: [Term; 3]) -> Outcome {
    m.on_behalf_of("arg", 3, |m| {
        let (compound, index) = (term.expect_compound()?, index.expect_natural()?);
        Ok((1..=compound.arity()).contains(&index) && m.unify(argument, compound.arg(index - 1)))
    })
}

/// `'$arg_count'(+Term, -Arity)`: how many indexes `arg/3` may try, which ISO does not let it do.
fn arg_count(m: &mut Machine, [term, arity]: [Term; 2]) -> Outcome {
    m.on_behalf_of("arg", 3, |m| {
        if m.flags.iso {
            return Err(Error::instantiation());
        }
        Ok(m.unify(arity, Term::count(term.expect_compound()?.arity())))
    })
}

/// The compound called `name` whose arguments are the `arity` elements of `list`.
#[inline]
fn assemble(m: &mut Machine, name: Term, list: Term, arity: usize) -> Result<Term> {
    let (term, first) = m.open_compound(name.expect_atom()?, checked_arity(m, arity)?)?;
    list.elements().enumerate().for_each(|(index, argument)| first.plus(index).set(argument));
    Ok(term)
}

/// `=..(?Term, ?List)`: `List` is the name of `Term` and then its arguments. ISO 8.5.3.
#[inline(always)]
fn univ(m: &mut Machine, [term, list]: [Term; 2]) -> Outcome {
    let Some((name, arguments)) = list.as_cons() else { return general_univ(m, term, list) };
    // `Term =.. [Name|Arguments]` needs no list cell for the name.
    if let Some(compound) = term.as_compound().filter(|compound| compound.arity() > 0 && arguments.is_var()) {
        let found = m.list_with_tail(compound.args(), Term::NIL)?;
        return Ok(m.unify(name, Term::atom(compound.name())) && m.unify(arguments, found));
    }
    if term.is_var()
        && let (arity @ 1.., Term::NIL) = arguments.skip_list()
    {
        let assembled = assemble(m, name, arguments, arity)?;
        return Ok(m.unify(term, assembled));
    }
    general_univ(m, term, list)
}

#[inline(never)]
fn general_univ(m: &mut Machine, term: Term, list: Term) -> Outcome {
    let length = if term.is_var() { list.expect_length()? } else { list.expect_partial_list().map(|()| 0)? };
    let (wanted, found) = match term.view() {
        View::Compound(compound) => {
            let parts = std::iter::once(Term::atom(compound.name())).chain(with_arguments(term, compound)?.args());
            (list, m.list_with_tail(parts, Term::NIL)?)
        }
        View::Var(_) => match list.as_cons() {
            Some((name, arguments)) if arguments.is_nil() => (term, expect_atomic(name)?),
            Some((name, arguments)) => (term, assemble(m, name, arguments, length - 1)?),
            None => return Err(Error::domain("non_empty_list", list)),
        },
        _ => (list, m.cons(term, Term::NIL)?),
    };
    Ok(m.unify(wanted, found))
}

/// `compound_name_arity(?Compound, ?Name, ?Arity)`: as `functor/3` for compounds alone, including `name()`.
fn compound_name_arity(m: &mut Machine, [term, name, arity]: [Term; 3]) -> Outcome {
    if term.is_var() {
        return unify_skeleton(m, term, name, arity.expect_natural()?);
    }
    Ok(unify_name_and_arity(m, term.expect_compound()?, name, arity))
}

/// `compound_name_arguments(?Compound, ?Name, ?Arguments)`: as `=../2` for compounds alone, including `name()`.
fn compound_name_arguments(m: &mut Machine, [term, name, arguments]: [Term; 3]) -> Outcome {
    if term.is_var() {
        let assembled = assemble(m, name, arguments, arguments.expect_length()?)?;
        return Ok(m.unify(term, assembled));
    }
    let compound = term.expect_compound()?;
    let found = m.list_with_tail(compound.args(), Term::NIL)?;
    Ok(m.unify(name, Term::atom(compound.name())) && m.unify(arguments, found))
}
