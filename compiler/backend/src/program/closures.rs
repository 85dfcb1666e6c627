//! Specialises a predicate for the goals, closures and patterns that a call passes it.
//!
//! `maplist(add(N), Xs, Ys)` calls a copy of `maplist/3` that takes `N`, `Xs` and `Ys` and has `add(N)`
//! written into its clauses, so that its `call/3` becomes a plain call. `member(Key-Value, Pairs)` calls a
//! copy of `member/2` that takes each pair apart, and so neither builds a pair nor unifies two.

use std::rc::Rc;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::compile::{Environment, Resolution};
use prolift_frontend::term::{Clause, Term, Var};
use prolift_frontend::wam::PredicateId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Definition, code_size};
use super::{Caller, Program};

/// Specialisations are numbered from here, beyond every predicate of the database.
const FIRST_ID: u32 = 1 << 30;
/// Bounds on a closure that grows as it is passed on, and on the code that is copied for one.
const GENERATION_LIMIT: u32 = 8;
const CLOSURE_SIZE: u32 = 600;
const PREDICATE_SIZE: u32 = 500;
const FLOW_DEPTH: usize = 12;
/// Bounds on a pattern, on a predicate that is copied to search for one, and on the copies made by then.
const PATTERN_SIZE: u32 = 12;
const SEARCH_SIZE: u32 = 48;
const SEARCH_COPIES: usize = 400;

/// For each argument the term that is written in, if any, over variables that are numbered from zero.
type Arguments = Vec<Option<Term>>;

#[derive(Default)]
pub struct Closures {
    copies: FxHashMap<(PredicateId, bool, Arguments), PredicateId>,
    is_called: FxHashMap<(PredicateId, usize), bool>,
}

pub fn number(id: PredicateId) -> Option<u32> {
    id.0.checked_sub(FIRST_ID).map(|index| index + 1)
}

pub fn is_specialized(id: PredicateId) -> bool {
    number(id).is_some()
}

/// What is left of `term` without its modules, and the innermost of those.
pub fn strip_module(mut term: &Term, mut module: Atom) -> (Atom, &Term) {
    while let Some((Atom::COLON, [Term::Atom(outer), inner])) = term.as_callable() {
        (module, term) = (*outer, inner);
    }
    (module, term)
}

/// The goals of a body that are not connectives, each with its module.
pub fn goals(body: &Term, module: Atom) -> impl Iterator<Item = (Atom, &Term)> {
    let mut pending = vec![(module, body)];
    std::iter::from_fn(move || {
        loop {
            let (module, goal) = pending.pop().map(|(module, goal)| strip_module(goal, module))?;
            match goal.as_callable() {
                Some((_, args)) if goal.is_connective() => pending.extend(args.iter().rev().map(|arg| (module, arg))),
                _ => return Some((module, goal)),
            }
        }
    })
}

fn parameters(clause: &Clause) -> &[Term] {
    clause.head.as_callable().map_or(&[], |(_, params)| params)
}

/// Whether every clause takes the argument in a variable that no earlier argument is.
fn is_plain(clauses: &[Clause], index: usize) -> bool {
    clauses
        .iter()
        .map(parameters)
        .all(|params| params[index].as_var().is_some() && !params[..index].contains(&params[index]))
}

pub fn is_closure(term: &Term) -> bool {
    let bare = strip_module(term, Atom::USER).1;
    term.size() <= CLOSURE_SIZE
        && bare.as_callable().is_some_and(|(name, _)| !matches!(name, Atom::COLON | Atom::CONS | Atom::NIL))
}

impl Program<'_> {
    /// The copy of `id` for the closures among `args`, and the arguments to call it with.
    pub(super) fn specialize(
        &mut self,
        id: PredicateId,
        args: &[Term],
        caller: Caller,
    ) -> Option<(PredicateId, Vec<Term>)> {
        let definition =
            self.definition(id).filter(|found| found.size <= PREDICATE_SIZE && caller.generation < GENERATION_LIMIT)?;
        let mut is_written: Vec<bool> = (0..args.len())
            .map(|index| {
                is_closure(&args[index]) && self.is_called(id, index) || self.is_sought(id, index, &args[index])
            })
            .collect();
        if !is_written.contains(&true) {
            return None;
        }
        // A template that shares variables with a goal goes with it, so that each variable is passed once.
        let shared: FxHashSet<Var> =
            args.iter().zip(&is_written).filter(|pair| *pair.1).flat_map(|(arg, _)| arg.vars()).collect();
        for (index, arg) in args.iter().enumerate() {
            is_written[index] |= arg.size() <= CLOSURE_SIZE
                && arg.vars().any(|var| shared.contains(&var))
                && is_plain(&definition.clauses, index);
        }
        let (mut numbers, mut passed) = (FxHashMap::default(), Vec::new());
        for var in args.iter().zip(&is_written).filter(|pair| *pair.1).flat_map(|(arg, _)| arg.vars()) {
            numbers.entry(var).or_insert_with(|| {
                passed.push(Term::Var(var));
                Term::Var(Var(passed.len() as u32 - 1))
            });
        }
        let written: Arguments = args
            .iter()
            .zip(&is_written)
            .map(|(arg, is_written)| is_written.then(|| arg.substitute(&mut |var| numbers[&var].clone())))
            .collect();
        let kept = args.iter().zip(&is_written).filter(|pair| !*pair.1).map(|(arg, _)| arg.clone());
        let (count, is_system) = (passed.len() as u32, caller.is_system && definition.is_system);
        let next = PredicateId(FIRST_ID + self.closures.copies.len() as u32);
        let copy = *self.closures.copies.entry((id, is_system, written.clone())).or_insert(next);
        if copy == next {
            let clauses: Vec<Clause> =
                definition.clauses.iter().map(|clause| write_in(clause, &written, count)).collect();
            let (size, generation) = (code_size(&clauses), caller.generation + 1);
            let copied = Definition { clauses: clauses.into(), size, generation, is_system, ..*definition };
            self.definitions.insert(copy, Some(Rc::new(copied)));
        }
        Some((copy, kept.chain(passed).collect()))
    }

    /// Whether `term` is a pattern that `id` will match again and again, as `member/2` does its first argument.
    fn is_sought(&mut self, id: PredicateId, index: usize, term: &Term) -> bool {
        let is_pattern = matches!(term, Term::Compound(_)) && term.size() <= PATTERN_SIZE;
        is_pattern
            && !self.survey.assigns
            && self.closures.copies.len() < SEARCH_COPIES
            && self.flows_to_match(id, index, 3)
    }

    fn flows_to_match(&mut self, id: PredicateId, index: usize, depth: usize) -> bool {
        let is_suitable =
            |found: &Rc<Definition>| depth > 0 && found.size <= SEARCH_SIZE && is_plain(&found.clauses, index);
        let Some(definition) = self.definition(id).filter(is_suitable) else { return false };
        let (mut is_matched, mut is_recursive, mut is_passed) = (false, false, false);
        for clause in definition.clauses.iter() {
            let var = &parameters(clause)[index];
            is_matched |= clause.head.vars().filter(|&other| Some(other) == var.as_var()).count() > 1;
            for (module, (name, args)) in
                goals(&clause.body, clause.module).filter_map(|(module, goal)| Some((module, goal.as_callable()?)))
            {
                let position = args.iter().position(|arg| arg == var);
                is_matched |= name == Atom::EQUALS && position.is_some();
                match self.resolve(module, Functor::new(name, args.len() as u32)) {
                    Resolution::Predicate { id: callee, .. } if callee == id && args[index] != *var => return false,
                    Resolution::Predicate { id: callee, .. } if callee == id => is_recursive = true,
                    Resolution::Predicate { id: callee, .. } => {
                        is_passed |= position.is_some_and(|at| self.flows_to_match(callee, at, depth - 1))
                    }
                    Resolution::Builtin { .. } => {}
                }
            }
        }
        is_matched && is_recursive || is_passed
    }

    /// Whether an argument of `id` ends up being called.
    fn is_called(&mut self, id: PredicateId, index: usize) -> bool {
        if let Some(&known) = self.closures.is_called.get(&(id, index)) {
            return known;
        }
        let is_called = self.flows_to_call(id, index, &mut FxHashSet::default(), FLOW_DEPTH);
        self.closures.is_called.insert((id, index), is_called);
        is_called
    }

    fn flows_to_call(
        &mut self,
        id: PredicateId,
        index: usize,
        seen: &mut FxHashSet<(PredicateId, usize)>,
        depth: usize,
    ) -> bool {
        if depth == 0 || !seen.insert((id, index)) {
            return false;
        }
        let Some(definition) =
            self.definition(id).filter(|found| found.size <= PREDICATE_SIZE && is_plain(&found.clauses, index))
        else {
            return false;
        };
        if index == 0 && self.is_grammar_call(id) {
            return true;
        }
        definition.clauses.iter().any(|clause| {
            let var = &parameters(clause)[index];
            let mentions = |term: &Term| term.vars().any(|other| Some(other) == var.as_var());
            goals(&clause.body, clause.module).filter(|(_, goal)| mentions(goal)).any(|(module, goal)| {
                match goal.as_callable() {
                    None => true,
                    Some((Atom::CALL, args)) => mentions(&args[0]),
                    Some((name, args)) => match self.resolve(module, Functor::new(name, args.len() as u32)) {
                        Resolution::Builtin { .. } => false,
                        Resolution::Predicate { id, meta, .. } => args.iter().enumerate().any(|(index, arg)| {
                            let is_passed = strip_module(arg, module).1 == var
                                || index < 64 && meta >> index & 1 != 0 && mentions(arg);
                            is_passed && self.flows_to_call(id, index, seen, depth - 1)
                        }),
                    },
                }
            })
        })
    }
}

/// A clause with terms written in for some arguments. Their `count` variables become its last arguments.
fn write_in(clause: &Clause, written: &[Option<Term>], count: u32) -> Clause {
    let shifted = |var: Var| Term::Var(Var(clause.var_count + var.0));
    let (mut values, mut kept) = (FxHashMap::default(), Vec::new());
    for (param, term) in parameters(clause).iter().zip(written) {
        match term {
            Some(term) => _ = values.insert(param.as_var(), term.substitute(&mut |var| shifted(var))),
            None => kept.push(param.clone()),
        }
    }
    kept.extend((0..count).map(Var).map(shifted));
    let mut value = |var| values.get(&Some(var)).cloned().unwrap_or(Term::Var(var));
    let head = Term::callable(Atom::CALL, kept).substitute(&mut value);
    Clause {
        module: clause.module,
        line: clause.line,
        head,
        body: clause.body.substitute(&mut value),
        var_count: clause.var_count + count,
    }
}
