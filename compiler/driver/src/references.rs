//! Finds the predicates that a clause body calls or asserts, through control constructs and meta-arguments.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::term::{Clause, Term};
use prolift_frontend::wam::{Constant, PredicateId};
use prolift_runtime::loader::Place;
use prolift_runtime::machine::Machine;

/// A mention of a predicate, as seen from a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    Call(Atom, Functor),
    /// The body may add clauses to it, or declare it dynamic.
    Assertion(Functor),
}

/// How an argument is called.
#[derive(Clone, Copy)]
enum Use {
    /// With this many more arguments.
    Closure(u32),
    /// As the goal of `bagof/3`.
    Existential,
    Grammar,
}

const ASSERTING: [&str; 5] = ["assert", "asserta", "assertz", "retractall", "dynamic"];

/// Visits each rule of the program, with the place where each starts.
pub fn each_own_rule(m: &mut Machine, mut visit: impl FnMut(&mut Machine, PredicateId, &Clause, Option<Place>)) {
    for id in m.database.ids() {
        if m.syntax.is_library(m.database.key(id).0) || m.database.get(id).rule_count() == 0 {
            continue;
        }
        for (tree, place) in m.rule_trees(id).unwrap_or_default() {
            let place = place.map(|at| Place { file: m.name(at.file).into(), line: at.line, column: at.column });
            visit(m, id, &tree, place);
        }
    }
}

/// The references of `body`, from left to right. It autoloads what the body calls, to learn its meta-arguments.
pub fn of_body(m: &mut Machine, module: Atom, body: &Term) -> Vec<Reference> {
    let mut found = Vec::new();
    let mut pending = vec![(module, body, Use::Closure(0))];
    while let Some((module, goal, how)) = pending.pop() {
        let Some((name, arguments)) = goal.as_callable() else { continue };
        let extra = match (name, arguments, how) {
            (Atom::COLON, [qualifier, inner], _) => {
                if let Term::Atom(other) = qualifier {
                    pending.push((*other, inner, how));
                }
                continue;
            }
            (Atom::CARET, [_, inner], Use::Existential) => {
                pending.push((module, inner, how));
                continue;
            }
            (name, [left, right], Use::Closure(0) | Use::Existential | Use::Grammar)
                if Functor::new(name, 2).is_connective() =>
            {
                pending.extend([(module, right, how), (module, left, how)]);
                continue;
            }
            (Atom::CURLY, [inner], Use::Grammar) => {
                pending.push((module, inner, Use::Closure(0)));
                continue;
            }
            (Atom::NOT_PROVABLE, [inner], Use::Grammar) => {
                pending.push((module, inner, how));
                continue;
            }
            (Atom::NIL | Atom::CONS | Atom::CUT | Atom::CURLY, _, Use::Grammar) | (Atom::CUT, [], _) => continue,
            (_, _, Use::Closure(extra)) => extra,
            (_, _, Use::Existential) => 0,
            (_, _, Use::Grammar) => 2,
        };
        let functor = Functor::new(name, arguments.len() as u32 + extra);
        found.push(Reference::Call(module, functor));
        if ASSERTING.contains(&m.name(name)) {
            found.extend(arguments.first().and_then(asserted).map(Reference::Assertion));
        }
        let uses = arguments.iter().zip(argument_uses(m, module, functor)).rev();
        pending.extend(uses.filter_map(|(argument, how)| Some((module, argument, how?))));
    }
    found
}

fn argument_uses(m: &mut Machine, module: Atom, functor: Functor) -> Vec<Option<Use>> {
    // A library that does not load leaves the predicate undefined, and that is what gets reported.
    let _ = m.autoload(module, functor);
    let Some(definition) = m.find_definition(module, functor) else { return Vec::new() };
    let specifiers = m.database.get(definition).meta_specification.iter().flatten();
    specifiers
        .map(|specifier| match *specifier {
            Constant::Int(extra) => u32::try_from(extra).ok().map(Use::Closure),
            Constant::Atom(Atom::CARET) => Some(Use::Existential),
            Constant::Atom(Atom::DOUBLE_SLASH) => Some(Use::Grammar),
            _ => None,
        })
        .collect()
}

/// The predicate of a clause or a predicate indicator.
fn asserted(mut clause: &Term) -> Option<Functor> {
    loop {
        match clause.as_callable()? {
            (Atom::COLON, [_, inner]) | (Atom::NECK, [inner, _]) => clause = inner,
            (Atom::SLASH, &[Term::Atom(name), Term::Int(arity)]) => {
                return Some(Functor::new(name, arity.try_into().ok()?));
            }
            (name, arguments) => return Some(Functor::new(name, arguments.len() as u32)),
        }
    }
}
