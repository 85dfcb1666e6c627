//! Tasks that share a resource. The propagator's arguments are `Limit` and then `Start, Duration, Use` for each.
//!
//! A task certainly runs from its latest start to its earliest end. Those stretches add up to a profile, and each
//! task is moved off the parts of it that leave too little for it.

use super::bound::{Bound, Span};
use super::solver::{Propagator, Solver, Verdict};
use super::{Step, require};
use crate::error::Result;
use crate::term::Term;

/// A task at its least demanding.
struct Task {
    start: Term,
    starts: Span,
    duration: Bound,
    demand: Bound,
}

impl Task {
    fn earliest_end(&self) -> Bound {
        &self.starts.low + &self.duration
    }

    fn covers(&self, load: &Load) -> bool {
        self.starts.high <= load.from && load.until <= self.earliest_end()
    }
}

/// A stretch of time, without its last moment, in which `used` is certainly taken.
struct Load {
    from: Bound,
    until: Bound,
    used: Bound,
}

fn profile(tasks: &[Task]) -> Vec<Load> {
    let mut changes = Vec::new();
    for task in tasks.iter().filter(|task| task.starts.high < task.earliest_end()) {
        changes.extend([(task.starts.high.clone(), task.demand.clone()), (task.earliest_end(), -&task.demand)]);
    }
    changes.sort_unstable();
    let (mut loads, mut used) = (Vec::new(), Bound::ZERO);
    for pair in changes.windows(2) {
        used = &used + &pair[0].1;
        if pair[0].0 < pair[1].0 && used.sign() > 0 {
            loads.push(Load { from: pair[0].0.clone(), until: pair[1].0.clone(), used: used.clone() });
        }
    }
    loads
}

impl Solver<'_> {
    fn task(&self, propagator: Propagator, first: usize) -> Result<Task> {
        let least = |index| self.bounds(propagator.arg(index)).map(|bounds| bounds.low.max(Bound::ZERO));
        let start = propagator.arg(first);
        Ok(Task { start, starts: self.bounds(start)?, duration: least(first + 1)?, demand: least(first + 2)? })
    }

    pub(super) fn run_cumulative(&mut self, propagator: Propagator) -> Step<Verdict> {
        let limit = self.bounds(propagator.arg(0))?.high;
        let is_fixed = !propagator.args_from(0).any(Term::is_var);
        let firsts = (0..(propagator.arity() - 1) / 3).map(|index| 1 + 3 * index);
        let mut tasks = firsts.map(|first| self.task(propagator, first)).collect::<Result<Vec<_>>>()?;
        tasks.retain(|task| task.duration.sign() > 0 && task.demand.sign() > 0);
        let loads = profile(&tasks);
        require(
            loads.iter().map(|load| &load.used).chain(tasks.iter().map(|task| &task.demand)).all(|used| used <= &limit),
        )?;
        for task in tasks.iter().filter(|task| task.starts.value().is_none()) {
            let room = &limit - &task.demand;
            let blocked = || loads.iter().filter(|load| load.used > room && !task.covers(load));
            let overlaps = |start: &Bound, load: &Load| start < &load.until && (start + &task.duration) > load.from;
            let mut starts = task.starts.clone();
            for load in blocked() {
                if overlaps(&starts.low, load) {
                    starts.low = load.until.clone();
                }
            }
            for load in blocked().rev() {
                if overlaps(&starts.high, load) {
                    starts.high = &load.from - &task.duration;
                }
            }
            self.restrict(task.start, &starts)?;
        }
        Ok(if is_fixed { Verdict::Entailed } else { Verdict::Unsettled })
    }
}
