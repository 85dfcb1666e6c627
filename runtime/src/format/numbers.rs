//! Numbers as `~d`, `~e`, `~f` and `~g` print them.
//!
//! Invariant: every digit is exact. A float rounds its true binary value, ties to even as in C; an
//! integer or a rational is never turned into a float, and its ties round away from zero.

use std::fmt::Write;
use std::iter::repeat_n;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use crate::arithmetic::Ratio;

/// The most digits after the point.
pub const PRECISION_LIMIT: usize = 10_000_000;

/// No float has a nonzero digit beyond this many.
const FLOAT_DIGITS: usize = 1100;

#[inline]
pub fn push_small(out: &mut String, value: i64) {
    out.push_str(itoa::Buffer::new().format(value));
}

#[derive(Clone, Copy)]
pub struct Grouping {
    pub size: usize,
    pub separator: char,
}

/// Appends `value / 10^decimals`.
pub fn push_scaled(out: &mut String, value: &IBig, decimals: usize, grouping: Option<Grouping>) {
    let text = value.to_string();
    let digits = text.trim_start_matches('-');
    out.push_str(&text[..text.len() - digits.len()]);
    push_pointed(out, digits, decimals, grouping);
}

fn push_pointed(out: &mut String, digits: &str, decimals: usize, grouping: Option<Grouping>) {
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    for (index, digit) in if whole.is_empty() { "0" } else { whole }.char_indices() {
        let starts_group = |group: &Grouping| index > 0 && (whole.len() - index).is_multiple_of(group.size);
        out.extend(grouping.filter(starts_group).map(|group| group.separator));
        out.push(digit);
    }
    if decimals > 0 {
        out.push('.');
        out.extend(repeat_n('0', decimals - fraction.len()));
        out.push_str(fraction);
    }
}

/// The magnitude of `value` times `10^decimals`, rounded with ties to even, if machine words can work it out.
fn scaled_float(value: f64, decimals: usize) -> Option<u64> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const BIAS: u32 = f64::MAX_EXP as u32 - 1;
    let bits = value.abs().to_bits();
    let shift =
        (BIAS + FRACTION_BITS).checked_sub((bits >> FRACTION_BITS) as u32).filter(|shift| (1..128).contains(shift))?;
    let mantissa = bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
    let product = u128::from(mantissa) * u128::from(10u64.checked_pow(u32::try_from(decimals).ok()?)?);
    let (whole, rest, half) = (product >> shift, product & ((1 << shift) - 1), 1 << (shift - 1));
    u64::try_from(whole + u128::from(rest > half || (rest == half && whole % 2 == 1))).ok()
}

/// The digits of a rational's magnitude.
struct Exact<'a>(&'a Ratio);

impl Exact<'_> {
    /// Twice the magnitude times `10^power`, rounded down.
    fn halves(&self, power: isize) -> IBig {
        let (twice, scale) = ((&self.0.numerator).abs() << 1, IBig::from(10u8).pow(power.unsigned_abs()));
        if power < 0 { twice / (&self.0.denominator * scale) } else { twice * scale / &self.0.denominator }
    }

    fn rounded(&self, power: isize) -> String {
        ((self.halves(power) + 1u8) >> 1).to_string()
    }

    /// The power of ten of the first digit.
    fn exponent(&self) -> isize {
        if self.0.numerator.is_zero() {
            return 0;
        }
        let bits = self.0.numerator.bit_len() as f64 - self.0.denominator.bit_len() as f64;
        let mut exponent = ((bits + 1.0) * std::f64::consts::LOG10_2).ceil() as isize;
        while self.halves(-exponent) < IBig::from(2u8) {
            exponent -= 1;
        }
        exponent
    }
}

pub enum Real {
    Float(f64),
    Exact(Ratio),
}

impl Real {
    /// Appends any minus sign. For an infinity or a NaN it appends the rest too, and returns false.
    fn push_sign(&self, out: &mut String) -> bool {
        let (negative, name) = match self {
            Real::Float(value) if value.is_nan() => (false, "nan"),
            Real::Float(value) => (value.is_sign_negative(), if value.is_infinite() { "inf" } else { "" }),
            Real::Exact(exact) => (exact.numerator < IBig::ZERO, ""),
        };
        out.extend(negative.then_some('-'));
        out.push_str(name);
        name.is_empty()
    }

    /// The first `1 + decimals` significant digits, and the power of ten of the first.
    fn significant(&self, decimals: usize) -> (String, isize) {
        match self {
            Real::Float(value) => {
                let text = format!("{:.*e}", decimals.min(FLOAT_DIGITS), value.abs());
                let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                let digits = mantissa.chars().filter(char::is_ascii_digit).chain(std::iter::repeat('0'));
                (digits.take(1 + decimals).collect(), exponent.parse().unwrap_or(0))
            }
            Real::Exact(exact) => {
                let exponent = Exact(exact).exponent();
                let digits = Exact(exact).rounded(decimals as isize - exponent);
                let carried = isize::from(digits.len() > 1 + decimals);
                (digits.chars().chain(std::iter::repeat('0')).take(1 + decimals).collect(), exponent + carried)
            }
        }
    }

    /// As C's `%f`.
    pub fn push_fixed(&self, out: &mut String, decimals: usize) {
        match self {
            _ if !self.push_sign(out) => {}
            Real::Float(value) if let Some(scaled) = scaled_float(*value, decimals) => {
                push_pointed(out, itoa::Buffer::new().format(scaled), decimals, None);
            }
            Real::Float(value) => {
                _ = write!(out, "{:.*}", decimals.min(FLOAT_DIGITS), value.abs());
                out.extend(repeat_n('0', decimals.saturating_sub(FLOAT_DIGITS)));
            }
            Real::Exact(exact) => push_pointed(out, &Exact(exact).rounded(decimals as isize), decimals, None),
        }
    }

    /// As C's `%e`.
    pub fn push_exponential(&self, out: &mut String, decimals: usize) {
        if self.push_sign(out) {
            let (digits, exponent) = self.significant(decimals);
            push_pointed(out, &digits, decimals, None);
            _ = write!(out, "e{exponent:+03}");
        }
    }

    /// As C's `%g`.
    pub fn push_general(&self, out: &mut String, precision: usize) {
        if !self.push_sign(out) {
            return;
        }
        let (digits, exponent) = self.significant(precision.saturating_sub(1));
        let positional = (-4..digits.len() as isize).contains(&exponent);
        let decimals = (digits.len() as isize - 1 - if positional { exponent } else { 0 }) as usize;
        let zeros = (digits.len() - digits.trim_end_matches('0').len()).min(decimals);
        push_pointed(out, &digits[..digits.len() - zeros], decimals - zeros, None);
        if !positional {
            _ = write!(out, "e{exponent:+03}");
        }
    }
}
