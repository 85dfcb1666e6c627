//! Unification and the comparison of terms. ISO 8.2 and 8.4.

use std::cmp::Ordering;

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "=" => unify,
    "unify_with_occurs_check" => unify_with_occurs_check,
    "subsumes_term" => subsumes_term,
    "unifiable" => unifiable,
    "?=" => decided,
    "==" => identical,
    "\\==" => not_identical,
    "@<" => before,
    "@>" => after,
    "@=<" => not_after,
    "@>=" => not_before,
    "compare" => compare,
    "=@=" => variant,
    "\\=@=" => not_variant,
    "same_term" => same_term,
}

/// `=(?Left, ?Right)`: the terms unify. ISO 8.2.1.
fn unify(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.unify(left, right))
}

/// `unify_with_occurs_check(?Left, ?Right)`: the terms unify without making a cycle. ISO 8.2.2.
fn unify_with_occurs_check(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.unify_with_occurs_check(left, right))
}

/// `subsumes_term(@General, @Specific)`: `Specific` is an instance of `General`. ISO 8.2.4.
fn subsumes_term(m: &mut Machine, [general, specific]: [Term; 2]) -> Outcome {
    Ok(m.subsumes(general, specific))
}

/// `unifiable(@Left, @Right, -Bindings)`: the terms would unify by the list of `Var = Value` terms `Bindings`.
fn unifiable(m: &mut Machine, [left, right, bindings]: [Term; 3]) -> Outcome {
    let Some(unifier) = m.unifier(left, right) else { return Ok(false) };
    let equations = unifier.into_iter().map(|(var, value)| m.compound(Atom::EQUALS, &[var.term(), value]));
    let equations = equations.collect::<Result<Vec<_>>>()?;
    m.unify_list(bindings, &equations)
}

/// `?=(@Left, @Right)`: the terms are identical or cannot unify, so no binding can change how they compare.
fn decided(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.is_identical(left, right) || !m.can_unify(left, right))
}

/// `==(@Left, @Right)`: the terms are identical. ISO 8.4.1.
fn identical(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.is_identical(left, right))
}

/// `\==(@Left, @Right)`: the terms are not identical. ISO 8.4.1.
fn not_identical(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(!m.is_identical(left, right))
}

/// `@<(@Left, @Right)`: `Left` comes before `Right` in the standard order. ISO 8.4.1.
fn before(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.compare(left, right).is_lt())
}

/// `@>(@Left, @Right)`: `Left` comes after `Right` in the standard order. ISO 8.4.1.
fn after(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.compare(left, right).is_gt())
}

/// `@=<(@Left, @Right)`: `Left` does not come after `Right` in the standard order. ISO 8.4.1.
fn not_after(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.compare(left, right).is_le())
}

/// `@>=(@Left, @Right)`: `Left` does not come before `Right` in the standard order. ISO 8.4.1.
fn not_before(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.compare(left, right).is_ge())
}

/// `compare(?Order, @Left, @Right)`: `Order` is `<`, `=` or `>`, as the terms stand in the standard order. ISO 8.4.2.
fn compare(m: &mut Machine, [order, left, right]: [Term; 3]) -> Outcome {
    if !order.is_var() && !matches!(order.expect_atom()?, Atom::LESS | Atom::EQUALS | Atom::GREATER) {
        return Err(Error::domain("order", order));
    }
    let found = match m.compare(left, right) {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUALS,
        Ordering::Greater => Atom::GREATER,
    };
    Ok(m.unify(order, Term::atom(found)))
}

/// `=@=(@Left, @Right)`: the terms are the same but for a one-to-one renaming of variables.
fn variant(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.is_variant(left, right))
}

/// `\=@=(@Left, @Right)`: the terms are not variants.
fn not_variant(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(!m.is_variant(left, right))
}

/// `same_term(@Left, @Right)`: the terms are identical, and if compound are the same in memory, so that `setarg/3`
/// on one changes the other.
fn same_term(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(left.as_compound().map_or_else(|| m.is_identical(left, right), |_| left.deref() == right.deref()))
}
