//! Finds goals that are sure to fail or raise an error whenever they run.
//!
//! It looks only through control constructs, so a goal under `catch/3` is taken to be meant.

use std::collections::{HashMap, HashSet};

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::term::{Boxed, Clause, Term, Var};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::arithmetic::Evaluable;
use prolift_runtime::database::Kind;
use prolift_runtime::format::arguments_wanted;
use prolift_runtime::loader::{Diagnostic, Severity};
use prolift_runtime::machine::Machine;

use crate::references;
use crate::undefined::indicator;

pub fn find(m: &mut Machine) -> Vec<Diagnostic> {
    let (mut found, mut heads) = (Vec::new(), HashMap::new());
    references::each_own_rule(m, |m, id, clause, place| {
        let home = m.database.key(id).0;
        let warning = |message| Diagnostic { severity: Severity::Warning, message, place: place.clone() };
        found.extend(Checker { m, heads: &mut heads }.clause(home, clause).into_iter().map(warning));
    });
    found
}

struct Checker<'a> {
    m: &'a mut Machine,
    /// The heads of each predicate that has been called, if they are all that it will ever have.
    heads: &'a mut HashMap<PredicateId, Option<Vec<Term>>>,
}

impl Checker<'_> {
    fn clause(&mut self, home: Atom, clause: &Clause) -> Vec<String> {
        let mut messages = Vec::new();
        let mut seen: HashSet<Var> = clause.head.vars().collect();
        let mut pending = vec![(home, &clause.body, false)];
        while let Some((module, goal, negated)) = pending.pop() {
            match goal.as_callable() {
                Some((Atom::COLON, [Term::Atom(other), inner])) => pending.push((*other, inner, negated)),
                Some((Atom::NOT_PROVABLE, [inner])) => pending.push((module, inner, true)),
                Some((Atom::ONCE | Atom::IGNORE, [inner])) => pending.push((module, inner, negated)),
                Some((
                    Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW | Atom::FORALL,
                    [left, right],
                )) => {
                    pending.extend([(module, right, negated), (module, left, negated)]);
                }
                leaf => {
                    messages
                        .extend(leaf.and_then(|(name, arguments)| self.goal(module, name, arguments, &seen, negated)));
                    seen.extend(goal.vars());
                }
            }
        }
        messages
    }

    fn goal(
        &mut self,
        module: Atom,
        name: Atom,
        arguments: &[Term],
        seen: &HashSet<Var>,
        negated: bool,
    ) -> Option<String> {
        let functor = Functor::new(name, arguments.len() as u32);
        let callee = self.m.find_definition(module, functor)?;
        let is_own = !self.m.syntax.is_library(self.m.database.key(callee).0);
        let fault = match (self.m.name(name), arguments) {
            _ if is_own => (!negated && self.matches_nothing(callee, arguments)).then(|| "matches no clause".into()),
            ("is", [_, expression]) => self.expression(expression, seen),
            ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _]) => {
                arguments.iter().find_map(|e| self.expression(e, seen))
            }
            ("format", [template]) => self.format(template, &Term::Atom(Atom::NIL)),
            ("format", [template, given] | [_, template, given]) => self.format(template, given),
            _ => None,
        };
        Some(format!("A call of {} in this clause {}", indicator(self.m, Atom::USER, functor), fault?))
    }

    fn matches_nothing(&mut self, callee: PredicateId, arguments: &[Term]) -> bool {
        let m = &mut *self.m;
        let heads = self.heads.entry(callee).or_insert_with(|| {
            let predicate = m.database.get(callee);
            let is_fixed = predicate.kind == Kind::Static
                && !predicate.attributes.multifile
                && predicate.meta_specification.is_none();
            is_fixed.then(|| m.clause_trees(callee).unwrap_or_default().into_iter().map(|clause| clause.head).collect())
        });
        let matches = |head: &Term| head.as_callable().is_none_or(|(_, parameters)| may_unify(parameters, arguments));
        heads.as_ref().is_some_and(|heads| !heads.is_empty() && !heads.iter().any(matches))
    }

    fn expression(&self, expression: &Term, seen: &HashSet<Var>) -> Option<String> {
        let mut pending = vec![expression];
        while let Some(term) = pending.pop() {
            if term.as_var().is_some_and(|variable| !seen.contains(&variable)) {
                return Some("evaluates a variable that nothing has bound".into());
            }
            // A list of one character is a number, and the second operand of `roundtoward/2` is a mode.
            let Some((name, operands)) = term.as_callable().filter(|&(name, _)| name != Atom::CONS) else { continue };
            let functor = Functor::new(name, operands.len() as u32);
            if Evaluable::of(&self.m.atoms, functor).is_none() {
                return Some(format!("evaluates {}, which is not a function", indicator(self.m, Atom::USER, functor)));
            }
            pending.extend(operands.iter().take(if self.m.name(name) == "roundtoward" { 1 } else { usize::MAX }));
        }
        None
    }

    fn format(&self, template: &Term, arguments: &Term) -> Option<String> {
        let Some(wanted) = arguments_wanted(&self.text(template)?) else {
            return Some("has a template that ends within a directive".into());
        };
        let given = match elements(arguments) {
            (listed, Term::Atom(Atom::NIL)) => listed.len(),
            (_, Term::Var(_)) => return None,
            (_, other) if matches!(other.as_callable(), Some((Atom::COLON, [_, _]))) => return None,
            _ => 1,
        };
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        (given != wanted).then(|| format!("has a template that takes {wanted} {noun}, but gives it {given}"))
    }

    fn text(&self, term: &Term) -> Option<String> {
        let character = |element: &Term| match element {
            Term::Int(code) => char::from_u32((*code).try_into().ok()?),
            Term::Atom(name) => self.m.name(*name).parse().ok(),
            _ => None,
        };
        match (term, elements(term)) {
            (_, (listed, Term::Atom(Atom::NIL))) => listed.into_iter().map(character).collect(),
            (Term::Atom(name), _) => Some(self.m.name(*name).into()),
            (Term::Boxed(boxed), _) if let Boxed::String(text) = &**boxed => Some(text.clone()),
            _ => None,
        }
    }
}

/// The elements with which `list` starts, and what follows them.
fn elements(mut list: &Term) -> (Vec<&Term>, &Term) {
    let mut found = Vec::new();
    while let Some((Atom::CONS, [head, tail])) = list.as_callable() {
        found.push(head);
        list = tail;
    }
    (found, list)
}

/// Takes every occurrence of a variable for a new one.
fn may_unify(left: &[Term], right: &[Term]) -> bool {
    let mut pending: Vec<_> = left.iter().zip(right).collect();
    while let Some(pair) = pending.pop() {
        match pair {
            (Term::Var(_), _) | (_, Term::Var(_)) => {}
            (Term::Compound(a), Term::Compound(b)) if a.functor() == b.functor() => {
                pending.extend(a.args.iter().zip(&b.args));
            }
            (a, b) if a == b => {}
            _ => return false,
        }
    }
    true
}
