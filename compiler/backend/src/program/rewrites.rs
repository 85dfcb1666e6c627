//! Built-ins that take a goal or a class apart before they use it. Where it is written out, that is done now.

use prolift_frontend::atom::Atom;
use prolift_frontend::compile::{Environment, Replacement};
use prolift_frontend::term::{Clause, Term, Var};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::builtins::ascii_runs;

use super::Program;
use super::closures::{is_closure, strip_module};

impl Program<'_> {
    pub(super) fn is_grammar_call(&mut self, id: PredicateId) -> bool {
        id == self.m.system_predicate("call_dcg", 3)
    }

    /// `call_dcg(NonTerminal, S0, S)` as the call that it makes.
    pub(super) fn expand_grammar_call(&mut self, id: PredicateId, args: &[Term]) -> Option<Replacement> {
        let [qualified, before, after] = args else { return None };
        let (module, bare) = strip_module(qualified, Atom::SYSTEM);
        let (name, own) = bare.as_callable().filter(|_| is_closure(bare) && self.is_grammar_call(id))?;
        if bare.is_connective() || matches!(name, Atom::CURLY | Atom::CUT | Atom::NOT_PROVABLE) {
            return None;
        }
        let args = [own, &[before.clone(), after.clone()]].concat();
        let var_count = args.len() as u32;
        let head = Term::compound(name, (0..var_count).map(|index| Term::Var(Var(index))).collect());
        Some(Replacement::Clauses([Clause { module, body: head.clone(), head, var_count, line: None }].into(), args))
    }

    /// `code_type(Code, Class)` as comparisons, for a code that is ASCII.
    pub(super) fn expand_class_test(&mut self, id: PredicateId, args: &[Term]) -> Option<Replacement> {
        let [_, Term::Atom(class)] = args else { return None };
        let runs = (id == self.m.system_predicate("code_type", 2)).then(|| ascii_runs(self.m.name(*class)))??;
        let binary = |name, left, right| Term::compound(name, vec![left, right]);
        let branch = |condition, then, other| binary(Atom::SEMICOLON, binary(Atom::ARROW, condition, then), other);
        let code = || Term::Var(Var(0));
        let at_least = |bound: u8| binary(Atom::GREATER_EQUAL, code(), Term::Int(bound.into()));
        let at_most = |bound: u8| binary(Atom::LESS_EQUAL, code(), Term::Int(bound.into()));

        let is_member = (runs.iter())
            .rfold(Term::Atom(Atom::FAIL), |later, run| branch(at_most(*run.end()), at_least(*run.start()), later));
        let is_integer = Term::compound(Atom::INTEGER, vec![code()]);
        let is_ascii = binary(Atom::COMMA, is_integer, binary(Atom::COMMA, at_least(0), at_most(127)));
        let head = binary(self.m.database.key(id).1.name, code(), Term::Var(Var(1)));
        let body = branch(is_ascii, is_member, head.clone());
        let clause = Clause { module: Atom::SYSTEM, head, body, var_count: 2, line: None };
        Some(Replacement::Clauses([clause].into(), args.to_vec()))
    }

    /// `bagof/3` or `setof/3` as a predicate that also takes the goal without its `Var^` prefixes.
    pub(super) fn expose_bag_goal(&mut self, id: PredicateId, args: &[Term]) -> Option<(PredicateId, Vec<Term>)> {
        let [template, quantified, bag] = args else { return None };
        let names = [("bagof", "$bagof"), ("setof", "$setof")];
        let (_, exposed) = names.into_iter().find(|(name, _)| self.system_predicate(name, 3) == id)?;
        let (mut module, mut goal) = strip_module(quantified, Atom::SYSTEM);
        while let Some((Atom::CARET, [_, inner])) = goal.as_callable() {
            (module, goal) = strip_module(inner, module);
        }
        let goal = Some(Term::compound(Atom::COLON, vec![Term::Atom(module), goal.clone()])).filter(is_closure)?;
        Some((self.system_predicate(exposed, 4), vec![template.clone(), quantified.clone(), goal, bag.clone()]))
    }
}
