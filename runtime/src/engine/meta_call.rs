//! Runs goals that are terms: `call/N`, and the control constructs within such a goal. ISO 7.8.
//!
//! A construct's frames save the goal that is still to run, its module, and the level that its cuts go to.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;
use smallvec::SmallVec;

use super::{Next, Retry};
use crate::database::MAX_PREDICATE_ARITY;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{Address, Term, View};

/// A body with more goals than this may be cyclic, so it is converted even if it has no variable for a goal.
const SCANNED_GOALS: usize = 1 << 12;

const QUALIFIED: Term = Term::functor_header(Functor::new(Atom::COLON, 2));

/// Runs the second part of a conjunction or a disjunction.
static SECOND: Retry = Retry(Machine::interpret_saved);

/// Cuts a condition, to the level in `x3`, and runs its branch.
static THEN: Retry = Retry(|m| {
    m.regs.cut_to(Choice::from_level(m.regs.x[3]));
    if m.regs.is_pending() {
        m.push_continuation(&SECOND, 3);
        return Ok(m.continuation());
    }
    m.interpret_saved()
});

/// Disables the choice point in `x3`, and runs the branch.
static SOFT_THEN: Retry = Retry(|m| {
    m.soft_cut(Choice::from_level(m.regs.x[3]));
    m.interpret_saved()
});

/// Whether each goal of `body` is callable as it stands.
fn is_converted(body: Term) -> bool {
    let (mut pending, mut goal) = (SmallVec::<[Term; 8]>::new(), body);
    for _ in 0..SCANNED_GOALS {
        goal = match goal.view() {
            View::Compound(construct) if construct.functor().is_connective() => {
                pending.push(construct.arg(1));
                construct.arg(0)
            }
            View::Compound(qualified) if qualified.functor() == Functor::new(Atom::COLON, 2) => qualified.arg(1),
            View::Compound(_) | View::Atom(_) => match pending.pop() {
                Some(next) => next,
                None => return true,
            },
            _ => return false,
        };
    }
    false
}

impl Machine {
    /// Calls the closure in `x0`, with the other `count - 1` registers added to its arguments.
    #[inline(always)]
    pub(super) fn call_closure(&mut self, module: Atom, count: usize) -> Result<Next> {
        let (mut home, mut closure) = (module, self.regs.x[0].deref());
        if let Some(start) = closure.struct_address().filter(|start| start.header() == QUALIFIED)
            && let Some(name) = start.field(1).term().as_atom()
        {
            (home, closure) = (name, start.field(2).term().deref());
        }
        match self.load_recent(home, closure, count - 1) {
            Some(id) => self.call_recent(id),
            None if count == 1 && closure == Term::atom(Atom::TRUE) => Ok(Next::Proceed),
            None => self.call_any_closure(module, count),
        }
    }

    /// If a dereferenced closure with `extra` arguments from `x1` on was called lately, sets up that call.
    #[inline(always)]
    fn load_recent(&mut self, module: Atom, closure: Term, extra: usize) -> Option<PredicateId> {
        let (header, first, arity) = closure.extended_header(extra)?;
        let id = self.recent_callee(module, header).filter(|_| arity <= MAX_PREDICATE_ARITY as usize)?;
        self.load_arguments(first, arity, extra);
        Some(id)
    }

    /// Puts `arity` cells from `first` on before the `extra` arguments that follow the closure.
    #[inline(always)]
    fn load_arguments(&mut self, first: Address, arity: usize, extra: usize) {
        // Narrow indexes need no bounds check, and keep these short loops from becoming calls.
        let (x, at) = (&mut self.regs.x, |index: usize| usize::from(index as u16));
        match arity {
            0 => (0..extra).for_each(|index| x[at(index)] = x[at(index + 1)]),
            1 => {}
            _ => (0..extra).rev().for_each(|index| x[at(arity + index)] = x[at(index + 1)]),
        }
        (0..arity).for_each(|index| x[at(index)] = first.plus(index).term());
    }

    #[inline(never)]
    fn call_any_closure(&mut self, module: Atom, count: usize) -> Result<Next> {
        let (module, closure) = self.regs.x[0].strip_module(module);
        let extra = count - 1;
        let functor = match closure.view() {
            View::Atom(name) => {
                self.load_arguments(Address(0), 0, extra);
                Functor::new(name, extra as u32)
            }
            View::Compound(compound) => {
                let arity = compound.arity();
                if compound.functor() == Functor::new(Atom::COLON, 2) {
                    return Err(closure.expect_qualified(module).err().unwrap_or_else(Error::instantiation));
                } else if arity + extra > MAX_PREDICATE_ARITY as usize {
                    return Err(Error::representation("max_procedure_arity"));
                }
                self.load_arguments(if arity == 0 { Address(0) } else { compound.place(0) }, arity, extra);
                Functor::new(compound.name(), (arity + extra) as u32)
            }
            _ => return Err(Error::expected("callable", closure)),
        };
        if functor.is_connective() || functor == Functor::new(Atom::COLON, 2) {
            let body =
                if extra == 0 { closure } else { self.compound(functor.name, &[self.regs.x[0], self.regs.x[1]])? };
            return self.call_body(body, module, self.regs.b);
        }
        self.call_goal(module, functor)
    }

    /// Calls what is not a connective, on `x0..`.
    #[inline(always)]
    fn call_goal(&mut self, module: Atom, functor: Functor) -> Result<Next> {
        match functor {
            Functor { name: Atom::CALL, arity: count @ 1.. } => Ok(Next::Closure(module, count)),
            Functor { name: Atom::TRUE | Atom::CUT, arity: 0 } => Ok(Next::Proceed),
            Functor { name: Atom::FAIL, arity: 0 } => Ok(Next::Fail),
            _ => self.call_new(module, functor),
        }
    }

    /// Runs a term as a clause body whose cuts go to `level`.
    pub(super) fn call_body(&mut self, body: Term, module: Atom, level: Choice) -> Result<Next> {
        let body = if is_converted(body) { body } else { self.convert_body(body, None)? };
        self.interpret(body, module, level)
    }

    fn interpret_saved(&mut self) -> Result<Next> {
        let (module, level) = (self.regs.x[1].as_atom().unwrap_or(Atom::USER), Choice::from_level(self.regs.x[2]));
        self.interpret(self.regs.x[0], module, level)
    }

    /// Puts what a construct's frame saves in the first registers.
    #[inline(always)]
    fn stage(&mut self, goal: Term, module: Atom, level: Choice) -> &mut Machine {
        self.regs.x[..3].copy_from_slice(&[goal, Term::atom(module), level.to_level()]);
        self
    }

    /// Makes `branch` follow a condition, once `commit` has been applied to `choice`.
    #[inline(always)]
    fn push_branch(&mut self, commit: &'static Retry, choice: Choice, branch: Term, module: Atom, level: Choice) {
        self.regs.x[3] = choice.to_level();
        self.stage(branch, module, level).push_continuation(commit, 4);
    }

    /// Pushes the frames of the constructs that `body` starts with, and calls its first goal.
    fn interpret(&mut self, mut body: Term, mut module: Atom, mut level: Choice) -> Result<Next> {
        loop {
            if let Some(id) = self.load_recent(module, body.deref(), 0) {
                self.count_inference()?;
                return self.call_recent(id);
            }
            let construct = match body.view() {
                View::Compound(construct) => construct,
                View::Atom(Atom::CUT) => {
                    self.regs.cut_to(level);
                    return Ok(Next::Proceed);
                }
                View::Atom(name) => {
                    return self.count_inference().and_then(|()| self.call_goal(module, Functor::new(name, 0)));
                }
                _ => return Err(Error::expected("callable", body)),
            };
            let functor = construct.functor();
            if functor == Functor::new(Atom::COLON, 2) {
                (module, body) = body.expect_qualified(module)?;
                continue;
            }
            if !functor.is_connective() {
                if functor.arity > MAX_PREDICATE_ARITY {
                    return Err(Error::representation("max_procedure_arity"));
                }
                self.count_inference()?;
                construct.args().enumerate().for_each(|(index, argument)| self.regs.x[index] = argument);
                return self.call_goal(module, functor);
            }
            let (first, second, before) = (construct.arg(0), construct.arg(1), self.regs.b);
            body = first;
            match functor.name {
                Atom::COMMA => self.stage(second, module, level).push_continuation(&SECOND, 3),
                Atom::ARROW => {
                    self.push_branch(&THEN, before, second, module, level);
                    level = before;
                }
                Atom::SOFT_ARROW => {
                    self.stage(second, module, level).push_continuation(&SECOND, 3);
                    level = before;
                }
                _ => {
                    self.stage(second, module, level).push_retry(&SECOND, 3);
                    if let Some([condition, branch]) = first.as_struct(Atom::ARROW) {
                        self.push_branch(&THEN, before, branch, module, level);
                        (body, level) = (condition, self.regs.b);
                    } else if let Some([condition, branch]) = first.as_struct(Atom::SOFT_ARROW) {
                        self.push_branch(&SOFT_THEN, self.regs.b, branch, module, level);
                        (body, level) = (condition, self.regs.b);
                    }
                }
            }
            if self.regs.frames_need_room() {
                self.stage(body, module, level).push_continuation(&SECOND, 3);
                return Ok(self.continuation());
            }
        }
    }

    /// Disables one choice point, and keeps those above it.
    pub(super) fn soft_cut(&mut self, choice: Choice) {
        if choice == self.regs.b { self.regs.pop_choice() } else { choice.set_alternative(self.disabled_site()) }
    }

    /// The newest choice point that is no newer than `level`, or else the open query's own.
    /// Whatever a program passes for a level, it is safe to cut to that.
    pub(super) fn choice_at(&self, level: Term) -> Choice {
        let query = self.engine.queries.last().copied().unwrap_or(self.regs.b);
        let wanted = Choice::from_level(level.deref()).max(query);
        self.regs.b.and_older().find(|&choice| choice <= wanted).unwrap_or(query)
    }
}
