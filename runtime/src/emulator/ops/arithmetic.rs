//! Arithmetic on small integers, one step an operation, and on everything else a whole expression at a time.
//!
//! A step that meets another kind of operand, or overflows, jumps to `general`: an [`Evaluate`] or a
//! [`Relate`] that starts the instruction again. So steps write only scratch registers until the last.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::Relation;

use super::*;
use crate::emulator::formula::Formula;

/// The values of `N` in [`Step`] and [`StepBy`].
pub(in crate::emulator) mod step {
    pub const ADD: usize = 0;
    pub const SUBTRACT: usize = 1;
    pub const MULTIPLY: usize = 2;
    pub const DIVIDE: usize = 3;
    pub const MODULO: usize = 4;
    pub const SHIFT_LEFT: usize = 5;
    pub const SHIFT_RIGHT: usize = 6;
    pub const AND: usize = 7;
    pub const OR: usize = 8;
    pub const XOR: usize = 9;
    pub const MIN: usize = 10;
    pub const MAX: usize = 11;
}

/// The values of `N` in [`Compare`].
pub(in crate::emulator) mod order {
    pub const LESS: usize = 0;
    pub const LESS_EQUAL: usize = 1;
    pub const EQUAL: usize = 2;
    pub const NOT_EQUAL: usize = 3;
}

layouts! {
    Step<N> { general: Jump, dst: X, left: X, right: X }
    StepBy<N> { right: Term, general: Jump, dst: X, left: X }
    Compare<N> { general: Jump, fail: Jump, left: X, right: X }
    /// Succeeds if the rank is from `low` to `low + span`, wrapping. That covers each relation to a constant.
    CompareRange { low: i64, span: u64, general: Jump, fail: Jump, src: X }
    SwitchOrder { less: Jump, equal: Jump, greater: Jump, other: Jump, left: X, right: X }
    SwitchOrderTo { right: Term, less: Jump, equal: Jump, greater: Jump, other: Jump, left: X }
    Evaluate { formula: Held<Formula>, next: Jump, dst: X }
    Relate { formulas: Held<[Formula; 2]>, next: Jump, fail: Jump, relation: Relation }
}

plain_operands!(Relation);

impl CompareRange {
    /// The `low` and `span` of the small integers that have `relation` to `bound`.
    pub fn range(relation: Relation, bound: Term) -> Option<(i64, u64)> {
        let bound = bound.small_rank();
        let (low, high) = match relation {
            Relation::Less => (i64::MIN, bound.checked_sub(1)?),
            Relation::LessEqual => (i64::MIN, bound),
            Relation::Equal => (bound, bound),
            Relation::NotEqual => (bound + 1, bound.wrapping_sub(1)),
            Relation::GreaterEqual => (bound, i64::MAX),
            Relation::Greater => (bound + 1, i64::MAX),
        };
        Some((low, high.wrapping_sub(low) as u64))
    }
}

impl Cpu {
    /// The small integer that a register holds or refers to.
    #[inline(always)]
    pub(super) fn small(&mut self, x: X) -> Option<Term> {
        let term = self.get(x);
        if term.is_small_cell() {
            return Some(term);
        }
        std::hint::cold_path();
        Some(term.deref()).filter(|term| term.is_small_cell())
    }
}

#[inline(always)]
fn apply(step: usize, left: Term, right: Term) -> Option<Term> {
    let (x, y) = (left.small_value(), right.small_value());
    match step {
        step::ADD => left.small_add(right),
        step::SUBTRACT => left.small_subtract(right),
        step::MULTIPLY => left.small_multiply(y),
        step::DIVIDE => (y > 0).then(|| Term::fitting(x / y)),
        step::MODULO => (y > 0).then(|| Term::fitting(x.rem_euclid(y))),
        step::SHIFT_LEFT => (0..61).contains(&y).then(|| left.small_multiply(1 << y))?,
        step::SHIFT_RIGHT => (0..64).contains(&y).then(|| Term::fitting(x >> y)),
        step::AND => Some(Term::fitting(x & y)),
        step::OR => Some(Term::fitting(x | y)),
        step::XOR => Some(Term::fitting(x ^ y)),
        step::MIN => Some(Term::fitting(x.min(y))),
        _ => Some(Term::fitting(x.max(y))),
    }
}

#[inline(always)]
fn deliver(cpu: &mut Cpu, result: Option<Term>, dst: X, general: &Jump) -> Flow {
    let Some(result) = result else {
        std::hint::cold_path();
        return Flow::Jump(general.target());
    };
    cpu.set(dst, result);
    Flow::Next
}

#[inline(always)]
fn branch_on_order(left: Term, right: Term, [less, equal, greater]: [&Jump; 3]) -> Flow {
    if left.small_rank() > right.small_rank() {
        Flow::Follow(greater.target())
    } else if left == right {
        Flow::Jump(equal.target())
    } else {
        Flow::Jump(less.target())
    }
}

simple! {
    Step<N>(op, cpu) {
        let result = cpu.small(op.left).and_then(|left| apply(N, left, cpu.small(op.right)?));
        deliver(cpu, result, op.dst, &op.general)
    }
    StepBy<N>(op, cpu) {
        let result = cpu.small(op.left).and_then(|left| apply(N, left, op.right));
        deliver(cpu, result, op.dst, &op.general)
    }
    Compare<N>(op, cpu) {
        let Some(left) = cpu.small(op.left) else { return Flow::Jump(op.general.target()) };
        let Some(right) = cpu.small(op.right) else { return Flow::Jump(op.general.target()) };
        let holds = match N {
            order::LESS => left.small_rank() < right.small_rank(),
            order::LESS_EQUAL => left.small_rank() <= right.small_rank(),
            order::EQUAL => left == right,
            _ => left != right,
        };
        Flow::unless(holds, &op.fail)
    }
    CompareRange(op, cpu) {
        let Some(value) = cpu.small(op.src) else { return Flow::Jump(op.general.target()) };
        Flow::unless(value.small_rank().wrapping_sub(op.low) as u64 <= op.span, &op.fail)
    }
    SwitchOrder(op, cpu) {
        let Some(left) = cpu.small(op.left) else { return Flow::Jump(op.other.target()) };
        let Some(right) = cpu.small(op.right) else { return Flow::Jump(op.other.target()) };
        branch_on_order(left, right, [&op.less, &op.equal, &op.greater])
    }
    SwitchOrderTo(op, cpu) {
        let Some(left) = cpu.small(op.left) else { return Flow::Jump(op.other.target()) };
        branch_on_order(left, op.right, [&op.less, &op.equal, &op.greater])
    }
}

impl Operation for Evaluate {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        let value = self.formula.get().to_term(m).map_err(|error| error.blaming(Functor::new(Atom::IS, 2)))?;
        m.regs.x[self.dst.index()] = value;
        Ok(Some(self.next.target()))
    }
}

impl Operation for Relate {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        let [left, right] = self.formulas.get();
        match left.is_related(m, self.relation, right) {
            Ok(holds) => Ok(Some(if holds { self.next.target() } else { self.fail.target() })),
            Err(error) => Err(error.blaming(Functor::new(relation_name(self.relation), 2))),
        }
    }
}

fn relation_name(relation: Relation) -> Atom {
    match relation {
        Relation::Less => Atom::LESS,
        Relation::LessEqual => Atom::LESS_EQUAL,
        Relation::Equal => Atom::NUMBER_EQUAL,
        Relation::NotEqual => Atom::NUMBER_NOT_EQUAL,
        Relation::GreaterEqual => Atom::GREATER_EQUAL,
        Relation::Greater => Atom::GREATER,
    }
}
