//! The primitives under `library(parallel)`.

use prolift_frontend::atom::Atom;

use crate::engine::{Control, Next};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::parallel::{Lending, Verdict};
use crate::term::Term;

builtins! {
    "$may_fork" => may_fork, "$end_offer" => end_offer, "$claim" => claim, "$reply" => reply,
    "$withdraw" => withdraw, "$withdraw" => withdraw_task,
    "$past_first_answer" => past_first_answer, "$independent" => independent, "$parallel_counts" => parallel_counts,
}

pub(crate) const CONTROLS: &[Control] = &[Control { name: "$offer", arity: 3, run: offer }];

fn lending(m: &Machine) -> Result<&'static Lending> {
    m.parallel.lending.ok_or_else(|| Error::resource("threads"))
}

/// `'$may_fork'`: a worker may come to take a goal that is offered now.
fn may_fork(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.parallel.lending.is_some_and(|lending| (lending.may_fork)(m)))
}

/// `'$offer'(:Left, :Right, -Task)`: lets a worker take `Right` while `Left` runs. The newest choice point must
/// lead to `'$withdraw'`. The goals may be more general than those that will run.
fn offer(m: &mut Machine) -> Result<Next> {
    (lending(m)?.offer)(m, m.regs.x[0], m.regs.x[1], m.regs.x[2]).map(Next::after)
}

/// `'$end_offer'(+Task, -IsLent)`: follows an answer of the left goal, and tells whether a worker has the right one.
fn end_offer(m: &mut Machine, [task, is_lent]: [Term; 2]) -> Outcome {
    let found = if (lending(m)?.end_offer)(m, m.task(task)?)? { Atom::TRUE } else { Atom::FALSE };
    Ok(m.unify(is_lent, Term::atom(found)))
}

/// `'$claim'(+Task, :Right, -Variables)`: lists the variables of `Right` as a worker's answer will. If the worker's
/// goal is not that, it stops the worker.
fn claim(m: &mut Machine, [task, right, variables]: [Term; 3]) -> Outcome {
    let found = (lending(m)?.claim)(m, m.task(task)?, right)?;
    Ok(m.unify(variables, found.unwrap_or(Term::NIL)))
}

/// `'$reply'(+Task, -Reply)`: `here`, `waiting`, `only(Values)` or `first(Values)`. It fails if the right goal has.
fn reply(m: &mut Machine, [task, reply]: [Term; 2]) -> Outcome {
    let found = match (lending(m)?.collect_reply)(m, m.task(task)?)? {
        Verdict::Here => m.atom("here"),
        Verdict::Waiting => m.atom("waiting"),
        Verdict::Fails => return Ok(false),
        Verdict::Answer { values, is_last } => m.structure(if is_last { "only" } else { "first" }, &[values])?,
    };
    Ok(m.unify(reply, found))
}

/// `'$withdraw'`: stops any worker on the task whose left goal has just failed.
fn withdraw(m: &mut Machine, []: [Term; 0]) -> Outcome {
    m.parallel.unwind(m.regs.b);
    Ok(true)
}

/// `'$withdraw'(+Task)`: stops any worker on `Task`.
fn withdraw_task(m: &mut Machine, [task]: [Term; 1]) -> Outcome {
    let task = m.task(task)?;
    m.parallel.withdraw(task);
    Ok(true)
}

/// `'$past_first_answer'(+Task)`: fails the first time, and succeeds after that.
fn past_first_answer(m: &mut Machine, [task]: [Term; 1]) -> Outcome {
    Ok(m.task(task)?.is_past_first_answer())
}

/// `'$independent'(@Left, @Right)`: the terms share no variable, and `Right` has none with attributes.
fn independent(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    Ok(m.are_independent(left, right))
}

/// `'$parallel_counts'(-Lent, -Used)`: how many goals this machine has lent, and how many replies it has used.
fn parallel_counts(m: &mut Machine, [lent, used]: [Term; 2]) -> Outcome {
    let counts = m.parallel.counts.map(Term::count);
    Ok(m.unify(lent, counts[0]) && m.unify(used, counts[1]))
}
