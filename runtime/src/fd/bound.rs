//! Integers of any size, with the two infinities.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Term, View};

/// Invariant: a value that fits in 64 bits is `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Inf,
    Small(i64),
    Big(Box<IBig>),
    Sup,
}

use Bound::{Big, Inf, Small, Sup};

/// Which way a quotient is rounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rounding {
    Down,
    Up,
    TowardZero,
}

impl From<IBig> for Bound {
    fn from(value: IBig) -> Bound {
        i64::try_from(&value).map_or_else(|_| Big(Box::new(value)), Small)
    }
}

impl Bound {
    pub const ZERO: Bound = Small(0);
    pub const ONE: Bound = Small(1);

    /// The value of a term that is an integer.
    #[inline]
    pub fn of(term: Term) -> Option<Bound> {
        match term.view() {
            View::Int(value) => Some(Small(value)),
            View::Big(big) => Some(big.value().into()),
            _ => None,
        }
    }

    pub fn count(count: usize) -> Bound {
        Small(count as i64)
    }

    /// The integer, or `inf` or `sup`.
    #[inline]
    pub fn term(&self, m: &mut Machine) -> Result<Term> {
        match self {
            Inf => Ok(m.atom("inf")),
            Small(value) => m.integer(*value),
            Big(value) => m.big(value),
            Sup => Ok(m.atom("sup")),
        }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    #[inline]
    pub fn small(&self) -> Option<i64> {
        if let Small(value) = self { Some(*value) } else { None }
    }

    pub(super) fn finite(&self) -> Option<IBig> {
        match self {
            Small(value) => Some(IBig::from(*value)),
            Big(value) => Some((**value).clone()),
            Inf | Sup => None,
        }
    }

    #[inline]
    pub(super) fn sign(&self) -> i64 {
        match self {
            Inf => -1,
            Small(value) => value.signum(),
            Big(value) if **value < IBig::ZERO => -1,
            Big(_) | Sup => 1,
        }
    }

    fn infinity(sign: i64) -> Bound {
        match sign.cmp(&0) {
            Ordering::Less => Inf,
            Ordering::Equal => Bound::ZERO,
            Ordering::Greater => Sup,
        }
    }

    #[inline]
    pub(super) fn plus(&self, offset: i64) -> Bound {
        self + &Small(offset)
    }

    pub(super) fn abs(&self) -> Bound {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// The number of bits in the magnitude.
    pub(super) fn bits(&self) -> usize {
        self.finite().map_or(usize::MAX, |value| value.unsigned_abs().bit_len())
    }

    /// The quotient by a divisor that is not zero. Anything divided by an infinity is zero.
    #[inline]
    pub(super) fn divided(&self, divisor: &Bound, rounding: Rounding) -> Bound {
        let (quotient, is_exact) = match (self, divisor) {
            (_, Small(1)) => return self.clone(),
            (_, Small(-1)) => return -self,
            (Small(x), Small(y)) => (Small(x / y), x % y == 0),
            _ => self.long_division(divisor),
        };
        match (rounding, self.sign() * divisor.sign()) {
            (Rounding::Down, -1) if !is_exact => quotient.plus(-1),
            (Rounding::Up, 1) if !is_exact => quotient.plus(1),
            _ => quotient,
        }
    }

    /// The quotient, if there is no remainder.
    #[inline]
    pub(super) fn exactly_divided(&self, divisor: &Bound) -> Option<Bound> {
        Some(self.divided(divisor, Rounding::TowardZero)).filter(|quotient| &(quotient * divisor) == self)
    }

    /// The remainder, which has the sign of the divisor. Both are finite.
    pub(super) fn modulo(&self, divisor: &Bound) -> Bound {
        self - &(&self.divided(divisor, Rounding::Down) * divisor)
    }

    #[cold]
    fn long_division(&self, divisor: &Bound) -> (Bound, bool) {
        match (self.finite(), divisor.finite()) {
            (Some(x), Some(y)) => {
                let (quotient, remainder) = x.div_rem(y);
                (quotient.into(), remainder.is_zero())
            }
            (None, Some(_)) => (Bound::infinity(self.sign() * divisor.sign()), true),
            (_, None) => (Bound::ZERO, true),
        }
    }

    /// Opposite infinities are never added: a lower bound is not `Sup`, nor an upper bound `Inf`.
    #[inline(never)]
    fn long_sum(&self, other: &Bound) -> Bound {
        match (self.finite(), other.finite()) {
            (Some(x), Some(y)) => (x + y).into(),
            (None, _) => self.clone(),
            (_, None) => other.clone(),
        }
    }

    #[inline(never)]
    fn long_product(&self, other: &Bound) -> Bound {
        match (self.finite(), other.finite()) {
            (Some(x), Some(y)) => (x * y).into(),
            _ => Bound::infinity(self.sign() * other.sign()),
        }
    }

    #[inline(never)]
    fn long_order(&self, other: &Bound) -> Ordering {
        let rank = |bound: &Bound| match bound {
            Small(_) => 0,
            Big(_) => bound.sign(),
            Inf | Sup => 2 * bound.sign(),
        };
        match (self, other) {
            (Big(x), Big(y)) => x.cmp(y),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

impl Ord for Bound {
    #[inline]
    fn cmp(&self, other: &Bound) -> Ordering {
        if let (Small(x), Small(y)) = (self, other) { x.cmp(y) } else { self.long_order(other) }
    }
}

impl PartialOrd for Bound {
    #[inline]
    fn partial_cmp(&self, other: &Bound) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Bound {
    type Output = Bound;

    #[inline]
    fn add(self, other: &Bound) -> Bound {
        let sum = self.small().zip(other.small()).and_then(|(x, y)| x.checked_add(y));
        sum.map_or_else(|| self.long_sum(other), Small)
    }
}

impl Mul for &Bound {
    type Output = Bound;

    #[inline]
    fn mul(self, other: &Bound) -> Bound {
        let product = self.small().zip(other.small()).and_then(|(x, y)| x.checked_mul(y));
        product.map_or_else(|| self.long_product(other), Small)
    }
}

impl Neg for &Bound {
    type Output = Bound;

    #[inline]
    fn neg(self) -> Bound {
        self * &Small(-1)
    }
}

impl Sub for &Bound {
    type Output = Bound;

    #[inline]
    fn sub(self, other: &Bound) -> Bound {
        self.add(&other.neg())
    }
}

/// The integers from `low` to `high`. It is empty if they are the wrong way round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub low: Bound,
    pub high: Bound,
}

impl Span {
    pub const ALL: Span = Span::new(Inf, Sup);

    pub const fn new(low: Bound, high: Bound) -> Span {
        Span { low, high }
    }

    pub fn single(value: Bound) -> Span {
        Span::new(value.clone(), value)
    }

    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    /// The only member.
    pub fn value(&self) -> Option<&Bound> {
        (self.low == self.high).then_some(&self.low)
    }

    pub fn contains(&self, value: &Bound) -> bool {
        &self.low <= value && value <= &self.high
    }

    pub fn meet(&self, other: &Span) -> Span {
        Span::new((&self.low).max(&other.low).clone(), (&self.high).min(&other.high).clone())
    }

    /// The least span that holds both, neither of which is empty.
    pub fn hull(&self, other: &Span) -> Span {
        Span::new((&self.low).min(&other.low).clone(), (&self.high).max(&other.high).clone())
    }

    pub fn shifted(&self, offset: &Bound) -> Span {
        Span::new(&self.low + offset, &self.high + offset)
    }

    pub fn scaled(&self, factor: &Bound) -> Span {
        let (low, high) = (&self.low * factor, &self.high * factor);
        if factor.sign() < 0 { Span::new(high, low) } else { Span::new(low, high) }
    }

    pub fn negated(&self) -> Span {
        Span::new(-&self.high, -&self.low)
    }

    /// The integers whose product with `factor`, which is not zero, is in this span.
    pub fn unscaled(&self, factor: &Bound) -> Span {
        let (low, high) = if factor.sign() < 0 { (&self.high, &self.low) } else { (&self.low, &self.high) };
        Span::new(low.divided(factor, Rounding::Up), high.divided(factor, Rounding::Down))
    }

    /// The absolute values of the members.
    pub fn magnitudes(&self) -> Span {
        let least = Bound::ZERO.max(self.low.clone()).max(-&self.high);
        Span::new(least, self.low.abs().max(self.high.abs()))
    }

    /// The negative members and the positive members, where there are any.
    pub fn signed_parts(&self) -> impl Iterator<Item = Span> {
        let parts = [Span::new(Inf, Small(-1)), Span::new(Small(1), Sup)];
        parts.into_iter().map(|part| self.meet(&part)).filter(|part| !part.is_empty())
    }

    /// The least of `lower` and the greatest of `upper` over the corners of two spans.
    pub fn corners(
        &self,
        other: &Span,
        lower: &dyn Fn(&Bound, &Bound) -> Bound,
        upper: &dyn Fn(&Bound, &Bound) -> Bound,
    ) -> Span {
        let mut found = Span::new(Sup, Inf);
        for x in [&self.low, &self.high] {
            for y in [&other.low, &other.high] {
                found = Span::new(found.low.min(lower(x, y)), found.high.max(upper(x, y)));
            }
        }
        found
    }

    /// A span that holds every product of a member of each.
    pub fn times(&self, other: &Span) -> Span {
        self.corners(other, &|x, y| x * y, &|x, y| x * y)
    }
}
