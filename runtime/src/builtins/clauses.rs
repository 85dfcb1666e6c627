//! Adding, finding and erasing clauses.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use crate::database::search::Purpose;
use crate::database::{Addition, ClauseParts, ClauseRef, Kind, is_iso_builtin};
use crate::engine::{Control, Next};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    contextual "assert" => assertz,
    contextual "assertz" => assertz,
    contextual "asserta" => asserta,
    contextual "assert" => assertz_named,
    contextual "assertz" => assertz_named,
    contextual "asserta" => asserta_named,
    contextual "retractall" => retractall,
    "erase" => erase,
    "$clause_of" => clause_of,
    "$clause_place" => clause_place,
    "$clause_references" => clause_references,
}

pub(crate) static CONTROLS: &[Control] = &[
    Control { name: "retract", arity: 1, run: retract },
    Control { name: "clause", arity: 2, run: clause },
    Control { name: "$clause", arity: 3, run: identify_clause },
];

/// `assertz(:Clause)`, `assert(:Clause)`: adds a clause at the end of a dynamic predicate. ISO 8.9.2.
fn assertz(m: &mut Machine, [clause]: [Term; 1]) -> Outcome {
    m.add_clause(m.context, clause, Addition::Last).map(|_| true)
}

/// `asserta(:Clause)`: adds a clause at the start of a dynamic predicate. ISO 8.9.1.
fn asserta(m: &mut Machine, [clause]: [Term; 1]) -> Outcome {
    m.add_clause(m.context, clause, Addition::First).map(|_| true)
}

/// `assertz(:Clause, -Reference)`, `assert(:Clause, -Reference)`: as `assertz/1`, and names the clause.
fn assertz_named(m: &mut Machine, args: [Term; 2]) -> Outcome {
    add_named(m, args, Addition::Last)
}

/// `asserta(:Clause, -Reference)`: as `asserta/1`, and names the clause.
fn asserta_named(m: &mut Machine, args: [Term; 2]) -> Outcome {
    add_named(m, args, Addition::First)
}

fn add_named(m: &mut Machine, [clause, reference]: [Term; 2], how: Addition) -> Outcome {
    if !reference.is_var() {
        return Err(Error::uninstantiation(reference));
    }
    let added = m.add_clause(m.context, clause, how)?.to_term(m);
    Ok(m.unify(reference, added))
}

/// `retractall(:Head)`: erases every clause whose head unifies with `Head`. An unknown predicate becomes
/// dynamic. ISO 8.9.5.
fn retractall(m: &mut Machine, [head]: [Term; 1]) -> Outcome {
    let (module, head, functor) = head.expect_head(m.context)?;
    let mut id = m.predicate(module, functor);
    if m.database.get(id).kind != Kind::Dynamic {
        id = m.dynamic_target(id)?;
    }
    m.erase_matching(id, head, functor).map(|()| true)
}

/// `retract(:Clause)`: erases a clause that unifies with `Clause`, and another on backtracking. ISO 8.9.3.
fn retract(m: &mut Machine) -> Result<Next> {
    let parts = m.split_clause(m.context, m.regs.x[0])?;
    let id = match m.database.find(parts.module, parts.functor) {
        Some(id) if m.database.get(id).kind == Kind::Dynamic => id,
        entry => match retraction_target(m, entry, parts)? {
            Some(id) => id,
            None => return Ok(Next::Fail),
        },
    };
    let body = m.body_pattern(parts)?;
    m.search_head(id, parts.head, Purpose::Retract, &[body])
}

/// A module retracts from what it defines or imports, and not from what it inherits.
#[cold]
fn retraction_target(m: &mut Machine, entry: Option<PredicateId>, parts: ClauseParts) -> Result<Option<PredicateId>> {
    let ClauseParts { module, functor, .. } = parts;
    let is_own = entry.is_some_and(|id| m.database.get(id).kind != Kind::Undefined);
    if !is_own && !is_iso_builtin(m.name(functor.name), functor.arity) {
        return Ok(None);
    }
    match m.find_definition(module, functor) {
        Some(id) if m.database.get(id).kind != Kind::Dynamic => Err(m.refuse_change(id)),
        found => Ok(found),
    }
}

/// `clause(:Head, ?Body)`: the predicate has the clause `Head :- Body`. ISO 8.8.1.
fn clause(m: &mut Machine) -> Result<Next> {
    let (module, head, functor) = m.regs.x[0].expect_head(m.context)?;
    let body = m.regs.x[1].deref();
    let id = m.find_definition(module, functor);
    if let Some(id) = id {
        expect_readable(m, id, functor)?;
    }
    if m.flags.iso && !body.is_var() && body.functor().is_none() {
        return Err(Error::type_error("callable", body));
    }
    id.map_or(Ok(Next::Fail), |id| m.search_head(id, head, Purpose::Inspect, &[body]))
}

#[inline]
fn expect_readable(m: &mut Machine, id: PredicateId, functor: Functor) -> Result<()> {
    let predicate = m.database.get(id);
    let (kind, module, public) = (predicate.kind, predicate.module, predicate.attributes.public);
    match kind {
        Kind::Dynamic => Ok(()),
        Kind::Static if public || (module != Atom::SYSTEM && !m.flags.protect_static_code) => Ok(()),
        _ => Err(Error::permission("access", "private_procedure", m.qualified_indicator(module, functor))),
    }
}

/// `'$clause'(+Module:Head, ?Body, -Reference)`: as `clause/2`, whether or not the predicate is private.
fn identify_clause(m: &mut Machine) -> Result<Next> {
    let (module, head, functor) = m.regs.x[0].expect_head(m.context)?;
    let Some(id) = m.find_definition(module, functor) else { return Ok(Next::Fail) };
    m.search_head(id, head, Purpose::Identify, &[m.regs.x[1], m.regs.x[2]])
}

/// `erase(+Reference)`: erases a clause or a record. Fails if it has been erased.
fn erase(m: &mut Machine, [reference]: [Term; 1]) -> Outcome {
    let clause = ClauseRef::from_term(m, reference)?;
    if m.database.get(clause.predicate).kind != Kind::Dynamic && m.clause_place(clause).is_some() {
        return Err(m.refuse_change(clause.predicate));
    }
    Ok(m.erase(clause))
}

/// `'$clause_of'(+Reference, -Module, -Head, -Body)`: fails if the clause has been erased.
fn clause_of(m: &mut Machine, [reference, module, head, body]: [Term; 4]) -> Outcome {
    let clause = ClauseRef::from_term(m, reference)?;
    let Some(found) = m.clause_terms(clause)? else { return Ok(false) };
    Ok(m.unify(module, Term::atom(m.database.key(clause.predicate).0))
        && m.unify(head, found.0)
        && m.unify(body, found.1))
}

/// `'$clause_place'(+Reference, -File, -Line)`: fails if the clause was not read from a file.
fn clause_place(m: &mut Machine, [reference, file, line]: [Term; 3]) -> Outcome {
    let clause = ClauseRef::from_term(m, reference)?;
    let Some(place) = m.clause_place(clause).flatten() else { return Ok(false) };
    Ok(m.unify(file, Term::atom(place.file)) && m.unify(line, Term::count(place.line as usize)))
}

/// `'$clause_references'(+Module:Head, -References)`: all the clauses of a predicate, in order.
fn clause_references(m: &mut Machine, [head, references]: [Term; 2]) -> Outcome {
    let (module, _, functor) = head.expect_head(Atom::USER)?;
    let clauses = m.find_definition(module, functor).map(|id| m.clause_refs(id)).unwrap_or_default();
    let list = m.list_of_constants(clauses, Term::NIL, |m, clause| clause.to_term(m))?;
    Ok(m.unify(references, list))
}
