//! Type tests, the standard order, and the in-line parts of `functor/3` and `arg/3`.

use std::cmp::Ordering;

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{Relation, TypeTest};

use super::*;
use crate::term::View;

/// The orders that satisfy a relation, a bit for each.
#[derive(Clone, Copy)]
pub(in crate::emulator) struct Orders(u8);

plain_operands!(Orders);

impl Orders {
    pub fn of(relation: Relation) -> Orders {
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        Orders(orders.into_iter().filter(|&order| relation.holds(order)).map(Orders::bit).sum())
    }

    #[inline(always)]
    fn bit(order: Ordering) -> u8 {
        1 << (order as i8 + 1)
    }

    #[inline(always)]
    pub fn has(self, order: Ordering) -> bool {
        self.0 & Orders::bit(order) != 0
    }
}

layouts! {
    /// `N` is a [`TypeTest`].
    Test<N> { fail: Jump, src: X }
    /// `==` if `N` is 1, and `\==` if it is 0.
    TestIdentical<N> { fail: Jump, left: X, right: X }
    TestOrder { fail: Jump, left: X, right: X, orders: Orders }
    Order { dst: X, left: X, right: X }
    Name { dst: X, src: X }
    Arity { dst: X, src: X }
    Argument { fail: Jump, dst: X, index: X, src: X }
    Skeleton { fail: Jump, dst: X, name: X, arity: X }
}

pub(in crate::emulator) mod test {
    use prolift_frontend::wam::TypeTest;

    pub const VAR: usize = TypeTest::Var as usize;
    pub const NONVAR: usize = TypeTest::Nonvar as usize;
    pub const SYMBOL: usize = TypeTest::Symbol as usize;
    pub const NUMBER: usize = TypeTest::Number as usize;
    pub const ATOMIC: usize = TypeTest::Atomic as usize;
    pub const COMPOUND: usize = TypeTest::Compound as usize;
    pub const INTEGER: usize = TypeTest::Integer as usize;
    pub const SMALL: usize = TypeTest::Small as usize;
    pub const FLOAT: usize = TypeTest::Float as usize;
}

#[inline(always)]
fn passes(test: usize, term: Term) -> bool {
    let is_compound =
        || term.list_address().is_some() || term.struct_address().is_some_and(|at| at.header().is_functor());
    match test {
        test::VAR => term.is_reference(),
        test::NONVAR => !term.is_reference(),
        test::SYMBOL => term.is_atom_cell(),
        test::ATOMIC => !term.is_reference() && !is_compound(),
        test::COMPOUND => is_compound(),
        test::SMALL => term.is_small_cell(),
        test::FLOAT => term.float_value().is_some(),
        _ if term.is_small_cell() => true,
        _ if term.struct_address().is_none() => false,
        _ => match term.view() {
            View::Big(_) => true,
            View::Float(_) | View::Rational(_) => test == TypeTest::Number as usize,
            _ => false,
        },
    }
}

simple! {
    Test<N>(op, cpu) {
        Flow::unless(passes(N, cpu.get(op.src).chase()), &op.fail)
    }
    Name(op, cpu) {
        let term = cpu.get(op.src).deref();
        cpu.set(op.dst, term.as_compound().map_or(term, |compound| Term::atom(compound.name())));
        Flow::Next
    }
    Arity(op, cpu) {
        let arity = cpu.get(op.src).as_compound().map_or(0, |compound| compound.arity());
        cpu.set(op.dst, Term::count(arity));
        Flow::Next
    }
    Argument(op, cpu) {
        let index = cpu.get(op.index).deref().small_value().wrapping_sub(1) as usize;
        match cpu.get(op.src).as_compound() {
            Some(compound) if index < compound.arity() => {
                cpu.set(op.dst, compound.arg(index));
                Flow::Next
            }
            _ => Flow::Jump(op.fail.target()),
        }
    }
}

impl<const N: usize> Operation for TestIdentical<N> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.get(self.left).deref(), cpu.get(self.right).deref());
        if left == right {
            Flow::unless(N == 1, &self.fail)
        } else if left.is_unique_cell() || right.is_unique_cell() {
            Flow::unless(N == 0, &self.fail)
        } else {
            Flow::Slow
        }
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        branch(m.compare(m.x(self.left), m.x(self.right)).is_eq() == (N == 1), &self.fail)
    }
}

#[inline(always)]
fn small_order(cpu: &mut Cpu, left: X, right: X) -> Option<Ordering> {
    Some(cpu.small(left)?.small_rank().cmp(&cpu.small(right)?.small_rank()))
}

#[inline(always)]
fn order_atom(order: Ordering) -> Term {
    Term::atom(match order {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUALS,
        Ordering::Greater => Atom::GREATER,
    })
}

impl Operation for TestOrder {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let Some(order) = small_order(cpu, self.left, self.right) else { return Flow::Slow };
        Flow::unless(self.orders.has(order), &self.fail)
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        branch(self.orders.has(m.compare(m.x(self.left), m.x(self.right))), &self.fail)
    }
}

impl Operation for Order {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let Some(order) = small_order(cpu, self.left, self.right) else { return Flow::Slow };
        cpu.set(self.dst, order_atom(order));
        Flow::Next
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        m.regs.x[self.dst.index()] = order_atom(m.compare(m.x(self.left), m.x(self.right)));
        Ok(None)
    }
}

impl Operation for Skeleton {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        let (Some(name), Some(arity @ 1..=255)) = (m.x(self.name).as_atom(), m.x(self.arity).as_small()) else {
            return branch(false, &self.fail);
        };
        m.regs.x[self.dst.index()] = m.skeleton(name, arity as usize)?;
        Ok(None)
    }
}
