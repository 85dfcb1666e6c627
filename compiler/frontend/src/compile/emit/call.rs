//! Calls and returns, and the choice of how to pass each argument.

use super::Emitter;
use super::state::{Resolved, Rest, State, Value};
use super::terms::Purpose;
use crate::compile::{Mode, Offer};
use crate::term::{Term, Var};
use crate::wam::{Callee, FrameMap, Instruction, Reg};

fn has(mask: u64, index: usize) -> bool {
    index < 64 && mask >> index & 1 != 0
}

fn unset_vars<'a>(state: &'a State, term: &'a Term) -> impl Iterator<Item = Var> + 'a {
    term.vars().filter_map(|var| if let Resolved::Unset(var) = state.resolve_var(var) { Some(var) } else { None })
}

impl Emitter<'_> {
    pub(super) fn call(&mut self, mut state: State, callee: Callee, args: &[Term], rest: &Rest) -> Option<State> {
        let (st, after) = (&mut state, rest.after());
        let offer = if let Callee::Predicate(id) = callee { self.env.offer(id) } else { Offer::default() };
        self.prune(st, rest);
        self.keep_promises_before(st, args, offer, rest);
        self.build_delayed(st, &after);

        let mut regs = self.plain_arguments(st, args, offer);
        let returned = after.is_empty().then(|| self.results_in_place(st, args, &regs, offer)).flatten();
        let mut count = 0;
        let mut modes: Vec<Mode> = (0..args.len())
            .map(|index| match &returned {
                _ if regs[index].is_some() => Mode::Any,
                Some(positions) if let Some(at) = positions.iter().position(|&p| p == index) => Mode::Result(at as u8),
                _ if matches!(st.resolve(&args[index]), Resolved::Unset(var) if !self.is_needed(st, var, &after)) => {
                    Mode::Void
                }
                None if has(offer.results, index) && matches!(st.resolve(&args[index]), Resolved::Unset(_)) => {
                    count += 1;
                    Mode::Result(count - 1)
                }
                _ if has(offer.fresh, index) => Mode::Fresh,
                _ => Mode::Any,
            })
            .collect();
        let exact = returned.as_ref().is_some_and(|positions| !positions.is_empty());
        let callee = if let Callee::Predicate(id) = callee { self.env.version(id, &mut modes, exact) } else { callee };

        let mut outputs = Vec::new();
        for ((reg, arg), mode) in regs.iter_mut().zip(args).zip(modes) {
            match (mode, st.resolve(arg)) {
                (Mode::Result(_), Resolved::Unset(var)) => outputs.push(var),
                (Mode::Void, _) => {}
                _ => *reg = reg.or_else(|| Some(self.operand(st, arg))),
            }
        }
        let args = regs.into_iter().flatten().collect();
        if returned.is_some() {
            self.push(st, Instruction::Execute { callee, args });
            return None;
        }
        self.capture_levels(st);
        let results: Vec<Reg> = outputs.iter().map(|_| self.new_reg()).collect();
        st.values.extend(outputs.into_iter().zip(results.iter().copied().map(Value::Reg)));
        self.push(st, Instruction::Call { callee, args, results, frame: FrameMap::default() });
        st.facts.after_call();
        (st.may_wake, st.has_returned, st.spent) = (false, true, 0);
        Some(state)
    }

    /// Builds the arguments that must be passed as they are. Each of the others is a variable of its own.
    fn plain_arguments(&mut self, state: &mut State, args: &[Term], offer: Offer) -> Vec<Option<Reg>> {
        let mut regs = vec![None; args.len()];
        loop {
            let resolved: Vec<Resolved> = args.iter().take(64).map(|arg| state.resolve(arg)).collect();
            let mut has_changed = false;
            for (index, arg) in args.iter().enumerate() {
                let is_own = has(offer.fresh | offer.results, index)
                    && resolved.iter().filter(|&other| *other == resolved[index]).count() == 1
                    && match resolved[index] {
                        Resolved::Unset(_) => true,
                        Resolved::Reg(reg) => state.is_fresh(reg),
                        Resolved::Delayed(..) | Resolved::Term(_) => false,
                    };
                if regs[index].is_none() && !is_own {
                    regs[index] = Some(self.operand(state, arg));
                    has_changed = true;
                }
            }
            if !has_changed || offer == Offer::default() {
                return regs;
            }
        }
    }

    /// The argument that stands for each of this procedure's results, if the callee can return them all.
    fn results_in_place(&self, state: &State, args: &[Term], regs: &[Option<Reg>], offer: Offer) -> Option<Vec<usize>> {
        let mut positions = Vec::new();
        for &result in &self.results {
            let wanted = Some(state.resolve_var(result)).filter(|found| matches!(found, Resolved::Unset(_)))?;
            let is_usable = |&index: &usize| regs[index].is_none() && has(offer.results, index);
            let position = (0..args.len()).filter(is_usable).find(|&index| state.resolve(&args[index]) == wanted);
            positions.push(position.filter(|position| !positions.contains(position))?);
        }
        Some(positions)
    }

    /// Keeps the promises that are not better left until the call has returned the parts of their terms.
    fn keep_promises_before(&mut self, state: &mut State, args: &[Term], offer: Offer, rest: &Rest) {
        let may_wait = self.options.shares_ground_terms && !rest.after().is_empty();
        for (reg, term) in state.promises.clone() {
            let parts: Vec<Var> = unset_vars(state, &term).collect();
            let mut takers =
                (0..args.len()).filter(|&index| unset_vars(state, &args[index]).any(|var| parts.contains(&var)));
            let is_returned = |index: usize| has(offer.results, index) && args[index].as_var().is_some();
            let waits = may_wait && !parts.is_empty() && (takers.clone().any(is_returned) || takers.next().is_none());
            if !waits {
                self.keep_promise(state, reg, rest);
            }
        }
    }

    /// Keeps a promise that no goal has asked for.
    pub(super) fn keep_promise(&mut self, state: &mut State, reg: Reg, rest: &Rest) {
        let is_public =
            state.values.iter().any(|(&var, value)| *value == Value::Reg(reg) && self.is_needed(state, var, rest));
        self.fulfil(state, reg, if is_public { Purpose::Build } else { Purpose::BuildPrivately });
    }

    /// Builds the delayed terms that `rest` needs, before anything that may succeed twice, so that each is one
    /// term for all solutions. A result whose parts are still to come can wait.
    pub(super) fn build_delayed(&mut self, state: &mut State, rest: &Rest) {
        for (var, term) in state.delayed.clone() {
            let is_result = self.results.iter().any(|&result| state.resolve_var(result) == state.resolve_var(var));
            let waits = is_result && self.options.shares_ground_terms && unset_vars(state, &term).next().is_some();

            if term.as_var().is_none() && self.is_needed(state, var, rest) && !waits {
                self.force(state, var);
            }
        }
    }

    /// Returns from the procedure.
    pub(super) fn proceed(&mut self, mut state: State) {
        let st = &mut state;
        while let Some(&(reg, _)) = st.promises.first() {
            self.fulfil(st, reg, Purpose::Build);
        }
        let results: Vec<Term> = self.results.iter().copied().map(Term::Var).collect();
        let results = self.operands(st, &results);
        // A chain of returns meets no other safe point.
        if st.may_wake || st.has_returned && st.spent > 0 {
            self.poll(st);
        }
        self.push(st, Instruction::Proceed { results });
    }
}
