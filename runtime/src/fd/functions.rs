//! The arithmetic that is not linear. The propagator's arguments are `Name, Result, Operand, ...`.
//!
//! Each function narrows bounds while an operand is open, and is evaluated as `is/2` would once none is. Where it
//! has no value, as after a division by zero, the constraint fails.

use prolift_frontend::atom::Atom;

use super::bound::{Bound, Rounding, Span};
use super::domain::Domain;
use super::linear::TRUE;
use super::solver::{Kind, Propagator, Solver, Verdict};
use super::state::Events;
use super::{Step, Stop, require};
use crate::term::{Compound, Term};

/// The terms of `z = x op y`, and their bounds when the run began.
pub(super) struct Operation {
    pub terms: [Term; 3],
    pub x: Span,
    pub y: Span,
    pub z: Span,
}

/// The span from `-reach` to `reach`.
pub(super) fn within(reach: &Bound) -> Span {
    Span::new(-reach, reach.clone())
}

fn is_division(name: Atom) -> bool {
    matches!(name, Atom::DOUBLE_SLASH | Atom::DIV | Atom::MOD | Atom::REM)
}

impl Solver<'_> {
    pub(super) fn is_function(&self, call: Compound) -> bool {
        match (call.name(), call.arity()) {
            (Atom::TIMES | Atom::CARET | Atom::MIN | Atom::MAX, 2) | (Atom::ABS | Atom::BACKSLASH, 1) => true,
            (Atom::BIT_AND | Atom::BIT_OR | Atom::XOR | Atom::SHIFT_LEFT | Atom::SHIFT_RIGHT, 2) => true,
            (name, 2) => is_division(name),
            (name, 1) => matches!(self.m.name(name), "msb" | "lsb" | "popcount"),
            _ => false,
        }
    }

    /// States that `result` is the function `name` of `operands`, each an integer or a variable.
    pub(super) fn post_function(&mut self, name: Atom, operands: &[Term], result: Term) -> Step {
        match *operands {
            _ if !operands.iter().any(|operand| operand.is_var()) => self.evaluate(name, operands, result),
            [x, y] if name == Atom::TIMES && x.deref() == y.deref() => {
                self.post(Kind::Function, &[Term::atom(Atom::CARET)], &[result, x, Term::count(2)], Events::BOUNDS)
            }
            [x, y] => self.post(Kind::Function, &[Term::atom(name)], &[result, x, y], Events::BOUNDS),
            _ => self.post(Kind::Function, &[Term::atom(name)], &[result, operands[0]], Events::ANY),
        }
    }

    fn evaluate(&mut self, name: Atom, operands: &[Term], result: Term) -> Step {
        let mut operands = smallvec::SmallVec::<[Term; 2]>::from_slice(operands);
        if let [x, y] = &mut operands[..] {
            let right = self.bounds(*y)?.low;
            require(!is_division(name) || right != Bound::ZERO)?;
            if name == Atom::CARET && right.sign() < 0 {
                require(self.bounds(*x)?.low.abs() == Bound::ONE)?;
                *y = (-&right).term(self.m)?;
            }
        }
        let expression = self.m.compound(name, &operands)?;
        let value = self.m.evaluate(expression)?;
        let value = self.m.number(&value)?;
        self.assign(result, &Bound::of(value).ok_or(Stop::Fail)?)
    }

    pub(super) fn run_function(&mut self, propagator: Propagator) -> Step<Verdict> {
        let (name, z) = (propagator.arg(0).expect_atom()?, propagator.arg(1));
        let (x, y) = (propagator.arg(2), propagator.arg(propagator.arity() - 1));
        let operation = Operation { terms: [x, y, z], x: self.bounds(x)?, y: self.bounds(y)?, z: self.bounds(z)? };
        if !x.is_var() && !y.is_var() {
            return self.evaluate(name, &[x, y][..propagator.arity() - 2], z).map(|()| Verdict::Entailed);
        }
        if is_division(name) {
            self.remove(y, &Bound::ZERO)?;
        }
        match name {
            Atom::TIMES => return self.narrow_product(&operation),
            Atom::CARET => return self.narrow_power(&operation),
            Atom::ABS => self.narrow_magnitude(x, z)?,
            Atom::MAX => self.narrow_maximum(&operation, Span::clone)?,
            Atom::MIN => self.narrow_maximum(&operation, Span::negated)?,
            Atom::DOUBLE_SLASH => self.narrow_quotient(&operation, Rounding::TowardZero)?,
            Atom::DIV => self.narrow_quotient(&operation, Rounding::Down)?,
            Atom::MOD | Atom::REM => self.narrow_remainder(&operation, name == Atom::MOD)?,
            Atom::BACKSLASH => {
                self.restrict(z, &operation.x.negated().shifted(&Bound::Small(-1)))?;
                self.restrict(x, &operation.z.negated().shifted(&Bound::Small(-1)))?;
            }
            _ => {}
        }
        Ok(Verdict::Unsettled)
    }

    fn narrow_product(&mut self, operation: &Operation) -> Step<Verdict> {
        let Operation { terms: [x, y, z], .. } = *operation;
        for (factor, other) in [(&operation.x, y), (&operation.y, x)] {
            if let Some(factor) = factor.value() {
                let mut products = vec![(factor.clone(), other), (Bound::Small(-1), z)];
                return self.post_linear(Kind::Equal, &mut products, Bound::ZERO, TRUE).map(|()| Verdict::Entailed);
            }
        }
        if x.deref() == y.deref() {
            return self.post_function(Atom::TIMES, &[x, y], z).map(|()| Verdict::Entailed);
        }
        self.restrict(z, &operation.x.times(&operation.y))?;
        let (product, may_be_zero) = (self.bounds(z)?, self.contains(z, &Bound::ZERO)?);
        for (factor, other) in [(x, y), (y, x)] {
            if !may_be_zero {
                self.remove(other, &Bound::ZERO)?;
            } else if self.contains(other, &Bound::ZERO)? {
                continue;
            }
            let divisors = self.bounds(other)?;
            let quotients = divisors.signed_parts().map(|part| {
                product.corners(&part, &|z, y| z.divided(y, Rounding::Up), &|z, y| z.divided(y, Rounding::Down))
            });
            let allowed = Domain::union(quotients.collect()).hull().ok_or(Stop::Fail)?;
            self.restrict(factor, &allowed)?;
        }
        Ok(Verdict::Unsettled)
    }

    fn narrow_magnitude(&mut self, x: Term, z: Term) -> Step {
        let magnitudes = self.domain(x)?.map(Span::magnitudes);
        self.intersect(z, &magnitudes)?;
        let signed = self.domain(z)?.mirrored();
        self.intersect(x, &signed)
    }

    /// `turn` leaves a span as it is for `max`, and negates it for `min`.
    fn narrow_maximum(&mut self, operation: &Operation, turn: fn(&Span) -> Span) -> Step {
        let (x, y) = (turn(&operation.x), turn(&operation.y));
        let reach = Span::new((&x.low).max(&y.low).clone(), (&x.high).max(&y.high).clone());
        let z = turn(&operation.z).meet(&reach);
        self.restrict(operation.terms[2], &turn(&z))?;
        for (term, other) in [(operation.terms[0], y), (operation.terms[1], x)] {
            let floor = if other.high < z.low { z.low.clone() } else { Bound::Inf };
            self.restrict(term, &turn(&Span::new(floor, z.high.clone())))?;
        }
        Ok(())
    }

    fn narrow_quotient(&mut self, operation: &Operation, rounding: Rounding) -> Step {
        let Operation { terms: [x, y, z], .. } = *operation;
        let divide = |x: &Bound, y: &Bound| x.divided(y, rounding);
        let (mut quotients, mut dividends) = (Vec::new(), Vec::new());
        for divisors in self.bounds(y)?.signed_parts() {
            let part = operation.x.corners(&divisors, &divide, &divide).meet(&operation.z);
            if part.is_empty() {
                let sign = if divisors.low.sign() < 0 {
                    Span::new(Bound::ONE, Bound::Sup)
                } else {
                    Span::new(Bound::Inf, Bound::ZERO)
                };
                self.restrict(y, &sign)?;
                continue;
            }
            let (exact, spare) = (part.times(&divisors), divisors.magnitudes().high.plus(-1));
            let (below, above) = match rounding {
                Rounding::Down => (divisors.low.sign() < 0, divisors.low.sign() > 0),
                _ => (exact.low.sign() <= 0, exact.high.sign() >= 0),
            };
            let low = if below { &exact.low - &spare } else { exact.low };
            dividends.push(Span::new(low, if above { &exact.high + &spare } else { exact.high }));
            quotients.push(part);
        }
        self.restrict(z, &Domain::union(quotients).hull().ok_or(Stop::Fail)?)?;
        self.restrict(x, &Domain::union(dividends).hull().ok_or(Stop::Fail)?)?;
        let least = operation.z.magnitudes().low;
        let least = if rounding == Rounding::Down { least.plus(-1) } else { least };
        if least.sign() > 0 {
            self.restrict(y, &within(&operation.x.magnitudes().high.divided(&least, Rounding::Down)))?;
        }
        Ok(())
    }

    /// `mod` has the sign of the divisor, and `rem` that of the dividend.
    fn narrow_remainder(&mut self, operation: &Operation, is_mod: bool) -> Step {
        let Operation { terms: [x, y, z], .. } = *operation;
        let (dividends, divisors) = (&operation.x, self.bounds(y)?);
        let zero = Span::single(Bound::ZERO);
        let mut allowed = within(&divisors.magnitudes().high.plus(-1));
        if is_mod {
            allowed = allowed
                .meet(&Span::new(divisors.low.plus(1).min(Bound::ZERO), divisors.high.plus(-1).max(Bound::ZERO)));
        }
        if !is_mod || (dividends.low.sign() >= 0 && divisors.low.sign() > 0) {
            allowed = allowed.meet(&dividends.hull(&zero));
        }
        if let Some(divisor) = divisors.value() {
            let rounding = if is_mod { Rounding::Down } else { Rounding::TowardZero };
            let quotient = dividends.low.divided(divisor, rounding);
            if quotient == dividends.high.divided(divisor, rounding) {
                let multiple = &quotient * divisor;
                allowed = allowed.meet(&dividends.shifted(&-&multiple));
                self.restrict(x, &operation.z.shifted(&multiple))?;
            }
        }
        self.restrict(z, &allowed)?;
        let remainders = self.bounds(z)?;
        let beyond = Domain::from(Span::new(remainders.magnitudes().low.plus(1), Bound::Sup));
        self.intersect(y, &beyond.mirrored())?;
        let signed = if is_mod { y } else { x };
        if remainders.low.sign() > 0 {
            self.restrict(signed, &Span::new(remainders.low.clone(), Bound::Sup))?;
        } else if remainders.high.sign() < 0 {
            self.restrict(signed, &Span::new(Bound::Inf, remainders.high.clone()))?;
        }
        if let (Some(divisor), Some(remainder)) = (divisors.value(), remainders.value()) {
            let multiples = self.bounds(x)?.shifted(&-remainder).unscaled(divisor);
            require(!multiples.is_empty())?;
            self.restrict(x, &multiples.scaled(divisor).shifted(remainder))?;
        }
        Ok(())
    }
}
