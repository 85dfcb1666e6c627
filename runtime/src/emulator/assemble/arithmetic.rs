//! Assembles arithmetic as small-integer steps where every operator has one, with a formula to fall back on.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{Expr, Relation};

use super::{Assembler, specialised};
use crate::arithmetic::{Evaluable, Number};
use crate::emulator::formula::Formula;
use crate::emulator::operand::{Jump, X};
use crate::emulator::ops::step::*;
use crate::emulator::ops::*;
use crate::term::{StaticTerm, Term};

const ZERO: &Expr = &Expr::Int(0);

/// The step that computes `expr` from two operands.
fn as_step(expr: &Expr) -> Option<(usize, &Expr, &Expr)> {
    let Expr::Apply(functor, operands) = expr else { return None };
    let (left, right) = match &operands[..] {
        [operand] if functor.name == Atom::MINUS => (ZERO, operand),
        [left, right] => (left, right),
        _ => return None,
    };
    let step = match functor.name {
        Atom::PLUS => ADD,
        Atom::MINUS => SUBTRACT,
        Atom::TIMES => MULTIPLY,
        Atom::DOUBLE_SLASH => DIVIDE,
        Atom::MOD => MODULO,
        Atom::SHIFT_LEFT => SHIFT_LEFT,
        Atom::SHIFT_RIGHT => SHIFT_RIGHT,
        Atom::BIT_AND => AND,
        Atom::BIT_OR => OR,
        Atom::XOR => XOR,
        Atom::MIN => MIN,
        Atom::MAX => MAX,
        _ => return None,
    };
    Some((step, left, right))
}

fn has_steps(expr: &Expr) -> bool {
    matches!(expr, Expr::Reg(_) | Expr::Int(_))
        || as_step(expr).is_some_and(|(_, left, right)| has_steps(left) && has_steps(right))
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::LessEqual => Relation::GreaterEqual,
        Relation::GreaterEqual => Relation::LessEqual,
        Relation::Greater => Relation::Less,
        Relation::Equal | Relation::NotEqual => relation,
    }
}

impl Assembler<'_> {
    fn formula(&mut self, expr: &Expr) -> Formula {
        match expr {
            Expr::Reg(reg) => Formula::Register((*reg).into()),
            Expr::Int(value) => Formula::Number(Number::Int(*value)),
            Expr::Literal(literal) => {
                Formula::Number(Number::of(StaticTerm::new(literal).term()).expect("a literal operand is a number"))
            }
            Expr::Apply(functor, operands) => {
                self.out.keep_atoms(|mark| mark(functor.name));
                let operands = operands.iter().map(|operand| self.formula(operand)).collect();
                Formula::Apply(*functor, Evaluable::of(&self.m.atoms, *functor), operands)
            }
        }
    }

    /// A register that holds the value of `expr`. Scratch registers from `depth` on are free.
    fn operand(&mut self, expr: &Expr, depth: usize, general: Jump) -> X {
        if let Expr::Reg(reg) = expr {
            return (*reg).into();
        }
        self.steps(X::scratch(depth), expr, depth, general);
        X::scratch(depth)
    }

    fn steps(&mut self, dst: X, expr: &Expr, depth: usize, general: Jump) {
        if let Expr::Int(value) = expr {
            return self.out.emit(PutConstant { cell: Term::fitting(*value), dst });
        }
        let (step, mut left, mut right) = as_step(expr).unwrap_or((ADD, expr, ZERO));
        if matches!(left, Expr::Int(_)) && matches!(step, ADD | MULTIPLY | AND | OR | XOR | MIN | MAX) {
            (left, right) = (right, left);
        }
        let left = self.operand(left, depth, general);
        if let Some(right) = self.special_constant(right) {
            return specialised!(
                N = step,
                [ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, SHIFT_LEFT, SHIFT_RIGHT, AND, OR, XOR, MIN] => {
                    self.out.emit(StepBy::<N> { right, general, dst, left })
                },
                _ => self.out.emit(StepBy::<MAX> { right, general, dst, left })
            );
        }
        let right = self.operand(right, depth + 1, general);
        specialised!(
            N = step,
            [ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, SHIFT_LEFT, SHIFT_RIGHT, AND, OR, XOR, MIN] => {
                self.out.emit(Step::<N> { general, dst, left, right })
            },
            _ => self.out.emit(Step::<MAX> { general, dst, left, right })
        );
    }

    pub(super) fn evaluate(&mut self, dst: X, expr: &Expr) {
        let (formula, next) = (self.formula(expr), self.out.label());
        let whole = Evaluate { formula: self.out.hold(formula), next, dst };
        if has_steps(expr) {
            let general = self.aside(|this| this.out.emit(whole));
            self.steps(dst, expr, 0, general);
        } else {
            self.out.emit(whole);
        }
        self.out.place(next);
    }

    pub(super) fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr, fail: Jump) {
        let (formulas, next) = ([self.formula(left), self.formula(right)], self.out.label());
        let whole = Relate { formulas: self.out.hold(formulas), next, fail, relation };
        if has_steps(left) && has_steps(right) {
            let general = self.aside(|this| this.out.emit(whole));
            match left {
                Expr::Int(_) => self.compare_small(mirrored(relation), right, left, general, fail),
                _ => self.compare_small(relation, left, right, general, fail),
            }
        } else {
            self.out.emit(whole);
        }
        self.out.place(next);
    }

    fn compare_small(&mut self, relation: Relation, left: &Expr, right: &Expr, general: Jump, fail: Jump) {
        let left = self.operand(left, 0, general);
        if let Some(bound) = self.special_constant(right)
            && let Some((low, span)) = CompareRange::range(relation, bound)
        {
            return self.out.emit(CompareRange { low, span, general, fail, src: left });
        }
        let right = self.operand(right, 1, general);
        let is_mirrored = matches!(relation, Relation::Greater | Relation::GreaterEqual);
        let (left, right) = if is_mirrored { (right, left) } else { (left, right) };
        match relation {
            Relation::Less | Relation::Greater => {
                self.out.emit(Compare::<{ order::LESS }> { general, fail, left, right })
            }
            Relation::LessEqual | Relation::GreaterEqual => {
                self.out.emit(Compare::<{ order::LESS_EQUAL }> { general, fail, left, right });
            }
            Relation::Equal => self.out.emit(Compare::<{ order::EQUAL }> { general, fail, left, right }),
            Relation::NotEqual => self.out.emit(Compare::<{ order::NOT_EQUAL }> { general, fail, left, right }),
        }
    }

    pub(super) fn switch_order(&mut self, left: &Expr, right: &Expr, [less, equal, greater, other]: [Jump; 4]) {
        let left = self.operand(left, 0, other);
        if let Some(right) = self.special_constant(right) {
            return self.out.emit_towards(SwitchOrderTo { right, less, equal, greater, other, left }, Some(greater));
        }
        let right = self.operand(right, 1, other);
        self.out.emit_towards(SwitchOrder { less, equal, greater, other, left, right }, Some(greater));
    }
}
