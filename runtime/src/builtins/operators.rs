//! Operators and character conversion. ISO 8.14.3 to 8.14.6.
//!
//! An unqualified operator belongs to the module that is being loaded, and otherwise to `user`.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::{MAX_PRIORITY, Notation, Operator, OperatorError, Operators, Specifier};

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "op" => op,
    "$operators" => operators,
    "char_conversion" => char_conversion,
    "$char_conversions" => char_conversions,
}

fn priority(term: Term) -> Result<u16> {
    let priority = u16::try_from(term.expect_integer()?).ok().filter(|&priority| priority <= MAX_PRIORITY);
    priority.ok_or_else(|| Error::domain("operator_priority", term))
}

fn specifier(m: &Machine, term: Term) -> Result<Specifier> {
    Specifier::from_name(m.name(term.expect_atom()?)).ok_or_else(|| Error::domain("operator_specifier", term))
}

/// Takes one `Module:` off a name.
fn qualified(term: Term, default: Atom) -> (Atom, Term) {
    let parts = term.as_struct(Atom::COLON).and_then(|[module, name]| Some((module.as_atom()?, name)));
    parts.unwrap_or((default, term))
}

/// `op(+Priority, +Specifier, :Names)`: declares an atom, or each of a list, as an operator. Priority 0 removes
/// it. ISO 8.14.3.
fn op(m: &mut Machine, [level, kind, names]: [Term; 3]) -> Outcome {
    let (module, names) = qualified(names, m.syntax.source_module);
    let (module, names) = qualified(names, module);
    if [level, kind, names].into_iter().any(Term::is_var) {
        return Err(Error::instantiation());
    }
    let names = if names.as_atom().is_some() && !names.is_nil() { vec![names] } else { names.expect_list()? };
    let operator = Operator { priority: priority(level)?, specifier: specifier(m, kind)? };
    let names = names.into_iter().map(Term::expect_atom).collect::<Result<Vec<_>>>()?;
    let notation = if m.syntax.is_library(module) { Notation::Swi } else { m.syntax.notation() };
    for &name in &names {
        Operators(&m.syntax.layers(module)).check(name, operator, notation).map_err(|refusal| {
            let action = if refusal == OperatorError::Modify { "modify" } else { "create" };
            Error::permission(action, "operator", Term::atom(name))
        })?;
    }
    names.into_iter().for_each(|name| m.syntax_mut().set_operator(module, name, operator));
    Ok(true)
}

/// `'$operators'(?Priority, ?Specifier, :Name, -Bare, -Operators)`: the `op(Priority, Specifier, Bare)` terms
/// that match, where `Bare` is `Name` without its module.
fn operators(m: &mut Machine, [level, kind, name, bare, found]: [Term; 5]) -> Outcome {
    let (module, name) = qualified(name, m.syntax.source_module);
    let matching = matching_operators(m, module, [level, kind, name])
        .map_err(|error| error.blaming(Functor::new(m.intern("current_op"), 3)))?;
    let terms = matching.into_iter().map(|(name, operator)| {
        let kind = m.atom(operator.specifier.name());
        m.structure("op", &[Term::count(operator.priority.into()), kind, Term::atom(name)])
    });
    let terms = terms.collect::<Result<Vec<_>>>()?;
    let list = m.list(&terms)?;
    Ok(m.unify(bare, name) && m.unify(found, list))
}

fn matching_operators(m: &Machine, module: Atom, [level, kind, name]: [Term; 3]) -> Result<Vec<(Atom, Operator)>> {
    let bound = |term: Term| (!term.is_var()).then_some(term);
    let strictly = |domain, term: Term| move |error| if m.flags.iso { Error::domain(domain, term) } else { error };
    let level = bound(level).map(priority).transpose().map_err(strictly("operator_priority", level))?;
    let kind = bound(kind).map(|kind| specifier(m, kind)).transpose().map_err(strictly("operator_specifier", kind))?;
    let layers = m.syntax.layers(module);
    let mut all = match bound(name).map(Term::expect_atom).transpose()? {
        Some(name) => Operators(&layers).named(name).map(|operator| (name, operator)).collect(),
        None => Operators(&layers).all(),
    };
    all.retain(|(_, op)| {
        level.is_none_or(|level| level == op.priority) && kind.is_none_or(|kind| kind == op.specifier)
    });
    Ok(all)
}

fn character(m: &Machine, term: Term) -> Result<char> {
    let by_code = term.as_small().filter(|_| !m.flags.iso).and_then(|code| char::from_u32(code.try_into().ok()?));
    let by_name = term.as_atom().and_then(|atom| m.name(atom).parse().ok());
    by_name.or(by_code).ok_or_else(|| Error::expected("character", term))
}

/// `char_conversion(+From, +To)`: while the flag `char_conversion` is on, an unquoted `From` reads as `To`.
/// ISO 8.14.5.
fn char_conversion(m: &mut Machine, [from, to]: [Term; 2]) -> Outcome {
    if from.is_var() || to.is_var() {
        return Err(Error::instantiation());
    }
    let (from, to) = character(m, from)
        .and_then(|from| Ok((from, character(m, to)?)))
        .map_err(|error| if m.flags.iso { Error::representation("character") } else { error })?;
    m.syntax_mut().conversion.set(from, to);
    Ok(true)
}

/// `'$char_conversions'(?From, ?To, -Pairs)`: the `From-To` pairs that match. Of the characters that stand for
/// themselves, it lists those that are given and the first 256.
fn char_conversions(m: &mut Machine, [from, to, found]: [Term; 3]) -> Outcome {
    let culprit = Functor::new(m.intern("current_char_conversion"), 2);
    let given = |term: Term| (!term.is_var()).then(|| character(m, term).map_err(|e| e.blaming(culprit))).transpose();
    let (from, to, table) = (given(from)?, given(to)?, &m.syntax.conversion);
    let mut sources: Vec<char> = match from {
        Some(from) => vec![from],
        None => ('\0'..='\u{FF}').chain(table.iter().map(|(from, _)| from)).chain(to).collect(),
    };
    sources.sort_unstable();
    sources.dedup();
    let pairs = sources.into_iter().map(|from| [from, table.get(from)]);
    let pairs: Vec<_> = pairs.filter(|&[_, result]| to.is_none_or(|to| to == result)).collect();
    let terms = pairs.into_iter().map(|pair| {
        let pair = pair.map(|c| m.atom(c.encode_utf8(&mut [0; 4])));
        m.compound(Atom::MINUS, &pair)
    });
    let terms = terms.collect::<Result<Vec<_>>>()?;
    let list = m.list(&terms)?;
    Ok(m.unify(found, list))
}
