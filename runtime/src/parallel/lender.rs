//! What a machine does to lend a goal and to take the answer back.

use std::sync::Arc;
use std::time::{Duration, Instant};

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashSet;

use super::loan::{Loan, Order, Reply, Values};
use super::parcel::Parcel;
use super::pool::Pool;
use super::task::{Mark, Task};
use super::{Lending, Parallel, Selection, Verdict};
use crate::error::{Raised, Result};
use crate::machine::Machine;
use crate::memory::SafePoint;
use crate::term::{Term, Var};

/// With this many goals waiting for a core, further conjunctions run in sequence at no cost.
const MOST_WAITING: usize = 4;
/// How many compounds of a left goal are searched for a variable of the right one.
const SEARCHED_COMPOUNDS: usize = 256;
/// An answer of more words than this earns a plot for each of the next few goals.
const LARGE_ANSWER: usize = 1024;
const PLOTS_EARNED: u32 = 8;
/// How long a wait may put off signals, and in a worker its own lender's wishes.
const PATIENCE: Duration = Duration::from_millis(20);
const WORKER_PATIENCE: Duration = Duration::from_millis(1);

pub const LENDING: Lending = Lending {
    may_fork: Machine::may_fork,
    offer: Machine::offer,
    end_offer: Machine::end_offer,
    claim: Machine::claim,
    collect_reply: Machine::collect_reply,
    evict_workers: Machine::evict_workers,
    cancel: Parallel::cancel,
    close: Parallel::close,
};

impl Parallel {
    fn note(&mut self, cost: Duration, gain: Duration) {
        if self.pool.iter().flatten().any(|pool| !pool.never_pauses) {
            self.ledger.note(cost, gain, Instant::now());
        }
    }

    fn place_of(&self, task: Task) -> Option<usize> {
        self.loans.iter().position(|&(number, _)| task.mark() == Mark::Lent(number))
    }

    /// Stops the workers on some loans, whose goals will run here if at all.
    fn cancel(&mut self, is_chosen: Selection) {
        while let Some(place) = self.loans.iter().rposition(|(number, loan)| is_chosen(*number, loan)) {
            let (cost, start) = (self.loans[place].1.cost, Instant::now());
            self.loans.remove(place);
            self.note(cost + start.elapsed(), Duration::ZERO);
        }
    }

    fn close(&mut self) {
        drop(std::mem::take(&mut *self.loans));
        self.pool.take().flatten().filter(|_| !self.is_worker).inspect(|pool| pool.close());
    }
}

impl Machine {
    /// Whether a conjunction is worth a task.
    fn may_fork(&mut self) -> bool {
        if self.parallel.pool.is_none() {
            *self.parallel.pool = Some(Pool::for_machine(self));
        }
        let Parallel { pool, ledger, waiting, .. } = &mut self.parallel;
        let Some(Some(pool)) = &**pool else { return false };
        (*waiting < MOST_WAITING || pool.has_free_core())
            && !ledger.is_paused(Instant::now)
            && !self.counts_inferences()
    }

    /// Notes that `right` waits for `left`, whose failure leads to the newest choice point. If a core is free, the
    /// oldest waiting goal is lent, as it is likely to be the largest. That may collect garbage, with no register live.
    fn offer(&mut self, left: Term, right: Term, task: Term) -> Result<bool> {
        let made = self.push_task(left, right)?;
        let is_unified = self.unify(task, made);
        if let Some(Some(pool)) = &*self.parallel.pool
            && pool.has_free_core()
        {
            self.lend_oldest(&pool.clone());
        }
        self.parallel.waiting = self.fresh_tasks().take(MOST_WAITING).count();
        Ok(is_unified)
    }

    fn lend_oldest(&mut self, pool: &Arc<Pool>) {
        let start = Instant::now();
        let Some((task, mut order)) = self.oldest_order() else {
            self.fresh_tasks().last().inspect(|task| task.set_mark(Mark::Kept));
            return self.parallel.note(start.elapsed(), Duration::ZERO);
        };
        if self.parallel.plots_earned > 0 || self.is_in_plot() {
            order.plot = self.give_plot(task.level());
        }
        let (mut loan, job) = Loan::new(order, task.level());
        pool.start(job);
        loan.cost = start.elapsed();
        task.set_mark(Mark::Lent(self.parallel.counts[0]));
        self.parallel.loans.push((self.parallel.counts[0], loan));
        self.parallel.counts[0] += 1;
    }

    fn can_share(&self, term: Term) -> bool {
        self.is_settled(term) || self.is_common(term)
    }

    fn oldest_order(&mut self) -> Option<(Task, Order)> {
        if !self.settle(self.fresh_tasks().last()?.right()) {
            self.promote(SafePoint { registers: &mut [], frame: self.regs.cp });
            self.settle(self.fresh_tasks().last()?.right());
        }
        let task = self.fresh_tasks().last()?;
        let (_, variables) = self.extract(task.right(), &|part| self.can_share(part)).ok()?;
        if variables.iter().any(|&var| self.attributes(var).is_some()) || self.seems_to_hold(task.left(), &variables) {
            return None;
        }
        let list = self.list_with_tail(variables.iter().map(|var| var.term()), Term::NIL).ok()?;
        let goal = self.compound(Atom::MINUS, &[list, task.right()]).ok()?;
        let goal = Parcel::pack(self, goal, Machine::can_share).ok()?;
        if !self.parallel.is_worker && self.parallel.changed.len() != self.database.changed.len() {
            let keys = self.database.changed.iter().map(|&id| self.database.key(id));
            let named =
                keys.map(|(module, functor)| (self.name(module).into(), self.name(functor.name).into(), functor.arity));
            self.parallel.changed = named.collect();
        }
        let (flags, changed) = (self.flags.clone(), self.parallel.changed.clone());
        Some((task, Order { goal, variable_count: variables.len(), flags, changed, plot: None }))
    }

    /// Whether one of `variables` lies near the top of `term`. One that is missed can only waste a loan.
    fn seems_to_hold(&self, term: Term, variables: &[Var]) -> bool {
        let (wanted, mut parts) = (FxHashSet::from_iter(variables.iter().copied()), vec![term.deref()]);
        for index in 0..if wanted.is_empty() { 0 } else { SEARCHED_COMPOUNDS } {
            let Some(&part) = parts.get(index) else { break };
            let arguments = part.as_compound().filter(|_| !self.can_share(part)).into_iter().flat_map(|it| it.args());
            for argument in arguments.take(SEARCHED_COMPOUNDS) {
                if argument.as_var().is_some_and(|var| wanted.contains(&var)) {
                    return true;
                }
                parts.extend(argument.as_compound().map(|_| argument.deref()));
            }
        }
        false
    }

    /// Follows an answer of the task's left goal, and tells whether a worker has the right one.
    fn end_offer(&mut self, task: Task) -> Result<bool> {
        self.pop_task(task)?;
        self.parallel.waiting = self.fresh_tasks().take(MOST_WAITING).count();
        let is_lent = self.parallel.place_of(task).is_some();
        if !is_lent {
            task.set_mark(Mark::Kept);
        }
        Ok(is_lent)
    }

    /// The variables of `goal`, if that is the goal that the task's worker has.
    fn claim(&mut self, task: Task, goal: Term) -> Result<Option<Term>> {
        let Some(place) = self.parallel.place_of(task) else { return Ok(None) };
        let (start, order) = (Instant::now(), self.parallel.loans[place].1.order.clone());
        let variables = self.match_order(goal, &order)?;
        self.parallel.loans[place].1.cost += start.elapsed();
        if variables.is_none() {
            self.parallel.withdraw(task);
        }
        Ok(variables)
    }

    /// The variables of `goal` as the order lists them, if the order still means the same.
    fn match_order(&mut self, goal: Term, order: &Order) -> Result<Option<Term>> {
        let is_same_program = self.parallel.is_worker || self.database.changed.len() == order.changed.len();
        let [variables, sent] = order.goal.unpack(self)?.as_struct(Atom::MINUS).ok_or(Raised::Deferred)?;
        let is_renaming = |m: &Machine, bindings: Vec<(Var, Term)>| {
            let plain =
                bindings.iter().filter_map(|(_, value)| value.as_var().filter(|&var| m.attributes(var).is_none()));
            bindings.len() == order.variable_count && FxHashSet::from_iter(plain).len() == bindings.len()
        };
        let is_same = is_same_program
            && self.flags == order.flags
            && self.unifier(sent, goal).is_some_and(|bindings| is_renaming(self, bindings));
        Ok((is_same && self.unify(sent, goal)).then_some(variables))
    }

    /// Waits for the worker on a task that has been claimed, but only briefly, so that signals are served.
    fn collect_reply(&mut self, task: Task) -> Result<Verdict> {
        let (Some(place), Some(Some(pool))) = (self.parallel.place_of(task), &*self.parallel.pool) else {
            return Ok(Verdict::Here);
        };
        let (start, patience) = (Instant::now(), if self.parallel.is_worker { WORKER_PATIENCE } else { PATIENCE });
        let loan = &mut self.parallel.loans[place].1;
        if !pool.wait_for(loan, patience) {
            loan.cost += start.elapsed();
            return Ok(Verdict::Waiting);
        }
        let (_, loan) = self.parallel.loans.remove(place);
        let (verdict, gain) = match &loan.reply {
            None | Some((Reply::GivenUp, _)) => (Verdict::Here, Duration::ZERO),
            Some((Reply::Fails, time)) => (Verdict::Fails, *time),
            Some((Reply::Answer { values, is_last }, time)) => {
                (Verdict::Answer { values: self.adopt(values)?, is_last: *is_last }, *time)
            }
        };
        self.parallel.counts[1] += usize::from(!matches!(verdict, Verdict::Here));
        self.parallel.note(loan.cost + start.elapsed(), gain);
        Ok(verdict)
    }

    fn adopt(&mut self, values: &Values) -> Result<Term> {
        let (values, words) = match values {
            Values::InPlot(values, words) => (*values, *words),
            Values::Packed(parcel) => (parcel.unpack(self)?, parcel.term.words()),
        };
        let earned = &mut self.parallel.plots_earned;
        *earned = if words > LARGE_ANSWER { PLOTS_EARNED } else { earned.saturating_sub(1) };
        Ok(values)
    }

    /// Afterwards no worker and no reply has a part of the nursery.
    fn evict_workers(&mut self) {
        for place in 0..self.parallel.loans.len() {
            let start = Instant::now();
            self.parallel.loans[place].1.evict();
            if let Some((Reply::Answer { values: Values::InPlot(values, _), is_last }, time)) =
                self.parallel.loans[place].1.reply
            {
                let packed = Parcel::pack(self, values, Machine::can_share).map(Values::Packed);
                let reply = packed.map_or(Reply::GivenUp, |values| Reply::Answer { values, is_last });
                self.parallel.loans[place].1.reply = Some((reply, time));
            }
            self.parallel.loans[place].1.cost += start.elapsed();
        }
    }
}
