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
use crate::term::{StoredTerm, Term};

enum Ball {
    Stored(StoredTerm),
    /// The heap had no room for the ball, so this resource error is built when it is caught.
    Exhausted(Option<String>),
}

pub(super) struct Unwinding {
    ball: Ball,
    catcher: Choice,
    /// Whether the goal of the cleanup handler that is next on the way had already exited.
    is_external: bool,
}

impl Unwinding {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        if let Ball::Stored(term) = &self.ball {
            term.mark_atoms(mark);
        }
    }
}

/// A ball that has arrived at a choice point.
pub(crate) struct Arrival {
    pub ball: Term,
    /// The level of the `catch/3` for which it is bound.
    pub catcher: Term,
    pub is_external: bool,
}

impl Machine {
    /// Starts to unwind for an error. A halt or a deferral is returned instead.
    #[cold]
    pub(super) fn throw(&mut self, error: Error) -> Result<Next> {
        self.regs.hb = self.regs.b.heap_top();
        let ball = match *error.0 {
            Raised::Halt(_) | Raised::Deferred => return Err(error),
            Raised::Ball(ball) => self.store(ball).map_or(Ball::Exhausted(None), Ball::Stored),
            Raised::Formal { formal, culprit, message } => {
                let ball = self.error_term(&formal, culprit, message.as_deref());
                ball.and_then(|ball| self.store(ball)).map_or(Ball::Exhausted(message), Ball::Stored)
            }
        };
        Ok(self.unwind(ball, self.scope(Scope::Catcher)))
    }

    /// Sends a ball on to the `catch/3` at `catcher`.
    pub(super) fn throw_to(&mut self, ball: Term, catcher: Term) -> Next {
        let ball = self.store(ball).map_or(Ball::Exhausted(None), Ball::Stored);
        self.unwind(ball, catcher)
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
            Ball::Stored(ball) => self.restore(&ball)?,
            Ball::Exhausted(message) => {
                self.error_term(&Part::Compound("resource_error", vec!["memory".into()]), None, message.as_deref())?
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
