//! Reads a branch's head and guard against what is known, and emits nothing.
//!
//! Invariant: a branch is ruled out only if it would fail before it raised an error or had an effect.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::facts::{Facts, Ordering, Orders, Shape, Types};
use super::goals::{apply, is_repeatable};
use super::state::{Resolved, State};
use crate::compile::body::{Branch, Formula, Goal};
use crate::term::{Term, Var};
use crate::wam::{Expr, Key, Reg, Relation, TypeTest};

/// How many goals of a branch are read.
const GOAL_LIMIT: usize = 80;

/// A term that is there before the branch starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Reg(Reg),
    /// An argument, not loaded yet, of a register's compound.
    Argument(Reg, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Place(Place),
    Int(i64),
}

/// Something whose answer could rule a branch out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    /// Which atom, small integer or functor is this, or is it a variable?
    Key(Place),
    Type(Place, TypeTest),
    /// How do these compare, if both are small integers?
    Order(Operand, Operand),
}

impl Question {
    pub fn is_about(self, place: Place) -> bool {
        match self {
            Question::Key(own) | Question::Type(own, _) => own == place,
            Question::Order(left, right) => [left, right].contains(&Operand::Place(place)),
        }
    }

    /// Whether the answer to this question is likely to answer `other`.
    pub fn bears_on(self, other: Question) -> bool {
        match (self, other) {
            (Question::Key(place), _) => other.is_about(place),
            (Question::Type(place, _), Question::Type(own, _) | Question::Key(own)) => own == place,
            (Question::Order(a, b), Question::Order(c, d)) => (a, b) == (c, d) || (a, b) == (d, c),
            _ => false,
        }
    }
}

/// What a branch that may succeed would ask, in order, with the key that it needs if it needs one.
#[derive(Default)]
pub struct Wants(pub SmallVec<[(Question, Option<Key>); 4]>);

impl Wants {
    pub fn key(&self, place: Place) -> Option<Key> {
        self.0.iter().find_map(|&(question, key)| key.filter(|_| question == Question::Key(place)))
    }

    pub fn hangs_on(&self, question: Question) -> bool {
        self.0.iter().any(|&(own, _)| question.bears_on(own))
    }
}

#[derive(Clone)]
enum View {
    Unset(Var),
    Place(Place),
    /// Anything but a variable.
    Term(Term),
    Unknown,
}

struct Probe<'a> {
    state: &'a State,
    facts: &'a Facts,
    locals: FxHashMap<Var, View>,
    /// The fresh variables that the branch has unified.
    filled: SmallVec<[Reg; 4]>,
    may_have_bound: bool,
    wants: Wants,
}

/// What `branch` wants to know, or `None` if it fails. `state` gives its variables and `facts` their values.
pub fn probe(branch: &Branch, state: &State, facts: &Facts) -> Option<Wants> {
    let (locals, filled, wants) = Default::default();
    let mut probe = Probe { state, facts, locals, filled, may_have_bound: false, wants };
    for goal in branch.goals.iter().take(GOAL_LIMIT) {
        match goal {
            Goal::Fail => return None,
            Goal::Unify(left, right) => probe.unify(probe.view(left), probe.view(right))?,
            Goal::Test(test, term) => probe.test(*test, &probe.view(term))?,
            Goal::Order(relation, left, right) => probe.order(*relation, &probe.view(left), &probe.view(right))?,
            Goal::Compare(relation, left, right) if probe.compare(*relation, left, right)? => {}
            _ => break,
        }
    }
    Some(probe.wants)
}

impl Probe<'_> {
    fn view(&self, term: &Term) -> View {
        let view = match self.state.resolve(term) {
            Resolved::Unset(var) if let Some(view) = self.locals.get(&var) => view.clone(),
            Resolved::Unset(var) if self.state.waiting_vars().all(|other| other != var) => View::Unset(var),
            Resolved::Reg(reg) if !self.state.is_promised(reg) => View::Place(Place::Reg(reg)),
            Resolved::Term(term) => View::Term(term),
            _ => View::Unknown,
        };
        match view {
            View::Place(Place::Reg(reg)) if self.filled.contains(&reg) => View::Unknown,
            view => view,
        }
    }

    fn shape(&self, view: &View) -> Shape {
        match view {
            View::Unset(_) => Shape::of_types(Types::VAR),
            View::Place(Place::Reg(reg)) => Some(self.facts.shape(*reg))
                .filter(|shape| shape.is_nonvar() || !self.may_have_bound)
                .unwrap_or(Shape::UNKNOWN),
            View::Term(term) => Shape::of_term(term),
            View::Place(Place::Argument(..)) | View::Unknown => Shape::UNKNOWN,
        }
    }

    /// Gives up on the variables of a term that is unified with something that is not followed.
    fn lose(&mut self, view: &View) {
        let vars: Vec<Var> = match view {
            View::Unset(var) => vec![*var],
            View::Term(term) => term.vars().collect(),
            View::Place(Place::Reg(reg)) if self.state.is_fresh(*reg) => return self.filled.push(*reg),
            View::Place(_) | View::Unknown => return,
        };
        for var in vars {
            match self.view(&Term::Var(var)) {
                View::Unset(var) => _ = self.locals.insert(var, View::Unknown),
                place @ View::Place(_) => self.lose(&place),
                View::Term(_) | View::Unknown => {}
            }
        }
    }

    /// Unifies a view with a term's variable, which afterwards is the same term even if it was unknown.
    fn unify_argument(&mut self, view: View, term: &Term) -> Option<()> {
        let other = self.view(term);
        if let (View::Place(_), View::Unknown, Resolved::Unset(var)) = (&view, &other, self.state.resolve(term)) {
            self.locals.insert(var, view.clone());
        }
        self.unify(view, other)
    }

    fn unify(&mut self, left: View, right: View) -> Option<()> {
        let (a, b) = (self.shape(&left), self.shape(&right));
        if a.clashes(b) {
            return None;
        }
        let is_fresh = |view: &View| matches!(view, View::Place(Place::Reg(reg)) if self.state.is_fresh(*reg));
        match (&left, &right) {
            (View::Unset(var), other @ View::Place(_)) | (other @ View::Place(_), View::Unset(var)) => {
                self.locals.insert(*var, other.clone());
                return Some(());
            }
            (View::Unset(var), View::Term(term)) | (View::Term(term), View::Unset(var)) if term.is_ground() => {
                self.locals.insert(*var, View::Term(term.clone()));
                return Some(());
            }
            (View::Unset(_), _) | (_, View::Unset(_)) => {}
            _ if is_fresh(&left) || is_fresh(&right) || a.identical(b) == Some(true) => {}
            (View::Place(place), View::Term(term)) | (View::Term(term), View::Place(place)) => {
                if let (Place::Reg(reg), Term::Compound(compound), true) = (*place, term, a.key == b.key) {
                    return (0..).zip(&compound.args).try_for_each(|(index, arg)| {
                        let loaded = self.facts.arguments.get(&(reg, index));
                        let place = loaded.map_or(Place::Argument(reg, index), |&loaded| Place::Reg(loaded));
                        self.unify_argument(View::Place(place), arg)
                    });
                }
                self.wants.0.push((Question::Key(*place), Shape::of_term(term).key));
                self.may_have_bound = true;
            }
            _ => self.may_have_bound = true,
        }
        self.lose(&left);
        self.lose(&right);
        Some(())
    }

    fn test(&mut self, test: TypeTest, view: &View) -> Option<()> {
        match (self.shape(view).types.decide(Types::passing(test)), view, test) {
            (Some(holds), ..) => return holds.then_some(()),
            (_, View::Place(place), TypeTest::Var | TypeTest::Nonvar) => {
                self.wants.0.push((Question::Key(*place), None))
            }
            (_, View::Place(place), _) => self.wants.0.push((Question::Type(*place, test), None)),
            _ => {}
        }
        Some(())
    }

    fn order(&mut self, relation: Relation, left: &View, right: &View) -> Option<()> {
        let (a, b) = (self.shape(left), self.shape(right));
        let mut holds = None;
        if let Relation::Equal | Relation::NotEqual = relation {
            holds = a.identical(b).map(|same| same == (relation == Relation::Equal));
            if let (View::Place(place), _, key @ Some(Key::Constant(_)), _)
            | (_, View::Place(place), _, key @ Some(Key::Constant(_))) = (left, right, b.key, a.key)
            {
                self.wants.0.push((Question::Key(*place), key.filter(|_| relation == Relation::Equal)));
            }
        }
        if let (View::Place(Place::Reg(left)), View::Place(Place::Reg(right)), false) =
            (left, right, self.may_have_bound)
        {
            holds =
                holds.or(self.facts.orders(Ordering::Standard, &Expr::Reg(*left), &Expr::Reg(*right)).decide(relation));
        }
        (holds != Some(false)).then_some(())
    }

    fn operand(&self, formula: &Formula) -> Option<Operand> {
        let Formula::Term(term) = formula else { return None };
        match self.view(term) {
            view if let Some(value) = self.shape(&view).as_int() => Some(Operand::Int(value)),
            View::Place(place) => Some(Operand::Place(place)),
            _ => None,
        }
    }

    fn expression(&self, formula: &Formula) -> Option<Expr> {
        match (formula, self.operand(formula)) {
            (Formula::Apply(functor, args), _) => {
                Some(apply(*functor, args.iter().map(|arg| self.expression(arg)).collect::<Option<_>>()?))
            }
            (_, Some(Operand::Int(value))) => Some(Expr::Int(value)),
            (_, Some(Operand::Place(Place::Reg(reg)))) => Some(Expr::Reg(reg)),
            (Formula::Term(term @ Term::Boxed(_)), _) => Some(Expr::Literal(term.clone())),
            _ => None,
        }
    }

    /// Whether the comparison certainly raises no error, unless it fails.
    fn compare(&mut self, relation: Relation, left: &Formula, right: &Formula) -> Option<bool> {
        let sides =
            self.expression(left).zip(self.expression(right)).filter(|(a, b)| is_repeatable(a) && is_repeatable(b));
        let orders = sides.map_or(Orders::ANY, |(a, b)| self.facts.orders(Ordering::Arithmetic, &a, &b));
        if let Some(holds) = orders.decide(relation) {
            return holds.then_some(true);
        }
        let Some((left, right)) = self.operand(left).zip(self.operand(right)) else { return Some(false) };
        self.wants.0.push((Question::Order(left, right), None));
        Some([left, right].into_iter().all(|operand| match operand {
            Operand::Place(place) => self.shape(&View::Place(place)).types == Types::SMALL,
            Operand::Int(_) => true,
        }))
    }
}
