//! Chooses among the branches of a choice by a decision tree over their heads and guards.
//!
//! `max(X, Y, X) :- X >= Y.  max(X, Y, Y) :- X < Y.` becomes one comparison and two branches.
//!
//! Invariant: the tree gives the answers and errors that trying each branch in order would.

use rustc_hash::FxHashMap;

use super::Emitter;
use super::attempt::Selection;
use super::facts::{Ordering, Orders, Shape, Types};
use super::probe::{Operand, Place, Question, Wants, probe};
use super::state::State;
use crate::wam::{Expr, Instruction, Key, Label, Pattern, Reg, Target, TypeTest};

/// How many branches ahead a question other than a key is weighed.
const HORIZON: usize = 8;
/// A spare copy of this many branches, tried one by one, is not worth its size in native code.
const LONG_CHAIN: usize = 32;

/// A node of the tree.
#[derive(Clone)]
pub struct Node {
    /// The branches that may still succeed, in order.
    pub branches: Vec<usize>,
    /// The code for the branches after these, which all nodes of a subtree share.
    pub otherwise: Option<Label>,
    /// About how many copies of each head the subtree may hold.
    pub copies: u32,
    pub asked: Vec<Question>,
    /// Whether it is for a term that turned out to be a variable, so that other nodes have these branches too.
    is_spare: bool,
}

impl Node {
    pub fn root(count: usize) -> Node {
        let copies = match count {
            0..=6 => 6,
            7..=64 => 4,
            _ => 3,
        };
        Node { branches: (0..count).collect(), otherwise: None, copies, asked: Vec::new(), is_spare: false }
    }

    fn child(&self, branches: Vec<usize>, copies: u32) -> Node {
        Node { branches, copies, asked: self.asked.clone(), otherwise: self.otherwise, is_spare: false }
    }
}

impl Emitter<'_> {
    pub(super) fn select(&mut self, selection: &mut Selection, mut node: Node, mut state: State) {
        let wants = self.filter(selection, &mut node.branches, &state);
        let mut first = 0;
        while first < node.branches.len() {
            let question = self.next_question(selection, &mut node, first, &wants[first..], &state);
            let is_long = question.is_none() && node.branches.len() >= LONG_CHAIN;
            if node.is_spare && first == 0 && (is_long || selection.is_bulky(&node.branches)) {
                self.push(&state, Instruction::Cold);
            }
            let count = question.map_or(1, |question| segment(question, &wants[first..]));
            let (now, later) = node.branches[first..].split_at(count);
            let next = if later.is_empty() { node.otherwise } else { Some(self.new_block()) };
            let resumed = next.filter(|_| !later.is_empty()).map(|label| state.fork(label));
            match question {
                Some(question) => {
                    let mut part = Node { otherwise: next, ..node.child(now.to_vec(), node.copies) };
                    part.asked.push(question);
                    self.ask(selection, question, &part, &wants[first..first + count], state);
                }
                None => self.attempt(selection, now[0], state, next, node.otherwise.is_none().then_some(later)),
            }
            match resumed {
                Some(resumed) if self.is_reached[resumed.block.index()] => state = resumed,
                _ => return,
            }
            first += count;
        }
        let target = self.exhausted(&node, &state);
        self.push(&state, Instruction::Jump(target));
    }

    /// Drops the branches that cannot succeed, and gives what each of the others wants to know.
    fn filter(&self, selection: &Selection, branches: &mut Vec<usize>, state: &State) -> Vec<Wants> {
        let mut wants = Vec::new();
        branches.retain(|&index| {
            probe(&selection.choice.branches[index], state, &state.facts).map(|found| wants.push(found)).is_some()
        });
        wants
    }

    /// Where control goes when none of a node's branches is left.
    fn exhausted(&mut self, node: &Node, state: &State) -> Target {
        node.otherwise.inspect(|label| self.is_reached[label.index()] = true).or_else(|| self.failure(state))
    }

    /// A question that tells the branches from `first` on apart.
    fn next_question(
        &self,
        selection: &Selection,
        node: &mut Node,
        first: usize,
        wants: &[Wants],
        state: &State,
    ) -> Option<Question> {
        let [own, others @ ..] = wants else { return None };
        let next = others.first().filter(|_| !state.is_tentative())?;
        let commits = selection.guards[node.branches[first]].commits;
        let mut best = None;
        for (is_own, &(question, key)) in
            own.0.iter().map(|want| (true, want)).chain(next.0.iter().map(|want| (false, want)))
        {
            if !self.may_ask(question, node, state) {
                continue;
            }
            let near = &others[..others.len().min(HORIZON)];
            let is_useful = match question {
                _ if !is_own => !commits && near.iter().all(|other| other.hangs_on(question)),
                Question::Key(place) if key.is_some() => {
                    let is_shared = |other: &Wants| other.key(place).is_some() || !commits && other.hangs_on(question);
                    let is_shared = others.iter().any(is_shared);
                    node.asked.extend((!is_shared).then_some(question));
                    is_shared
                }
                _ => !commits && near.iter().any(|other| other.hangs_on(question)),
            };
            let divides = !matches!(question, Question::Key(place) if near.iter().all(|other| other.key(place) == key) && key.is_some());
            if is_useful && divides {
                return Some(question);
            }
            best = best.or(is_useful.then_some(question));
        }
        // This only leads to the next question, and it costs a second copy of each head.
        best.filter(|best| matches!(best, Question::Key(Place::Reg(_))) || !selection.is_bulky(&node.branches))
    }

    fn may_ask(&self, question: Question, node: &Node, state: &State) -> bool {
        let is_first_argument = question == Question::Key(Place::Reg(Reg(0)));
        let is_allowed = |place| match place {
            Place::Reg(_) => true,
            // An assignment could change an argument between two branches that share its register.
            Place::Argument(reg, _) => self.options.shares_ground_terms && state.facts.shape(reg).is_dereferenced,
        };
        let is_open = match question {
            Question::Key(Place::Reg(reg)) => {
                let shape = state.facts.shape(reg);
                shape.types != Types::VAR && shape.key.is_none()
            }
            Question::Key(place) | Question::Type(place, _) => is_allowed(place),
            Question::Order(left, right) => {
                [left, right].into_iter().all(|side| !matches!(side, Operand::Place(place) if !is_allowed(place)))
            }
        };
        is_open && (is_first_argument || self.options.optimizes && node.copies > 1) && !node.asked.contains(&question)
    }

    fn load(&mut self, state: &mut State, place: Place) -> Reg {
        let (src, index) = match place {
            Place::Reg(reg) => return reg,
            Place::Argument(src, index) => (src, index),
        };
        if let (None, Some(Key::Functor(functor))) =
            (state.facts.arguments.get(&(src, index)), state.facts.shape(src).key)
        {
            let (dst, mut args) = (self.new_reg(), vec![Pattern::Void; functor.arity as usize]);
            args[index as usize] = Pattern::New(dst);
            self.push(state, Instruction::GetArguments { src, functor, args, trailing: state.trailing(), fail: None });
            state.facts.arguments.insert((src, index), dst);
        }
        state.facts.arguments[&(src, index)]
    }

    fn ask(&mut self, selection: &mut Selection, question: Question, node: &Node, wants: &[Wants], mut state: State) {
        let mut node = node.clone();
        let outcomes = match question {
            Question::Key(place) => {
                let src = self.load(&mut state, place);
                node.asked.push(Question::Key(Place::Reg(src)));
                self.ask_key(src, &node, wants.iter().map(|wants| wants.key(place)), &state)
            }
            Question::Type(place, test) => {
                let src = self.load(&mut state, place);
                node.asked.push(Question::Type(Place::Reg(src), test));
                self.ask_type(src, test, &node, state)
            }
            Question::Order(left, right) => {
                let sides = [left, right].map(|side| match side {
                    Operand::Place(place) => Operand::Place(Place::Reg(self.load(&mut state, place))),
                    Operand::Int(_) => side,
                });
                node.asked.extend([Question::Order(sides[0], sides[1]), Question::Order(sides[1], sides[0])]);
                self.ask_order(selection, sides, &node, &state)
            }
        };
        for (node, state) in outcomes {
            self.select(selection, node, state);
        }
    }

    fn ask_key(
        &mut self,
        src: Reg,
        node: &Node,
        keys: impl Iterator<Item = Option<Key>>,
        state: &State,
    ) -> Vec<(Node, State)> {
        let (mut groups, mut positions, mut unkeyed) =
            (Vec::<(Key, Vec<usize>)>::new(), FxHashMap::default(), Vec::new());
        for (&branch, key) in node.branches.iter().zip(keys) {
            let Some(key) = key else {
                groups.iter_mut().for_each(|(_, group)| group.push(branch));
                unkeyed.push(branch);
                continue;
            };
            let position = *positions.entry(key).or_insert_with(|| {
                groups.push((key, unkeyed.clone()));
                groups.len() - 1
            });
            groups[position].1.push(branch);
        }
        let may_be_var = !state.facts.shape(src).is_nonvar();
        // Among many branches another key matters most where this one has told nothing.
        let for_var = if may_be_var { (node.copies + u32::from(node.branches.len() >= LONG_CHAIN)) / 2 } else { 0 };
        let mut outcomes = Vec::new();
        let mut outcome = |this: &mut Self, branches, copies, shape: Shape| {
            let mut state = state.fork(this.new_block());
            state.facts.learn(src, shape.dereferenced(true));
            let label = Some(state.block);
            outcomes.push((node.child(branches, copies), state));
            label
        };
        let copies = node.copies - for_var;
        let cases =
            groups.into_iter().map(|(key, group)| (key, outcome(self, group, copies, Shape::of_key(key)))).collect();
        let default = outcome(self, unkeyed, copies, Shape::of_types(Types::NONVAR));
        let var = if may_be_var {
            outcome(self, node.branches.clone(), for_var, Shape::of_types(Types::VAR))
        } else {
            default
        };
        outcomes.last_mut().into_iter().for_each(|(node, _)| node.is_spare = may_be_var);
        self.switch(state, src, cases, var, default);
        outcomes
    }

    fn ask_type(&mut self, src: Reg, test: TypeTest, node: &Node, mut state: State) -> Vec<(Node, State)> {
        let mut other = state.fork(self.new_block());
        self.push(&state, Instruction::Test { test, src, fail: Some(other.block) });
        state.facts.learn(src, Shape::of_types(Types::passing(test)));
        other.facts.learn(src, Shape::of_types(Types::passing(test).complement()));
        [state, other].map(|state| (node.child(node.branches.clone(), node.copies - 1), state)).into()
    }

    fn ask_order(
        &mut self,
        selection: &Selection,
        sides: [Operand; 2],
        node: &Node,
        state: &State,
    ) -> Vec<(Node, State)> {
        let mut small = state.clone();
        let [left, right] = sides.map(|side| match side {
            Operand::Place(Place::Reg(reg) | Place::Argument(reg, _)) => Expr::Reg(reg),
            Operand::Int(value) => Expr::Int(value),
        });
        let mut may_be_other = false;
        for side in [&left, &right] {
            side.for_each_reg(&mut |&reg, _| {
                may_be_other |= state.facts.shape(reg).types != Types::SMALL;
                small.facts.learn(reg, Shape::of_types(Types::SMALL));
            });
        }
        let knowing = |orders| {
            let mut state = small.clone();
            state.facts.learn_orders(Ordering::Arithmetic, left.clone(), right.clone(), orders);
            state
        };
        // Orders that leave the same branches share one outcome.
        let mut groups: Vec<(Vec<usize>, Orders, Label)> = Vec::new();
        let [less, equal, greater] = [Orders::LESS, Orders::EQUAL, Orders::GREATER].map(|order| {
            let mut branches = node.branches.clone();
            self.filter(selection, &mut branches, &knowing(order));
            let at = groups.iter().position(|group| group.0 == branches).unwrap_or_else(|| {
                groups.push((branches, order, self.new_block()));
                groups.len() - 1
            });
            groups[at].1 = groups[at].1.or(order);
            Some(groups[at].2)
        });
        let outcome =
            |(branches, orders, block)| (node.child(branches, node.copies - 1), State { block, ..knowing(orders) });
        let mut outcomes: Vec<(Node, State)> = groups.into_iter().map(outcome).collect();
        let mut other = greater;
        if may_be_other {
            other = Some(self.new_block());
            outcomes.extend(other.map(|label| (node.child(node.branches.clone(), 1), state.fork(label))));
        }
        self.push(state, Instruction::SwitchOrder { left, right, less, equal, greater, other });
        outcomes
    }
}

/// How many of the branches, from the first, one question should cover without copying too many.
fn segment(question: Question, wants: &[Wants]) -> usize {
    let Question::Key(place) = question else { return wants.len().min(2 * HORIZON) };
    let concerned = wants.iter().rposition(|wants| wants.hangs_on(question)).map_or(1, |last| last + 1);
    let keyed = wants[..concerned].iter().filter(|wants| wants.key(place).is_some()).count();
    if keyed * (concerned - keyed) <= 16 + concerned.min(200) {
        return concerned;
    }
    let leading = wants.iter().take_while(|wants| wants.key(place).is_none()).count().min(2);
    leading + wants[leading..].iter().take_while(|wants| wants.key(place).is_some()).count()
}
