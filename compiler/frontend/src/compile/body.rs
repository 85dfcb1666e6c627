//! A predicate in normal form: one choice among branches, each a sequence of goals.
//!
//! Clauses, disjunctions, if-then-else and negation are all a [`Choice`]. A head is a row of unifications,
//! and `!` and `->` are both a [`Goal::Cut`] that names the choice to commit.
//!
//! Invariant: a term that is not ground is shallow, and so is the nesting of choices and formulas.

use rustc_hash::FxHashMap;

use crate::atom::{Atom, Functor};
use crate::term::{Line, Term, Var};
use crate::wam::{BuiltinId, Callee, Function, PredicateId, Relation, TypeTest};

/// The arguments are the variables `0..arity`.
#[derive(Debug)]
pub struct Body {
    pub arity: u32,
    pub var_count: u32,
    pub choice: Choice,
}

/// Names a [`Choice`] to the cuts within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope(pub u32);

#[derive(Debug)]
pub struct Choice {
    pub scope: Scope,
    pub branches: Vec<Branch>,
}

#[derive(Debug)]
pub struct Branch {
    pub goals: Vec<Goal>,
    /// Where its clause starts, if it is a clause that has a line.
    pub line: Option<Line>,
    /// The last goal that mentions each variable.
    last_uses: FxHashMap<Var, usize>,
}

#[derive(Debug)]
pub enum Formula {
    /// A number, or a term to evaluate when the program runs.
    Term(Term),
    Apply(Functor, Vec<Formula>),
}

#[derive(Debug)]
pub enum Goal {
    Fail,
    Unify(Term, Term),
    Test(TypeTest, Term),
    /// Compares by the standard order.
    Order(Relation, Term, Term),
    Compare(Relation, Formula, Formula),
    Is(Term, Formula),
    /// Unifies `result` with the function's value.
    Function {
        function: Function,
        result: Term,
        args: Vec<Term>,
    },
    /// `arg/3`, which the predicate `general` does in the cases that are not in line.
    Argument {
        args: [Term; 3],
        general: PredicateId,
    },
    Builtin {
        id: BuiltinId,
        args: Vec<Term>,
        context: Option<Atom>,
    },
    Call {
        callee: Callee,
        args: Vec<Term>,
    },
    Choice(Choice),
    Cut(Scope),
    /// Unifies the term with the newest choice point. Every choice around it has pushed its own by then.
    Level(Term),
    CutTo(Term),
    SoftCut(Term),
}

impl Branch {
    pub fn new(goals: Vec<Goal>) -> Branch {
        let mut last_uses = FxHashMap::default();
        for (index, goal) in goals.iter().enumerate() {
            goal.for_each_var(&mut |var| _ = last_uses.insert(var, index));
        }
        Branch { goals, line: None, last_uses }
    }

    /// Whether the goals from `index` on mention `var`.
    pub fn mentions(&self, var: Var, index: usize) -> bool {
        self.last_uses.get(&var).is_some_and(|&last| last >= index)
    }
}

impl Choice {
    pub fn mentions(&self, var: Var) -> bool {
        self.branches.iter().any(|branch| branch.mentions(var, 0))
    }

    /// Visits every goal within, at any depth.
    pub fn for_each_goal<'a>(&'a self, visit: &mut dyn FnMut(&'a Goal)) {
        for goal in self.branches.iter().flat_map(|branch| &branch.goals) {
            visit(goal);
            if let Goal::Choice(choice) = goal {
                choice.for_each_goal(visit);
            }
        }
    }
}

impl Formula {
    fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        match self {
            Formula::Term(term) => visit(term),
            Formula::Apply(_, args) => args.iter().for_each(|arg| arg.for_each_term(visit)),
        }
    }
}

impl Goal {
    /// Visits the goal's own terms, and not those of a choice's branches.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        match self {
            Goal::Fail | Goal::Cut(_) | Goal::Choice(_) => {}
            Goal::Test(_, term) | Goal::Level(term) | Goal::CutTo(term) | Goal::SoftCut(term) => visit(term),
            Goal::Unify(left, right) | Goal::Order(_, left, right) => [left, right].into_iter().for_each(visit),
            Goal::Compare(_, left, right) => [left, right].into_iter().for_each(|side| side.for_each_term(visit)),
            Goal::Is(result, formula) => {
                visit(result);
                formula.for_each_term(visit);
            }
            Goal::Function { result, args, .. } => args.iter().chain([result]).for_each(visit),
            Goal::Argument { args, .. } => args.iter().for_each(visit),
            Goal::Builtin { args, .. } | Goal::Call { args, .. } => args.iter().for_each(visit),
        }
    }

    /// Visits each variable at least once.
    pub fn for_each_var(&self, visit: &mut dyn FnMut(Var)) {
        match self {
            Goal::Choice(choice) => {
                choice.branches.iter().flat_map(|branch| branch.last_uses.keys()).copied().for_each(visit);
            }
            _ => self.for_each_term(&mut |term| term.vars().for_each(&mut *visit)),
        }
    }
}
