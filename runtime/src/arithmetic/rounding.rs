//! The evaluables that turn one kind of number into another.

use dashu_int::IBig;

use super::Number::{self, Float, Int};
use super::Ratio;
use super::float::float_error;
use crate::error::Result;
use crate::machine::Machine;

/// The integer that `x` rounds to, given the rule for floats and for fractions.
#[inline]
pub(super) fn to_integer(x: &Number, float: impl Fn(f64) -> f64, ratio: impl Fn(&Ratio) -> IBig) -> Result<Number> {
    match x {
        Float(x) if x.abs() < i64::MAX as f64 => Ok(Int(float(*x) as i64)),
        Float(x) => Ratio::of_float(*x).map(Number::from).ok_or_else(|| float_error("undefined")),
        Number::Ratio(x) => Ok(ratio(x).into()),
        _ => Ok(x.clone()),
    }
}

/// ISO 9.1.6.1 rounds a half up; SWI-Prolog rounds it away from zero.
pub(super) fn round(m: &mut Machine, x: &Number) -> Result<Number> {
    let half_up = |x: f64| if x - x.floor() == 0.5 { x.ceil() } else { x.round() };
    if m.flags.iso { to_integer(x, half_up, Ratio::round) } else { to_integer(x, f64::round, Ratio::round) }
}

pub(super) fn integer_part(_: &mut Machine, x: &Number) -> Result<Number> {
    if let Float(x) = x { Ok(Float(x.trunc())) } else { to_integer(x, f64::trunc, Ratio::truncate) }
}

pub(super) fn fractional_part(m: &mut Machine, x: &Number) -> Result<Number> {
    match x {
        Float(x) => m.checked_float(libm::modf(*x).0),
        Number::Ratio(x) => Ok(x.minus(&Ratio::whole(x.truncate())).into()),
        _ => Ok(Int(0)),
    }
}

/// `x` with a float replaced by the fraction that `convert` finds for it.
pub(super) fn to_rational(x: &Number, convert: fn(f64) -> Option<Ratio>) -> Result<Number> {
    let Float(x) = *x else { return Ok(x.clone()) };
    convert(x).map(Number::from).ok_or_else(|| float_error(if x.is_nan() { "undefined" } else { "rational_overflow" }))
}

pub(super) fn numerator(m: &mut Machine, x: &Number) -> Result<Number> {
    Ok(m.rational_operand(x)?.numerator.clone().into())
}

pub(super) fn denominator(m: &mut Machine, x: &Number) -> Result<Number> {
    Ok(m.rational_operand(x)?.denominator.clone().into())
}
