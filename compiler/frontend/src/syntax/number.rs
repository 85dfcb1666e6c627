//! The value of a number token.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// Invariant: each value has one form. `Big` does not fit `i64`; a `Rational` is in lowest
/// terms with a denominator above one.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Big(IBig),
    Rational(IBig, IBig),
    Float(f64),
}

impl Number {
    pub(super) fn integer(value: IBig) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Integer)
    }

    /// `denominator` must be positive.
    pub(super) fn ratio(numerator: IBig, denominator: IBig) -> Self {
        let divisor = IBig::from((&numerator).gcd(&denominator));
        if divisor == denominator {
            Self::integer(numerator / divisor)
        } else {
            Self::Rational(numerator / &divisor, denominator / &divisor)
        }
    }

    /// The negation of a value that is not negative.
    pub(super) fn negated(self) -> Self {
        match self {
            Self::Integer(value) => Self::Integer(-value),
            Self::Big(value) => Self::integer(-value),
            Self::Rational(numerator, denominator) => Self::Rational(-numerator, denominator),
            Self::Float(value) if value.is_nan() => self,
            Self::Float(value) => Self::Float(-value),
        }
    }
}
