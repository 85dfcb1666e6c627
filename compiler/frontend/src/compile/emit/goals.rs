//! Tests, arithmetic, built-ins and cuts.

use super::Emitter;
use super::facts::{Ordering, Orders, Shape, Types};
use super::state::{Resolved, Rest, State};
use super::terms::Purpose;
use crate::atom::{Atom, Functor};
use crate::compile::body::{Formula, Goal, Scope};
use crate::term::{SMALL_MAX, SMALL_MIN, Term};
use crate::wam::*;

/// Whether evaluating `expr` twice gives the same value.
pub fn is_repeatable(expr: &Expr) -> bool {
    use Atom as A;
    match expr {
        Expr::Apply(functor, args) => {
            let name = functor.name;
            matches!(name, A::PLUS | A::MINUS | A::TIMES | A::SLASH | A::DOUBLE_SLASH | A::MOD | A::REM | A::ABS)
                && args.iter().all(is_repeatable)
        }
        _ => true,
    }
}

/// `functor(args)`, worked out now if it is simple.
pub fn apply(functor: Functor, args: Vec<Expr>) -> Expr {
    let value = match (functor.name, &args[..]) {
        (Atom::PLUS, [Expr::Int(a), Expr::Int(b)]) => a.checked_add(*b),
        (Atom::MINUS, [Expr::Int(a), Expr::Int(b)]) => a.checked_sub(*b),
        (Atom::TIMES, [Expr::Int(a), Expr::Int(b)]) => a.checked_mul(*b),
        (Atom::MINUS, [Expr::Int(a)]) => a.checked_neg(),
        _ => None,
    };
    value.filter(|value| (SMALL_MIN..=SMALL_MAX).contains(value)).map_or(Expr::Apply(functor, args), Expr::Int)
}

impl Emitter<'_> {
    /// Emits the first goal of `rest`. Gives the state after it, unless the path has ended.
    pub(super) fn goal(&mut self, mut state: State, rest: &Rest) -> Option<State> {
        let goal = &rest.branch.goals[rest.next];
        self.mark_goal(&state, rest);
        if self.observes(&state, goal) {
            self.settle(&mut state);
        }
        let st = &mut state;
        match goal {
            Goal::Fail => self.fail(st)?,
            Goal::Unify(left, right) => self.unify_goal(st, left, right, rest)?,
            Goal::Test(test, term) => self.test(st, *test, term)?,
            Goal::Order(relation, left, right) => self.order(st, *relation, left, right)?,
            Goal::Compare(relation, left, right) => self.compare(st, *relation, left, right)?,
            Goal::Is(result, formula) => self.evaluate(st, result, formula)?,
            Goal::Function { function, result, args } => self.function(st, *function, result, args)?,
            Goal::Argument { args, general } => return self.argument(state, args, *general, rest),
            Goal::Builtin { id, args, context } => {
                let args = self.operands(st, args);
                self.note_binding(st);
                st.facts.after_other_code();
                let (trailing, fail) = (st.trailing(), self.failure(st));
                self.push(st, Instruction::Builtin { id: *id, args, context: *context, trailing, fail });
            }
            Goal::Call { callee, args } => return self.call(state, *callee, args, rest),
            Goal::Choice(choice) => {
                self.enter_choice(st, choice, rest);
                return self.choice(state, choice, &rest.after());
            }
            Goal::Cut(scope) => self.cut(st, *scope),
            Goal::Level(term) => {
                let dst = self.new_reg();
                self.push(st, Instruction::GetLevel { dst });
                self.unify_result(st, dst, Shape::UNKNOWN, term)?;
            }
            Goal::CutTo(term) | Goal::SoftCut(term) => {
                let (level, next) = (self.operand(st, term), self.new_block());
                self.switch(st, level, Vec::new(), None, Some(next));
                st.block = next;
                self.capture_levels(st);
                let is_soft = matches!(goal, Goal::SoftCut(_));
                self.push(st, if is_soft { Instruction::SoftCut { level } } else { Instruction::Cut { level } });
                self.clean_up(st);
            }
        }
        Some(state)
    }

    /// Whether a goal could tell that a woken goal has not run yet.
    pub(super) fn observes(&self, state: &State, goal: &Goal) -> bool {
        match goal {
            Goal::Unify(..) | Goal::Call { .. } => false,
            Goal::Function { function, .. } => !matches!(function, Function::Name | Function::Arity),
            Goal::Test(_, term) => !state.shape(&state.resolve(term)).is_nonvar(),
            _ => true,
        }
    }

    fn cut(&mut self, state: &mut State, scope: Scope) {
        let Some(at) = state.levels.iter().position(|(other, _)| *other == scope) else { return };
        if let Some(level) = state.levels[at].1 {
            self.push(state, Instruction::Cut { level });
            for (index, (_, other)) in state.levels.iter_mut().enumerate() {
                *other = other.filter(|&other| index < at && other != level);
            }
            self.clean_up(state);
        }
    }

    /// Runs the cleanup handlers that a cut has made due. They leave no choice point.
    fn clean_up(&mut self, state: &mut State) {
        if self.options.has_hooks {
            self.poll(state);
            state.facts.after_other_code();
        }
    }

    /// What `term` comes to once any promise on it is kept.
    fn look(&mut self, state: &mut State, term: &Term) -> (Resolved, Shape) {
        if let Resolved::Reg(reg) = state.resolve(term) {
            self.fulfil(state, reg, Purpose::Build);
        }
        let resolved = state.resolve(term);
        let shape = state.shape(&resolved);
        (resolved, shape)
    }

    fn decided(&mut self, state: &State, holds: bool) -> Option<()> {
        if holds { Some(()) } else { self.fail(state) }
    }

    /// Emits a `switch` on `src`, and says whether it leaves `src` dereferenced.
    pub(super) fn switch(
        &mut self,
        state: &State,
        src: Reg,
        cases: Vec<(Key, Target)>,
        var: Target,
        default: Target,
    ) -> bool {
        let in_place = !state.is_tentative();
        let dst = if in_place { src } else { self.new_reg() };
        self.push(state, Instruction::Switch { dst, src, cases, var, default });
        in_place
    }

    fn test(&mut self, state: &mut State, test: TypeTest, term: &Term) -> Option<()> {
        let passing = Types::passing(test);
        if let Some(holds) = self.look(state, term).1.types.decide(passing) {
            return self.decided(state, holds);
        }
        let (src, fail) = (self.register(state, term), self.failure(state));
        let mut is_dereferenced = false;
        if matches!(test, TypeTest::Var | TypeTest::Nonvar) {
            let next = self.new_block();
            let (var, default) = if test == TypeTest::Var { (Some(next), fail) } else { (fail, Some(next)) };
            is_dereferenced = self.switch(state, src, Vec::new(), var, default);
            state.block = next;
        } else {
            self.push(state, Instruction::Test { test, src, fail });
        }
        state.facts.learn(src, Shape::of_types(passing).dereferenced(is_dereferenced));
        Some(())
    }

    fn order(&mut self, state: &mut State, relation: Relation, left: &Term, right: &Term) -> Option<()> {
        self.look(state, left);
        let ((b, b_shape), (a, a_shape)) = (self.look(state, right), self.look(state, left));
        if a == b {
            return self.decided(state, relation.holds(std::cmp::Ordering::Equal));
        }
        if let Relation::Equal | Relation::NotEqual = relation {
            let wants_same = relation == Relation::Equal;
            if let Some(same) = a_shape.identical(b_shape) {
                return self.decided(state, same == wants_same);
            }
            if let (Resolved::Reg(src), _, Some(key @ Key::Constant(_)), _)
            | (_, Resolved::Reg(src), _, Some(key @ Key::Constant(_))) = (a, b, b_shape.key, a_shape.key)
            {
                let (next, fail) = (self.new_block(), self.failure(state));
                let (same, other) = if wants_same { (Some(next), fail) } else { (fail, Some(next)) };
                self.switch(state, src, vec![(key, same)], other, other);
                state.block = next;
                state.facts.learn(src, if wants_same { Shape::of_key(key) } else { Shape::UNKNOWN });
                return Some(());
            }
        }
        // The order of a variable is that of its cell, which a later binding must not leave behind.
        let (left, right) = (self.operand(state, left), self.operand(state, right));
        let (a, b) = (Expr::Reg(left), Expr::Reg(right));
        if let Some(holds) = state.facts.orders(Ordering::Standard, &a, &b).decide(relation) {
            return self.decided(state, holds);
        }
        let fail = self.failure(state);
        self.push(state, Instruction::TestOrder { relation, left, right, fail });
        state.facts.learn_orders(Ordering::Standard, a, b, Orders::passing(relation));
        Some(())
    }

    fn expression(&mut self, state: &mut State, formula: &Formula) -> Expr {
        match formula {
            Formula::Apply(functor, args) => {
                apply(*functor, args.iter().map(|arg| self.expression(state, arg)).collect())
            }
            Formula::Term(term) => match self.look(state, term) {
                (_, shape) if let Some(value) = shape.as_int() => Expr::Int(value),
                (Resolved::Term(number), shape) if shape.types.is_within(Types::NUMBER) => Expr::Literal(number),
                _ => Expr::Reg(self.operand(state, term)),
            },
        }
    }

    fn compare(&mut self, state: &mut State, relation: Relation, left: &Formula, right: &Formula) -> Option<()> {
        let (left, right) = (self.expression(state, left), self.expression(state, right));
        if let Some(holds) = state.facts.orders(Ordering::Arithmetic, &left, &right).decide(relation) {
            return self.decided(state, holds);
        }
        if is_repeatable(&left) && is_repeatable(&right) {
            state.facts.learn_orders(Ordering::Arithmetic, left.clone(), right.clone(), Orders::passing(relation));
        }
        let fail = self.failure(state);
        self.push(state, Instruction::Compare { relation, left, right, fail });
        Some(())
    }

    fn evaluate(&mut self, state: &mut State, result: &Term, formula: &Formula) -> Option<()> {
        match self.expression(state, formula) {
            Expr::Int(value) => self.unify(state, result, &Term::Int(value)),
            expr => {
                let dst = self.new_reg();
                self.spend(state, 2);
                self.push(state, Instruction::Eval { dst, expr });
                self.unify_result(state, dst, Shape::of_types(Types::NUMBER).dereferenced(true), result)
            }
        }
    }

    fn function(&mut self, state: &mut State, function: Function, result: &Term, args: &[Term]) -> Option<()> {
        match (function, self.look(state, &args[0]).1.key) {
            (Function::Name, Some(Key::Functor(functor))) => {
                return self.unify(state, result, &Term::Atom(functor.name));
            }
            (Function::Arity, Some(Key::Functor(functor))) => {
                return self.unify(state, result, &Term::Int(functor.arity.into()));
            }
            _ => {}
        }
        let (dst, args) = (self.new_reg(), self.operands(state, args));
        let (types, fail) = match function {
            Function::Name => (Types::passing(TypeTest::Atomic), None),
            Function::Arity => (Types::SMALL, None),
            Function::Order => (Types::passing(TypeTest::Symbol), None),
            Function::Skeleton => {
                self.spend(state, 256);
                (Types::COMPOUND, self.failure(state))
            }
            Function::Argument | Function::Global => (Types::ANY, self.failure(state)),
        };
        self.push(state, Instruction::Function { function, dst, args, fail });
        self.unify_result(state, dst, Shape::of_types(types), result)
    }

    /// Whether `arg/3` with this first argument has at most one solution.
    pub(super) fn is_index(state: &State, n: &Term) -> bool {
        state.shape(&state.resolve(n)).types == Types::SMALL
    }

    fn argument(&mut self, mut state: State, args: &[Term; 3], general: PredicateId, rest: &Rest) -> Option<State> {
        let is_index = Self::is_index(&state, &args[0]);
        if self.look(&mut state, &args[0]).1.types == Types::VAR {
            return self.call(state, Callee::Predicate(general), args, rest);
        }
        if !is_index {
            self.build_delayed(&mut state, rest);
        }
        let [n, term] = [0, 1].map(|index| self.operand(&mut state, &args[index]));
        let slow = self.block_of([Instruction::Cold]);
        let mut other = state.fork(slow);
        if state.facts.shape(n).as_int().is_none_or(|n| n < 0) {
            let next = Some(self.new_block());
            let less = Some(slow);
            let (left, right) = (Expr::Reg(n), Expr::Int(0));
            self.push(
                &state,
                Instruction::SwitchOrder { left, right, less, equal: next, greater: next, other: Some(slow) },
            );
            state.block = next?;
        }
        self.push(&state, Instruction::Test { test: TypeTest::Compound, src: term, fail: Some(slow) });
        let found = self.function(&mut state, Function::Argument, &args[2], &args[..2]).map(|()| state);

        let args = vec![n, term, self.operand(&mut other, &args[2])];
        self.capture_levels(&mut other);
        self.push(&other, Instruction::Suspend { callee: general, args, live: Live::default() });
        if is_index {
            // With an integer for an index the general predicate is left only the cases that raise.
            self.push(&other, Instruction::Jump(None));
            return found;
        }
        self.note_binding(&mut other);
        other.facts.after_other_code();
        self.join(found.into_iter().chain([other]).collect(), &rest.after())
    }
}
