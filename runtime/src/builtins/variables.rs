//! The variables of a term: finding them, naming them, and hashing a term that has none.

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashSet;

use crate::error::{Error, Outcome};
use crate::machine::Machine;
use crate::term::{Term, Var};

builtins! {
    "term_variables" => term_variables,
    "term_variables" => term_variables_with_tail,
    "term_singletons" => term_singletons,
    "nonground" => nonground,
    "numbervars" => numbervars_from_zero,
    "numbervars" => numbervars,
    "numbervars" => numbervars_with_options,
    "term_hash" => term_hash,
}

/// `term_variables(@Term, ?Variables)`: the variables of `Term`, each once, from left to right. ISO 8.5.5.
fn term_variables(m: &mut Machine, [term, variables]: [Term; 2]) -> Outcome {
    m.check_result_list(variables)?;
    term_variables_with_tail(m, [term, variables, Term::NIL])
}

/// `term_variables(@Term, ?Variables, ?Tail)`: as `term_variables/2`, in a list that ends in `Tail`.
fn term_variables_with_tail(m: &mut Machine, [term, variables, tail]: [Term; 3]) -> Outcome {
    let found = m.list_with_tail(m.term_variables(term).into_iter().map(Var::term), tail)?;
    Ok(m.unify(variables, found))
}

/// `term_singletons(@Term, -Variables)`: the variables that occur just once in `Term`.
fn term_singletons(m: &mut Machine, [term, variables]: [Term; 2]) -> Outcome {
    let single = m.singletons(term);
    let found: Vec<Term> =
        m.term_variables(term).into_iter().filter(|var| single.contains(var)).map(Var::term).collect();
    m.unify_list(variables, &found)
}

/// `nonground(@Term, -Variable)`: `Variable` is the first variable of `Term`.
fn nonground(m: &mut Machine, [term, variable]: [Term; 2]) -> Outcome {
    Ok(m.first_variable(term).is_some_and(|found| m.unify(variable, found.term())))
}

/// What `numbervars/4` does with an attributed variable.
#[derive(Clone, Copy)]
enum OnAttributed {
    Bind,
    Skip,
    Error,
}

impl OnAttributed {
    fn from_name(name: &str) -> Option<OnAttributed> {
        match name {
            "bind" => Some(OnAttributed::Bind),
            "skip" => Some(OnAttributed::Skip),
            "error" => Some(OnAttributed::Error),
            _ => None,
        }
    }
}

/// `numbervars(?Term)`: as `numbervars/3`, from 0.
fn numbervars_from_zero(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    let end = m.new_var()?;
    numbervars(m, [term, Term::count(0), end])
}

/// `numbervars(?Term, +Start, -End)`: binds the variables of `Term` to `'$VAR'(Start)` and onward. `End` is the
/// first number not used.
fn numbervars(m: &mut Machine, [term, start, end]: [Term; 3]) -> Outcome {
    numbervars_with_options(m, [term, start, end, Term::NIL])
}

/// `numbervars(?Term, +Start, -End, +Options)`: as `numbervars/3`, with the options `functor_name(Name)`,
/// `singletons(Bool)`, and `attvar(Action)` for `bind`, `skip` or `error`.
fn numbervars_with_options(m: &mut Machine, [term, start, end, options]: [Term; 4]) -> Outcome {
    let (mut name, mut on_attributed, mut anonymous) = (Atom::NUMBERED_VAR, OnAttributed::Error, FxHashSet::default());
    for setting in m.settings(options, "numbervar_option")? {
        match m.name(setting.name) {
            "functor_name" => name = setting.atom()?,
            "attvar" => on_attributed = setting.choice(m, OnAttributed::from_name)?,
            "singletons" if setting.boolean(m)? => anonymous = m.singletons(term),
            "singletons" => {}
            _ => setting.unknown()?,
        }
    }
    let mut next = start.expect_integer()?;
    if start.as_small().is_none() {
        return Err(Error::representation("tagged_integer"));
    }
    for var in m.term_variables(term) {
        match (m.attributes(var), on_attributed) {
            (Some(_), OnAttributed::Skip) => continue,
            (Some(_), OnAttributed::Error) => return Err(Error::type_error("free_of_attvar", term)),
            (Some(_), OnAttributed::Bind) => m.set_attributes(var, Term::NIL)?,
            (None, _) => {}
        }
        let label = if anonymous.contains(&var) {
            m.char_atom('_')
        } else {
            next += 1;
            m.integer(next - 1)?
        };
        let numbered = m.compound(name, &[label])?;
        m.bind(var, numbered);
    }
    let next = m.integer(next)?;
    Ok(m.unify(end, next))
}

/// `term_hash(@Term, -Hash)`: a hash of 24 bits that is the same in every run. `Hash` stays unbound unless `Term`
/// is ground.
fn term_hash(m: &mut Machine, [term, hash]: [Term; 2]) -> Outcome {
    Ok(m.term_hash(term).is_none_or(|found| m.unify(hash, Term::count(found as usize))))
}
