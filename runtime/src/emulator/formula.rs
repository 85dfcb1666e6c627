//! An expression with its evaluables looked up, for the cases that small-integer steps do not cover.
//!
//! A formula is first tried on machine words and floats, and then on integers in the heap. Those attempts have no
//! effect and give up on anything that a flag could change or that could be an error; then it is evaluated in full.

use std::cmp::Ordering;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::Relation;
use smallvec::SmallVec;

use super::operand::X;
use crate::arithmetic::{Evaluable, Number, compare_integers};
use crate::error::{Error, Outcome, Result};
use crate::machine::{Machine, Registers};
use crate::term::Term;

/// It is as shallow as the expression that it comes from.
pub(super) enum Formula {
    Register(X),
    Number(Number),
    Apply(Functor, Option<&'static Evaluable>, Box<[Formula]>),
}

/// A value in two processor registers.
#[derive(Clone, Copy)]
struct Quick {
    kind: Kind,
    bits: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Int,
    Float,
    Unknown,
}

impl Quick {
    const UNKNOWN: Quick = Quick { kind: Kind::Unknown, bits: 0 };

    #[inline(always)]
    fn int(value: Option<i64>) -> Quick {
        value.map_or(Quick::UNKNOWN, |value| Quick { kind: Kind::Int, bits: value as u64 })
    }

    #[inline(always)]
    fn float(value: f64) -> Quick {
        Quick { kind: Kind::Float, bits: value.to_bits() }
    }

    /// A computed float, unless it overflowed, underflowed or is undefined.
    #[inline(always)]
    fn result(value: f64, is_exact_zero: impl FnOnce() -> bool) -> Quick {
        if value.is_normal() || value == 0.0 && is_exact_zero() { Quick::float(value) } else { Quick::UNKNOWN }
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        if self.kind == Kind::Int { self.bits as i64 as f64 } else { f64::from_bits(self.bits) }
    }

    #[inline(always)]
    fn binary(self, name: Atom, other: Quick) -> Quick {
        if self.kind == Kind::Int && other.kind == Kind::Int {
            let (x, y) = (self.bits as i64, other.bits as i64);
            return Quick::int(match name {
                Atom::PLUS => x.checked_add(y),
                Atom::MINUS => x.checked_sub(y),
                Atom::TIMES => x.checked_mul(y),
                Atom::MOD if y > 0 => Some(x.rem_euclid(y)),
                Atom::REM => x.checked_rem(y),
                Atom::DOUBLE_SLASH => x.checked_div(y),
                Atom::BIT_AND => Some(x & y),
                _ => None,
            });
        }
        if self.kind == Kind::Unknown || other.kind == Kind::Unknown {
            return Quick::UNKNOWN;
        }
        let (x, y) = (self.to_f64(), other.to_f64());
        match name {
            Atom::PLUS => Quick::result(x + y, || true),
            Atom::MINUS => Quick::result(x - y, || true),
            Atom::TIMES => Quick::result(x * y, || x == 0.0 || y == 0.0),
            Atom::SLASH => Quick::result(x / y, || x == 0.0),
            _ => Quick::UNKNOWN,
        }
    }

    #[inline(always)]
    fn unary(self, name: Atom) -> Quick {
        match (name, self.kind) {
            (_, Kind::Unknown) => Quick::UNKNOWN,
            (Atom::MINUS, Kind::Int) => Quick::int((self.bits as i64).checked_neg()),
            (Atom::ABS, Kind::Int) => Quick::int((self.bits as i64).checked_abs()),
            (Atom::MINUS, _) => Quick::result(-self.to_f64(), || true),
            (Atom::ABS, _) => Quick::result(self.to_f64().abs(), || true),
            (Atom::SQRT, _) => Quick::result(self.to_f64().sqrt(), || true),
            (Atom::FLOAT, _) => Quick::result(self.to_f64(), || true),
            _ => Quick::UNKNOWN,
        }
    }
}

impl Formula {
    #[inline(always)]
    fn quick(&self, regs: &Registers) -> Quick {
        match self {
            Formula::Register(x) => {
                let term = regs.x[x.index()].deref();
                term.float_value().map_or_else(|| Quick::int(term.as_small()), Quick::float)
            }
            Formula::Number(Number::Int(value)) => Quick::int(Some(*value)),
            Formula::Number(Number::Float(value)) => Quick::float(*value),
            Formula::Number(_) => Quick::UNKNOWN,
            Formula::Apply(functor, _, operands) => Formula::quick_apply(functor.name, operands, regs),
        }
    }

    fn quick_apply(name: Atom, operands: &[Formula], regs: &Registers) -> Quick {
        match operands {
            [left, right] => match left.quick(regs) {
                Quick { kind: Kind::Unknown, .. } => Quick::UNKNOWN,
                left => left.binary(name, right.quick(regs)),
            },
            [operand] => operand.quick(regs).unary(name),
            _ => Quick::UNKNOWN,
        }
    }

    fn evaluate(&self, m: &mut Machine) -> Result<Number> {
        match self {
            Formula::Register(x) => m.evaluate(m.regs.x[x.index()]),
            Formula::Number(number) => Ok(number.clone()),
            Formula::Apply(functor, None, _) => Err(Error::type_error("evaluable", *functor)),
            Formula::Apply(_, Some(evaluable), operands) => match &**operands {
                [operand] => operand.evaluate(m).and_then(|value| m.apply(evaluable, &[value])),
                [left, right] => {
                    let values = [left.evaluate(m)?, right.evaluate(m)?];
                    m.apply(evaluable, &values)
                }
                _ => {
                    let values = operands.iter().map(|operand| operand.evaluate(m));
                    values.collect::<Result<SmallVec<[Number; 3]>>>().and_then(|values| m.apply(evaluable, &values))
                }
            },
        }
    }

    #[inline]
    pub fn to_term(&self, m: &mut Machine) -> Result<Term> {
        let value = self.quick(&m.regs);
        match value.kind {
            Kind::Int => m.integer(value.bits as i64),
            Kind::Float => m.float(value.to_f64()),
            Kind::Unknown => {
                let top = m.regs.h;
                if let Formula::Apply(functor, _, operands) = self
                    && let Some(term) = Formula::apply_in_place(functor.name, operands, m)
                {
                    return Ok(term);
                }
                m.regs.h = top;
                self.evaluate(m).and_then(|value| m.number(&value))
            }
        }
    }

    /// A term that is the value if it is an integer.
    #[inline(always)]
    fn in_place(&self, m: &mut Machine) -> Option<Term> {
        match self {
            Formula::Register(x) => Some(m.regs.x[x.index()]),
            Formula::Number(Number::Int(value)) if let Some(small) = Term::small(*value) => Some(small),
            Formula::Number(number) => Formula::literal(number, m),
            Formula::Apply(functor, _, operands) => Formula::apply_in_place(functor.name, operands, m),
        }
    }

    #[inline(never)]
    fn literal(number: &Number, m: &mut Machine) -> Option<Term> {
        number.is_integer().then(|| m.number(number).ok())?
    }

    fn apply_in_place(name: Atom, operands: &[Formula], m: &mut Machine) -> Option<Term> {
        let (left, right) = match operands {
            [left, right] => (left.in_place(m)?, right),
            [operand] if name == Atom::MINUS => (Term::count(0), operand),
            _ => return None,
        };
        let right = right.in_place(m)?;
        m.combine_integers(name, left, right)
    }

    fn compare_in_place(&self, m: &mut Machine, other: &Formula) -> Option<Ordering> {
        let top = m.regs.h;
        let order = self.in_place(m).and_then(|left| compare_integers(left, other.in_place(m)?));
        m.regs.h = top;
        order
    }

    #[inline]
    pub fn is_related(&self, m: &mut Machine, relation: Relation, other: &Formula) -> Outcome {
        let (left, right) = (self.quick(&m.regs), other.quick(&m.regs));
        let order = match (left.kind, right.kind) {
            (Kind::Unknown, _) | (_, Kind::Unknown) => self.compare_in_place(m, other),
            (Kind::Int, Kind::Int) => Some((left.bits as i64).cmp(&(right.bits as i64))),
            _ => left.to_f64().partial_cmp(&right.to_f64()),
        };
        match order {
            Some(order) => Ok(relation.holds(order)),
            None => Ok(self.evaluate(m)?.is_related(relation, &other.evaluate(m)?)),
        }
    }
}
