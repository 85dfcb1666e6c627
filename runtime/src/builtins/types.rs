//! Type tests. ISO 8.3.

use crate::error::Outcome;
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    "var" => var,
    "nonvar" => nonvar,
    "atom" => atom,
    "number" => number,
    "integer" => integer,
    "rational" => rational,
    "float" => float,
    "string" => string,
    "atomic" => atomic,
    "compound" => compound,
    "callable" => callable,
    "blob" => blob,
    "is_list" => is_list,
    "ground" => ground,
    "acyclic_term" => acyclic_term,
    "cyclic_term" => cyclic_term,
}

/// `var(@Term)`: `Term` is an unbound variable. ISO 8.3.1.
fn var(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.is_var())
}

/// `nonvar(@Term)`: `Term` is not an unbound variable. ISO 8.3.7.
fn nonvar(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(!term.is_var())
}

/// `atom(@Term)`: `Term` is an atom. `[]` is one only under `--iso`. ISO 8.3.2.
fn atom(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.as_atom().is_some_and(|name| m.is_proper_atom(name)))
}

/// `number(@Term)`: `Term` is an integer, a rational or a float. ISO 8.3.8.
fn number(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.is_number())
}

/// `integer(@Term)`: `Term` is an integer of any size. ISO 8.3.3.
fn integer(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(matches!(term.view(), View::Int(_) | View::Big(_)))
}

/// `rational(@Term)`: `Term` is an integer or a rational.
fn rational(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(matches!(term.view(), View::Int(_) | View::Big(_) | View::Rational(_)))
}

/// `float(@Term)`: `Term` is a float. ISO 8.3.4.
fn float(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(matches!(term.view(), View::Float(_)))
}

/// `string(@Term)`: `Term` is a string.
fn string(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(matches!(term.view(), View::String(_)))
}

/// `atomic(@Term)`: `Term` is neither a variable nor a compound. ISO 8.3.5.
fn atomic(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(!matches!(term.view(), View::Var(_) | View::Compound(_)))
}

/// `compound(@Term)`: `Term` is a compound. ISO 8.3.6.
fn compound(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.as_compound().is_some())
}

/// `callable(@Term)`: `Term` is an atom or a compound. ISO 8.3.9.
fn callable(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.as_compound().is_some() || atom(m, [term])?)
}

/// `blob(@Term, ?Type)`: `Type` is `text` for an atom, and `reserved_symbol` for a `[]` that is not one.
fn blob(m: &mut Machine, [term, kind]: [Term; 2]) -> Outcome {
    let Some(name) = term.as_atom() else { return Ok(false) };
    let found = m.atom(if m.is_proper_atom(name) { "text" } else { "reserved_symbol" });
    Ok(m.unify(kind, found))
}

/// `is_list(@Term)`: `Term` is a list that ends in `[]`.
fn is_list(_: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(term.skip_list().1.is_nil())
}

/// `ground(@Term)`: `Term` has no variables. ISO 8.3.10.
fn ground(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(m.is_ground(term))
}

/// `acyclic_term(@Term)`: `Term` is finite. ISO 8.3.11.
fn acyclic_term(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(m.is_acyclic(term))
}

/// `cyclic_term(@Term)`: some part of `Term` contains itself.
fn cyclic_term(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(!m.is_acyclic(term))
}
