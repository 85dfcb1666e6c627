//! The evaluables that take every kind of number. The result has the wider operand's kind.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::Number::{self, Float, Int};
use super::Ratio;
use crate::error::{Error, Result};
use crate::flags::OnInfinity;
use crate::machine::Machine;

/// One operation, for each kind of number.
struct Operation {
    small: fn(i64, i64) -> Option<i64>,
    float: fn(f64, f64) -> f64,
    big: fn(&IBig, &IBig) -> IBig,
    ratio: fn(&Ratio, &Ratio) -> Ratio,
}

impl Operation {
    #[inline(always)]
    fn apply(&self, m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
        match (x, y) {
            (Int(x), Int(y)) if let Some(result) = (self.small)(*x, *y) => Ok(Int(result)),
            (Float(x), Float(y)) => m.checked_float((self.float)(*x, *y)),
            (Float(_), _) | (_, Float(_)) => m.checked_float((self.float)(m.float_operand(x)?, m.float_operand(y)?)),
            _ => self.apply_exactly(m, x, y),
        }
    }

    #[inline(never)]
    fn apply_exactly(&self, m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
        m.admit_bits(x.bits() + y.bits())?;
        if let (Some(x), Some(y)) = (x.as_integer(), y.as_integer()) {
            return Ok((self.big)(&x, &y).into());
        }
        Ok((self.ratio)(&*m.rational_operand(x)?, &*m.rational_operand(y)?).into())
    }
}

pub(crate) fn add(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    const { &Operation { small: i64::checked_add, float: |x, y| x + y, big: |x, y| x + y, ratio: Ratio::plus } }
        .apply(m, x, y)
}

pub(crate) fn subtract(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    const { &Operation { small: i64::checked_sub, float: |x, y| x - y, big: |x, y| x - y, ratio: Ratio::minus } }
        .apply(m, x, y)
}

pub(super) fn multiply(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let product =
        const { &Operation { small: i64::checked_mul, float: |x, y| x * y, big: |x, y| x * y, ratio: Ratio::times } }
            .apply(m, x, y)?;
    m.check_underflow(product, || !x.is_zero() && !y.is_zero())
}

pub(super) fn zero_divisor() -> Error {
    Error::evaluation("zero_divisor")
}

pub(super) fn divide(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (Float(_), _) | (_, Float(_)) => divide_floats(m, x, y),
        (_, Int(0)) if m.flags.iso || m.flags.float_zero_div == OnInfinity::Error => Err(zero_divisor()),
        (_, Int(0)) => divide_floats(m, x, y),
        (Number::Ratio(_), _) | (_, Number::Ratio(_)) => divide_exactly(m, x, y),
        _ if m.flags.iso => divide_floats(m, x, y),
        (Int(x), Int(y)) if x.checked_rem(*y) == Some(0) => Ok(Int(x / y)),
        _ if m.flags.prefer_rationals => divide_exactly(m, x, y),
        (Int(_), Int(divisor)) if *divisor != -1 => divide_floats(m, x, y),
        _ => {
            let (dividend, divisor) = (m.integer_operand(x)?, m.integer_operand(y)?);
            match (&*dividend).div_rem(&*divisor) {
                (quotient, remainder) if remainder.is_zero() => Ok(quotient.into()),
                _ if x.to_f64().is_finite() && y.to_f64().is_finite() => divide_floats(m, x, y),
                _ => m.checked_float(Ratio::new(dividend.into_owned(), divisor.into_owned()).to_f64()),
            }
        }
    }
}

#[inline]
fn divide_floats(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let (dividend, divisor) = (m.float_operand(x)?, m.float_operand(y)?);
    if divisor == 0.0 && dividend != 0.0 && dividend.is_finite() {
        return m.divided_by_zero(dividend / divisor);
    }
    m.check_underflow(m.checked_float(dividend / divisor)?, || dividend != 0.0 && divisor.is_finite())
}

pub(super) fn divide_exactly(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    m.admit_bits(x.bits() + y.bits())?;
    let (x, y) = (m.rational_operand(x)?, m.rational_operand(y)?);
    Ok(x.times(&y.reciprocal().ok_or_else(zero_divisor)?).into())
}

pub(super) fn negate(_: &mut Machine, x: &Number) -> Result<Number> {
    Ok(match x {
        Int(x) => x.checked_neg().map_or_else(|| (-IBig::from(*x)).into(), Int),
        Float(x) => Float(-x),
        Number::Big(x) => (-x).into(),
        Number::Ratio(x) => x.negated().into(),
    })
}

pub(super) fn abs(m: &mut Machine, x: &Number) -> Result<Number> {
    match x {
        Float(x) => Ok(Float(x.abs())),
        _ if x.is_negative() => negate(m, x),
        _ => Ok(x.clone()),
    }
}

pub(super) fn sign(_: &mut Machine, x: &Number) -> Result<Number> {
    Ok(match x {
        Int(x) => Int(x.signum()),
        Float(0.0) => Float(0.0),
        Float(x) => Float(x.signum()),
        _ => Int(if x.is_negative() { -1 } else { 1 }),
    })
}

pub(super) fn copy_sign(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let magnitude = abs(m, x)?;
    if has_minus_sign(y) { negate(m, &magnitude) } else { Ok(magnitude) }
}

fn has_minus_sign(x: &Number) -> bool {
    if let Float(x) = x { x.is_sign_negative() } else { x.is_negative() }
}

/// The operand on the `wanted` side of the other. NaN loses; -0.0 is below every other zero; and a float
/// wins any other tie.
pub(super) fn extreme(wanted: Ordering, x: &Number, y: &Number) -> Number {
    let takes_first = match x.compare(y).map(|order| order.then_with(|| has_minus_sign(y).cmp(&has_minus_sign(x)))) {
        Some(Ordering::Equal) => x.is_float(),
        Some(order) => order == wanted,
        None => y.to_f64().is_nan(),
    };
    if takes_first { x.clone() } else { y.clone() }
}

/// As [`extreme`], comparing exactly. A float loses a tie.
pub(super) fn exact_extreme(wanted: Ordering, x: &Number, y: &Number) -> Number {
    let takes_first = match x.compare_exactly(y) {
        Some(Ordering::Equal) => !x.is_float(),
        Some(order) => order == wanted,
        None => y.to_f64().is_nan(),
    };
    if takes_first { x.clone() } else { y.clone() }
}

pub(super) fn compare_exactly(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    x.compare_exactly(y).map_or_else(|| m.checked_float(f64::NAN), |order| Ok(Int(order as i64)))
}
