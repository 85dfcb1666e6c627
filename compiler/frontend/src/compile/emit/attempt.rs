//! Tries one branch: its head and guard first, and a choice point only if one is still needed after them.
//!
//! The decision tree may try a branch in several places. Each has its own copy of the head and guard,
//! and the copies meet at the neck, before the body.

use super::Emitter;
use super::probe::probe;
use super::select::Node;
use super::state::{Region, Resolved, Rest, State};
use super::terms::Purpose;
use crate::compile::body::{Branch, Choice, Goal};
use crate::term::{Term, Var};
use crate::wam::{Function, Instruction, Label, Live};

/// How many goals a head and guard may have.
const GUARD_LIMIT: usize = 80;
/// Heads and guards that have more nodes than this, on average, are bulky.
const BULKY_GUARD: usize = 32;
/// How many times one guard checks for woken goals before it settles for a choice point.
const CHECK_LIMIT: u32 = 3;
/// How many later branches are probed in the hope of leaving no choice point.
const EXCLUSION_LIMIT: usize = 12;

/// The goals at the start of a branch that need no choice point.
#[derive(Clone, Copy, Default)]
pub struct Guard {
    pub length: usize,
    /// Whether the last of them is a cut.
    pub commits: bool,
    /// The nodes of code that they make.
    size: u32,
}

/// A choice whose tree is being emitted.
pub struct Selection<'a> {
    pub choice: &'a Choice,
    pub guards: Vec<Guard>,
    after: &'a Rest<'a>,
    /// For each branch, the paths that have reached its neck.
    necks: Vec<Vec<State>>,
}

impl Selection<'_> {
    /// Whether the heads and guards of these branches are too large to be worth a second copy in native code.
    pub fn is_bulky(&self, branches: &[usize]) -> bool {
        let size: usize = branches.iter().map(|&branch| self.guards[branch].size as usize).sum();
        size > BULKY_GUARD * branches.len()
    }
}

/// A ground term is one operand however large it is.
fn code_size(goals: &[Goal]) -> u32 {
    let mut size = 0;
    goals
        .iter()
        .for_each(|goal| goal.for_each_term(&mut |term| size += if term.is_ground() { 1 } else { term.size() }));
    size
}

fn is_test(goal: &Goal) -> bool {
    matches!(goal, Goal::Fail | Goal::Test(..) | Goal::Order(..) | Goal::Compare(..))
}

/// Whether copying these goals costs less than merging the paths that lead to them.
fn is_small(goals: &[Goal]) -> bool {
    let is_plain = |(index, goal): (usize, &Goal)| match goal {
        Goal::Call { .. } => index + 1 == goals.len(),
        _ => matches!(goal, Goal::Unify(..) | Goal::Is(..) | Goal::Fail),
    };
    code_size(goals) <= 20 && goals.iter().enumerate().all(is_plain)
}

impl Emitter<'_> {
    /// Builds, before a choice, whatever its branches must share.
    pub(super) fn enter_choice(&mut self, state: &mut State, choice: &Choice, rest: &Rest) {
        self.prune(state, rest);
        self.build_delayed(state, rest);
        if state.delayed.is_empty() && state.promises.is_empty() {
            return;
        }
        let known = state.values.keys().copied().chain(state.delayed.iter().map(|(var, _)| *var));
        for var in known.filter(|&var| choice.mentions(var)).collect::<Vec<Var>>() {
            match state.resolve_var(var) {
                Resolved::Delayed(var, _) => self.force(state, var),
                Resolved::Reg(reg) => self.fulfil(state, reg, Purpose::Build),
                Resolved::Unset(_) | Resolved::Term(_) => {}
            }
        }
    }

    /// Emits a choice. If nothing comes after it, each of its paths returns from the procedure.
    pub(super) fn choice(&mut self, mut state: State, choice: &Choice, after: &Rest) -> Option<State> {
        let is_last = after.is_empty() && state.regions.is_empty();
        let count = choice.branches.len();
        let guards = choice.branches.iter().map(|branch| self.guard(branch)).collect();
        let mut selection = Selection { choice, guards, after, necks: vec![Vec::new(); count] };
        state.levels.push((choice.scope, None));
        self.select(&mut selection, Node::root(count), state);

        let mut exits = Vec::new();
        for ((branch, guard), mut paths) in choice.branches.iter().zip(selection.guards).zip(selection.necks) {
            let body = Rest { branch, next: guard.length, outer: Some(after) };
            if !(is_last && paths.len() <= 4 && is_small(&branch.goals[guard.length..])) {
                paths = self.join(paths, &body).into_iter().collect();
            }
            for path in paths {
                let Some(mut exit) = self.sequence(path, body) else { continue };
                exit.levels.pop();
                if is_last { self.proceed(exit) } else { exits.push(exit) }
            }
        }
        self.join(exits, after)
    }

    fn guard(&self, branch: &Branch) -> Guard {
        let limit = if self.options.optimizes { GUARD_LIMIT } else { 0 };
        let is_simple = |goal: &&Goal| matches!(goal, Goal::Argument { .. }) || self.is_simple(goal);
        let length = branch.goals.iter().take(limit).take_while(is_simple).count();
        if matches!(branch.goals.get(length), Some(Goal::Cut(_))) && (self.options.optimizes || length == 0) {
            return Guard { length: length + 1, commits: true, size: code_size(&branch.goals[..length]) };
        }
        // Without a cut in sight, only goals that may spare the choice point come before it.
        let is_cheap = |goal: &&Goal| !matches!(goal, Goal::Builtin { .. } | Goal::Argument { .. });
        let cheap = branch.goals[..length].iter().take_while(is_cheap).count();
        let last_test = branch.goals[..cheap].iter().rposition(|goal| !matches!(goal, Goal::Is(..)));
        let length = last_test.map_or(0, |last| last + 1);
        Guard { length, commits: false, size: code_size(&branch.goals[..length]) }
    }

    /// Whether a goal has no use for a choice point or a safe point.
    fn is_simple(&self, goal: &Goal) -> bool {
        match goal {
            Goal::Unify(..) | Goal::Is(..) | Goal::Function { .. } | Goal::Builtin { .. } => true,
            Goal::Argument { args, .. } => matches!(args[0], Term::Int(_)),
            Goal::Choice(choice) => choice.branches.iter().enumerate().all(|(index, branch)| {
                let is_own_cut = |goal: &Goal| matches!(goal, Goal::Cut(scope) if *scope == choice.scope);
                branch.goals.len() < GUARD_LIMIT
                    && (index + 1 == choice.branches.len() || branch.goals.iter().any(is_own_cut))
                    && branch.goals.iter().all(|goal| is_own_cut(goal) || self.is_simple(goal))
                    && (!self.options.has_hooks || is_quiet(&branch.goals))
            }),
            _ => is_test(goal),
        }
    }

    /// Emits one copy of a branch's head and guard. `alternative` is the code for the branches after it,
    /// and `later` lists them if they are known.
    pub(super) fn attempt(
        &mut self,
        selection: &mut Selection,
        index: usize,
        mut state: State,
        alternative: Option<Label>,
        later: Option<&[usize]>,
    ) {
        let later =
            later.filter(|later| alternative.is_some() && later.len() <= EXCLUSION_LIMIT && self.options.optimizes);
        let guard = selection.guards[index];
        let entry = later.filter(|_| !guard.commits).map(|later| (later, state.clone()));
        if let Some(clean) = alternative {
            let mark = self.new_reg();
            self.push(&state, Instruction::Mark { dst: mark });
            let undo = self.block_of([Instruction::Undo { mark }, Instruction::Jump(Some(clean))]);
            state.regions.push(Region { clean, undo, mark, has_bound: false });
        }
        let (branch, mut checks) = (&selection.choice.branches[index], 0);
        for next in 0..guard.length {
            let (goal, rest) = (&branch.goals[next], Rest { branch, next, outer: Some(selection.after) });
            let must_check = state.may_wake && self.observes(&state, goal);
            let may_retry = matches!(goal, Goal::Argument { args, .. } if !Self::is_index(&state, &args[0]));
            if may_retry || must_check && (checks == CHECK_LIMIT || alternative.is_none() && !guard.commits) {
                let neck = self.finish_deeply(state, alternative.is_some(), rest, guard);
                return selection.necks[index].extend(neck);
            }
            if must_check {
                let target = self.block_of([Instruction::Cold]);
                self.push(&state, Instruction::IfPending { target });
                let neck = self.finish_deeply(state.fork(target), alternative.is_some(), rest, guard);
                selection.necks[index].extend(neck);
                (state.may_wake, checks) = (false, checks + 1);
            }
            if alternative.is_some() && matches!(goal, Goal::Cut(_)) {
                state.regions.pop();
            }
            let Some(after) = self.goal(state, &rest) else { return };
            state = after;
        }
        if alternative.is_some() && !guard.commits {
            let fails =
                |entry: &State, other: usize| probe(&selection.choice.branches[other], entry, &state.facts).is_none();
            match entry {
                Some((later, entry)) if !state.is_tentative() && later.iter().all(|&other| fails(&entry, other)) => {
                    state.regions.pop();
                }
                _ => self.push_choice_point(&mut state),
            }
        }
        selection.necks[index].push(state);
    }

    /// Emits the rest of a guard behind a real choice point.
    fn finish_deeply(&mut self, mut state: State, has_alternative: bool, rest: Rest, guard: Guard) -> Option<State> {
        if has_alternative {
            self.push_choice_point(&mut state);
        }
        (rest.next..guard.length).try_fold(state, |state, next| self.goal(state, &Rest { next, ..rest }))
    }

    /// Ends the innermost region with a choice point that backtracks to its start.
    fn push_choice_point(&mut self, state: &mut State) {
        let Some(region) = state.regions.pop() else { return };
        self.capture_levels(state);
        self.is_reached[region.clean.index()] = true;
        let alternative =
            self.block_of([Instruction::Trust { regs: Vec::new() }, Instruction::Jump(Some(region.clean))]);
        let mark = region.has_bound.then_some(region.mark);
        self.push(state, Instruction::Try { alternative, mark, live: Live::default() });
        self.spend(state, 1);
    }
}

/// Whether no goal could have to wait for one that an earlier goal woke.
fn is_quiet(goals: &[Goal]) -> bool {
    // A function before a cut has a new variable for its result.
    let cut = goals.iter().position(|goal| matches!(goal, Goal::Cut(_))).unwrap_or(0);
    let is_harmless = |&(index, goal): &(usize, &Goal)| {
        is_test(goal) || matches!(goal, Goal::Cut(_)) || index < cut && matches!(goal, Goal::Function { .. })
    };
    let is_blind =
        |(_, goal): (usize, &Goal)| matches!(goal, Goal::Unify(..) | Goal::Function { function: Function::Name, .. });
    goals.iter().enumerate().skip_while(is_harmless).skip(1).all(is_blind)
}
