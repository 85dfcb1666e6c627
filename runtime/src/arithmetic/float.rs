//! What the flags make of an exceptional float, and the evaluables that work in floats alone.

use dashu_int::ops::BitTest;
use prolift_frontend::atom::{Atom, Functor};

use super::Number::{self, Float};
use super::basic::zero_divisor;
use crate::error::{Error, Result};
use crate::flags::{OnInfinity, OnUndefined, OnUnderflow};
use crate::machine::Machine;

#[cold]
pub(super) fn float_error(what: &'static str) -> Error {
    Error::evaluation(what).blaming(Functor::new(Atom::IS, 2))
}

impl Machine {
    /// The result of a float operation, or the error that the flags ask for.
    #[inline(always)]
    pub(super) fn checked_float(&self, value: f64) -> Result<Number> {
        if value.is_finite() { Ok(Float(value)) } else { self.admit_exceptional(value).map(Float) }
    }

    #[cold]
    fn admit_exceptional(&self, value: f64) -> Result<f64> {
        if value.is_nan() && self.flags.float_undefined == OnUndefined::Error {
            Err(float_error("undefined"))
        } else if value.is_infinite() && self.flags.float_overflow == OnInfinity::Error {
            Err(float_error("float_overflow"))
        } else {
            Ok(value)
        }
    }

    /// Checks a result that, if `is_nonzero` holds, would not be zero with unlimited range.
    #[inline(always)]
    pub(super) fn check_underflow(&self, result: Number, is_nonzero: impl FnOnce() -> bool) -> Result<Number> {
        if self.flags.float_underflow == OnUnderflow::Error
            && matches!(result, Float(value) if value.abs() < f64::MIN_POSITIVE)
            && is_nonzero()
        {
            return Err(float_error("float_underflow"));
        }
        Ok(result)
    }

    pub(super) fn divided_by_zero(&self, infinity: f64) -> Result<Number> {
        if self.flags.float_zero_div == OnInfinity::Error { Err(zero_divisor()) } else { Ok(Float(infinity)) }
    }

    /// `number` as a float. One that is out of range overflows.
    #[inline]
    pub fn float_operand(&self, number: &Number) -> Result<f64> {
        match number {
            Float(value) => Ok(*value),
            Number::Int(value) => Ok(*value as f64),
            _ => self.admit_exceptional(number.to_f64()),
        }
    }

    #[inline]
    pub(super) fn map_float(&self, x: &Number, function: impl FnOnce(f64) -> f64) -> Result<Number> {
        self.checked_float(function(self.float_operand(x)?))
    }
}

pub(super) fn exp(m: &mut Machine, x: &Number) -> Result<Number> {
    m.check_underflow(m.map_float(x, f64::exp)?, || x.to_f64().is_finite())
}

/// A logarithm. An integer beyond the range of floats has one too.
pub(super) fn logarithm(m: &mut Machine, x: &Number, log: fn(f64) -> f64) -> Result<Number> {
    match x {
        _ if x.is_zero() && m.flags.iso => Err(float_error("undefined")),
        Number::Big(value) if x.to_f64() == f64::INFINITY => {
            let shift = value.bit_len() - 64;
            m.checked_float(log((value >> shift).to_f64().value()) + shift as f64 * log(2.0))
        }
        _ => m.map_float(x, log),
    }
}

pub(super) fn logarithm_to_base(m: &mut Machine, base: &Number, x: &Number) -> Result<Number> {
    let (base, x) = (logarithm(m, base, f64::ln)?, logarithm(m, x, f64::ln)?);
    super::basic::divide(m, &x, &base)
}

pub(super) fn atan2(m: &mut Machine, y: &Number, x: &Number) -> Result<Number> {
    if m.flags.iso && y.is_zero() && x.is_zero() {
        return Err(float_error("undefined"));
    }
    m.checked_float(m.float_operand(y)?.atan2(m.float_operand(x)?))
}

pub(super) fn cot(m: &mut Machine, x: &Number) -> Result<Number> {
    m.map_float(x, |x| if x == 0.0 { f64::NAN } else { 1.0 / x.tan() })
}

pub(super) fn next_toward(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    m.checked_float(libm::nextafter(m.float_operand(x)?, m.float_operand(y)?))
}
