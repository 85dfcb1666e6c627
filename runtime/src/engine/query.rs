//! Goals that Rust code asks the machine to solve. No built-in may do so.
//!
//! A query stands on a choice point of its own, which catches every ball and outlasts every cut.

use prolift_frontend::atom::Atom;

use super::{Next, Retry, Scope};
use crate::error::{Outcome, Raised, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::Term;

/// An open query. Of two that are open, only the newer may be run or closed.
#[must_use]
pub struct Query(Choice);

static START: Retry = Retry(|_| Ok(Next::Closure(Atom::USER, 1)));
static ANSWER: Retry = Retry(|_| Ok(Next::Finish(true)));
static EXHAUSTED: Retry = Retry(|_| Ok(Next::Finish(false)));

impl Machine {
    /// Prepares to solve `goal` in `user`. Each answer is an instance of `template`.
    pub fn open_query(&mut self, goal: Term, template: Term) -> Query {
        self.open_query_with(&START, goal, template)
    }

    /// As [`Machine::open_query`], but it is `start` that calls the goal, which it finds in `x0`.
    pub(crate) fn open_query_with(&mut self, start: &'static Retry, goal: Term, template: Term) -> Query {
        self.push_retry(&EXHAUSTED, 0);
        let query = Query(self.regs.b);
        self.engine.queries.push(query.0);
        self.set_scope(Scope::Catcher, query.0.to_level());
        self.regs.x[0] = template;
        self.push_continuation(&ANSWER, 1);
        self.regs.x[0] = goal;
        self.push_retry(start, 1);
        query
    }

    /// The query's next answer. An error is an uncaught ball, a halt or a deferral, and no answer follows it.
    ///
    /// It may collect garbage, so every earlier term is invalid afterwards.
    pub fn next_answer(&mut self, query: &Query) -> Result<Option<Term>> {
        Ok(self.run_query(query, Next::Fail)?.then(|| self.regs.x[0]))
    }

    /// Whether the query's latest answer has left a choice point.
    pub fn has_alternatives(&self, query: &Query) -> bool {
        self.regs.b != query.0
    }

    fn run_query(&mut self, query: &Query, next: Next) -> Outcome {
        assert_eq!(self.engine.queries.last(), Some(&query.0), "a newer query is open");
        let outcome = match self.run(next) {
            Ok(true) => return Ok(true),
            Ok(false) => {
                self.take_ball().and_then(|ball| ball.map_or(Ok(false), |at| Err(Raised::Ball(at.ball).into())))
            }
            Err(error) => {
                self.abandon(query);
                Err(error)
            }
        };
        self.push_retry(&EXHAUSTED, 0);
        outcome
    }

    /// Goes back to the state before the query, and runs no cleanup handler.
    fn abandon(&mut self, query: &Query) {
        self.regs.b = query.0;
        self.tabling.unwind(query.0);
        self.parallel.unwind(query.0);
        self.regs.restore_choice();
        self.regs.pop_choice();
    }

    /// Keeps closing the query from taking back anything, unless it has a cleanup handler to run. The machine
    /// must start afresh before it runs another.
    pub(crate) fn keep_bindings(&mut self, query: &Query) -> bool {
        let can_keep = self.newest_cleanup().is_none();
        if can_keep {
            self.regs.tr = query.0.trail_top();
        }
        can_keep
    }

    /// Cuts the query, runs the cleanup handlers that this calls for, and takes back its bindings.
    pub fn close_query(&mut self, query: Query) -> Result<()> {
        self.regs.cut_to(query.0);
        let mut outcome = Ok(());
        if self.newest_cleanup().is_some_and(|cleanup| cleanup.choice > query.0) {
            (self.regs.e, self.regs.cp) = (query.0.environment(), query.0.continuation());
            self.push_continuation(&ANSWER, 0);
            outcome = self.run_query(&query, Next::Proceed).map(drop);
        }
        self.abandon(&query);
        self.engine.queries.pop();
        outcome
    }

    /// Runs `goal` in `user` to its first solution, and takes back its bindings. An error is an uncaught ball,
    /// a halt or a deferral.
    ///
    /// It may collect garbage, so `goal` and every other term are invalid afterwards.
    pub fn solve_once(&mut self, goal: Term) -> Outcome {
        let query = self.open_query(goal, Term::NIL);
        let answer = self.next_answer(&query);
        self.close_query(query).and(answer).map(|answer| answer.is_some())
    }
}
