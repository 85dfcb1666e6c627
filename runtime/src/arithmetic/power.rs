//! Powers and roots. A power is exact wherever its operands and its value allow.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::Number::{self, Float, Int};
use super::Ratio;
use super::basic::zero_divisor;
use super::float::float_error;
use super::integer::magnitude;
use crate::error::Result;
use crate::machine::Machine;

/// `**`, which under ISO 9.3.1 always gives a float.
pub(super) fn power(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    if m.flags.iso { float_power(m, x, y) } else { caret(m, x, y) }
}

/// `^`. ISO 9.3.10.
pub(super) fn caret(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (Int(x), Int(y @ 0..64)) if let Some(result) = x.checked_pow(*y as u32) => Ok(Int(result)),
        (Float(_), _) | (_, Float(_)) if m.flags.iso => float_power(m, x, y),
        (Int(1), _) | (_, Int(0)) => Ok(Int(1)),
        (Int(0), Float(0.0)) => Ok(Int(1)),
        (_, Number::Ratio(exponent)) => fractional_power(m, x, exponent),
        (Float(_), _) | (_, Float(_)) => float_power(m, x, y),
        (Int(0), _) if y.is_negative() => float_power(m, x, y),
        (Int(0), _) => Ok(Int(0)),
        (Int(-1), _) => Ok(Int(if is_odd(&*m.integer_operand(y)?) { -1 } else { 1 })),
        _ if y.is_negative() && x.is_integer() && m.flags.iso => Err(m.number_type_error("float", x)),
        _ if y.is_negative() && x.is_integer() && !m.flags.prefer_rationals => float_power(m, x, y),
        _ => {
            let (base, exponent) = (m.rational_operand(x)?, m.integer_operand(y)?);
            exact_power(m, &base, &exponent)
        }
    }
}

fn is_odd(value: &IBig) -> bool {
    value.trailing_zeros() == Some(0)
}

fn float_power(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let (base, exponent) = (m.float_operand(x)?, m.float_operand(y)?);
    if base == 0.0 && exponent < 0.0 {
        return if m.flags.iso { Err(float_error("undefined")) } else { m.divided_by_zero(base.powf(exponent)) };
    }
    m.check_underflow(m.checked_float(base.powf(exponent))?, || base != 0.0)
}

fn exact_power(m: &mut Machine, base: &Ratio, exponent: &IBig) -> Result<Number> {
    let count = magnitude(exponent);
    let raise = |value: &IBig| -> Result<IBig> {
        if value.unsigned_abs().bit_len() <= 1 {
            return Ok(value.pow(if is_odd(exponent) { 1 } else { 2 }));
        }
        m.admit_bits(value.bit_len().saturating_mul(count))?;
        Ok(value.pow(count))
    };
    let result = Ratio { numerator: raise(&base.numerator)?, denominator: raise(&base.denominator)? };
    if *exponent < IBig::ZERO {
        result.reciprocal().map(Number::from).ok_or_else(zero_divisor)
    } else {
        Ok(result.into())
    }
}

fn fractional_power(m: &mut Machine, x: &Number, exponent: &Ratio) -> Result<Number> {
    if x.is_negative() && !is_odd(&exponent.denominator) {
        return m.checked_float(f64::NAN);
    }
    let root_of = |value| Some(Number::integer_root(value, &exponent.denominator)).filter(|(_, rest)| rest.is_zero());
    if let Some(base) = x.as_ratio().as_deref()
        && let (Some((numerator, _)), Some((denominator, _))) = (root_of(&base.numerator), root_of(&base.denominator))
    {
        return exact_power(m, &Ratio { numerator, denominator }, &exponent.numerator);
    }
    let result = float_power(m, &Float(m.float_operand(x)?.abs()), &Float(exponent.to_f64()))?;
    Ok(if x.is_negative() && is_odd(&exponent.numerator) { Float(-result.to_f64()) } else { result })
}

impl Number {
    /// The root of `value`, toward zero, and what is left over. `degree` is positive, and odd if `value` is negative.
    pub fn integer_root(value: &IBig, degree: &IBig) -> (IBig, IBig) {
        let (size, degree) = (value.unsigned_abs(), magnitude(degree));
        if degree >= size.bit_len() {
            return (value.signum(), value - value.signum());
        }
        let root = size.nth_root(degree);
        let rest = size - root.pow(degree);
        (IBig::from_parts(value.sign(), root), IBig::from_parts(value.sign(), rest))
    }
}
