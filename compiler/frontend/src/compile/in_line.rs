//! The built-ins that are compiled in line, as goals of the normal form.

use super::Resolution;
use super::body::{Formula, Goal};
use super::normalize::{Context, Normalizer, operands};
use crate::atom::{Atom, Functor, ListStyle};
use crate::term::Term;
use crate::wam::{Callee, Function, Relation, TypeTest};

/// How deeply a formula may nest before the rest is built as a term and evaluated as one.
const FORMULA_DEPTH: u32 = 24;

fn type_test(name: Atom) -> Option<TypeTest> {
    Some(match name {
        Atom::VAR => TypeTest::Var,
        Atom::NONVAR => TypeTest::Nonvar,
        Atom::NUMBER => TypeTest::Number,
        Atom::ATOMIC => TypeTest::Atomic,
        Atom::COMPOUND => TypeTest::Compound,
        Atom::INTEGER => TypeTest::Integer,
        Atom::FLOAT => TypeTest::Float,
        _ => return None,
    })
}

fn arithmetic_relation(name: Atom) -> Option<Relation> {
    Some(match name {
        Atom::LESS => Relation::Less,
        Atom::LESS_EQUAL => Relation::LessEqual,
        Atom::NUMBER_EQUAL => Relation::Equal,
        Atom::NUMBER_NOT_EQUAL => Relation::NotEqual,
        Atom::GREATER_EQUAL => Relation::GreaterEqual,
        Atom::GREATER => Relation::Greater,
        _ => return None,
    })
}

fn standard_relation(name: Atom) -> Option<Relation> {
    Some(match name {
        Atom::TERM_LESS => Relation::Less,
        Atom::TERM_LESS_EQUAL => Relation::LessEqual,
        Atom::IDENTICAL => Relation::Equal,
        Atom::NOT_IDENTICAL => Relation::NotEqual,
        Atom::TERM_GREATER_EQUAL => Relation::GreaterEqual,
        Atom::TERM_GREATER => Relation::Greater,
        _ => return None,
    })
}

impl Normalizer<'_> {
    /// Adds the goal `name(args)`, if it is one that is compiled in line.
    pub fn in_line(&mut self, name: Atom, args: &[Term], context: Context, out: &mut Vec<Goal>) -> bool {
        match (name, args) {
            (Atom::TRUE, []) => {}
            (Atom::FAIL, []) => out.push(Goal::Fail),
            (Atom::FALSE, []) if self.is_system(name, 0, context) => out.push(Goal::Fail),
            (Atom::EQUALS | Atom::NOT_EQUALS, [_, _]) if self.env.may_check_occurs() => return false,
            (Atom::EQUALS, [left, right]) => self.unify(left, right, out),
            (Atom::NOT_EQUALS, [left, right]) => self.negation(out, |this, goals| this.unify(left, right, goals)),
            (Atom::CALL, [closure, extra @ ..]) => self.closure(closure, extra, context, out),
            (Atom::NOT_PROVABLE, [goal]) => self.negation(out, |this, goals| this.meta_call(goal, context, goals)),
            (Atom::NOT, [goal]) if self.is_system(name, 1, context) => {
                self.negation(out, |this, goals| this.meta_call(goal, context, goals));
            }
            (Atom::FORALL, [condition, action]) if self.is_system(name, 2, context) => {
                self.negation(out, |this, goals| {
                    this.meta_call(condition, context, goals);
                    this.negation(goals, |this, goals| this.meta_call(action, context, goals));
                });
            }
            (Atom::ONCE, [goal]) => self.first_solution(goal, false, context, out),
            (Atom::IGNORE, [goal]) if self.is_system(name, 1, context) => self.first_solution(goal, true, context, out),
            (Atom::IS, [result, formula]) => {
                let (result, formula) = (self.shallow(result, out), self.formula(formula, FORMULA_DEPTH, out));
                out.push(Goal::Is(result, formula));
            }
            (Atom::ATOM, [term]) => self.atom_test(term, out),
            (Atom::CALLABLE, [term]) => {
                let (term, scope, mut atom) = (self.name(term, out), self.new_scope(), Vec::new());
                self.atom_test(&term, &mut atom);
                let compound = vec![Goal::Test(TypeTest::Compound, term), self.cut(scope)];
                self.push_choice(scope, vec![compound, atom], out);
            }
            (Atom::FUNCTOR, [_, _, _]) => self.functor(args, context, out),
            (Atom::COMPARE, [order, left, right]) => self.compare(order, [left, right], context, out),
            (Atom::ARG, [n, term, value]) => {
                let args = [n, term, value].map(|arg| self.shallow(arg, out));
                out.push(Goal::Argument { args, general: self.env.system_predicate("arg", 3) });
            }
            (Atom::CURRENT_CHOICE, [level @ Term::Var(_)]) => out.push(Goal::Level(level.clone())),
            (Atom::CUT_TO, [level @ Term::Var(_)]) => out.push(Goal::CutTo(level.clone())),
            (Atom::SOFT_CUT_TO, [level @ Term::Var(_)]) => out.push(Goal::SoftCut(level.clone())),
            (_, [term]) if let Some(test) = type_test(name) => {
                let term = self.shallow(term, out);
                out.push(Goal::Test(test, term));
            }
            (_, [left, right]) if let Some(relation) = standard_relation(name) => {
                let [left, right] = [left, right].map(|side| self.shallow(side, out));
                out.push(Goal::Order(relation, left, right));
            }
            (_, [left, right]) if let Some(relation) = arithmetic_relation(name) => {
                let [left, right] = [left, right].map(|side| self.formula(side, FORMULA_DEPTH, out));
                out.push(Goal::Compare(relation, left, right));
            }
            _ => return false,
        }
        true
    }

    /// Whether the program has left a predicate that it may redefine alone.
    fn is_system(&mut self, name: Atom, arity: u32, context: Context) -> bool {
        !matches!(
            self.env.resolve(context.module, Functor::new(name, arity)),
            Resolution::Predicate { system: false, .. }
        )
    }

    fn negation(&mut self, out: &mut Vec<Goal>, negated: impl FnOnce(&mut Self, &mut Vec<Goal>)) {
        let (scope, mut goals) = (self.new_scope(), Vec::new());
        negated(self, &mut goals);
        self.push_cut(scope, &mut goals);
        goals.push(Goal::Fail);
        self.push_choice(scope, vec![goals, Vec::new()], out);
    }

    fn first_solution(&mut self, goal: &Term, or_true: bool, context: Context, out: &mut Vec<Goal>) {
        let (scope, mut goals) = (self.new_scope(), Vec::new());
        self.meta_call(goal, context, &mut goals);
        self.push_cut(scope, &mut goals);
        self.push_choice(scope, std::iter::once(goals).chain(or_true.then(Vec::new)).collect(), out);
    }

    fn closure(&mut self, closure: &Term, extra: &[Term], mut context: Context, out: &mut Vec<Goal>) {
        let mut bare = closure;
        while let Some((Term::Atom(module), inner)) = operands(bare, Atom::COLON) {
            (context.module, bare) = (*module, inner);
        }
        match bare.as_callable() {
            _ if extra.is_empty() => self.meta_call(bare, context, out),
            Some((name, args)) if operands(bare, Atom::COLON).is_none() => {
                self.meta_call(&Term::compound(name, [args, extra].concat()), context, out);
            }
            _ => self.call(Callee::Closure(context.module), &[std::slice::from_ref(bare), extra].concat(), out),
        }
    }

    fn formula(&mut self, term: &Term, depth: u32, out: &mut Vec<Goal>) -> Formula {
        if let Some((name, args)) = term.as_callable()
            && let functor = Functor::new(name, args.len() as u32)
            && depth > 0
            && functor != Functor::CONS
            && self.env.is_evaluable(functor)
        {
            return Formula::Apply(functor, args.iter().map(|arg| self.formula(arg, depth - 1, out)).collect());
        }
        Formula::Term(self.shallow(term, out))
    }

    fn atom_test(&mut self, term: &Term, out: &mut Vec<Goal>) {
        let term = self.name(term, out);
        out.push(Goal::Test(TypeTest::Symbol, term.clone()));
        if self.env.list_style() == ListStyle::Reserved {
            out.push(Goal::Order(Relation::NotEqual, term, Term::Atom(Atom::NIL)));
        }
    }

    fn functor(&mut self, args: &[Term], context: Context, out: &mut Vec<Goal>) {
        let [term, name, arity] = [0, 1, 2].map(|index| self.name(&args[index], out));
        let (scope, made) = (self.new_scope(), self.new_var());
        let apply = |function, result: &Term, args: &[&Term]| Goal::Function {
            function,
            result: result.clone(),
            args: args.iter().map(|&arg| arg.clone()).collect(),
        };
        // A compound without arguments is an error, which is left to the built-in.
        let count = self.new_var();
        let compound = vec![
            Goal::Test(TypeTest::Nonvar, term.clone()),
            apply(Function::Arity, &count, &[&term]),
            Goal::Order(Relation::NotEqual, count.clone(), Term::Int(0)),
            self.cut(scope),
            apply(Function::Name, &name, &[&term]),
            Goal::Unify(arity.clone(), count),
        ];
        let atomic = vec![
            Goal::Test(TypeTest::Atomic, term.clone()),
            self.cut(scope),
            Goal::Unify(name.clone(), term.clone()),
            Goal::Unify(arity.clone(), Term::Int(0)),
        ];
        let build =
            vec![apply(Function::Skeleton, &made, &[&name, &arity]), self.cut(scope), Goal::Unify(term.clone(), made)];
        let mut general = Vec::new();
        self.named_call(Functor::new(Atom::FUNCTOR, 3), &[term, name, arity], context, &mut general);
        self.push_choice(scope, vec![compound, atomic, build, general], out);
    }

    fn compare(&mut self, order: &Term, sides: [&Term; 2], context: Context, out: &mut Vec<Goal>) {
        let [left, right] = sides.map(|side| self.name(side, out));
        let relation = match order {
            Term::Atom(Atom::LESS) => Relation::Less,
            Term::Atom(Atom::EQUALS) => Relation::Equal,
            Term::Atom(Atom::GREATER) => Relation::Greater,
            _ => {
                let (order, scope, mut general) = (self.name(order, out), self.new_scope(), Vec::new());
                let args = vec![left.clone(), right.clone()];
                let find = Goal::Function { function: Function::Order, result: order.clone(), args };
                let unbound = vec![Goal::Test(TypeTest::Var, order.clone()), self.cut(scope), find];
                self.named_call(Functor::new(Atom::COMPARE, 3), &[order, left, right], context, &mut general);
                return self.push_choice(scope, vec![unbound, general], out);
            }
        };
        out.push(Goal::Order(relation, left, right));
    }
}
