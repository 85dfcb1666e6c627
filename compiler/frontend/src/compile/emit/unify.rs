//! Unification: decided now where it can be, put off where it cannot fail, and otherwise a `get`.

use super::Emitter;
use super::facts::{Shape, Types};
use super::state::{Resolved, Rest, State, Value};
use super::terms::Purpose;
use crate::term::{Term, Var};
use crate::wam::{Instruction, Key, Pattern, Reg};

/// How many terms may wait to be built, and how large one may grow by absorbing others.
const WAITING_LIMIT: usize = 16;
const ABSORBED_SIZE: u32 = 32;

impl Emitter<'_> {
    /// Emits the goal `left = right`. `None` means that it fails.
    pub(super) fn unify_goal(&mut self, state: &mut State, left: &Term, right: &Term, rest: &Rest) -> Option<()> {
        if self.absorb(state, left, right, rest) || self.absorb(state, right, left, rest) {
            return Some(());
        }
        self.unify(state, left, right)
    }

    /// Writes `term` into the one promised term that mentions `var`, if nothing else needs the variable.
    fn absorb(&mut self, state: &mut State, var: &Term, term: &Term, rest: &Rest) -> bool {
        let Some(var) = var.as_var().filter(|_| !state.promises.is_empty() && term.as_var().is_none()) else {
            return false;
        };
        let is_alone = state.resolve_var(var) == Resolved::Unset(var)
            && !self.is_live(var, &rest.after())
            && state.waiting_vars().chain(term.vars()).filter(|&other| other == var).count() == 1;
        let holder = state.promises.iter_mut().find(|(_, promised)| promised.vars().any(|other| other == var));
        match holder {
            Some((_, promised)) if is_alone && promised.size() + term.size() <= ABSORBED_SIZE => {
                *promised =
                    promised.substitute(&mut |other| if other == var { term.clone() } else { Term::Var(other) });
                true
            }
            _ => false,
        }
    }

    pub(super) fn unify(&mut self, state: &mut State, left: &Term, right: &Term) -> Option<()> {
        for side in [left, right] {
            if let Resolved::Reg(reg) = state.resolve(side) {
                self.fulfil(state, reg, Purpose::Build);
            }
        }
        let (a, b) = (state.resolve(left), state.resolve(right));
        if a == b {
            return Some(());
        }
        if state.shape(&a).clashes(state.shape(&b)) {
            return self.fail(state);
        }
        match (a, b) {
            (Resolved::Unset(var), other) | (other, Resolved::Unset(var)) => self.assign(state, var, other),
            (Resolved::Reg(reg), _) if state.is_fresh(reg) => self.promise(state, reg, right),
            (_, Resolved::Reg(reg)) if state.is_fresh(reg) => self.promise(state, reg, left),
            (Resolved::Reg(reg), _) => return self.get(state, reg, right),
            (_, Resolved::Reg(reg)) => return self.get(state, reg, left),
            (Resolved::Term(a), Resolved::Term(b)) => match (&a, &b) {
                (Term::Compound(x), Term::Compound(y)) if !a.is_ground() || !b.is_ground() => {
                    return x.args.iter().zip(&y.args).try_for_each(|(x, y)| self.unify(state, x, y));
                }
                _ => return self.fail(state),
            },
            (Resolved::Delayed(_, a), Resolved::Term(b)) | (Resolved::Term(b), Resolved::Delayed(_, a)) => {
                return self.unify(state, &a, &b);
            }
            (Resolved::Delayed(var, _), Resolved::Delayed(..)) => {
                self.force(state, var);
                return self.unify(state, left, right);
            }
        }
        Some(())
    }

    fn assign(&mut self, state: &mut State, var: Var, value: Resolved) {
        match value {
            Resolved::Reg(reg) => _ = state.values.insert(var, Value::Reg(reg)),
            Resolved::Term(term) if self.is_constant(&term) => _ = state.values.insert(var, Value::Constant(term)),
            Resolved::Term(term) => state.delayed.push((var, term)),
            Resolved::Unset(other) | Resolved::Delayed(other, _) => state.delayed.push((var, Term::Var(other))),
        }
        if state.delayed.len() > WAITING_LIMIT {
            self.realize(state, state.delayed[0].0);
        }
    }

    /// Gives a variable a register of its own, whatever it was waiting for.
    pub(super) fn realize(&mut self, state: &mut State, var: Var) -> Reg {
        let reg = self.register(state, &Term::Var(var));
        state.take_delayed(var);
        state.values.insert(var, Value::Reg(reg));
        reg
    }

    fn promise(&mut self, state: &mut State, reg: Reg, term: &Term) {
        state.facts.fresh.remove(&reg);
        let term = match state.resolve(term) {
            Resolved::Term(term) => term,
            _ => term.clone(),
        };
        state.promises.push((reg, term));
        if state.promises.len() > WAITING_LIMIT {
            self.fulfil(state, state.promises[0].0, Purpose::Build);
        }
    }

    /// Unifies a register that is not fresh with a term that is not an unset variable.
    fn get(&mut self, state: &mut State, src: Reg, term: &Term) -> Option<()> {
        if let Resolved::Delayed(var, delayed) = state.resolve(term)
            && self.options.shares_ground_terms
        {
            state.take_delayed(var);
            state.values.insert(var, Value::Reg(src));
            return self.unify(state, term, &delayed);
        }
        self.prepare(state, term);
        let (resolved, known) = (state.resolve(term), state.facts.shape(src));
        let wanted = state.shape(&resolved).dereferenced(false);
        match (known.key, &resolved) {
            (Some(Key::Constant(_)), _) if known.key == wanted.key => return Some(()),
            (Some(Key::Functor(_)), Resolved::Term(Term::Compound(compound))) if known.is_dereferenced => {
                return self.get_arguments(state, src, &compound.args, compound.functor());
            }
            _ => {}
        }
        let pattern = match (self.pattern(state, term, Purpose::Match), wanted.key) {
            (Pattern::Value(_), Some(Key::Constant(constant))) => Pattern::Constant(constant),
            (pattern, _) => pattern,
        };
        self.spend(state, pattern.cells());
        let trailing = state.trailing();
        if known.types == Types::VAR && known.is_dereferenced && wanted.is_nonvar() && !self.options.has_hooks {
            self.push(state, Instruction::Fill { src, pattern, trailing });
            self.note_binding(state);
        } else {
            let is_one_step = match &pattern {
                Pattern::Compound(_, args) => args.iter().all(Pattern::is_free),
                other => matches!(other, Pattern::Constant(_)),
            };
            // One step binds only if it succeeds.
            if !is_one_step {
                self.note_binding(state);
            }
            let fail = self.failure(state);
            self.push(state, Instruction::Get { src, pattern, trailing, fail });
            if is_one_step && !known.is_nonvar() {
                self.note_binding(state);
            }
        }
        if wanted.is_nonvar() {
            state.facts.learn(src, wanted);
        }
        Some(())
    }

    fn get_arguments(
        &mut self,
        state: &mut State,
        src: Reg,
        terms: &[Term],
        functor: crate::atom::Functor,
    ) -> Option<()> {
        let (mut args, mut loaded) = (Vec::new(), Vec::new());
        for (index, term) in (0..).zip(terms) {
            let known = state.facts.arguments.get(&(src, index)).copied();
            let pattern = if known.is_some() { Pattern::Void } else { self.pattern(state, term, Purpose::Match) };
            if let Pattern::New(reg) = pattern {
                state.facts.arguments.insert((src, index), reg);
            }
            loaded.extend(known.map(|reg| (reg, term)));
            args.push(pattern);
        }
        let mut fail = None;
        if !args.iter().all(Pattern::is_free) {
            self.spend(state, args.iter().map(Pattern::cells).sum());
            self.note_binding(state);
            fail = self.failure(state);
        }
        self.push(state, Instruction::GetArguments { src, functor, args, trailing: state.trailing(), fail });
        loaded.into_iter().try_for_each(|(reg, term)| self.unify_register(state, reg, term))
    }

    pub(super) fn unify_register(&mut self, state: &mut State, reg: Reg, term: &Term) -> Option<()> {
        let name = self.name(state, reg);
        self.unify(state, term, &name)
    }

    /// Unifies `term` with the result that an instruction has just left in `reg`.
    pub(super) fn unify_result(&mut self, state: &mut State, reg: Reg, shape: Shape, term: &Term) -> Option<()> {
        state.facts.learn(reg, shape);
        self.unify_register(state, reg, term)
    }
}
