//! Linear constraints: `Constant + C1*X1 + ... + Cn*Xn` is zero, is not zero, or is at most zero.
//!
//! The propagator's arguments are `Truth, Constant, C1, X1, ...`. `Truth` is 1 for a plain constraint, and is
//! otherwise the 0 or 1 that says whether it holds. Sums that fit in 62 bits are worked with machine integers.
//!
//! The three equations differ in when they carry holes from one variable to another: `EqualBounds` never,
//! `EqualValues` at once, and `Equal` when a bound moves, so that `ff` sees the domains that it sees in SWI-Prolog.

use prolift_frontend::term::SMALL_MAX;
use rustc_hash::FxHashMap;

use super::bound::{Bound, Span};
use super::solver::{Kind, Propagator, Solver, Verdict};
use super::state::{Events, Field, Link};
use super::variable::Look;
use super::{Step, Stop, require};
use crate::error::Result;
use crate::term::Term;

const TRUTH: usize = 0;
const CONSTANT: usize = 1;
const FIRST_PRODUCT: usize = 2;

pub(super) const TRUE: Term = Term::count(1);

/// Up to this many variables, an equation carries holes from one to another once only two are left.
const MOST_WITH_HOLES: usize = 3;
/// After this many passes an equation goes back to the queue, where it can be interrupted.
const MOST_PASSES: usize = 8;

/// A coefficient and what it multiplies.
pub(super) type Product = (Bound, Term);

/// A product whose variable is open, with that variable's bounds.
#[derive(Clone, Copy)]
pub(super) struct Addend {
    coefficient: i64,
    term: Term,
    min: i64,
    max: i64,
}

impl Addend {
    #[inline(always)]
    fn range(&self) -> (i64, i64) {
        let (a, b) = (self.coefficient * self.min, self.coefficient * self.max);
        (a.min(b), a.max(b))
    }
}

/// The bounds of a sum, or only their signs if `addends` could not be filled.
#[derive(Clone, Copy)]
struct Survey {
    low: i64,
    high: i64,
    /// The greatest difference between the bounds of one addend.
    widest: i64,
    open: usize,
    is_small: bool,
}

/// Stands for no limit. It is beyond every small sum, and a difference with one does not overflow.
const FAR: i64 = 1 << 62;

fn products(propagator: Propagator) -> impl Iterator<Item = (Term, Term)> {
    let count = (propagator.arity() - FIRST_PRODUCT) / 2;
    (0..count)
        .map(move |index| (propagator.arg(FIRST_PRODUCT + 2 * index), propagator.arg(FIRST_PRODUCT + 2 * index + 1)))
}

fn integer(term: Term) -> Bound {
    Bound::of(term).unwrap_or(Bound::ZERO)
}

/// The sum of the constant and the fixed products, and the open products.
fn split(propagator: Propagator) -> (Bound, impl Iterator<Item = Product>) {
    let fixed = products(propagator).filter_map(|(coefficient, term)| Some(&Bound::of(term)? * &integer(coefficient)));
    let open = products(propagator).filter(|(_, term)| term.is_var());
    let sum = fixed.fold(integer(propagator.arg(CONSTANT)), |sum, product| &sum + &product);
    (sum, open.map(|(coefficient, term)| (integer(coefficient), term)))
}

/// Adds up the coefficients of each variable, at its first place. Says whether any occurred twice.
fn gather(products: &mut Vec<Product>) -> bool {
    const FEW: usize = 16;
    let (mut places, mut kept, count) = (FxHashMap::default(), 0, products.len());
    for index in 0..count {
        let term = products[index].1.deref();
        let first = if count <= FEW {
            products[..kept].iter().position(|(_, known)| known.deref() == term).unwrap_or(kept)
        } else {
            *places.entry(term).or_insert(kept)
        };
        if first == kept {
            products.swap(kept, index);
            kept += 1;
        } else {
            products[first].0 = &products[first].0 + &products[index].0;
        }
    }
    products.truncate(kept);
    kept < count
}

/// Whether the coefficients have a common divisor that the constant lacks, so that the sum is never zero.
fn is_indivisible(products: &[Product], constant: &Bound) -> bool {
    let mut divisor = Bound::ZERO;
    for (coefficient, _) in products {
        let mut other = coefficient.abs();
        while other != Bound::ZERO {
            (divisor, other) = (other.clone(), divisor.modulo(&other));
        }
        if divisor == Bound::ONE {
            return false;
        }
    }
    divisor != Bound::ZERO && constant.exactly_divided(&divisor).is_none()
}

impl Solver<'_> {
    /// States that `truth` is 1 just if `constant` plus `products` stands to zero as `kind` says.
    pub(super) fn post_linear(
        &mut self,
        kind: Kind,
        products: &mut Vec<Product>,
        constant: Bound,
        truth: Term,
    ) -> Step {
        let constant = self.simplify(products, constant)?;
        if kind != Kind::AtMost && is_indivisible(products, &constant) {
            products.iter().try_for_each(|&(_, term)| self.look(term).map(drop))?;
            return self.assign(truth, &Bound::Small((kind == Kind::Different).into()));
        }
        let is_plain = truth.deref() == TRUE;
        if is_plain && let Some(done) = self.post_without_propagator(kind, products, &constant) {
            return done;
        }
        let mut args = smallvec::SmallVec::<[Term; 16]>::from_slice(&[truth, constant.term(self.m)?]);
        for (coefficient, term) in products.iter() {
            args.extend([coefficient.term(self.m)?, *term]);
        }
        let propagator = self.new_propagator(kind, &[&args])?;
        self.schedule(propagator);
        if !is_plain {
            self.restrict(truth, &Span::new(Bound::ZERO, Bound::ONE))?;
            self.watch(truth, Events::FIXED, propagator)?;
        }
        let is_proportion = products.len() == 1 || (products.len() == 2 && constant == Bound::ZERO);
        for (coefficient, term) in products.iter() {
            let events = match (kind, is_plain) {
                (Kind::AtMost, true) if coefficient.sign() > 0 => Events::MIN,
                (Kind::AtMost, true) => Events::MAX,
                (Kind::Different, true) => Events::FIXED,
                (Kind::EqualValues, _) if products.len() <= MOST_WITH_HOLES => Events::ANY,
                (Kind::Equal | Kind::Different, _) if is_proportion => Events::ANY,
                _ => Events::BOUNDS,
            };
            self.watch(*term, events, propagator)?;
        }
        Ok(())
    }

    /// Leaves each variable once, with a coefficient that is not zero, and gives the constant that goes with them.
    fn simplify(&mut self, products: &mut Vec<Product>, mut constant: Bound) -> Result<Bound> {
        gather(products);
        for (coefficient, term) in products.iter() {
            match Bound::of(*term) {
                Some(value) => constant = &constant + &(coefficient * &value),
                None if coefficient.sign() == 0 || !term.is_var() => drop(self.look(*term)?),
                None => {}
            }
        }
        products.retain(|(coefficient, term)| term.is_var() && coefficient.sign() != 0);
        Ok(constant)
    }

    /// The plain constraints that are done with at once, or are a link between two variables.
    fn post_without_propagator(&mut self, kind: Kind, products: &[Product], constant: &Bound) -> Option<Step> {
        Some(match (kind, products) {
            (Kind::AtMost, []) => require(constant.sign() <= 0),
            (_, []) => require((constant.sign() == 0) != (kind == Kind::Different)),
            (Kind::AtMost, [(factor, x)]) => self.restrict(*x, &Span::new(Bound::Inf, -constant).unscaled(factor)),
            (Kind::Different, [(factor, x)]) => self.remove(*x, &(-constant).exactly_divided(factor)?),
            (_, [(factor, x)]) => self.assign(*x, &(-constant).exactly_divided(factor)?),
            (Kind::AtMost, _) => return None,
            (_, [(factor, x), (opposite, y)]) if factor == &-opposite => {
                let offset = constant
                    .exactly_divided(opposite)?
                    .small()
                    .filter(|offset| offset.unsigned_abs() < SMALL_MAX as u64)?;
                match kind {
                    Kind::Different => self.keep_apart(*x, *y, offset),
                    _ if offset == 0 => self.equate(*x, *y),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    /// States that the variable `x` is not the variable `y` plus `offset`.
    fn keep_apart(&mut self, x: Term, y: Term, offset: i64) -> Step {
        for (term, item, number) in [(x, y, offset), (y, x, -offset)] {
            if let Look::Open(state) = self.look(term)? {
                state.add_link(self.m, Field::Differences, Link { item, number })?;
            }
        }
        Ok(())
    }

    /// Posts the constraint again if two of its variables have become one, and says whether it did.
    pub(super) fn restate_linear(&mut self, propagator: Propagator) -> Step<bool> {
        let mut all: Vec<Product> = products(propagator).map(|(factor, term)| (integer(factor), term)).collect();
        let open = all.iter().filter(|(_, term)| term.is_var()).count();
        if !gather(&mut all) || all.iter().filter(|(_, term)| term.is_var()).count() == open {
            return Ok(false);
        }
        self.post_linear(propagator.kind(), &mut all, integer(propagator.arg(CONSTANT)), propagator.arg(TRUTH))?;
        Ok(true)
    }

    #[inline]
    pub(super) fn run_linear(&mut self, propagator: Propagator) -> Step<Verdict> {
        match self.as_precedence(propagator)? {
            Some((before, gap, after)) => self.run_precedence(propagator.arg(TRUTH), before, gap, after),
            None => self.run_sum(propagator),
        }
    }

    #[inline(always)]
    fn addend(&mut self, coefficient: Term, term: Term) -> Result<Option<Addend>> {
        let bounds = match self.look(term)? {
            Look::Fixed(value) => Some((value, value)),
            Look::Open(state) => state.small_bounds(),
            Look::Large => None,
        };
        Ok(coefficient.as_small().zip(bounds).map(|(coefficient, (min, max))| Addend { coefficient, term, min, max }))
    }

    /// The parts of `Before + Gap #=< After`, of which schedules are made, if that is the constraint.
    #[inline(always)]
    fn as_precedence(&mut self, propagator: Propagator) -> Result<Option<(Addend, i64, Addend)>> {
        if propagator.arity() != FIRST_PRODUCT + 4 || propagator.kind() != Kind::AtMost {
            return Ok(None);
        }
        let part = |index| propagator.arg(FIRST_PRODUCT + index);
        let (first, second) = (self.addend(part(0), part(1))?, self.addend(part(2), part(3))?);
        Ok(match (first, propagator.arg(CONSTANT).as_small(), second) {
            (Some(x), Some(gap), Some(y)) if (x.coefficient, y.coefficient) == (1, -1) => Some((x, gap, y)),
            (Some(x), Some(gap), Some(y)) if (x.coefficient, y.coefficient) == (-1, 1) => Some((y, gap, x)),
            _ => None,
        })
    }

    #[inline(always)]
    fn run_precedence(&mut self, truth: Term, before: Addend, gap: i64, after: Addend) -> Step<Verdict> {
        let is_certain = |before: &Addend, gap: i64, after: &Addend| before.max + gap <= after.min;
        let (before, gap, after) = match truth.as_small() {
            Some(0) => (after, 1 - gap, before),
            Some(_) => (before, gap, after),
            None => {
                let holds = is_certain(&before, gap, &after);
                if !holds && !is_certain(&after, 1 - gap, &before) {
                    return Ok(Verdict::Settled);
                }
                return self.assign(truth, &Bound::Small(holds.into())).map(|()| Verdict::Entailed);
            }
        };
        if is_certain(&before, gap, &after) {
            return Ok(Verdict::Entailed);
        }
        if before.max + gap > after.max {
            self.narrow(before.term, before.min, after.max - gap)?;
        }
        if before.min + gap > after.min {
            self.narrow(after.term, before.min + gap, after.max)?;
        }
        Ok(Verdict::Settled)
    }

    fn run_sum(&mut self, propagator: Propagator) -> Step<Verdict> {
        let survey = match self.survey_small(propagator)? {
            Some(survey) => survey,
            None => self.survey_large(propagator)?,
        };
        let (kind, truth) = (propagator.kind(), propagator.arg(TRUTH));
        match (kind, truth.as_small().map(|truth| truth != 0)) {
            (_, None) => {
                let Some(holds) = self.decide(propagator, survey)? else { return Ok(Verdict::Settled) };
                self.assign(truth, &Bound::Small(holds.into())).map(|()| Verdict::Entailed)
            }
            (Kind::AtMost, Some(true)) => self.confine(propagator, survey, -FAR, 0),
            (Kind::AtMost, Some(false)) => self.confine(propagator, survey, 1, FAR),
            (_, Some(holds)) if holds == (kind == Kind::Different) => self.avoid_zero(propagator, survey),
            _ => {
                let verdict = self.confine(propagator, survey, 0, 0)?;
                let is_short = propagator.arity() <= FIRST_PRODUCT + 2 * MOST_WITH_HOLES;
                if verdict != Verdict::Entailed
                    && kind != Kind::EqualBounds
                    && is_short
                    && self.carry_holes(propagator)?
                {
                    return Ok(Verdict::Unsettled);
                }
                Ok(verdict)
            }
        }
    }

    /// Fills `addends`, unless a bound is infinite or the sum could overflow.
    #[inline(always)]
    fn survey_small(&mut self, propagator: Propagator) -> Result<Option<Survey>> {
        self.work.addends.clear();
        let Some(constant) = propagator.arg(CONSTANT).as_small() else { return Ok(None) };
        let (mut low, mut high, mut widest, mut extent) = (constant, constant, 0, constant.unsigned_abs());
        for (coefficient, term) in products(propagator) {
            let Some(addend @ Addend { coefficient, min, max, .. }) = self.addend(coefficient, term)? else {
                return Ok(None);
            };
            let (Some(a), Some(b)) = (coefficient.checked_mul(min), coefficient.checked_mul(max)) else {
                return Ok(None);
            };
            extent += a.unsigned_abs().max(b.unsigned_abs());
            if extent > SMALL_MAX as u64 {
                return Ok(None);
            }
            (low, high) = (low + a.min(b), high + a.max(b));
            if min != max {
                widest = widest.max((b - a).abs());
                self.work.addends.push(addend);
            }
        }
        Ok(Some(Survey { low, high, widest, open: self.work.addends.len(), is_small: true }))
    }

    #[inline(never)]
    fn survey_large(&mut self, propagator: Propagator) -> Result<Survey> {
        let (fixed, products) = split(propagator);
        let (mut sum, mut open) = (Span::single(fixed), 0);
        for (coefficient, term) in products {
            let range = self.bounds(term)?.scaled(&coefficient);
            (sum, open) = (Span::new(&sum.low + &range.low, &sum.high + &range.high), open + 1);
        }
        Ok(Survey { low: sum.low.sign(), high: sum.high.sign(), widest: 0, open, is_small: false })
    }

    /// The one open variable, and the value of it that makes the sum zero, if there is such an integer.
    #[inline]
    fn root(&self, propagator: Propagator, survey: Survey) -> Option<(Term, Bound)> {
        let (fixed, (coefficient, term)) = match self.work.addends.first() {
            Some(only) if survey.is_small => {
                (Bound::Small(survey.low - only.range().0), (Bound::Small(only.coefficient), only.term))
            }
            _ => {
                let (fixed, mut open) = split(propagator);
                (fixed, open.next()?)
            }
        };
        Some((term, (-&fixed).exactly_divided(&coefficient)?))
    }

    /// Whether the constraint holds, if the domains already say.
    fn decide(&mut self, propagator: Propagator, survey: Survey) -> Result<Option<bool>> {
        if propagator.kind() == Kind::AtMost {
            return Ok((survey.high <= 0 || survey.low > 0).then_some(survey.high <= 0));
        }
        let may_be_zero = survey.low <= 0
            && survey.high >= 0
            && match survey.open {
                1 => self.root(propagator, survey).map_or(Ok(false), |(term, value)| self.contains(term, &value))?,
                _ => true,
            };
        Ok((!may_be_zero || survey.open == 0).then_some(may_be_zero != (propagator.kind() == Kind::Different)))
    }

    fn avoid_zero(&mut self, propagator: Propagator, survey: Survey) -> Step<Verdict> {
        match survey.open {
            _ if survey.low > 0 || survey.high < 0 => {}
            0 => return Err(Stop::Fail),
            1 => self.root(propagator, survey).map_or(Ok(()), |(term, value)| self.remove(term, &value))?,
            _ => return Ok(Verdict::Settled),
        }
        Ok(Verdict::Entailed)
    }

    /// Narrows the variables so that the sum can lie from `floor` to `ceiling`.
    #[inline(always)]
    fn confine(&mut self, propagator: Propagator, survey: Survey, floor: i64, ceiling: i64) -> Step<Verdict> {
        let Survey { low, high, widest, is_small, .. } = survey;
        require(low <= ceiling && high >= floor)?;
        if low >= floor && high <= ceiling {
            Ok(Verdict::Entailed)
        } else if !is_small {
            let limit = |limit: i64, far| if limit.abs() == FAR { far } else { Bound::Small(limit) };
            self.confine_large(propagator, &Span::new(limit(floor, Bound::Inf), limit(ceiling, Bound::Sup)))
        } else if widest <= (ceiling - low).min(high - floor) {
            Ok(Verdict::Settled)
        } else {
            self.confine_small((low, high), floor, ceiling)
        }
    }

    fn confine_small(&mut self, (mut low, mut high): (i64, i64), floor: i64, ceiling: i64) -> Step<Verdict> {
        let count = self.work.addends.len();
        let mut unchanged = 0;
        for index in (0..count).cycle().take(MOST_PASSES * count) {
            let mut addend = self.work.addends[index];
            let (least, greatest) = addend.range();
            let (rise, fall) = (ceiling - low, high - floor);
            if greatest - least > rise.min(fall) {
                let steps =
                    |slack: i64| if addend.coefficient.abs() == 1 { slack } else { slack / addend.coefficient.abs() };
                let (up, down) = if addend.coefficient > 0 { (rise, fall) } else { (fall, rise) };
                (addend.min, addend.max) =
                    self.narrow(addend.term, addend.max - steps(down), addend.min + steps(up))?;
                self.work.addends[index] = addend;
                let (new_least, new_greatest) = addend.range();
                (low, high) = (low + new_least - least, high + new_greatest - greatest);
                require(low <= ceiling && high >= floor)?;
                unchanged = 0;
            }
            unchanged += 1;
            if unchanged == count {
                return Ok(if low >= floor && high <= ceiling { Verdict::Entailed } else { Verdict::Settled });
            }
        }
        Ok(Verdict::Unsettled)
    }

    #[inline(never)]
    fn confine_large(&mut self, propagator: Propagator, allowed: &Span) -> Step<Verdict> {
        let (fixed, open) = split(propagator);
        let ranges = open.map(|(factor, term)| Ok((self.bounds(term)?.scaled(&factor), factor, term)));
        let ranges = ranges.collect::<Result<Vec<_>>>()?;
        let add = |a: &Span, b: &Span| Span::new(&a.low + &b.low, &a.high + &b.high);
        let mut later = vec![Span::single(Bound::ZERO)];
        for (range, ..) in ranges.iter().rev() {
            later.push(add(&later[later.len() - 1], range));
        }
        let mut earlier = Span::single(fixed);
        for ((range, factor, term), after) in ranges.iter().zip(later.iter().rev().skip(1)) {
            let room = add(allowed, &add(&earlier, after).negated());
            self.restrict(*term, &room.unscaled(factor))?;
            earlier = add(&earlier, range);
        }
        Ok(Verdict::Unsettled)
    }

    /// Maps each of an equation's last two variables onto the other, and says whether there were holes to map.
    fn carry_holes(&mut self, propagator: Propagator) -> Step<bool> {
        let open = || products(propagator).map(|(_, term)| term).filter(|term| term.is_var());
        if open().count() != 2 || !open().any(|term| self.has_holes(term)) {
            return Ok(false);
        }
        let (fixed, mut open) = split(propagator);
        let (Some(x), Some(y)) = (open.next(), open.next()) else { return Ok(false) };
        for ((factor, from), (divisor, to)) in [(&x, &y), (&y, &x)] {
            let image = self.domain(*from)?.map(|span| span.scaled(factor).shifted(&fixed).negated().unscaled(divisor));
            self.intersect(*to, &image)?;
        }
        Ok(true)
    }
}
