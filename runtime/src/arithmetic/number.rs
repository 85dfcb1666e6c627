//! The value of an expression, and its way to and from a term.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};
use prolift_frontend::syntax::{self, Notation, format_float};
use prolift_frontend::wam::Relation;

use super::Ratio;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

/// Invariant: each value has one form. `Big` does not fit `i64`, and a `Ratio` is not whole.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    Float(f64),
    Big(IBig),
    Ratio(Box<Ratio>),
}

impl From<IBig> for Number {
    #[inline]
    fn from(value: IBig) -> Number {
        match value.as_sign_words() {
            (_, []) => Number::Int(0),
            (Sign::Positive, &[word]) if word <= i64::MAX as u64 => Number::Int(word as i64),
            (Sign::Negative, &[word]) if word <= i64::MIN.unsigned_abs() => Number::Int((word as i64).wrapping_neg()),
            _ => Number::Big(value),
        }
    }
}

impl From<Ratio> for Number {
    fn from(ratio: Ratio) -> Number {
        if ratio.denominator.is_one() { ratio.numerator.into() } else { Number::Ratio(Box::new(ratio)) }
    }
}

impl From<syntax::Number> for Number {
    fn from(token: syntax::Number) -> Number {
        match token {
            syntax::Number::Integer(value) => Number::Int(value),
            syntax::Number::Big(value) => value.into(),
            syntax::Number::Rational(numerator, denominator) => Ratio { numerator, denominator }.into(),
            syntax::Number::Float(value) => Number::Float(value),
        }
    }
}

impl Number {
    /// The value of a term that is a number.
    #[inline]
    pub fn of(term: Term) -> Option<Number> {
        match term.view() {
            View::Int(value) => Some(Number::Int(value)),
            View::Float(value) => Some(Number::Float(value)),
            View::Big(big) => Some(big.value().into()),
            View::Rational(rational) => {
                let (numerator, denominator) = rational.parts();
                Some(Ratio { numerator, denominator: denominator.into() }.into())
            }
            _ => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Number::Int(_) | Number::Big(_))
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Int(0) | Number::Float(0.0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Int(value) => *value < 0,
            Number::Float(value) => *value < 0.0,
            Number::Big(value) => value.sign() == Sign::Negative,
            Number::Ratio(ratio) => ratio.numerator.sign() == Sign::Negative,
        }
    }

    #[inline]
    pub fn as_integer(&self) -> Option<Cow<'_, IBig>> {
        match self {
            Number::Int(value) => Some(Cow::Owned(IBig::from(*value))),
            Number::Big(value) => Some(Cow::Borrowed(value)),
            _ => None,
        }
    }

    /// The value of anything but a float.
    pub fn as_ratio(&self) -> Option<Cow<'_, Ratio>> {
        match self {
            Number::Ratio(ratio) => Some(Cow::Borrowed(ratio)),
            _ => self.as_integer().map(|whole| Cow::Owned(Ratio::whole(whole.into_owned()))),
        }
    }

    /// The nearest float, which is infinite if the number is out of range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Int(value) => *value as f64,
            Number::Float(value) => *value,
            Number::Big(value) => value.to_f64().value(),
            Number::Ratio(ratio) => ratio.to_f64(),
        }
    }

    /// About how many bits the number takes.
    #[inline]
    pub(super) fn bits(&self) -> usize {
        match self {
            Number::Int(_) | Number::Float(_) => 64,
            Number::Big(value) => value.as_sign_words().1.len() * 64,
            Number::Ratio(ratio) => ratio.numerator.bit_len() + ratio.denominator.bit_len(),
        }
    }

    /// The arithmetic order, which NaN has no place in. Beside a float the other number is rounded to one,
    /// as ISO 8.7.1 has it, unless it is out of range.
    #[inline]
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            _ => self.compare_mixed(other),
        }
    }

    fn compare_mixed(&self, other: &Number) -> Option<Ordering> {
        if self.is_float() || other.is_float() {
            let (left, right) = (self.to_f64(), other.to_f64());
            return if left.is_finite() && right.is_finite() {
                left.partial_cmp(&right)
            } else {
                self.compare_exactly(other)
            };
        }
        self.compare_exactly(other)
    }

    /// The order of the mathematical values, with nothing rounded.
    pub fn compare_exactly(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            (Number::Float(left), _) => match Ratio::of_float(*left) {
                Some(left) => Some(left.cmp(&*other.as_ratio()?)),
                None => left.partial_cmp(&0.0),
            },
            (_, Number::Float(_)) => other.compare_exactly(self).map(Ordering::reverse),
            _ => match (self.as_integer(), other.as_integer()) {
                (Some(left), Some(right)) => Some(left.cmp(&right)),
                _ => Some(self.as_ratio()?.cmp(&other.as_ratio()?)),
            },
        }
    }

    /// Whether the arithmetic comparison holds. Of a NaN only `=\=` does.
    #[inline]
    pub fn is_related(&self, relation: Relation, other: &Number) -> bool {
        self.compare(other).map_or(relation == Relation::NotEqual, |order| relation.holds(order))
    }

    /// Appends the number as `write/1` prints it.
    pub fn write(&self, notation: Notation, out: &mut String) {
        match self {
            Number::Int(value) => out.push_str(itoa::Buffer::new().format(*value)),
            Number::Float(value) => format_float(*value, notation, out),
            Number::Big(value) => _ = write!(out, "{value}"),
            Number::Ratio(ratio) => _ = write!(out, "{}r{}", ratio.numerator, ratio.denominator),
        }
    }
}

impl Machine {
    /// The term for a number.
    #[inline]
    pub fn number(&mut self, number: &Number) -> Result<Term> {
        match number {
            Number::Int(value) => self.integer(*value),
            Number::Float(value) => self.float(*value),
            Number::Big(value) => self.big(value),
            Number::Ratio(ratio) => self.rational(&ratio.numerator, &ratio.denominator.clone().into_parts().1),
        }
    }

    #[cold]
    pub(super) fn number_type_error(&mut self, expected: &'static str, found: &Number) -> Error {
        self.number(found).map_or_else(|error| error, |found| Error::type_error(expected, found))
    }

    #[cold]
    pub(super) fn number_domain_error(&mut self, expected: &'static str, found: &Number) -> Error {
        self.number(found).map_or_else(|error| error, |found| Error::domain(expected, found))
    }

    /// The operand of an evaluable that takes only integers.
    #[inline]
    pub(super) fn integer_operand<'a>(&mut self, number: &'a Number) -> Result<Cow<'a, IBig>> {
        number.as_integer().ok_or_else(|| self.number_type_error("integer", number))
    }

    /// The operand of an evaluable that takes only integers and rationals.
    pub(super) fn rational_operand<'a>(&mut self, number: &'a Number) -> Result<Cow<'a, Ratio>> {
        number.as_ratio().ok_or_else(|| self.number_type_error("rational", number))
    }

    /// Refuses a result of `bits` bits unless it and the scratch space for computing it fit in memory.
    #[inline]
    pub(super) fn admit_bits(&self, bits: usize) -> Result<()> {
        const COPIES: usize = 4;
        self.admit_bytes(bits / 8 * COPIES)
    }
}
