//! AND-parallelism for `A & B`: while a machine runs `A`, a worker may find the first answer of `B`.
//!
//! A worker is a machine of its own, made from the executable's image, and gets a copy of the goal. It gives the
//! goal up as soon as that has an effect, reads state that it does not share, or throws. The goal then runs where
//! it would have without a worker.
//!
//! Invariant: a worker's answer is used only if `B`, the flags and the program are as they were when it was sent,
//! so `A & B` does what `A, B` does.

#![forbid(unsafe_code)]

mod parcel;
mod pool;
pub mod purity;

use std::sync::Arc;
use std::time::{Duration, Instant};

use prolift_frontend::atom::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

use self::parcel::Parcel;
use self::pool::{Indicator, Loan, Order, Pool, Reply};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Compound, Term};

/// The global variable that holds the newest task, and the name of tasks: `$task(Left, Right, Older, Mark)`.
const TASK: &str = "$task";
const LEFT: usize = 0;
const RIGHT: usize = 1;
const OLDER: usize = 2;
const MARK: usize = 3;

/// Marks. One from `FIRST_LOAN` up is the number of a loan.
const FRESH: usize = 0;
const KEPT: usize = 1;
const REPLAYED: usize = 2;
const FIRST_LOAN: usize = 3;

/// About what it costs to wake a thread.
const HANDOVER: Duration = Duration::from_micros(50);
/// How many loans in a row may be wasted before lending pauses, and for how many times the cost of the last.
const TOLERATED_WASTE: u32 = 32;
const PAUSE_FACTOR: u32 = 16;

#[derive(Default)]
pub struct Parallel {
    pub(crate) is_worker: bool,
    /// Whether this worker has called a dynamic predicate.
    pub(crate) has_read_dynamic: bool,
    task_name: Option<Atom>,
    /// Made on first use. It holds nothing if there can be no workers.
    pool: Option<Option<Arc<Pool>>>,
    loans: FxHashMap<usize, Loan>,
    /// The predicates that differ from the image, as far as `Database::changed` has been copied.
    changed: Arc<[Indicator]>,
    wasted: u32,
    paused_until: Option<Instant>,
    /// How many goals have been lent, and how many answers or failures from workers were used.
    pub(crate) counts: [usize; 2],
}

impl Drop for Parallel {
    fn drop(&mut self) {
        self.pool.iter().flatten().filter(|_| !self.is_worker).for_each(|pool| pool.close());
    }
}

impl Parallel {
    fn note_cost(&mut self, cost: Duration, gain: Duration) {
        self.wasted = if gain > cost { 0 } else { self.wasted.saturating_add(1) };
        self.paused_until = (self.wasted > TOLERATED_WASTE).then(|| Instant::now() + cost * PAUSE_FACTOR);
    }
}

/// What has become of a task's right goal.
pub enum Claim {
    /// It is to run on this machine.
    Here,
    Waiting,
    Fails,
    /// Its variables, and their values in its first answer.
    Answer {
        variables: Term,
        values: Term,
        is_last: bool,
    },
}

/// One `A & B` whose `A` has started.
#[derive(Clone, Copy)]
pub struct Task(Compound);

impl Task {
    fn mark(self) -> usize {
        self.0.arg(MARK).as_small().map_or(KEPT, |mark| mark as usize)
    }

    /// Backtracking leaves the mark in place.
    fn set_mark(self, mark: usize) {
        self.0.place(MARK).write(Term::count(mark));
    }

    /// Whether the right goal, run again here, is past the answer that a worker gave.
    pub fn is_past_first_answer(self) -> bool {
        let is_past = self.mark() == REPLAYED;
        self.set_mark(REPLAYED);
        is_past
    }
}

impl Machine {
    fn task_name(&mut self) -> Atom {
        let name = self.parallel.task_name.unwrap_or_else(|| self.intern(TASK));
        *self.parallel.task_name.insert(name)
    }

    pub fn task(&self, term: Term) -> Result<Task> {
        let is_task = |task: &Compound| {
            Some(task.name()) == self.parallel.task_name
                && task.arity() == MARK + 1
                && self.memory.is_on_heap(task.place(MARK))
        };
        term.as_compound().filter(is_task).map(Task).ok_or_else(|| Error::expected("parallel_task", term))
    }

    /// Notes that `right` waits for `left`. If a core is free, the oldest waiting goal is lent, as it is likely
    /// to be the largest.
    pub fn offer(&mut self, left: Term, right: Term) -> Result<Term> {
        let name = self.task_name();
        let older = self.global(name).unwrap_or(Term::NIL);
        let task = self.compound(name, &[left, right, older, Term::count(FRESH)])?;
        self.assign_global(name, task)?;
        if self.parallel.pool.is_none() {
            self.parallel.pool = Some(Pool::for_machine(self));
        }
        if let Some(Some(pool)) = &self.parallel.pool
            && pool.has_free_core()
            && self.parallel.paused_until.is_none_or(|until| Instant::now() > until)
            && !self.counts_inferences()
        {
            self.lend_oldest(&pool.clone(), self.task(task)?);
        }
        Ok(task)
    }

    fn lend_oldest(&mut self, pool: &Arc<Pool>, mut task: Task) {
        let start = Instant::now();
        while let Some(older) = self.task(task.0.arg(OLDER)).ok().filter(|older| older.mark() == FRESH) {
            task = older;
        }
        let Some(order) = self.order_for(task) else {
            task.set_mark(KEPT);
            return self.parallel.note_cost(start.elapsed(), Duration::ZERO);
        };
        if let Some(loan) = pool.lend(order, start) {
            let number = FIRST_LOAN + self.parallel.counts[0];
            task.set_mark(number);
            self.parallel.loans.insert(number, loan);
            self.parallel.counts[0] += 1;
        }
    }

    /// Whether the terms have no variable in common, and none with attributes that could link them.
    pub fn are_independent(&self, left: Term, right: Term) -> bool {
        let own: FxHashSet<_> = self.term_variables(right).into_iter().collect();
        let others = if own.is_empty() { Vec::new() } else { self.term_variables(left) };
        others.iter().all(|var| !own.contains(var)) && own.iter().all(|&var| self.attributes(var).is_none())
    }

    /// `Variables-Goal`.
    fn with_variables(&mut self, goal: Term) -> Result<(Term, Term)> {
        let variables = self.list_with_tail(self.term_variables(goal).into_iter().map(|var| var.term()), Term::NIL)?;
        Ok((variables, self.compound(Atom::MINUS, &[variables, goal])?))
    }

    fn order_for(&mut self, task: Task) -> Option<Order> {
        self.are_independent(task.0.arg(LEFT), task.0.arg(RIGHT)).then_some(())?;
        let (_, goal) = self.with_variables(task.0.arg(RIGHT)).ok()?;
        if !self.parallel.is_worker && self.parallel.changed.len() != self.database.changed.len() {
            let keys = self.database.changed.iter().map(|&id| self.database.key(id));
            let named =
                keys.map(|(module, functor)| (self.name(module).into(), self.name(functor.name).into(), functor.arity));
            self.parallel.changed = named.collect();
        }
        let (flags, changed) = (self.flags.clone(), self.parallel.changed.clone());
        Some(Order { goal: Parcel::pack(self, goal).ok()?, flags, changed })
    }

    /// Follows an answer of the task's left goal. It waits for a worker only briefly, so that signals are served.
    pub fn claim(&mut self, task: Task) -> Result<Claim> {
        let (name, mark) = (self.task_name(), task.mark());
        self.assign_global(name, task.0.arg(OLDER))?;
        task.set_mark(KEPT);
        let Some(mut loan) = self.parallel.loans.remove(&mark) else { return Ok(Claim::Here) };
        if !std::mem::replace(&mut loan.is_checked, true) && !self.still_means(task, &loan.order)? {
            self.parallel.note_cost(loan.cost + HANDOVER, Duration::ZERO);
            return Ok(Claim::Here);
        }
        let Some((reply, work)) = loan.wait() else {
            task.set_mark(mark);
            self.parallel.loans.insert(mark, loan);
            return Ok(Claim::Waiting);
        };
        let is_used = !matches!(reply, Reply::GivenUp);
        self.parallel.counts[1] += usize::from(is_used);
        self.parallel.note_cost(2 * loan.cost + HANDOVER, if is_used { work } else { Duration::ZERO });
        Ok(match reply {
            Reply::GivenUp => Claim::Here,
            Reply::Fails => Claim::Fails,
            Reply::Answer { values, is_last } => Claim::Answer {
                variables: self.with_variables(task.0.arg(RIGHT))?.0,
                values: values.unpack(self)?,
                is_last,
            },
        })
    }

    fn still_means(&mut self, task: Task, order: &Order) -> Result<bool> {
        let (_, goal) = self.with_variables(task.0.arg(RIGHT))?;
        let is_same_program = self.parallel.is_worker || self.database.changed.len() == order.changed.len();
        Ok(is_same_program && self.flags == order.flags && order.goal.holds(&self.store(goal)?))
    }

    /// Stops any worker on the task, whose left goal has failed or thrown.
    pub fn withdraw(&mut self, task: Task) {
        if let Some(loan) = self.parallel.loans.remove(&task.mark()) {
            self.parallel.note_cost(loan.cost + HANDOVER, Duration::ZERO);
        }
        task.set_mark(KEPT);
    }
}
