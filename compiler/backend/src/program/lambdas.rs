//! Turns the lambdas of library(yall) that are passed as closures into predicates.
//!
//! A lambda is copied before each call, so its variables are new each time, except those before its `/`.
//! A variable that occurs only in the lambda needs no copy for that, and nor does one that holds an atomic term.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::compile::{Environment, Resolution};
use prolift_frontend::term::{Clause, Term, Var};
use prolift_frontend::wam::Constant;
use prolift_runtime::database::Addition;
use rustc_hash::FxHashMap;

use super::Program;

/// How deep within a body lambdas are looked for.
const DEPTH_LIMIT: u32 = 200;

fn items(mut list: &Term) -> Option<Vec<&Term>> {
    let mut items = Vec::new();
    while let Some((Atom::CONS, [head, tail])) = list.as_callable() {
        items.push(head);
        list = tail;
    }
    matches!(list, Term::Atom(Atom::NIL)).then_some(items)
}

fn conjunction(goals: Vec<Term>) -> Term {
    goals
        .into_iter()
        .rev()
        .reduce(|rest, goal| Term::compound(Atom::COMMA, vec![goal, rest]))
        .unwrap_or(Term::Atom(Atom::TRUE))
}

fn count_vars<'a>(terms: impl IntoIterator<Item = &'a Term>) -> FxHashMap<Var, u32> {
    let mut counts = FxHashMap::default();
    terms.into_iter().flat_map(Term::vars).for_each(|var| *counts.entry(var).or_default() += 1);
    counts
}

impl Program<'_> {
    pub(super) fn lift_lambdas(&mut self, clause: &mut Clause) {
        if clause.body.subterms().any(|term| matches!(term.as_callable(), Some((Atom::SHIFT_RIGHT, [_, _])))) {
            clause.body = self.lift_within(&clause.body, clause, DEPTH_LIMIT);
        }
    }

    fn lift_within(&mut self, goal: &Term, clause: &Clause, depth: u32) -> Term {
        let Some((name, args @ [_, ..])) = goal.as_callable().filter(|_| depth > 0) else { return goal.clone() };
        let mut specifiers = vec![Constant::Int(0); args.len()];
        if name == Atom::CALL {
            specifiers.fill(Constant::Atom(Atom::PLUS));
            specifiers[0] = Constant::Int(args.len() as i64 - 1);
        } else if !goal.is_connective() {
            let Resolution::Predicate { id, meta: 1.., .. } =
                self.resolve(clause.module, Functor::new(name, args.len() as u32))
            else {
                return goal.clone();
            };
            let Some(declared) = self.m.database.get(id).meta_specification.as_deref() else { return goal.clone() };
            specifiers = declared.to_vec();
        }
        let lift = |(arg, specifier): (&Term, Constant)| match specifier {
            Constant::Int(0) => self.lift_within(arg, clause, depth - 1),
            Constant::Int(extra) => self.lift(arg, extra as u32, clause).unwrap_or_else(|| arg.clone()),
            Constant::Atom(_) => arg.clone(),
        };
        Term::compound(name, args.iter().zip(specifiers).map(lift).collect())
    }

    /// A closure of a new predicate that does what `lambda` does with `extra` arguments.
    fn lift(&mut self, lambda: &Term, extra: u32, clause: &Clause) -> Option<Term> {
        let (Atom::SHIFT_RIGHT, [head, body]) = lambda.as_callable()? else { return None };
        let (shared, params) = match head.as_callable()? {
            (Atom::SLASH, [shared, params]) if matches!(shared.as_callable(), Some((Atom::CURLY, [] | [_]))) => {
                (count_vars([shared]), params)
            }
            _ => (FxHashMap::default(), head),
        };
        let params = items(params).filter(|params| params.len() <= extra as usize)?;
        let Resolution::Predicate { id, .. } = self.resolve(clause.module, Functor::new(Atom::SHIFT_RIGHT, 2 + extra))
        else {
            return None;
        };
        if !self.m.syntax.is_library(self.m.database.key(id).0) {
            return None;
        }

        let (inside, all) = (count_vars([lambda]), count_vars([&clause.head, &clause.body]));
        let mut outer: Vec<Var> =
            inside.keys().copied().filter(|var| shared.contains_key(var) || inside[var] < all[var]).collect();
        outer.sort_unstable();
        let incoming =
            |var: Var| Term::Var(if shared.contains_key(&var) { var } else { Var(clause.var_count + var.0) });
        let args: Vec<Term> = (0..extra).map(|index| Term::Var(Var(2 * clause.var_count + index))).collect();
        let (kept, copied): (Vec<Var>, Vec<Var>) = outer.iter().partition(|var| shared.contains_key(var));
        let equal = |left, right| Term::compound(Atom::EQUALS, vec![left, right]);
        let mut goals = Vec::new();
        if !copied.is_empty() {
            let tests = copied.iter().map(|&var| Term::compound(Atom::ATOMIC, vec![incoming(var)])).collect();
            let same = copied.iter().map(|&var| equal(Term::Var(var), incoming(var))).collect();
            // The copy's shared variables are made the originals again.
            let tuple = |each: &dyn Fn(Var) -> Term| {
                Term::compound(Atom::CURLY, kept.iter().chain(&copied).map(|&var| each(var)).collect())
            };
            let copy = Term::compound(self.m.intern("copy_term_nat"), vec![tuple(&incoming), tuple(&Term::Var)]);
            let copy = Term::compound(Atom::COLON, vec![Term::Atom(Atom::SYSTEM), copy]);
            goals.push(Term::compound(
                Atom::SEMICOLON,
                vec![Term::compound(Atom::ARROW, vec![conjunction(tests), conjunction(same)]), copy],
            ));
        }
        goals.extend(params.iter().zip(&args).map(|(&param, arg)| equal(param.clone(), arg.clone())));
        goals.push(Term::compound(Atom::CALL, [std::slice::from_ref(body), &args[params.len()..]].concat()));

        self.survey.lambda_count += 1;
        let name = self.m.intern(&format!("$lambda {}", self.survey.lambda_count));
        let head = Term::compound(name, outer.iter().copied().map(incoming).chain(args).collect());
        let rule = Term::compound(Atom::NECK, vec![head, conjunction(goals)]);
        let added =
            self.m.from_tree(&rule).and_then(|rule| self.m.add_clause(clause.module, rule, Addition::Consult(None)));
        self.check(added)?;
        Some(Term::callable(name, outer.into_iter().map(Term::Var).collect()))
    }
}
