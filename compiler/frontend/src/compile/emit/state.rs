//! Where one path through the code stands: what each variable is, and what failing or cutting would mean.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::facts::{Facts, Shape, Types};
use crate::compile::body::{Branch, Scope};
use crate::term::{Term, Var};
use crate::wam::{Label, Reg, Trailing};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Reg(Reg),
    /// A ground term that costs nothing to name again.
    Constant(Term),
}

/// What a term comes to, once aliases are followed.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolved {
    /// A variable that has no cell yet.
    Unset(Var),
    Reg(Reg),
    /// A variable that stands for a compound that has not been built.
    Delayed(Var, Term),
    /// Anything but a variable.
    Term(Term),
}

/// A head and guard that run while their choice has alternatives but no choice point.
#[derive(Clone, Copy)]
pub struct Region {
    /// Where the alternatives start.
    pub clean: Label,
    /// Takes back the region's bindings, and goes to `clean`.
    pub undo: Label,
    pub mark: Reg,
    pub has_bound: bool,
}

#[derive(Clone)]
pub struct State {
    /// The block to which this path's code goes.
    pub block: Label,
    pub values: FxHashMap<Var, Value>,
    /// Variables that stand for another variable, or for a compound that is not built yet.
    pub delayed: Vec<(Var, Term)>,
    /// Fresh variables that have been unified with a term, but not bound to it yet.
    pub promises: Vec<(Reg, Term)>,
    pub facts: Facts,
    pub regions: SmallVec<[Region; 2]>,
    /// For each choice around this point, the level to cut to; `None` while that is still the newest choice point.
    pub levels: SmallVec<[(Scope, Option<Reg>); 4]>,
    /// Whether a binding or a cut may have left a goal for the next safe point.
    pub may_wake: bool,
    /// Whether a call has returned since the last safe point.
    pub has_returned: bool,
    /// About how many words this path has used since the last safe point.
    pub spent: usize,
}

/// The goals that remain on a path: those of a branch from `next` on, and then those after its choice.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub branch: &'a Branch,
    pub next: usize,
    pub outer: Option<&'a Rest<'a>>,
}

impl<'a> Rest<'a> {
    pub fn after(&self) -> Rest<'a> {
        Rest { next: self.next + 1, ..*self }
    }

    fn chain(&self) -> impl Iterator<Item = &Rest<'a>> {
        std::iter::successors(Some(self), |rest| rest.outer)
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.chain().any(|rest| rest.branch.mentions(var, rest.next))
    }

    /// Where the innermost clause that has a line starts.
    pub fn line(&self) -> Option<crate::term::Line> {
        self.chain().find_map(|rest| rest.branch.line)
    }

    pub fn is_empty(&self) -> bool {
        self.chain().all(|rest| rest.next >= rest.branch.goals.len())
    }
}

impl State {
    pub fn at(block: Label) -> State {
        State {
            block,
            values: FxHashMap::default(),
            delayed: Vec::new(),
            promises: Vec::new(),
            facts: Facts::default(),
            regions: SmallVec::new(),
            levels: SmallVec::new(),
            may_wake: false,
            has_returned: false,
            spent: 0,
        }
    }

    pub fn fork(&self, block: Label) -> State {
        State { block, ..self.clone() }
    }

    pub fn resolve(&self, term: &Term) -> Resolved {
        term.as_var().map_or_else(|| Resolved::Term(term.clone()), |var| self.resolve_var(var))
    }

    pub fn resolve_var(&self, mut var: Var) -> Resolved {
        loop {
            return match (self.values.get(&var), self.delayed_term(var)) {
                (Some(Value::Reg(reg)), _) => Resolved::Reg(*reg),
                (Some(Value::Constant(term)), _) => Resolved::Term(term.clone()),
                (None, None) => Resolved::Unset(var),
                (None, Some(Term::Var(other))) => {
                    var = *other;
                    continue;
                }
                (None, Some(term)) => Resolved::Delayed(var, term.clone()),
            };
        }
    }

    pub fn delayed_term(&self, var: Var) -> Option<&Term> {
        self.delayed.iter().find(|(other, _)| *other == var).map(|(_, term)| term)
    }

    pub fn take_delayed(&mut self, var: Var) -> Option<Term> {
        let at = self.delayed.iter().position(|(other, _)| *other == var)?;
        Some(self.delayed.remove(at).1)
    }

    pub fn is_promised(&self, reg: Reg) -> bool {
        self.promises.iter().any(|(other, _)| *other == reg)
    }

    pub fn is_fresh(&self, reg: Reg) -> bool {
        self.facts.fresh.contains(&reg)
    }

    pub fn shape(&self, resolved: &Resolved) -> Shape {
        match resolved {
            Resolved::Unset(_) => Shape::of_types(Types::VAR),
            Resolved::Reg(reg) => self.facts.shape(*reg),
            Resolved::Delayed(_, term) | Resolved::Term(term) => Shape::of_term(term),
        }
    }

    /// Every occurrence of a variable in a term that is waiting to be built.
    pub fn waiting_vars(&self) -> impl Iterator<Item = Var> + '_ {
        let terms = self.delayed.iter().map(|(_, term)| term).chain(self.promises.iter().map(|(_, term)| term));
        terms.flat_map(Term::vars)
    }

    /// Whether a binding made now may have to be taken back without a choice point.
    pub fn trailing(&self) -> Trailing {
        if self.regions.is_empty() { Trailing::Conditional } else { Trailing::Always }
    }

    /// Whether a reference followed now might lead elsewhere after a failure that keeps the registers.
    pub fn is_tentative(&self) -> bool {
        self.regions.iter().any(|region| region.has_bound)
    }

    /// Forgets every variable that neither `is_live` nor a term that is still to be built needs.
    pub fn prune(&mut self, is_live: impl Fn(Var) -> bool) {
        let mut needed: FxHashSet<Var> = FxHashSet::default();
        let mut pending: Vec<Var> = self.delayed.iter().map(|(var, _)| *var).filter(|&var| is_live(var)).collect();
        pending.extend(self.promises.iter().flat_map(|(_, term)| term.vars()));
        while let Some(var) = pending.pop() {
            if needed.insert(var) {
                pending.extend(self.delayed_term(var).into_iter().flat_map(Term::vars));
            }
        }
        self.delayed.retain(|(var, _)| needed.contains(var));
        self.values.retain(|var, _| needed.contains(var) || is_live(*var));
        let held = self.values.values().filter_map(|value| if let Value::Reg(reg) = value { Some(*reg) } else { None });
        let held: FxHashSet<Reg> = held.chain(self.facts.arguments.values().copied()).collect();
        self.facts.retain(|reg| held.contains(&reg));
    }
}
