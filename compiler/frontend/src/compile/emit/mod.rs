//! A [`Body`] to blocks of WAM code over unlimited registers, with no environments.
//!
//! The emitter walks every path with a [`State`], which knows enough to decide many tests now and to
//! put off building a term until it is needed.
//!
//! Invariant: the blocks form no cycle.

mod attempt;
mod call;
mod facts;
mod goals;
mod join;
mod probe;
mod select;
mod state;
mod terms;
mod unify;

use self::state::{Rest, State, Value};
use super::body::{Body, Branch};
use super::{Environment, Mode, Options, TooLarge};
use crate::term::{Term, Var};
use crate::wam::{Instruction, Label, Live, Reg, Target};

/// The most heap cells that code may take between safe points.
const SPENDING_LIMIT: usize = 1 << 20;

/// Block `n` has the label `n`, and block 0 is the entry. The inputs are the first registers.
pub type Blocks = Vec<Vec<Instruction>>;

struct Emitter<'a> {
    env: &'a mut dyn Environment,
    options: Options,
    blocks: Blocks,
    /// For each block, whether a failure leads to it.
    is_reached: Vec<bool>,
    reg_count: u32,
    var_count: u32,
    /// The variables whose values the procedure returns, in order.
    results: Vec<Var>,
    is_too_large: bool,
}

pub fn emit(env: &mut dyn Environment, body: &Body, modes: &[Mode], options: Options) -> Result<Blocks, TooLarge> {
    let mut emitter = Emitter {
        env,
        options,
        blocks: Vec::new(),
        is_reached: Vec::new(),
        reg_count: 0,
        var_count: body.var_count,
        results: Vec::new(),
        is_too_large: false,
    };
    let mut state = State::at(emitter.new_block());
    let mut results = Vec::new();
    for (var, &mode) in (0..).map(Var).zip(modes) {
        match mode {
            Mode::Result(number) => results.push((number, var)),
            Mode::Void => {}
            Mode::Any | Mode::Fresh => {
                let reg = emitter.new_reg();
                state.values.insert(var, Value::Reg(reg));
                state.facts.fresh.extend((mode == Mode::Fresh).then_some(reg));
            }
        }
    }
    results.sort_unstable();
    emitter.results = results.into_iter().map(|(_, var)| var).collect();
    emitter.poll(&mut state);
    let nothing = Branch::new(Vec::new());
    emitter.choice(state, &body.choice, &Rest { branch: &nothing, next: 0, outer: None });
    if emitter.is_too_large { Err(TooLarge) } else { Ok(emitter.blocks) }
}

impl Emitter<'_> {
    fn new_block(&mut self) -> Label {
        self.blocks.push(Vec::new());
        self.is_reached.push(false);
        Label(self.blocks.len() as u32 - 1)
    }

    fn block_of(&mut self, code: impl IntoIterator<Item = Instruction>) -> Label {
        let label = self.new_block();
        self.blocks[label.index()].extend(code);
        label
    }

    fn new_reg(&mut self) -> Reg {
        self.reg_count += 1;
        Reg(self.reg_count - 1)
    }

    /// A variable of no clause, for the term in `reg`.
    fn name(&mut self, state: &mut State, reg: Reg) -> Term {
        self.var_count += 1;
        state.values.insert(Var(self.var_count - 1), Value::Reg(reg));
        Term::Var(Var(self.var_count - 1))
    }

    fn push(&mut self, state: &State, instruction: Instruction) {
        self.blocks[state.block.index()].push(instruction);
    }

    fn mark_goal(&mut self, state: &State, rest: &Rest) {
        self.blocks[state.block.index()].extend(rest.line().map(Instruction::Goal));
    }

    fn is_live(&self, var: Var, rest: &Rest) -> bool {
        rest.mentions(var) || self.results.contains(&var)
    }

    /// Whether a goal, or a term that is still to be built, mentions `var`.
    fn is_needed(&self, state: &State, var: Var, rest: &Rest) -> bool {
        self.is_live(var, rest) || state.waiting_vars().any(|other| other == var)
    }

    fn prune(&self, state: &mut State, rest: &Rest) {
        state.prune(|var| self.is_live(var, rest));
    }

    /// Where a failure at this point goes.
    fn failure(&mut self, state: &State) -> Target {
        let region = state.regions.last()?;
        self.is_reached[region.clean.index()] = true;
        Some(if region.has_bound { region.undo } else { region.clean })
    }

    /// Ends a path that cannot succeed.
    fn fail<T>(&mut self, state: &State) -> Option<T> {
        let target = self.failure(state);
        self.push(state, Instruction::Jump(target));
        None
    }

    fn spend(&mut self, state: &mut State, words: usize) {
        state.spent += words;
        self.is_too_large |= state.spent > SPENDING_LIMIT;
    }

    /// Notes an instruction that may bind any variable.
    fn note_binding(&mut self, state: &mut State) {
        state.regions.iter_mut().for_each(|region| region.has_bound = true);
        state.facts.after_binding();
        state.may_wake = self.options.has_hooks;
        self.spend(state, 1);
    }

    /// Puts the level of every choice around this point in a register, before the newest choice point changes.
    fn capture_levels(&mut self, state: &mut State) {
        if state.levels.iter().any(|(_, level)| level.is_none()) {
            let dst = self.new_reg();
            self.push(state, Instruction::GetLevel { dst });
            state.levels.iter_mut().for_each(|(_, level)| *level = level.or(Some(dst)));
        }
    }

    fn poll(&mut self, state: &mut State) {
        if state.may_wake {
            self.capture_levels(state);
            state.facts.after_other_code();
        }
        self.push(state, Instruction::Poll { live: Live::default() });
        (state.may_wake, state.has_returned, state.spent) = (false, false, 0);
    }

    /// Runs any woken goal, before something that could tell whether it has run.
    fn settle(&mut self, state: &mut State) {
        if state.may_wake {
            self.poll(state);
        }
    }

    /// Emits the goals of `rest`'s own branch. Gives the state after them, unless the path has ended.
    fn sequence(&mut self, mut state: State, rest: Rest) -> Option<State> {
        if rest.branch.goals.is_empty() {
            self.mark_goal(&state, &rest);
        }
        for next in rest.next..rest.branch.goals.len() {
            state = self.goal(state, &Rest { next, ..rest })?;
        }
        Some(state)
    }
}
