//! Merges paths into one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::facts::Shape;
use super::state::{Rest, State, Value};
use crate::term::{Term, Var};
use crate::wam::{Instruction, Reg};

/// What a variable is on one path, without following aliases.
fn standing(state: &State, var: Var) -> (Option<&Value>, Option<&Term>) {
    (state.values.get(&var), state.delayed_term(var))
}

fn set_vars(states: &[State]) -> Vec<Var> {
    let all = states.iter().flat_map(|state| state.values.keys().chain(state.delayed.iter().map(|(var, _)| var)));
    let mut vars: Vec<Var> = all.copied().collect::<FxHashSet<Var>>().into_iter().collect();
    vars.sort_unstable();
    vars
}

impl Emitter<'_> {
    /// The state in which `rest` starts, whichever of the paths leads to it.
    pub(super) fn join(&mut self, mut states: Vec<State>, rest: &Rest) -> Option<State> {
        if states.len() <= 1 {
            return states.pop();
        }
        while self.reconcile(&mut states, rest) {}
        let mut joined = State {
            delayed: states[0].delayed.clone(),
            promises: states[0].promises.clone(),
            regions: states[0].regions.clone(),
            levels: states[0].levels.clone(),
            may_wake: states.iter().any(|state| state.may_wake),
            has_returned: states.iter().any(|state| state.has_returned),
            spent: states.iter().map(|state| state.spent).max().unwrap_or(0),
            ..State::at(self.new_block())
        };
        for (index, region) in joined.regions.iter_mut().enumerate() {
            region.has_bound = states.iter().any(|state| state.regions[index].has_bound);
        }
        let mut merged = FxHashMap::default();
        for var in set_vars(&states) {
            let regs = states.iter().map(|state| match state.values.get(&var) {
                Some(Value::Reg(reg)) => Some(*reg),
                _ => None,
            });
            let value = match regs.collect() {
                Some(regs) => Some(Value::Reg(self.merge(&states, regs, &mut merged))),
                None => states[0].values.get(&var).cloned(),
            };
            joined.values.extend(value.map(|value| (var, value)));
        }
        merge_facts(&states, &merged, &mut joined);
        for index in 0..joined.levels.len() {
            if states.iter().any(|state| state.levels[index].1.is_some()) {
                let regs = states.iter_mut().map(|state| self.level(state, index)).collect();
                joined.levels[index].1 = Some(self.merge(&states, regs, &mut merged));
            }
        }
        for state in &states {
            self.push(state, Instruction::Jump(Some(joined.block)));
        }
        Some(joined)
    }

    fn level(&mut self, state: &mut State, index: usize) -> Reg {
        state.levels[index].1.unwrap_or_else(|| {
            let dst = self.new_reg();
            self.push(state, Instruction::GetLevel { dst });
            dst
        })
    }

    /// Does what only some paths have put off, and gives a register to each variable on which they differ.
    /// Says whether there was anything to do.
    fn reconcile(&mut self, states: &mut [State], rest: &Rest) -> bool {
        let mut common = states[0].promises.clone();
        common.retain(|promise| states.iter().all(|state| state.promises.contains(promise)));
        let mut has_changed = false;
        for state in states.iter_mut() {
            self.prune(state, rest);
            while let Some(&(reg, _)) = state.promises.iter().find(|promise| !common.contains(promise)) {
                self.keep_promise(state, reg, rest);
                has_changed = true;
            }
        }
        if has_changed {
            return true;
        }
        let mut differing = set_vars(states);
        differing.retain(|&var| states.iter().any(|state| standing(state, var) != standing(&states[0], var)));
        for state in states.iter_mut() {
            // A term is built before its variables get cells of their own.
            for is_delayed in [true, false] {
                for &var in &differing {
                    let is_ready = matches!(state.values.get(&var), Some(&Value::Reg(reg)) if !state.is_promised(reg));
                    if !is_ready && state.delayed_term(var).is_some() == is_delayed && self.is_needed(state, var, rest)
                    {
                        self.realize(state, var);
                        has_changed = true;
                    }
                }
            }
        }
        has_changed
    }

    /// The register that holds, after the join, what `regs` hold on each path.
    fn merge(&mut self, states: &[State], regs: Vec<Reg>, merged: &mut FxHashMap<Vec<Reg>, Reg>) -> Reg {
        *merged.entry(regs).or_insert_with_key(|regs| {
            if regs.iter().all(|&reg| reg == regs[0]) {
                return regs[0];
            }
            let dst = self.new_reg();
            for (state, &src) in states.iter().zip(regs) {
                self.push(state, Instruction::Move { dst, src });
            }
            dst
        })
    }
}

fn merge_facts(states: &[State], merged: &FxHashMap<Vec<Reg>, Reg>, joined: &mut State) {
    let mut holders: FxHashMap<(usize, Reg), u32> = FxHashMap::default();
    for held in merged.keys().flat_map(|regs| regs.iter().copied().enumerate()) {
        *holders.entry(held).or_default() += 1;
    }
    for (regs, &reg) in merged {
        if regs.iter().enumerate().all(|(path, &reg)| states[path].is_fresh(reg) && holders[&(path, reg)] == 1) {
            joined.facts.fresh.insert(reg);
            continue;
        }
        let shapes = states.iter().zip(regs).map(|(state, &reg)| state.facts.shape(reg));
        let shape = shapes.reduce(|a, b| Shape {
            types: a.types.or(b.types),
            key: a.key.filter(|_| a.key == b.key),
            is_dereferenced: a.is_dereferenced && b.is_dereferenced,
        });
        joined.facts.learn(reg, shape.unwrap_or(Shape::UNKNOWN));
    }
}
