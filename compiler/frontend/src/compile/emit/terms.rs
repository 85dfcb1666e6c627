//! Builds terms: patterns, operands, and the terms whose building was put off.

use super::Emitter;
use super::facts::{Shape, key_of};
use super::state::{Resolved, State, Value};
use crate::term::{Term, Var};
use crate::wam::{Instruction, Key, Pattern, Reg};

/// The largest ground compounds that are spelled out, when matched and when they cannot be shared.
const MATCHED_SIZE: u32 = 9;
const REBUILT_SIZE: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Match,
    Build,
    /// To build where nothing can see the result until the procedure returns, so its new variables are fresh.
    BuildPrivately,
}

impl Emitter<'_> {
    /// Whether `term` can be named again and again without being built.
    pub(super) fn is_constant(&self, term: &Term) -> bool {
        term.is_ground() && (self.options.shares_ground_terms || !matches!(term, Term::Compound(_)))
    }

    /// Builds whatever the variables of `term` are waiting for.
    pub(super) fn prepare(&mut self, state: &mut State, term: &Term) {
        if state.delayed.is_empty() && state.promises.is_empty() {
            return;
        }
        for var in term.vars() {
            match state.resolve_var(var) {
                Resolved::Delayed(var, _) => self.force(state, var),
                Resolved::Reg(reg) => self.fulfil(state, reg, Purpose::Build),
                Resolved::Unset(_) | Resolved::Term(_) => {}
            }
        }
    }

    /// Builds the compound that `var` stands for.
    pub(super) fn force(&mut self, state: &mut State, var: Var) {
        let Some(term) = state.take_delayed(var) else { return };
        let built = self.put(state, &term);
        // A term that contains its own variable has given that variable a cell.
        if let Some(&Value::Reg(src)) = state.values.get(&var) {
            self.fill(state, src, Pattern::Value(built));
        }
        state.values.insert(var, Value::Reg(built));
    }

    /// Binds `reg` to the term that it was promised, if any.
    pub(super) fn fulfil(&mut self, state: &mut State, reg: Reg, purpose: Purpose) {
        let Some(at) = state.promises.iter().position(|(other, _)| *other == reg) else { return };
        let (_, term) = state.promises.remove(at);
        self.prepare(state, &term);
        let pattern = match state.resolve(&term) {
            Resolved::Unset(var) => {
                state.values.insert(var, Value::Reg(reg));
                return;
            }
            _ => self.pattern(state, &term, purpose),
        };
        self.fill(state, reg, pattern);
        state.facts.learn(reg, Shape::of_term(&term));
    }

    /// Binds a variable that no other register is known to hold, and that has no attributes.
    fn fill(&mut self, state: &mut State, src: Reg, pattern: Pattern) {
        self.spend(state, 1 + pattern.cells());
        self.push(state, Instruction::Fill { src, pattern, trailing: state.trailing() });
        state.regions.iter_mut().for_each(|region| region.has_bound = true);
    }

    fn put(&mut self, state: &mut State, term: &Term) -> Reg {
        self.prepare(state, term);
        let (dst, pattern) = (self.new_reg(), self.pattern(state, term, Purpose::Build));
        self.spend(state, pattern.cells());
        self.push(state, Instruction::Put { dst, pattern });
        state.facts.learn(dst, Shape::of_term(term).dereferenced(true));
        dst
    }

    /// A register that holds `term`. A fresh variable stays fresh.
    pub(super) fn register(&mut self, state: &mut State, term: &Term) -> Reg {
        match state.resolve(term) {
            Resolved::Reg(reg) => {
                self.fulfil(state, reg, Purpose::Build);
                reg
            }
            Resolved::Unset(var) => {
                let dst = self.new_reg();
                self.spend(state, 1);
                self.push(state, Instruction::Put { dst, pattern: Pattern::Void });
                state.values.insert(var, Value::Reg(dst));
                state.facts.fresh.insert(dst);
                dst
            }
            Resolved::Delayed(var, _) => {
                self.force(state, var);
                self.register(state, term)
            }
            Resolved::Term(term) => self.put(state, &term),
        }
    }

    /// A register that holds `term`, for something that may bind it or keep it.
    pub(super) fn operand(&mut self, state: &mut State, term: &Term) -> Reg {
        let reg = self.register(state, term);
        state.facts.fresh.remove(&reg);
        reg
    }

    pub(super) fn operands(&mut self, state: &mut State, terms: &[Term]) -> Vec<Reg> {
        terms.iter().map(|term| self.operand(state, term)).collect()
    }

    /// The pattern for a term that has been prepared. It sets the variables that were unset.
    pub(super) fn pattern(&mut self, state: &mut State, term: &Term, purpose: Purpose) -> Pattern {
        let term = match state.resolve(term) {
            Resolved::Unset(var) => {
                let reg = self.new_reg();
                state.values.insert(var, Value::Reg(reg));
                state.facts.fresh.extend((purpose == Purpose::BuildPrivately).then_some(reg));
                return Pattern::New(reg);
            }
            Resolved::Reg(reg) => {
                state.facts.fresh.remove(&reg);
                return Pattern::Value(reg);
            }
            Resolved::Delayed(..) => unreachable!("the term has been prepared"),
            Resolved::Term(term) => term,
        };
        let spelled_out = match purpose {
            _ if !self.options.shares_ground_terms => REBUILT_SIZE,
            Purpose::Match => MATCHED_SIZE,
            Purpose::Build | Purpose::BuildPrivately => 0,
        };
        match (&term, key_of(&term)) {
            (_, Some(Key::Constant(constant))) => Pattern::Constant(constant),
            (Term::Compound(compound), _) if !term.is_ground() || term.size() <= spelled_out => {
                let args = compound.args.iter().map(|arg| self.pattern(state, arg, purpose)).collect();
                Pattern::Compound(compound.functor(), args)
            }
            _ => {
                if !self.is_constant(&term) {
                    self.spend(state, 3 * term.size().min(1 << 16) as usize);
                }
                Pattern::Literal(term)
            }
        }
    }
}
