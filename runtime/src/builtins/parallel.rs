//! The primitives under `library(parallel)`.

use crate::error::Outcome;
use crate::machine::Machine;
use crate::parallel::Claim;
use crate::term::Term;

builtins! {
    "$offer" => offer, "$claim" => claim, "$withdraw" => withdraw, "$past_first_answer" => past_first_answer,
    "$independent" => independent, "$parallel_counts" => parallel_counts,
}

/// `'$offer'(:Left, :Right, -Task)`: lets a worker take `Right` while `Left` runs.
fn offer(m: &mut Machine, [left, right, task]: [Term; 3]) -> Outcome {
    let made = m.offer(left, right)?;
    Ok(m.unify(task, made))
}

/// `'$claim'(+Task, -Outcome)`: `here`, `waiting`, `only(Variables, Values)` or `first(Variables, Values)`.
/// It fails if the right goal has.
fn claim(m: &mut Machine, [task, outcome]: [Term; 2]) -> Outcome {
    let found = match m.claim(m.task(task)?)? {
        Claim::Here => m.atom("here"),
        Claim::Waiting => m.atom("waiting"),
        Claim::Fails => return Ok(false),
        Claim::Answer { variables, values, is_last } => {
            m.structure(if is_last { "only" } else { "first" }, &[variables, values])?
        }
    };
    Ok(m.unify(outcome, found))
}

/// `'$withdraw'(+Task)`: stops any worker on `Task`.
fn withdraw(m: &mut Machine, [task]: [Term; 1]) -> Outcome {
    m.withdraw(m.task(task)?);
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
