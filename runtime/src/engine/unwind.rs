//! Carries a ball to its `catch/3`.
//!
//! A throw copies the ball, cuts to the choice point that [`Scope::Catcher`] names, and fails into it. The
//! Prolog code there takes the ball. A cleanup handler's choice point on the way takes it and sends it on.

use prolift_frontend::atom::{Atom, Functor};

use super::{Next, Scope};
use crate::arithmetic::Evaluable;
use crate::error::{Error, Part, Raised, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{StoredList, Term};

/// The memory of a larger ball than this is not kept for the next.
const KEPT_BYTES: usize = 16 << 10;

enum Ball {
    /// It is in `Engine::ball`.
    Stored,
    /// The heap had no room for the ball, so this resource error is built when it is caught.
    Exhausted(Option<String>),
}

pub(super) struct Unwinding {
    ball: Ball,
    catcher: Choice,
    /// Whether the goal of the cleanup handler that is next on the way had already exited.
    is_external: bool,
}

/// A ball that has arrived at a choice point.
pub(crate) struct Arrival {
    pub ball: Term,
    /// The level of the `catch/3` for which it is bound.
    pub catcher: Term,
    pub is_external: bool,
}

impl Machine {
    /// Makes balls go to `outer` again. A `catch/3` that has trailed nothing else takes its own entry back.
    #[inline(always)]
    pub(crate) fn leave_catch(&mut self, outer: Term) {
        let (cell, entry) = (self.memory.scope_cell(Scope::Catcher), self.regs.tr.minus(2));
        if entry == self.regs.b.trail_top() && entry.plus(1).read() == cell.to_level() && entry.read() == outer {
            self.regs.undo_to(entry);
        } else {
            self.set_scope(Scope::Catcher, outer);
        }
    }

    /// Starts to unwind for an error. A halt or a deferral is returned instead.
    #[cold]
    pub(super) fn throw(&mut self, error: Error) -> Result<Next> {
        self.regs.hb = self.regs.b.heap_top();
        let ball = match *error.0 {
            Raised::Halt(_) | Raised::Deferred => return Err(error),
            Raised::Formal { formal: Part::Compound("resource_error", _), .. } if self.parallel.is_worker => {
                return Err(self.give_up_for_room());
            }
            Raised::Ball(ball) => self.store_ball(Ok(ball), None),
            Raised::Formal { formal, culprit, message } => {
                let ball = self.error_term(&formal, culprit, message.as_deref());
                self.store_ball(ball, message)
            }
        };
        if matches!(ball, Ball::Exhausted(_)) && self.parallel.is_worker {
            return Err(self.give_up_for_room());
        }
        Ok(self.unwind(ball, self.scope(Scope::Catcher)))
    }

    /// Sends a ball on to the `catch/3` at `catcher`.
    pub(super) fn throw_to(&mut self, ball: Term, catcher: Term) -> Next {
        let ball = self.store_ball(Ok(ball), None);
        self.unwind(ball, catcher)
    }

    fn store_ball(&mut self, ball: Result<Term>, message: Option<String>) -> Ball {
        let mut store = std::mem::take(&mut self.engine.ball);
        store.clear();
        let stored = ball.and_then(|ball| self.store_in(&mut store, ball));
        self.engine.ball = store;
        stored.map_or(Ball::Exhausted(message), |()| Ball::Stored)
    }

    fn restore_ball(&mut self) -> Result<Term> {
        let store = std::mem::take(&mut self.engine.ball);
        let list = self.restore_list(&store, Term::NIL);
        self.engine.ball = if store.bytes() > KEPT_BYTES { StoredList::default() } else { store };
        list.map(|list| list.as_cons().map_or(list, |(ball, _)| ball))
    }

    fn unwind(&mut self, ball: Ball, catcher: Term) -> Next {
        let (level, is_external) = match self.newest_cleanup() {
            Some(cleanup) if cleanup.choice > Choice::from_level(catcher) => {
                (cleanup.choice.to_level(), cleanup.has_exited)
            }
            _ => (catcher, false),
        };
        self.regs.cut_to(self.choice_at(level));
        self.bags.abandon(self.regs.b);
        self.parallel.unwind(self.regs.b);
        self.engine.unwinding = Some(Unwinding { ball, catcher: Choice::from_level(catcher), is_external });
        Next::Fail
    }

    /// Whether a ball is on its way.
    #[inline(always)]
    pub(crate) fn is_unwinding(&self) -> bool {
        self.engine.unwinding.is_some()
    }

    /// Fails out of a catcher that catches nothing. A ball that has arrived goes on to the next.
    pub(crate) fn pass_ball_on(&mut self) -> Next {
        self.engine.unwinding.take().map_or(Next::Fail, |arrived| self.unwind(arrived.ball, self.scope(Scope::Catcher)))
    }

    /// Takes the ball that is on its way, if there is one.
    #[inline]
    pub(crate) fn take_ball(&mut self) -> Result<Option<Arrival>> {
        let Some(Unwinding { ball, catcher, is_external }) = self.engine.unwinding.take() else { return Ok(None) };
        let ball = match ball {
            Ball::Stored => self.restore_ball()?,
            Ball::Exhausted(message) => {
                self.error_term(&Part::Compound("resource_error", vec!["stack".into()]), None, message.as_deref())?
            }
        };
        Ok(Some(Arrival { ball, catcher: catcher.to_level(), is_external }))
    }

    /// `error(Formal, context(system:Name/Arity, Message))`, with a variable for whatever is not known.
    fn error_term(&mut self, formal: &Part, culprit: Option<Functor>, message: Option<&str>) -> Result<Term> {
        let formal = formal.build(self)?;
        let mut context = self.new_var()?;
        if culprit.is_some() || message.is_some() {
            let culprit = match culprit {
                Some(functor) if Evaluable::of(&self.atoms, functor).is_some() => self.indicator(functor)?,
                Some(functor) => {
                    let indicator = self.indicator(functor)?;
                    self.compound(Atom::COLON, &[Term::atom(Atom::SYSTEM), indicator])?
                }
                None => context,
            };
            let message = message.map_or(context, |text| self.atom(text));
            context = self.compound(Atom::CONTEXT, &[culprit, message])?;
        }
        self.compound(Atom::ERROR, &[formal, context])
    }
}
