//! Exact fractions.

use std::cmp::Ordering;

use dashu_int::ops::{Abs, BitTest, DivEuclid, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign};

/// Invariant: in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    pub numerator: IBig,
    pub denominator: IBig,
}

impl Ratio {
    pub fn whole(numerator: IBig) -> Ratio {
        Ratio { numerator, denominator: IBig::ONE }
    }

    /// `denominator` must not be zero.
    pub fn new(numerator: IBig, denominator: IBig) -> Ratio {
        let divisor = IBig::from_parts(denominator.sign(), (&numerator).gcd(&denominator));
        Ratio { numerator: numerator / &divisor, denominator: denominator / &divisor }
    }

    /// The exact value of a finite float.
    pub fn of_float(value: f64) -> Option<Ratio> {
        if !value.is_finite() {
            return None;
        }
        let (fraction, exponent) = libm::frexp(value);
        let digits = f64::MANTISSA_DIGITS as i32;
        let mantissa = IBig::from(libm::ldexp(fraction, digits) as i64);
        let shift = (exponent - digits).unsigned_abs() as usize;
        Some(if exponent >= digits {
            Ratio::whole(mantissa << shift)
        } else {
            Ratio::new(mantissa, IBig::ONE << shift)
        })
    }

    /// The first convergent of a finite float's continued fraction that rounds to it.
    pub fn simplest_for(value: f64) -> Option<Ratio> {
        let Ratio { mut numerator, mut denominator } = Ratio::of_float(value.abs())?;
        let (mut older, mut newer) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
        loop {
            let (term, remainder) = numerator.div_rem(&denominator);
            let convergent = Ratio { numerator: &term * &newer.0 + older.0, denominator: &term * &newer.1 + older.1 };
            if convergent.to_f64() == value.abs() {
                return Some(if value < 0.0 { convergent.negated() } else { convergent });
            }
            (older, newer) = (newer, (convergent.numerator, convergent.denominator));
            (numerator, denominator) = (denominator, remainder);
        }
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        /// The quotient's last bit is worth no less than two bits below the smallest float.
        const MAX_SCALE: i64 = 1076;
        let (numerator, denominator) = ((&self.numerator).unsigned_abs(), (&self.denominator).unsigned_abs());
        let scale = (55 + denominator.bit_len() as i64 - numerator.bit_len() as i64).min(MAX_SCALE);
        let shift = scale.unsigned_abs() as usize;
        let (quotient, remainder) = if scale >= 0 {
            (numerator << shift).div_rem(denominator)
        } else {
            numerator.div_rem(denominator << shift)
        };
        let quotient = u64::try_from(quotient).unwrap_or(u64::MAX) | u64::from(!remainder.is_zero());

        let dropped = (u64::BITS - quotient.leading_zeros()).saturating_sub(f64::MANTISSA_DIGITS).max(2);
        let (kept, rest, half) = (quotient >> dropped, quotient & ((1 << dropped) - 1), 1 << (dropped - 1));
        let rounded = kept + u64::from(rest > half || (rest == half && kept % 2 == 1));
        let magnitude = libm::ldexp(rounded as f64, (i64::from(dropped) - scale).min(i32::MAX.into()) as i32);
        if self.numerator.sign() == Sign::Negative { -magnitude } else { magnitude }
    }

    pub fn negated(&self) -> Ratio {
        Ratio { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub fn plus(&self, other: &Ratio) -> Ratio {
        let numerator = &self.numerator * &other.denominator + &other.numerator * &self.denominator;
        Ratio::new(numerator, &self.denominator * &other.denominator)
    }

    pub fn minus(&self, other: &Ratio) -> Ratio {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Ratio) -> Ratio {
        Ratio::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }

    /// `None` for zero.
    pub fn reciprocal(&self) -> Option<Ratio> {
        (!self.numerator.is_zero()).then(|| Ratio {
            numerator: &self.denominator * self.numerator.signum(),
            denominator: (&self.numerator).abs(),
        })
    }

    pub fn floor(&self) -> IBig {
        (&self.numerator).div_euclid(&self.denominator)
    }

    pub fn ceiling(&self) -> IBig {
        -self.negated().floor()
    }

    pub fn truncate(&self) -> IBig {
        &self.numerator / &self.denominator
    }

    /// The nearest integer, and of two the one further from zero.
    pub fn round(&self) -> IBig {
        ((&self.numerator << 1) + &self.denominator * self.numerator.signum()) / (&self.denominator << 1)
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Ratio) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Ratio) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
