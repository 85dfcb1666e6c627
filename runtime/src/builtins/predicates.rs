//! Questions about predicates and modules. `system/database.pl` enumerates their answers.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use crate::database::{Kind, is_iso_builtin};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    contextual "strip_module" => strip_module,
    contextual "context_module" => context_module,
    "$modules" => modules,
    "$meta_declaration" => meta_declaration,
    "$default_module" => default_module,
    "$set_default_module" => set_default_module,
    "$current_predicate" => current_predicate,
    "$predicates" => predicates,
    "$check_indicator" => check_indicator,
    "$definition_module" => definition_module,
    "$predicate_property" => predicate_property,
}

/// `strip_module(+Term, -Module, -Plain)`: `Plain` is `Term` without the modules in front of it. `Module` is
/// the innermost of them, or else the caller's.
fn strip_module(m: &mut Machine, [term, module, plain]: [Term; 3]) -> Outcome {
    let (found, rest) = term.strip_module(m.context);
    if rest.as_struct(Atom::COLON).is_some_and(|[qualifier, _]| qualifier.as_atom().is_some()) {
        return Err(Error::type_error("acyclic_term", term));
    }
    Ok(m.unify(module, Term::atom(found)) && m.unify(plain, rest))
}

/// `context_module(-Module)`: the module in which this goal runs.
fn context_module(m: &mut Machine, [module]: [Term; 1]) -> Outcome {
    Ok(m.unify(module, Term::atom(m.context)))
}

/// `'$modules'(-Modules)`: every module, `user` first.
fn modules(m: &mut Machine, [modules]: [Term; 1]) -> Outcome {
    const FIRST: [Atom; 2] = [Atom::USER, Atom::SYSTEM];
    let others = m.database.modules.iter().copied().filter(|module| !FIRST.contains(module));
    let all: Vec<_> = FIRST.into_iter().chain(others).map(Term::atom).collect();
    let list = m.list(&all)?;
    Ok(m.unify(modules, list))
}

/// `'$set_default_module'(+Module, +Next)`: makes `Module` look in `Next` for what it lacks.
fn set_default_module(m: &mut Machine, [module, next]: [Term; 2]) -> Outcome {
    m.set_default_module(module.expect_atom()?, next.expect_atom()?).map(|()| true)
}

/// `'$default_module'(+Module, -Next)`: `Module` looks in `Next` for what it lacks.
fn default_module(m: &mut Machine, [module, next]: [Term; 2]) -> Outcome {
    Ok(m.default_module(module.expect_atom()?).is_some_and(|found| m.unify(next, Term::atom(found))))
}

/// `'$current_predicate'(+Module, +Name, +Arity)`: `Module` sees such a predicate. ISO leaves out the built-ins.
fn current_predicate(m: &mut Machine, [module, name, arity]: [Term; 3]) -> Outcome {
    let (module, name) = (module.expect_atom()?, name.expect_atom()?);
    let Ok(arity) = u32::try_from(arity.expect_integer()?) else { return Ok(false) };
    let Some(id) = m.find_definition(module, Functor::new(name, arity)) else { return Ok(false) };
    Ok(!m.flags.iso || m.syntax.is_library(module) || !m.syntax.is_library(m.database.key(id).0))
}

/// `'$predicates'(?Module, ?Name, -Indicators)`: a `Module:Name/Arity` for each predicate that a module defines
/// or imports. The system's own are left out unless the name is given.
fn predicates(m: &mut Machine, [module, name, indicators]: [Term; 3]) -> Outcome {
    let mut found = Vec::new();
    for id in m.database.ids() {
        let (home, functor) = m.database.key(id);
        let fits = |pattern: Term, atom| pattern.is_var() || pattern.as_atom() == Some(atom);
        let is_hidden = name.is_var() && is_internal(m, home, functor);
        if fits(module, home) && fits(name, functor.name) && !is_hidden && is_listed(m, id) {
            let indicator = m.indicator(functor)?;
            found.push(m.compound(Atom::COLON, &[Term::atom(home), indicator])?);
        }
    }
    let list = m.list(&found)?;
    Ok(m.unify(indicators, list))
}

/// The loader leaves goals for start-up as predicates of the program's modules.
fn is_internal(m: &Machine, module: Atom, functor: Functor) -> bool {
    let name = m.name(functor.name);
    name.starts_with("$goal_")
        || name.starts_with(crate::tabling::HELPER_PREFIX)
        || (module == Atom::SYSTEM && name.starts_with('$'))
}

/// An import from the library is not the program's own: a build makes those that a run may never reach.
fn is_listed(m: &mut Machine, id: PredicateId) -> bool {
    let (module, functor) = m.database.key(id);
    match m.database.get(id).kind {
        Kind::Undefined => false,
        Kind::Import(_) => {
            m.find_definition(module, functor).is_some_and(|target| !m.syntax.is_library(m.database.key(target).0))
        }
        _ => true,
    }
}

/// `'$check_indicator'(?Name, ?Arity, +Indicator)`: the parts could be those of an indicator. ISO 8.8.2.3.
fn check_indicator(_: &mut Machine, [name, arity, indicator]: [Term; 3]) -> Outcome {
    match (name.view(), arity.view()) {
        (View::Var(_) | View::Atom(_), View::Int(..0)) => Err(Error::domain("not_less_than_zero", arity)),
        (View::Var(_) | View::Atom(_), View::Var(_) | View::Int(_) | View::Big(_)) => Ok(true),
        _ => Err(Error::type_error("predicate_indicator", indicator)),
    }
}

fn definition(m: &mut Machine, module: Term, head: Term) -> Result<Option<PredicateId>> {
    let module = module.expect_atom()?;
    Ok(head.functor().and_then(|functor| m.find_definition(module, functor)))
}

/// `'$definition_module'(+Module, +Head, -Home)`: `Module` sees the definition in `Home`, without autoloading.
fn definition_module(m: &mut Machine, [module, head, home]: [Term; 3]) -> Outcome {
    Ok(definition(m, module, head)?.is_some_and(|id| m.unify(home, Term::atom(m.database.key(id).0))))
}

/// `'$meta_declaration'(+Module, +Head, -Declaration)`: what `Module` has declared, perhaps before any clause.
fn meta_declaration(m: &mut Machine, [module, head, declaration]: [Term; 3]) -> Outcome {
    let (module, functor) = (module.expect_atom()?, head.functor());
    let id = functor.and_then(|functor| m.database.find(module, functor));
    Ok(id.map(|id| meta_term(m, id)).transpose()?.flatten().is_some_and(|found| m.unify(declaration, found)))
}

fn meta_term(m: &mut Machine, id: PredicateId) -> Result<Option<Term>> {
    let predicate = m.database.get(id);
    let specifiers = predicate.meta_specification.iter().flatten().map(|&constant| Term::constant(constant));
    let (name, specifiers) = (predicate.functor.name, specifiers.collect::<Vec<_>>());
    (!specifiers.is_empty()).then(|| m.compound(name, &specifiers)).transpose()
}

/// `'$predicate_property'(+Home, +Head, +Property)`: one of the properties that the predicate table holds.
fn predicate_property(m: &mut Machine, [module, head, property]: [Term; 3]) -> Outcome {
    let (Some(id), Some(asked)) = (definition(m, module, head)?, property.functor()) else { return Ok(false) };
    let predicate = m.database.get(id);
    let (kind, attributes, functor) = (predicate.kind, predicate.attributes, predicate.functor);
    let has_clauses = matches!(kind, Kind::Static | Kind::Dynamic);
    let is_system = predicate.module == Atom::SYSTEM;
    let is_open = has_clauses && (!is_system || kind == Kind::Dynamic);
    let value = match (m.atoms.name(asked.name), asked.arity) {
        ("defined" | "visible", 0) => return Ok(true),
        ("interpreted", 0) => return Ok(is_open),
        ("foreign", 0) => return Ok(!has_clauses),
        ("built_in" | "system", 0) => return Ok(is_system),
        ("dynamic", 0) => return Ok(kind == Kind::Dynamic),
        ("static", 0) => return Ok(kind != Kind::Dynamic),
        ("multifile", 0) => return Ok(attributes.multifile),
        ("discontiguous", 0) => return Ok(attributes.discontiguous),
        ("public", 0) => return Ok(attributes.public),
        ("transparent", 0) => return Ok(attributes.transparent || predicate.meta != 0),
        ("iso", 0) => return Ok(is_iso_builtin(m.atoms.name(functor.name), functor.arity)),
        ("number_of_clauses", 1) if is_open => Some(Term::count(predicate.clause_count())),
        ("number_of_rules", 1) if is_open => Some(Term::count(predicate.rule_count())),
        ("file", 1) => predicate.place().map(|place| Term::atom(place.file)),
        ("line_count", 1) => predicate.place().map(|place| Term::count(place.line as usize)),
        ("meta_predicate", 1) => meta_term(m, id)?,
        _ => None,
    };
    Ok(value.zip(property.as_compound()).is_some_and(|(value, property)| m.unify(property.arg(0), value)))
}
