//! Clauses to a [`Body`]: control constructs become choices, and deep terms are cut into shallow ones.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::body::{Body, Branch, Choice, Goal, Scope};
use super::{Environment, Replacement, Resolution};
use crate::atom::{Atom, Functor};
use crate::term::{Clause, Term, Var};
use crate::wam::{Callee, Function, PredicateId, TypeTest};

/// How deeply a term that is not ground may nest.
const TERM_DEPTH: u32 = 6;
/// How deeply control constructs may nest before the rest is left to be interpreted.
const CONTROL_DEPTH: u32 = 48;
/// A body with more variables than this, and more than two stretches of so many goals, keeps them on the heap.
const CROWD: usize = 256;
const STRETCH: usize = 32;

/// Where a goal stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub module: Atom,
    /// What `!` commits.
    pub scope: Scope,
    pub depth: u32,
    /// How many predicates around it were put in line.
    inlined: u32,
}

pub(super) struct Normalizer<'a> {
    pub env: &'a mut dyn Environment,
    var_count: u32,
    /// For each scope, whether a cut names it.
    is_cut: Vec<bool>,
    /// For each scope, the variable that holds its level, if interpreted goals need one.
    levels: Vec<Option<Term>>,
}

/// The normal form of a predicate that has at least one clause.
pub fn normalize(env: &mut dyn Environment, clauses: &[Clause]) -> Body {
    let arity = clauses[0].head.as_callable().map_or(0, |(_, args)| args.len() as u32);
    let mut normalizer = Normalizer { env, var_count: arity, is_cut: Vec::new(), levels: Vec::new() };
    let args: Vec<Term> = (0..arity).map(|index| Term::Var(Var(index))).collect();
    let mut goals = Vec::new();
    let choice = normalizer.clauses(clauses, &args, 0, 0, &mut goals);
    let choice = if goals.is_empty() {
        choice
    } else {
        goals.push(Goal::Choice(choice));
        Choice { scope: normalizer.new_scope(), branches: vec![Branch::new(goals)] }
    };
    Body { arity, var_count: normalizer.var_count, choice }
}

/// The operands of `term`, if it is `name/2`.
pub(super) fn operands(term: &Term, name: Atom) -> Option<(&Term, &Term)> {
    match term.as_callable()? {
        (found, [left, right]) if found == name => Some((left, right)),
        _ => None,
    }
}

fn disjuncts(term: &Term) -> Option<(&Term, &Term)> {
    operands(term, Atom::SEMICOLON).or_else(|| operands(term, Atom::BAR))
}

/// Whether calling `goal` means the same whatever its variables are bound to.
pub(super) fn is_fixed_body(goal: &Term) -> bool {
    let mut pending = vec![goal];
    while let Some(goal) = pending.pop() {
        match goal.as_callable() {
            Some((_, both)) if goal.is_connective() => pending.extend(both),
            Some((Atom::COLON, [Term::Atom(_), inner])) => pending.push(inner),
            Some(_) => {}
            None => return false,
        }
    }
    true
}

impl Normalizer<'_> {
    pub fn new_var(&mut self) -> Term {
        self.var_count += 1;
        Term::Var(Var(self.var_count - 1))
    }

    pub fn new_scope(&mut self) -> Scope {
        self.is_cut.push(false);
        self.levels.push(None);
        Scope(self.is_cut.len() as u32 - 1)
    }

    pub fn cut(&mut self, scope: Scope) -> Goal {
        self.is_cut[scope.0 as usize] = true;
        Goal::Cut(scope)
    }

    /// The choice among `clauses`. Whatever must come before it goes to `out`.
    fn clauses(&mut self, clauses: &[Clause], args: &[Term], depth: u32, inlined: u32, out: &mut Vec<Goal>) -> Choice {
        let scope = self.new_scope();
        let branches = clauses.iter().map(|clause| {
            let params = clause.head.as_callable().map_or(&[][..], |(_, params)| params);
            let mut names: Vec<Option<Term>> = vec![None; clause.var_count as usize];
            let mut matched = Vec::new();
            for (param, arg) in params.iter().zip(args) {
                match param {
                    Term::Var(var) if names[var.0 as usize].is_none() && arg.as_var().is_some() => {
                        names[var.0 as usize] = Some(arg.clone());
                    }
                    _ => matched.push((param, arg)),
                }
            }
            let mut rename = |this: &mut Self, term: &Term| {
                term.substitute(&mut |var| names[var.0 as usize].get_or_insert_with(|| this.new_var()).clone())
            };
            let mut goals = Vec::new();
            for (param, arg) in matched {
                let param = rename(self, param);
                self.unify(arg, &param, &mut goals);
            }
            let body = rename(self, &clause.body);
            self.body(&body, Context { module: clause.module, scope, depth, inlined }, &mut goals);
            let mut branch = Branch::new(goals);
            branch.line = clause.line;
            branch
        });
        let branches = branches.collect();
        self.close(scope, branches, out)
    }

    fn close(&mut self, scope: Scope, branches: Vec<Branch>, out: &mut Vec<Goal>) -> Choice {
        out.extend(self.levels[scope.0 as usize].take().map(Goal::Level));
        Choice { scope, branches }
    }

    /// Adds a choice, or just its goals if it has nothing to choose or to commit.
    pub fn push_choice(&mut self, scope: Scope, branches: Vec<Vec<Goal>>, out: &mut Vec<Goal>) {
        let choice = self.close(scope, branches.into_iter().map(Branch::new).collect(), out);
        self.splice(choice, out);
    }

    fn splice(&mut self, mut choice: Choice, out: &mut Vec<Goal>) {
        match &mut choice.branches[..] {
            [only] if !self.is_cut[choice.scope.0 as usize] => out.append(&mut only.goals),
            _ => out.push(Goal::Choice(choice)),
        }
    }

    /// Adds a cut. Of the choice just before it only the first solution matters, so that commits too.
    pub fn push_cut(&mut self, scope: Scope, out: &mut Vec<Goal>) {
        if let Some(Goal::Choice(choice)) = out.last_mut() {
            let (own, count) = (choice.scope, choice.branches.len());
            for branch in &mut choice.branches[..count - 1] {
                let calls = branch.goals.iter().any(|goal| matches!(goal, Goal::Call { .. }));
                if !calls && !branch.goals.iter().any(|goal| matches!(goal, Goal::Cut(_))) {
                    branch.goals.push(Goal::Cut(own));
                }
            }
        }
        out.push(self.cut(scope));
    }

    pub fn body(&mut self, body: &Term, context: Context, out: &mut Vec<Goal>) {
        let (mut pending, mut goals) = (vec![(body, context.module)], Vec::new());
        while let Some((goal, module)) = pending.pop() {
            match goal.as_callable() {
                Some((Atom::COMMA, [first, second])) => pending.extend([(second, module), (first, module)]),
                Some((Atom::COLON, [Term::Atom(module), inner])) => pending.push((inner, *module)),
                _ => goals.push((goal, Context { module, ..context })),
            }
        }
        let mut places = FxHashMap::default();
        if goals.len() > 2 * STRETCH {
            for var in body.vars() {
                let next = places.len();
                places.entry(var).or_insert(next);
            }
        }
        if places.len() > CROWD {
            self.crowded_body(&goals, &places, out);
        } else {
            goals.into_iter().for_each(|(goal, context)| self.goal(goal, context, out));
        }
    }

    /// Keeps the variables of a long body at `places` in one term, from which each stretch of goals takes its own.
    /// Otherwise each goal would list all that are live, and compiling would take the square of the body's length.
    fn crowded_body(&mut self, goals: &[(&Term, Context)], places: &FxHashMap<Var, usize>, out: &mut Vec<Goal>) {
        let (record, mut vars) = (self.new_var(), vec![Term::Atom(Atom::NIL); places.len()]);
        places.iter().for_each(|(&var, &place)| vars[place] = Term::Var(var));
        out.push(Goal::Unify(record.clone(), Term::compound(Atom::VAR, vars)));
        for stretch in goals.chunks(STRETCH) {
            let mut names = FxHashMap::default();
            for &(goal, context) in stretch {
                let renamed = goal.substitute(&mut |var| {
                    let take = || {
                        let (name, args) = (self.new_var(), vec![Term::Int(places[&var] as i64 + 1), record.clone()]);
                        out.push(Goal::Function { function: Function::Argument, result: name.clone(), args });
                        name
                    };
                    names.entry(var).or_insert_with(take).clone()
                });
                self.goal(&renamed, context, out);
            }
        }
    }

    /// Adds a body whose cuts are its own.
    pub fn opaque(&mut self, body: &Term, context: Context, out: &mut Vec<Goal>) {
        let (scope, mut goals) = (self.new_scope(), Vec::new());
        self.body(body, Context { scope, depth: context.depth + 1, ..context }, &mut goals);
        self.push_choice(scope, vec![goals], out);
    }

    /// Adds `call(Goal)`.
    pub fn meta_call(&mut self, goal: &Term, context: Context, out: &mut Vec<Goal>) {
        if context.depth < CONTROL_DEPTH && is_fixed_body(goal) {
            self.opaque(goal, context, out);
        } else {
            self.call(Callee::Closure(context.module), std::slice::from_ref(goal), out);
        }
    }

    fn goal(&mut self, goal: &Term, context: Context, out: &mut Vec<Goal>) {
        match goal.as_callable() {
            Some((Atom::CUT, [])) => self.push_cut(context.scope, out),
            Some((Atom::SEMICOLON | Atom::BAR | Atom::ARROW | Atom::SOFT_ARROW, [_, _])) => {
                if context.depth < CONTROL_DEPTH {
                    self.disjunction(goal, Context { depth: context.depth + 1, ..context }, out);
                } else {
                    self.interpreted(goal, context, out);
                }
            }
            None | Some((Atom::COLON, [_, _])) => {
                self.call(Callee::Closure(context.module), std::slice::from_ref(goal), out);
            }
            Some((name, args)) => {
                if !self.in_line(name, args, context, out) {
                    self.named_call(Functor::new(name, args.len() as u32), args, context, out);
                }
            }
        }
    }

    fn disjunction(&mut self, mut rest: &Term, context: Context, out: &mut Vec<Goal>) {
        let (scope, mut branches) = (self.new_scope(), Vec::new());
        loop {
            let (first, more) = disjuncts(rest).map_or((rest, None), |(first, more)| (first, Some(more)));
            let mut goals = Vec::new();
            if let Some((condition, then)) = operands(first, Atom::ARROW) {
                self.opaque(condition, context, &mut goals);
                self.push_cut(scope, &mut goals);
                self.body(then, context, &mut goals);
            } else if let Some((condition, then)) = operands(first, Atom::SOFT_ARROW) {
                self.soft_cut(condition, then, more, context, &mut goals);
                branches.push(goals);
                break;
            } else {
                self.body(first, context, &mut goals);
            }
            branches.push(goals);
            let Some(more) = more else { break };
            rest = more;
        }
        self.push_choice(scope, branches, out);
    }

    fn soft_cut(&mut self, condition: &Term, then: &Term, other: Option<&Term>, context: Context, out: &mut Vec<Goal>) {
        let Some(other) = other else {
            self.opaque(condition, context, out);
            return self.body(then, context, out);
        };
        // A level at the start of the second branch keeps it, and so the choice point, from being left out.
        let level = self.new_var();
        let (mut first, mut second) = (vec![Goal::Level(level.clone())], vec![Goal::Level(self.new_var())]);
        self.opaque(condition, context, &mut first);
        first.push(Goal::SoftCut(level));
        self.body(then, context, &mut first);
        self.body(other, context, &mut second);
        let scope = self.new_scope();
        self.push_choice(scope, vec![first, second], out);
    }

    fn interpreted(&mut self, goal: &Term, context: Context, out: &mut Vec<Goal>) {
        let spare = self.new_var();
        let level = self.levels[context.scope.0 as usize].get_or_insert(spare).clone();
        let callee = Callee::Predicate(self.env.system_predicate("$call_with_level", 2));
        self.call(callee, &[qualified(context.module, goal), level], out);
    }

    pub fn named_call(&mut self, functor: Functor, args: &[Term], context: Context, out: &mut Vec<Goal>) {
        match self.env.resolve(context.module, functor) {
            Resolution::Builtin { id, contextual } => {
                let args = self.shallow_all(args, out);
                out.push(Goal::Builtin { id, args, context: contextual.then_some(context.module) });
            }
            Resolution::Predicate { id, meta, .. } => {
                let args: Vec<Term> = (args.iter().enumerate())
                    .map(
                        |(n, arg)| {
                            if n < 64 && meta >> n & 1 != 0 { self.qualify(arg, context, out) } else { arg.clone() }
                        },
                    )
                    .collect();
                self.predicate_call(id, &args, context, out);
            }
        }
    }

    fn predicate_call(&mut self, id: PredicateId, args: &[Term], context: Context, out: &mut Vec<Goal>) {
        let replaces = context.depth < CONTROL_DEPTH / 2;
        match replaces.then(|| self.env.replace(id, context.module, args, context.inlined)).flatten() {
            Some(Replacement::Clauses(clauses, args)) => {
                let args: Vec<Term> = args.iter().map(|arg| self.name(arg, out)).collect();
                let choice = self.clauses(&clauses, &args, context.depth + 1, context.inlined + 1, out);
                self.splice(choice, out);
            }
            Some(Replacement::Call(id, args)) => self.call(Callee::Predicate(id), &args, out),
            None => self.call(Callee::Predicate(id), args, out),
        }
    }

    /// `Module:Arg`, unless the argument already names a module.
    fn qualify(&mut self, mut arg: &Term, context: Context, out: &mut Vec<Goal>) -> Term {
        while let Some((Atom::COLON, [Term::Atom(_), inner])) = arg.as_callable()
            && operands(inner, Atom::COLON).is_some()
        {
            arg = inner;
        }
        let mut innermost = None;
        while let Some((module, inner)) = operands(innermost.map_or(arg, |(_, inner)| inner), Atom::COLON)
            && innermost.is_none_or(|(outer, _): (&Term, _)| matches!((outer, module), (Term::Atom(_), Term::Atom(_))))
        {
            innermost = Some((module, inner));
        }
        if let Some((module, inner)) = innermost {
            return Term::compound(Atom::COLON, vec![module.clone(), inner.clone()]);
        }
        if arg.as_var().is_none() {
            return qualified(context.module, arg);
        }
        let (scope, result) = (self.new_scope(), self.new_var());
        let any = Term::compound(Atom::COLON, vec![self.new_var(), self.new_var()]);
        let kept = vec![
            Goal::Test(TypeTest::Nonvar, arg.clone()),
            Goal::Unify(arg.clone(), any),
            self.cut(scope),
            Goal::Unify(result.clone(), arg.clone()),
        ];
        self.push_choice(scope, vec![kept, vec![Goal::Unify(result.clone(), qualified(context.module, arg))]], out);
        result
    }

    pub fn call(&mut self, callee: Callee, args: &[Term], out: &mut Vec<Goal>) {
        let args = self.shallow_all(args, out);
        out.push(Goal::Call { callee, args });
    }

    /// A variable that stands for `term`.
    pub fn name(&mut self, term: &Term, out: &mut Vec<Goal>) -> Term {
        if term.as_var().is_some() {
            return term.clone();
        }
        let var = self.new_var();
        self.unify(&var, term, out);
        var
    }

    pub fn unify(&mut self, left: &Term, right: &Term, out: &mut Vec<Goal>) {
        let mut pending = VecDeque::from([(left.clone(), right.clone())]);
        while let Some((left, right)) = pending.pop_front() {
            let [left, right] = [left, right].map(|side| self.top(&side, TERM_DEPTH, &mut pending));
            out.push(Goal::Unify(left, right));
        }
    }

    /// A shallow term that equals `term` after the goals that this adds.
    pub fn shallow(&mut self, term: &Term, out: &mut Vec<Goal>) -> Term {
        let mut parts = VecDeque::new();
        let top = self.top(term, TERM_DEPTH, &mut parts);
        let start = out.len();
        for (var, part) in parts {
            self.unify(&var, &part, out);
        }
        // Inner parts come first, so that no variable has to stand in for one.
        out[start..].reverse();
        top
    }

    pub fn shallow_all(&mut self, terms: &[Term], out: &mut Vec<Goal>) -> Vec<Term> {
        terms.iter().map(|term| self.shallow(term, out)).collect()
    }

    /// The top `depth` levels of `term`, with a variable for each part below them.
    fn top(&mut self, term: &Term, depth: u32, parts: &mut VecDeque<(Term, Term)>) -> Term {
        match term {
            Term::Compound(compound) if !term.is_ground() && term.size() > depth => {
                if depth == 0 {
                    let var = self.new_var();
                    parts.push_back((var.clone(), term.clone()));
                    return var;
                }
                Term::compound(compound.name, compound.args.iter().map(|arg| self.top(arg, depth - 1, parts)).collect())
            }
            _ => term.clone(),
        }
    }
}

fn qualified(module: Atom, goal: &Term) -> Term {
    Term::compound(Atom::COLON, vec![Term::Atom(module), goal.clone()])
}
