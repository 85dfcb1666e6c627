//! Questions about one whole term: its variables, and whether it is ground or cyclic.

use std::ops::ControlFlow;

use prolift_frontend::atom::Atom;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::walk::{self, Borrowed, Node};
use super::{Compound, Homes, Term, Var};
use crate::machine::Machine;

impl Machine {
    /// The variables of `term`, each once, depth first and from left to right.
    pub fn term_variables(&self, term: Term) -> Vec<Var> {
        let _homes = Homes::of(term);
        let mut found = Borrowed::default();
        walk::any_variable(term, |var| {
            found.bind(var, Term::NIL);
            false
        });
        found.0.iter().map(|var| Var(var.address())).collect()
    }

    /// The attributed variables of `term`, and those that their attributes reach.
    pub fn term_attributed_variables(&self, term: Term) -> Vec<Var> {
        let _homes = self.homes(term);
        let (mut seen, mut found) = (Borrowed::default(), Vec::new());
        let (mut next, mut searched) = (Some(term), 0);
        while let Some(term) = next {
            walk::any_variable(term, |var| {
                if self.attributes(Var(var.address())).is_some() {
                    seen.bind(var, Term::NIL);
                    found.push(Var(var.address()));
                }
                false
            });
            next = found.get(searched).and_then(|&var| self.attributes(var));
            searched += 1;
        }
        found
    }

    /// The variables that occur once in `term`. A compound that is reached twice shares all its variables, so none
    /// is entered more than twice.
    pub fn singletons(&self, term: Term) -> FxHashSet<Var> {
        let (mut visits, mut pending) = (FxHashMap::<Term, u8>::default(), vec![term]);
        while let Some(term) = pending.pop() {
            let compound = term.as_compound();
            if compound.is_some() || term.is_var() {
                let count = visits.entry(term.deref()).or_default();
                if *count < 2 {
                    *count += 1;
                    pending.extend(compound.into_iter().flat_map(Compound::args));
                }
            }
        }
        visits.into_iter().filter(|&(_, count)| count == 1).filter_map(|(term, _)| term.as_var()).collect()
    }

    /// The first variable of `term`.
    pub fn first_variable(&self, term: Term) -> Option<Var> {
        let mut first = None;
        walk::any_variable(term, |var| {
            first = Some(Var(var.address()));
            true
        });
        first
    }

    pub fn is_ground(&self, term: Term) -> bool {
        self.first_variable(term).is_none()
    }

    /// Whether `var` occurs in `term`.
    pub fn occurs_in(&self, var: Var, term: Term) -> bool {
        walk::any_variable(term, |found| found == var.term())
    }

    pub fn is_acyclic(&self, term: Term) -> bool {
        is_tree(term) || tree_size(term).is_some()
    }
}

impl Term {
    /// Whether `name` is one of this term's atoms or the name of one of its compounds.
    pub(crate) fn mentions(self, name: Atom) -> bool {
        let found = walk::nodes::<true, ()>(self, |node| match node {
            Node::Leaf(part) | Node::Compound(part) if part.functor().is_some_and(|functor| functor.name == name) => {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        });
        found.is_break()
    }
}

/// Whether a walk of `term` ends without noticing a compound twice. It then has no cycle and little sharing.
pub(super) fn is_tree(term: Term) -> bool {
    let walked = walk::nodes::<true, ()>(term, |node| match node {
        Node::Repeat => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    walked.is_continue()
}

/// Each compound within `root` that reaches no variable.
#[cold]
pub(super) fn ground_compounds(root: Term) -> impl Iterator<Item = Term> {
    // For each compound that may be ground, those that have it as an argument.
    let mut parents: FxHashMap<Term, SmallVec<[Term; 2]>> = FxHashMap::from_iter([(root.deref(), SmallVec::new())]);
    let (mut pending, mut open) = (vec![root.deref()], Vec::new());
    while let Some(parent) = pending.pop() {
        for argument in parent.as_compound().into_iter().flat_map(Compound::args).map(Term::deref) {
            if argument.is_reference() {
                open.push(parent);
            } else if argument.arguments().is_some() {
                let known = parents.entry(argument).or_insert_with(|| {
                    pending.push(argument);
                    SmallVec::new()
                });
                known.push(parent);
            }
        }
    }
    while let Some(compound) = open.pop() {
        open.extend(parents.remove(&compound).into_iter().flatten());
    }
    parents.into_keys()
}

/// How many cells `root` would take if it shared nothing, saturating; `None` if it is cyclic.
#[cold]
pub(super) fn tree_size(root: Term) -> Option<usize> {
    // A compound that is still being measured has no size yet.
    let mut sizes: FxHashMap<Term, Option<usize>> = FxHashMap::default();
    let mut path = Vec::new();
    let mut term = root.deref();
    loop {
        let mut finished = match term.arguments() {
            None => Some(0),
            Some((first, arity)) => match sizes.get(&term) {
                Some(&known) => Some(known?),
                None => {
                    sizes.insert(term, None);
                    path.push((term, first, arity, arity + 1));
                    None
                }
            },
        };
        loop {
            let Some((parent, next, remaining, size)) = path.last_mut() else { return finished };
            *size = size.saturating_add(finished.unwrap_or(0));
            if *remaining > 0 {
                term = next.term().deref();
                (*next, *remaining) = (next.plus(1), *remaining - 1);
                break;
            }
            finished = Some(*size);
            sizes.insert(*parent, finished);
            path.pop();
        }
    }
}
