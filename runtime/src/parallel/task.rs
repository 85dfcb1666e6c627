//! The conjunctions whose left goals are running, as a chain of terms on the heap.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{Compound, Term};

/// The global variable that holds the newest task, and the name of tasks. Every image has this atom.
const NAME: &str = "$offer";
const LEFT: usize = 0;
const RIGHT: usize = 1;
const OLDER: usize = 2;
const LEVEL: usize = 3;
const MARK: usize = 4;

/// What has been done about a task's right goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Fresh,
    Kept,
    /// It has been run here as far as the answer that a worker gave.
    Replayed,
    /// With the number of the loan.
    Lent(usize),
}

/// One `A & B` whose `A` has started.
#[derive(Clone, Copy)]
pub struct Task(Compound);

impl Task {
    pub(super) fn left(self) -> Term {
        self.0.arg(LEFT)
    }

    pub(super) fn right(self) -> Term {
        self.0.arg(RIGHT)
    }

    /// The choice point that is resumed when the left goal fails.
    pub(super) fn level(self) -> Choice {
        Choice::from_level(self.0.arg(LEVEL).deref())
    }

    pub(super) fn mark(self) -> Mark {
        match self.0.arg(MARK).as_small() {
            Some(0) => Mark::Fresh,
            Some(2) => Mark::Replayed,
            Some(number @ 3..) => Mark::Lent(number as usize - 3),
            _ => Mark::Kept,
        }
    }

    /// Backtracking leaves the mark in place.
    pub(super) fn set_mark(self, mark: Mark) {
        self.0.place(MARK).write(Term::count(match mark {
            Mark::Fresh => 0,
            Mark::Kept => 1,
            Mark::Replayed => 2,
            Mark::Lent(number) => number + 3,
        }));
    }

    /// Whether the right goal, run again here, is past the answer that a worker gave.
    pub fn is_past_first_answer(self) -> bool {
        let is_past = self.mark() == Mark::Replayed;
        self.set_mark(Mark::Replayed);
        is_past
    }
}

impl Machine {
    fn task_name(&mut self) -> Atom {
        let name = self.parallel.task_name.unwrap_or_else(|| self.intern(NAME));
        *self.parallel.task_name.insert(name)
    }

    fn as_task(&self, term: Term) -> Option<Task> {
        let is_task = |task: &Compound| {
            Some(task.name()) == self.parallel.task_name
                && task.arity() == MARK + 1
                && self.memory.is_on_heap(task.place(MARK))
        };
        term.as_compound().filter(is_task).map(Task)
    }

    pub fn task(&self, term: Term) -> Result<Task> {
        self.as_task(term).ok_or_else(|| Error::expected("parallel_task", term))
    }

    fn newest_task(&self) -> Option<Task> {
        self.as_task(self.global(self.parallel.task_name?)?)
    }

    /// The tasks that could be lent, newest first.
    pub(super) fn fresh_tasks(&self) -> impl Iterator<Item = Task> {
        let chain = std::iter::successors(self.newest_task(), |task| self.as_task(task.0.arg(OLDER)));
        chain.take_while(|task| task.mark() == Mark::Fresh)
    }

    pub(super) fn push_task(&mut self, left: Term, right: Term) -> Result<Term> {
        let name = self.task_name();
        let older = self.global(name).unwrap_or(Term::NIL);
        let task = self.compound(name, &[left, right, older, self.regs.b.to_level(), Term::count(0)])?;
        self.assign_global(name, task).map(|()| task)
    }

    /// Tabling may resume a copy of a task, whose older ones have ended. That leaves the chain alone.
    pub(super) fn pop_task(&mut self, task: Task) -> Result<()> {
        if self.newest_task().is_some_and(|newest| newest.0.place(MARK) == task.0.place(MARK)) {
            let name = self.task_name();
            self.assign_global(name, task.0.arg(OLDER))?;
        }
        Ok(())
    }
}
