//! The evaluables that take only integers.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{Abs, BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Number::{self, Int};
use super::basic::zero_divisor;
use crate::error::Result;
use crate::machine::Machine;

/// Applies `small` where it has an answer, and otherwise `big`.
#[inline(always)]
pub(super) fn binary(
    m: &mut Machine,
    x: &Number,
    y: &Number,
    small: impl Fn(i64, i64) -> Option<i64>,
    big: fn(&IBig, &IBig) -> IBig,
) -> Result<Number> {
    match (x, y) {
        (Int(x), Int(y)) if let Some(result) = small(*x, *y) => Ok(Int(result)),
        _ => on_bignums(m, x, y, big),
    }
}

#[inline(never)]
fn on_bignums(m: &mut Machine, x: &Number, y: &Number, big: fn(&IBig, &IBig) -> IBig) -> Result<Number> {
    Ok(big(&*m.integer_operand(x)?, &*m.integer_operand(y)?).into())
}

/// As [`binary`], where `y` is a divisor.
#[inline(always)]
fn dividing(
    m: &mut Machine,
    x: &Number,
    y: &Number,
    small: impl Fn(i64, i64) -> Option<i64>,
    big: fn(&IBig, &IBig) -> IBig,
) -> Result<Number> {
    if matches!(y, Int(0)) && x.is_integer() { Err(zero_divisor()) } else { binary(m, x, y, small, big) }
}

pub(super) fn quotient(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    dividing(m, x, y, i64::checked_div, |x, y| x / y)
}

pub(super) fn remainder(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    dividing(m, x, y, i64::checked_rem, |x, y| x % y)
}

pub(crate) fn floor_quotient(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let small = |x: i64, y| Some(x.checked_div(y)? - i64::from(x % y != 0 && (x ^ y) < 0));
    dividing(m, x, y, small, |x, y| match x.div_rem(y) {
        (quotient, remainder) if remainder.is_zero() || x.sign() == y.sign() => quotient,
        (quotient, _) => quotient - IBig::ONE,
    })
}

pub(crate) fn modulo(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let small = |x: i64, y| x.checked_rem(y).map(|rest| if rest != 0 && (rest ^ y) < 0 { rest + y } else { rest });
    dividing(m, x, y, small, |x, y| match x % y {
        remainder if remainder.is_zero() || x.sign() == y.sign() => remainder,
        remainder => remainder + y,
    })
}

fn big_gcd(x: &IBig, y: &IBig) -> IBig {
    if x.is_zero() { y.abs() } else { x.gcd(y).into() }
}

pub(super) fn gcd(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    let small =
        |x: i64, y: i64| if x == 0 { y.checked_abs() } else { x.unsigned_abs().gcd(y.unsigned_abs()).try_into().ok() };
    binary(m, x, y, small, big_gcd)
}

pub(super) fn lcm(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    m.admit_bits(x.bits() + y.bits())?;
    on_bignums(m, x, y, |x, y| if x.is_zero() { IBig::ZERO } else { (x / big_gcd(x, y) * y).abs() })
}

pub(super) fn complement(m: &mut Machine, x: &Number) -> Result<Number> {
    if let Int(x) = x { Ok(Int(!x)) } else { Ok((!&*m.integer_operand(x)?).into()) }
}

/// The size of a count, which saturates where nothing that large could be stored.
pub(super) fn magnitude(count: &IBig) -> usize {
    count.unsigned_abs().try_into().unwrap_or(usize::MAX)
}

pub(super) fn shift_left(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (Int(x), Int(y @ 0..64)) if (x << y) >> y == *x => Ok(Int(x << y)),
        _ => shift(m, x, y, !y.is_negative()),
    }
}

pub(super) fn shift_right(m: &mut Machine, x: &Number, y: &Number) -> Result<Number> {
    match (x, y) {
        (Int(x), Int(y @ 0..)) => Ok(Int(x >> y.min(&63))),
        _ => shift(m, x, y, y.is_negative()),
    }
}

fn shift(m: &mut Machine, x: &Number, y: &Number, leftward: bool) -> Result<Number> {
    let (value, distance) = (m.integer_operand(x)?, magnitude(&*m.integer_operand(y)?));
    if !leftward || x.is_zero() {
        return Ok((&*value >> distance.min(x.bits() + 1)).into());
    }
    m.admit_bits(x.bits().saturating_add(distance))?;
    Ok((&*value << distance).into())
}

fn not_less_than_zero(m: &mut Machine, x: &Number) -> Result<UBig> {
    let value = m.integer_operand(x)?;
    if x.is_negative() { Err(m.number_domain_error("not_less_than_zero", x)) } else { Ok((&*value).unsigned_abs()) }
}

pub(super) fn not_less_than_one(m: &mut Machine, x: &Number) -> Result<UBig> {
    let value = m.integer_operand(x)?;
    if *value < IBig::ONE { Err(m.number_domain_error("not_less_than_one", x)) } else { Ok((&*value).unsigned_abs()) }
}

pub(super) fn msb(m: &mut Machine, x: &Number) -> Result<Number> {
    Ok(Int(if let Int(x @ 1..) = x { x.ilog2().into() } else { not_less_than_one(m, x)?.bit_len() as i64 - 1 }))
}

pub(super) fn lsb(m: &mut Machine, x: &Number) -> Result<Number> {
    Ok(Int(match x {
        Int(x @ 1..) => x.trailing_zeros().into(),
        _ => not_less_than_one(m, x)?.trailing_zeros().unwrap_or(0) as i64,
    }))
}

pub(super) fn popcount(m: &mut Machine, x: &Number) -> Result<Number> {
    Ok(Int(if let Int(x @ 0..) = x { x.count_ones().into() } else { not_less_than_zero(m, x)?.count_ones() as i64 }))
}

pub(super) fn get_bit(m: &mut Machine, x: &Number, index: &Number) -> Result<Number> {
    let (value, index) = (not_less_than_zero(m, x)?, not_less_than_zero(m, index)?);
    Ok(Int(usize::try_from(index).is_ok_and(|index| value.bit(index)).into()))
}

pub(super) fn power_modulo(m: &mut Machine, base: &Number, exponent: &Number, modulus: &Number) -> Result<Number> {
    let (base, exponent) = (not_less_than_zero(m, base)?, not_less_than_zero(m, exponent)?);
    let modulus = not_less_than_one(m, modulus)?;
    if modulus.is_one() {
        return Ok(Int(0));
    }
    Ok(IBig::from(ConstDivisor::new(modulus).reduce(base).pow(&exponent).residue()).into())
}
