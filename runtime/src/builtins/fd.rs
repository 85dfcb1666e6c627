//! The primitives under `library(clpfd)`. Each that changes a domain propagates before it returns.

use crate::error::{Error, Outcome, Result};
use crate::fd::{Bound, Domain, Events, Kind, Solver, Step, Stop, Strategy, require};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "$fd_equal" => equal, "$fd_equal_bounds" => equal_bounds, "$fd_equal_values" => equal_values,
    "$fd_different" => different, "$fd_at_most" => at_most, "$fd_less" => less,
    "$fd_in" => member, "$fd_all_different" => all_different,
    "$fd_post" => post, "$fd_attach" => attach, "$fd_unified" => unified, "$fd_resume" => resume,
    "$fd_assign" => assign, "$fd_remove" => remove, "$fd_select" => select,
    "$fd_bounds" => bounds, "$fd_size" => size, "$fd_domain" => domain, "$fd_normal_domain" => normal_domain,
    "$fd_degree" => degree, "$fd_constraints" => constraints,
}

fn relation(m: &mut Machine, kind: Kind, offset: i64, [left, right, truth]: [Term; 3]) -> Outcome {
    m.solve(|solver| solver.post_relation(kind, [left, right], offset, truth))
}

/// `'$fd_equal'(?Left, ?Right, ?Truth)`: `Truth` is 1 if two expressions are equal, and otherwise 0.
fn equal(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::Equal, 0, args)
}

/// `'$fd_equal_bounds'(?Left, ?Right, ?Truth)`: as `'$fd_equal'/3`, but it narrows only bounds.
fn equal_bounds(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::EqualBounds, 0, args)
}

/// `'$fd_equal_values'(?Left, ?Right, ?Truth)`: as `'$fd_equal'/3`, but it acts on every new hole.
fn equal_values(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::EqualValues, 0, args)
}

/// `'$fd_different'(?Left, ?Right, ?Truth)`: `Truth` says whether two expressions differ.
fn different(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::Different, 0, args)
}

/// `'$fd_at_most'(?Left, ?Right, ?Truth)`: `Truth` says whether `Left` is at most `Right`.
fn at_most(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::AtMost, 0, args)
}

/// `'$fd_less'(?Left, ?Right, ?Truth)`: `Truth` says whether `Left` is less than `Right`.
fn less(m: &mut Machine, args: [Term; 3]) -> Outcome {
    relation(m, Kind::AtMost, 1, args)
}

/// `'$fd_in'(+Terms, +Domain)`: each of a list is in `Domain`.
fn member(m: &mut Machine, [terms, domain]: [Term; 2]) -> Outcome {
    let (terms, domain) = (terms.expect_list()?, Domain::parse(m, domain)?);
    m.solve(|solver| terms.iter().try_for_each(|&term| solver.intersect(term, &domain)))
}

/// `'$fd_all_different'(+Terms)`: no two of a list are equal.
fn all_different(m: &mut Machine, [terms]: [Term; 1]) -> Outcome {
    let terms = terms.expect_list()?;
    m.solve(|solver| solver.post_all_different(&terms))
}

/// `'$fd_post'(+Kind, +Constants, +Terms)`: starts a propagator whose arguments are the two lists.
fn post(m: &mut Machine, [name, constants, terms]: [Term; 3]) -> Outcome {
    let (constants, terms) = (constants.expect_list()?, terms.expect_list()?);
    let malformed = || Error::domain("clpfd_propagator", name);
    let kind = Kind::named(m.name(name.expect_atom()?)).ok_or_else(malformed)?;
    let events = match (kind, constants.len(), terms.len()) {
        (Kind::Member, 1, 2) | (Kind::Element, 0, 2..) | (Kind::Count, 1, 1..) => Events::ANY,
        (Kind::Table, 1, _) | (Kind::Distinct, 0, _) => Events::ANY,
        (Kind::Circuit, 0, _) => Events::FIXED,
        (Kind::Cumulative, 1, _) => Events::BOUNDS,
        _ => return Err(malformed()),
    };
    m.solve(|solver| solver.post(kind, &constants, &terms, events))
}

/// `'$fd_attach'(?Term, +Propagator)`: has the hook called with `run([Propagator])` when the domain of `Term` changes.
fn attach(m: &mut Machine, [term, propagator]: [Term; 2]) -> Outcome {
    m.solve(|solver| Ok(solver.attach_custom(term, propagator)?))
}

/// `'$fd_unified'(+Attribute, ?Value)`: the solver's part in a unification.
fn unified(m: &mut Machine, [attribute, value]: [Term; 2]) -> Outcome {
    m.solve(|solver| solver.unified(attribute, value))
}

/// `'$fd_resume'(+Propagators)`: goes on with the propagation that a safe point interrupted.
fn resume(m: &mut Machine, [waiting]: [Term; 1]) -> Outcome {
    let waiting = waiting.expect_list()?;
    m.solve(|solver| {
        solver.resume(&waiting);
        Ok(())
    })
}

fn expect_bound(value: Term) -> Result<Bound> {
    Bound::of(value).ok_or_else(|| Error::expected("integer", value))
}

/// `'$fd_assign'(?Term, +Value)`: as `Term = Value`, without a call of the hook.
fn assign(m: &mut Machine, [term, value]: [Term; 2]) -> Outcome {
    let value = expect_bound(value)?;
    m.solve(|solver| solver.assign(term, &value))
}

/// `'$fd_remove'(?Term, +Value)`: `Term` is not the integer `Value`.
fn remove(m: &mut Machine, [term, value]: [Term; 2]) -> Outcome {
    let value = expect_bound(value)?;
    m.solve(|solver| solver.remove(term, &value))
}

/// Unifies `answer` with what `query` finds.
#[inline]
fn ask(m: &mut Machine, answer: Term, query: impl FnOnce(&mut Solver) -> Step<Term>) -> Outcome {
    m.solve(|solver| query(solver).and_then(|found| require(solver.m.unify(answer, found))))
}

/// `'$fd_select'(+Strategy, +Terms, -Var)`: the variable of a list to label next. It fails if there is none.
fn select(m: &mut Machine, [strategy, terms, var]: [Term; 3]) -> Outcome {
    let strategy =
        Strategy::named(m.name(strategy.expect_atom()?)).ok_or_else(|| Error::domain("labeling_option", strategy))?;
    ask(m, var, |solver| solver.select(strategy, terms)?.ok_or(Stop::Fail))
}

/// `'$fd_bounds'(?Term, -Min, -Max)`: the bounds of the domain of `Term`, which may be `inf` and `sup`.
fn bounds(m: &mut Machine, [term, min, max]: [Term; 3]) -> Outcome {
    ask(m, max, |solver| {
        let bounds = solver.bounds(term)?;
        let low = bounds.low.term(solver.m)?;
        require(solver.m.unify(min, low))?;
        Ok(bounds.high.term(solver.m)?)
    })
}

/// `'$fd_size'(?Term, -Size)`: how many values `Term` may take, or `sup`.
fn size(m: &mut Machine, [term, size]: [Term; 2]) -> Outcome {
    ask(m, size, |solver| Ok(solver.size(term)?.term(solver.m)?))
}

/// `'$fd_domain'(?Term, -Domain)`: the values that `Term` may take.
fn domain(m: &mut Machine, [term, domain]: [Term; 2]) -> Outcome {
    ask(m, domain, |solver| Ok(solver.domain(term)?.term(solver.m)?))
}

/// `'$fd_normal_domain'(+Domain, -Normal)`: `Domain` as `'$fd_domain'/2` would write it. An empty one is `1..0`.
fn normal_domain(m: &mut Machine, [domain, normal]: [Term; 2]) -> Outcome {
    let written = Domain::parse(m, domain)?.term(m)?;
    Ok(m.unify(normal, written))
}

/// `'$fd_degree'(?Term, -Degree)`: how many constraints are in force on `Term`.
fn degree(m: &mut Machine, [term, degree]: [Term; 2]) -> Outcome {
    ask(m, degree, |solver| Ok(Term::count(solver.degree(term))))
}

/// `'$fd_constraints'(?Term, -Constraints)`: describes the constraints that are in force on `Term`.
fn constraints(m: &mut Machine, [term, list]: [Term; 2]) -> Outcome {
    ask(m, list, |solver| {
        let found = solver.constraints(term)?;
        Ok(solver.m.list(&found)?)
    })
}
