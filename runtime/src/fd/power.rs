//! Narrowing `Z = X ^ Y`. A negative exponent is allowed only when the base is 1 or -1.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::Step;
use super::bound::{Bound, Span};
use super::domain::Domain;
use super::functions::{Operation, within};
use super::solver::{Solver, Verdict};

/// A power with more bits than this is not worked out for the sake of a bound.
const MOST_BITS: usize = 1 << 16;

/// The power of two numbers that are not negative, unless it is infinite or too large.
fn raised(base: &Bound, exponent: &Bound) -> Option<Bound> {
    if exponent.sign() == 0 {
        return Some(Bound::ONE);
    }
    if base <= &Bound::ONE {
        return Some(base.clone());
    }
    let exponent = usize::try_from(exponent.small()?).ok()?;
    base.finite().filter(|_| base.bits().saturating_mul(exponent) <= MOST_BITS).map(|base| base.pow(exponent).into())
}

/// A span that holds the powers of `bases` by `exponents`. No member of either is negative, nor are both zero.
fn powers(bases: &Span, exponents: &Span) -> Span {
    let low = raised(&bases.low, &exponents.low).unwrap_or_else(|| bases.low.clone());
    Span::new(low, raised(&bases.high, &exponents.high).unwrap_or(Bound::Sup))
}

/// The greatest integer whose power by `degree` is at most `value`, which is at least -1.
fn root(value: &Bound, degree: &Bound) -> Bound {
    match (value.finite(), degree.small().and_then(|degree| usize::try_from(degree).ok())) {
        (Some(_), _) if value.sign() <= 0 => value.clone(),
        (Some(large), Some(degree)) if degree < value.bits() => {
            IBig::from(large.unsigned_abs().nth_root(degree)).into()
        }
        (Some(_), _) => Bound::ONE,
        (None, _) => Bound::Sup,
    }
}

/// The integers that are not negative and whose power by `degree` is in `values`.
fn roots(values: &Span, degree: &Bound) -> Span {
    let minus_one = Bound::Small(-1);
    let below = values.low.plus(-1).max(minus_one.clone());
    Span::new(root(&below, degree).plus(1), root((&values.high).max(&minus_one), degree))
}

/// The greatest exponent that takes `base`, which is above 1, to at most `value`; -1 if there is none.
fn logarithm(value: &Bound, base: &Bound) -> Bound {
    match (value.finite(), base.finite()) {
        _ if value.sign() <= 0 => Bound::Small(-1),
        (Some(value), Some(base)) => Bound::count(value.unsigned_abs().ilog(&base.unsigned_abs())),
        (Some(_), None) => Bound::ZERO,
        (None, _) => Bound::Sup,
    }
}

impl Solver<'_> {
    pub(super) fn narrow_power(&mut self, operation: &Operation) -> Step<Verdict> {
        let Operation { terms: [x, y, z], .. } = *operation;
        match (operation.x.value(), operation.y.value()) {
            (Some(Bound::Small(1)), _) | (_, Some(Bound::Small(0))) => {
                return self.assign(z, &Bound::ONE).map(|()| Verdict::Entailed);
            }
            (_, Some(Bound::Small(1))) => return self.equate(x, z).map(|()| Verdict::Entailed),
            (_, Some(degree)) if degree.sign() > 0 => return self.narrow_fixed_power(operation, degree),
            _ => {}
        }
        if operation.y.high.sign() < 0 {
            self.intersect(x, &Domain::from(Span::single(Bound::ONE)).mirrored())?;
        } else if !self.contains(x, &Bound::ONE)? && !self.contains(x, &Bound::Small(-1))? {
            self.restrict(y, &Span::new(Bound::ZERO, Bound::Sup))?;
        }
        let (bases, exponents) = (self.bounds(x)?, self.bounds(y)?);
        let sizes = bases.magnitudes();
        if sizes.low <= Bound::ONE {
            let most = raised(&sizes.high, &exponents.high.max(Bound::ZERO)).unwrap_or(Bound::Sup).max(Bound::ONE);
            let least = if bases.low.sign() >= 0 { bases.low } else { -&most };
            self.restrict(z, &Span::new(least, most))?;
        } else if exponents.low.sign() >= 0 {
            let reach = powers(&sizes, &exponents);
            self.restrict(z, &if bases.low.sign() > 0 { reach } else { within(&reach.high) })?;
            let values = self.bounds(z)?.magnitudes();
            let fewest = logarithm(&values.low.plus(-1), &sizes.high).plus(1);
            self.restrict(y, &Span::new(fewest, logarithm(&values.high, &sizes.low)))?;
        }
        if exponents.low.sign() > 0 {
            let most = self.bounds(z)?.magnitudes().high;
            self.restrict(x, &within(&root(&most, &exponents.low)))?;
        }
        Ok(Verdict::Unsettled)
    }

    fn narrow_fixed_power(&mut self, operation: &Operation, degree: &Bound) -> Step<Verdict> {
        let Operation { terms: [x, _, z], .. } = *operation;
        let is_odd = degree.modulo(&Bound::Small(2)) == Bound::ONE;
        let (natural, exponent) = (Span::new(Bound::ZERO, Bound::Sup), Span::single(degree.clone()));
        let of_negative = |values: &Span| if is_odd { values.negated() } else { values.clone() };
        let (above, below) = (operation.x.meet(&natural), operation.x.negated().meet(&natural));
        let images = [
            (!above.is_empty()).then(|| powers(&above, &exponent)),
            (!below.is_empty()).then(|| of_negative(&powers(&below, &exponent))),
        ];
        self.intersect(z, &Domain::union(images.into_iter().flatten().collect()))?;
        let values = self.bounds(z)?;
        let bases = vec![roots(&values, degree), roots(&of_negative(&values), degree).negated()];
        self.intersect(x, &Domain::union(bases))?;
        let is_done = !z.is_var() && self.size(x)? <= Bound::Small(2) && values == operation.z;
        Ok(if is_done { Verdict::Entailed } else { Verdict::Unsettled })
    }
}
