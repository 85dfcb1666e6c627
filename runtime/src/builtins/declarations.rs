//! Declaring and abolishing predicates. These need no Prolog code, so `std-prolog/system` can use them.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{Constant, PredicateId};

use crate::database::{Attributes, Kind, MAX_PREDICATE_ARITY, is_iso_builtin};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::cell::MAX_ARITY;
use crate::term::{Term, View};

builtins! {
    contextual "dynamic" => dynamic,
    contextual "dynamic" => dynamic_with_options,
    contextual "thread_local" => dynamic,
    contextual "discontiguous" => discontiguous,
    contextual "multifile" => multifile,
    contextual "public" => public,
    contextual "module_transparent" => module_transparent,
    contextual "meta_predicate" => meta_predicate,
    contextual "volatile" => check_indicators,
    contextual "det" => check_indicators,
    contextual "non_terminal" => check_indicators,
    contextual "noprofile" => check_indicators,
    contextual "compile_predicates" => compile_predicates,
    contextual "abolish" => abolish,
    contextual "abolish" => abolish_by_parts,
}

/// Visits the items of a declaration, which lists, commas, modules and `as` may hold together.
fn each_item(m: &mut Machine, items: Term, mut visit: impl FnMut(&mut Machine, Atom, Term) -> Result<()>) -> Outcome {
    if !m.is_acyclic(items) {
        return Err(Error::representation("cyclic_term"));
    }
    let mut pending = vec![(m.context, items)];
    while let Some((module, item)) = pending.pop() {
        let (module, item) = item.expect_qualified(module)?;
        if let Some([first, rest]) = item.as_struct(Atom::COMMA).or_else(|| item.as_struct(Atom::CONS)) {
            pending.extend([(module, rest), (module, first)]);
        } else if let Some([inner, _]) = item.as_struct(Atom::AS) {
            pending.push((module, inner));
        } else if !item.is_nil() {
            visit(m, module, item)?;
        }
    }
    Ok(true)
}

fn each_predicate(m: &mut Machine, items: Term, visit: impl Fn(&mut Machine, PredicateId) -> Result<()>) -> Outcome {
    each_item(m, items, |m, module, item| {
        let id = indicated(m, module, item)?;
        visit(m, id)
    })
}

/// The entry for `Name/Arity` or `Name//Arity`.
pub(super) fn indicated(m: &mut Machine, module: Atom, indicator: Term) -> Result<PredicateId> {
    let (module, indicator) = indicator.expect_qualified(module)?;
    match (indicator.as_struct(Atom::SLASH), indicator.as_struct(Atom::DOUBLE_SLASH)) {
        (Some([name, arity]), _) => named(m, module, name, arity, 0),
        (_, Some([name, arity])) => named(m, module, name, arity, 2),
        _ => Err(Error::expected("predicate_indicator", indicator)),
    }
}

fn named(m: &mut Machine, module: Atom, name: Term, arity: Term, extra: i64) -> Result<PredicateId> {
    let (module, name) = name.expect_qualified(module)?;
    if name.is_var() {
        return Err(Error::instantiation());
    }
    let (count, name) = (arity.expect_integer()?, name.expect_atom()?);
    if count < 0 {
        return Err(Error::domain("not_less_than_zero", arity));
    }
    if count > i64::from(MAX_PREDICATE_ARITY) - extra {
        let is_beyond_terms = m.flags.iso && count > i64::from(MAX_ARITY);
        return Err(Error::representation(if is_beyond_terms { "max_arity" } else { "max_procedure_arity" }));
    }
    Ok(m.predicate(module, Functor::new(name, (count + extra) as u32)))
}

/// `dynamic(:Indicators)`, `thread_local(:Indicators)`: the predicates' clauses may change as the program runs.
/// ISO 7.4.2.1. With `as incremental`, a change abolishes the tables that are declared `as incremental`.
fn dynamic(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    declare_dynamic(m, indicators, indicators)
}

/// `dynamic(:Indicators, +Options)`: as `dynamic/1`. Only the option `incremental(true)` has an effect.
fn dynamic_with_options(m: &mut Machine, [indicators, options]: [Term; 2]) -> Outcome {
    options.expect_list()?;
    declare_dynamic(m, indicators, options)
}

/// One mention of `incremental` counts for the whole declaration, since abolishing more tables changes no answer.
fn declare_dynamic(m: &mut Machine, indicators: Term, options: Term) -> Outcome {
    let is_incremental = m.atoms.find("incremental").is_some_and(|name| options.mentions(name));
    each_predicate(m, indicators, |m, id| {
        m.make_dynamic(id)?;
        m.database.get(id).attributes.incremental |= is_incremental;
        Ok(())
    })
}

/// Sets an attribute of predicates, and defines those that are not yet defined.
fn declare(m: &mut Machine, indicators: Term, set: fn(&mut Attributes)) -> Outcome {
    each_predicate(m, indicators, |m, id| {
        if !m.database.get(id).is_defined() {
            m.define(id, Kind::Static)?;
        }
        set(&mut m.database.get(id).attributes);
        Ok(())
    })
}

/// Sets an attribute of predicates that may be defined later.
fn annotate(m: &mut Machine, indicators: Term, set: fn(&mut Attributes)) -> Outcome {
    each_predicate(m, indicators, |m, id| {
        set(&mut m.database.get(id).attributes);
        Ok(())
    })
}

/// `discontiguous(:Indicators)`: the predicates' clauses need not stand together. ISO 7.4.2.3.
fn discontiguous(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    declare(m, indicators, |attributes| attributes.discontiguous = true)
}

/// `multifile(:Indicators)`: the predicates' clauses may come from several files. ISO 7.4.2.2.
fn multifile(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    declare(m, indicators, |attributes| attributes.multifile = true)
}

/// `public(:Indicators)`: `clause/2` may read the predicates even if static code is protected.
fn public(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    annotate(m, indicators, |attributes| attributes.public = true)
}

/// `module_transparent(:Indicators)`: the predicates run their meta-calls in the module that imports them.
fn module_transparent(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    annotate(m, indicators, |attributes| attributes.transparent = true)
}

/// `volatile(:Indicators)`, `det(:Indicators)`, `non_terminal(:Indicators)`, `noprofile(:Indicators)`:
/// these check their argument and have no effect.
fn check_indicators(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    each_predicate(m, indicators, |_, _| Ok(()))
}

/// `compile_predicates(:Indicators)`: makes dynamic predicates static. Large ones become fact tables.
fn compile_predicates(m: &mut Machine, [indicators]: [Term; 1]) -> Outcome {
    each_predicate(m, indicators, Machine::make_static)
}

/// `meta_predicate(:Heads)`: an argument marked with a digit, `:`, `^` or `//` arrives as `Module:Term`.
fn meta_predicate(m: &mut Machine, [heads]: [Term; 1]) -> Outcome {
    each_item(m, heads, |m, module, head| {
        let (module, head, functor) = head.expect_head(module)?;
        let arguments = head.as_compound().into_iter().flat_map(|head| head.args());
        let specification = arguments.map(|argument| specifier(m, argument)).collect::<Result<_>>()?;
        let id = m.predicate(module, functor);
        m.set_meta_specification(id, specification);
        Ok(())
    })
}

fn specifier(m: &Machine, term: Term) -> Result<Constant> {
    const MODES: [&str; 10] = ["+", "-", "?", "*", "@", "++", "--", ":", "^", "//"];
    match term.view() {
        View::Int(count @ 0..=9) => Ok(Constant::Int(count)),
        View::Atom(mode) if MODES.contains(&m.name(mode)) => Ok(Constant::Atom(mode)),
        View::Var(_) => Err(Error::instantiation()),
        _ => Err(Error::domain("meta_argument_specifier", term)),
    }
}

/// `abolish(:Indicator)`: removes a predicate with its clauses and declarations. ISO 8.9.4.
fn abolish(m: &mut Machine, [indicator]: [Term; 1]) -> Outcome {
    let id = indicated(m, m.context, indicator)?;
    remove(m, id)
}

/// `abolish(:Name, +Arity)`: as `abolish/1`.
fn abolish_by_parts(m: &mut Machine, [name, arity]: [Term; 2]) -> Outcome {
    let id = named(m, m.context, name, arity, 0)?;
    remove(m, id)
}

fn remove(m: &mut Machine, id: PredicateId) -> Outcome {
    let (module, functor) = m.database.key(id);
    let is_protected = match m.database.get(id).kind {
        Kind::Dynamic => false,
        Kind::Undefined | Kind::Import(_) => is_iso_builtin(m.name(functor.name), functor.arity),
        _ => m.flags.iso || m.syntax.is_library(module),
    };
    if is_protected {
        return Err(m.refuse_change(id));
    }
    m.undefine(id);
    Ok(true)
}
