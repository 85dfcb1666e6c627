//! Reading and narrowing the domain of a term, which is an integer or a variable.
//!
//! Domains whose bounds fit in a cell are changed in place with machine integers. Every other case goes through
//! [`Solver::intersect`].

use prolift_frontend::atom::Atom;

use super::bound::{Bound, Span};
use super::domain::Domain;
use super::solver::{Solver, VAST};
use super::state::{Bits, Events, Field, Holes, State};
use super::{Step, Stop, require};
use crate::builtins::attributes::{find_attribute, replace_attribute};
use crate::error::{Error, Result};
use crate::term::{Term, Var, View};

/// What a term is to the solver.
#[derive(Clone, Copy)]
pub(super) enum Look {
    Fixed(i64),
    /// An integer that does not fit in a cell.
    Large,
    Open(State),
}

impl Solver<'_> {
    /// Makes a variable one of the solver's if it is not yet.
    #[inline(always)]
    pub(super) fn look(&mut self, term: Term) -> Result<Look> {
        let term = term.deref();
        if let Some(value) = term.as_small() {
            return Ok(Look::Fixed(value));
        }
        if let Some(var) = term.as_var()
            && let Some(chain) = self.m.attributes(var)
            && let Some([_, attribute, _]) = chain.as_struct(Atom::ATTRIBUTE)
            && let Some(state) = State::of(attribute)
        {
            return Ok(Look::Open(state));
        }
        self.look_further(term)
    }

    #[inline(never)]
    fn look_further(&mut self, term: Term) -> Result<Look> {
        let var = match term.view() {
            View::Var(var) => var,
            View::Big(_) => return Ok(Look::Large),
            _ => return Err(Error::type_error("integer", term)),
        };
        if self.state(term).is_none() {
            let state = State::unconstrained(self.m, term)?;
            replace_attribute(self.m, var, Atom::CLPFD, Some(state))?;
        }
        self.state(term).map(Look::Open).ok_or_else(|| Error::type_error("integer", term))
    }

    /// The attribute of `term`, if it is a variable of the solver's.
    pub(super) fn state(&self, term: Term) -> Option<State> {
        State::of(find_attribute(self.m.attributes(term.as_var()?)?, Atom::CLPFD)?)
    }

    /// Applies `open` to a variable's attribute or `fixed` to an integer. A plain variable stays plain.
    #[inline]
    fn read<T>(&self, term: Term, open: impl FnOnce(State) -> T, fixed: impl FnOnce(Span) -> T) -> Result<T> {
        match (self.state(term), Bound::of(term)) {
            (Some(state), _) => Ok(open(state)),
            (_, Some(value)) => Ok(fixed(Span::single(value))),
            _ if term.is_var() => Ok(fixed(Span::ALL)),
            _ => Err(Error::type_error("integer", term)),
        }
    }

    pub fn bounds(&self, term: Term) -> Result<Span> {
        self.read(term, State::bounds, |span| span)
    }

    pub fn domain(&self, term: Term) -> Result<Domain> {
        self.read(term, State::domain, Domain::from)
    }

    pub fn size(&self, term: Term) -> Result<Bound> {
        self.read(term, State::size, |span| Domain::from(span).size())
    }

    pub(super) fn contains(&self, term: Term, value: &Bound) -> Result<bool> {
        self.read(term, |state| state.contains(value), |span| span.contains(value))
    }

    pub(super) fn has_holes(&self, term: Term) -> bool {
        self.state(term).is_some_and(|state| !matches!(state.holes(), Holes::None))
    }

    /// Binds the variable of `state` to a member of its domain.
    #[inline]
    fn fix(&mut self, state: State, value: Term) -> Step {
        let var = state.get(Field::Var).as_var().ok_or(Stop::Fail)?;
        self.bind_without_hook(var, value)?;
        self.note_fixed(state, value);
        Ok(())
    }

    /// Wakes the other attributes of `var`, but not the solver's.
    #[inline]
    fn bind_without_hook(&mut self, var: Var, value: Term) -> Result<()> {
        let chain = self.m.attributes(var).and_then(|chain| chain.as_struct(Atom::ATTRIBUTE));
        if chain.is_some_and(|[_, _, more]| more.is_nil()) {
            self.m.bind_unwatched(var, value);
        } else {
            replace_attribute(self.m, var, Atom::CLPFD, None)?;
            self.m.bind(var, value);
        }
        Ok(())
    }

    /// Gives `term` a finite value.
    pub fn assign(&mut self, term: Term, value: &Bound) -> Step {
        let written = value.term(self.m)?;
        match self.state(term) {
            Some(state) => {
                require(state.contains(value))?;
                self.fix(state, written)
            }
            None => require(self.m.unify(term, written)),
        }
    }

    /// Keeps the values from `low` to `high`, and gives the bounds that are left. Those of `term` fit in a cell.
    #[inline]
    pub(super) fn narrow(&mut self, term: Term, low: i64, high: i64) -> Step<(i64, i64)> {
        match self.look(term)? {
            Look::Fixed(value) => require(low <= value && value <= high).map(|()| (value, value)),
            Look::Open(state) => self.narrow_open(state, state.small_bounds().ok_or(Stop::Fail)?, low, high),
            Look::Large => Err(Stop::Fail),
        }
    }

    fn narrow_open(&mut self, state: State, (min, max): (i64, i64), low: i64, high: i64) -> Step<(i64, i64)> {
        let (mut low, mut high) = (low.max(min), high.min(max));
        require(low <= high)?;
        match state.holes() {
            Holes::None => {}
            Holes::Bits(bits) => {
                low = bits.next(low, high, true);
                require(low <= high)?;
                high = bits.previous(high);
            }
            Holes::Spans => {
                let var = state.get(Field::Var);
                self.intersect(var, &Span::new(Bound::Small(low), Bound::Small(high)).into())?;
                let left = self.bounds(var)?;
                return left.low.small().zip(left.high.small()).ok_or(Stop::Fail);
            }
        }
        if low == high {
            let value = self.m.integer(low)?;
            self.fix(state, value)?;
        } else if (low, high) != (min, max) {
            for (field, old, new) in [(Field::Min, min, low), (Field::Max, max, high)] {
                if new != old {
                    let bound = self.m.integer(new)?;
                    state.set(self.m, field, bound);
                }
            }
            if high - low <= VAST || self.spend_patience(1) {
                self.notify(state, Events::of_bounds(low != min, high != max));
            }
        }
        Ok((low, high))
    }

    /// Keeps the values within `span`.
    pub(super) fn restrict(&mut self, term: Term, span: &Span) -> Step {
        match self.look(term)? {
            Look::Open(state) => {
                let current = state.bounds();
                let kept = current.meet(span);
                match (state.small_bounds(), kept.low.small().zip(kept.high.small())) {
                    _ if kept == current => Ok(()),
                    (Some(bounds), Some((low, high))) => self.narrow_open(state, bounds, low, high).map(drop),
                    _ => self.intersect(term, &kept.into()),
                }
            }
            _ => require(span.contains(&self.bounds(term)?.low)),
        }
    }

    #[inline(always)]
    pub(super) fn remove_small(&mut self, term: Term, value: i64) -> Step {
        match self.look(term)? {
            Look::Fixed(fixed) => require(fixed != value),
            Look::Open(state) if let Some((min, max)) = state.small_bounds() => {
                if value < min || value > max {
                    return Ok(());
                }
                self.remove_within(state, (min, max), value)
            }
            _ => self.remove_by_intersection(term, Bound::Small(value)),
        }
    }

    #[inline]
    fn remove_within(&mut self, state: State, (min, max): (i64, i64), value: i64) -> Step {
        if value == min || value == max {
            let (low, high) = if value == min { (min + 1, max) } else { (min, max - 1) };
            return self.narrow_open(state, (min, max), low, high).map(drop);
        }
        match state.holes() {
            Holes::Bits(bits) if bits.has(value) => bits.clear(self.m, value),
            Holes::Bits(_) => return Ok(()),
            Holes::None if Bits::can_hold(min, max) => self.make_first_hole(state, (min, max), value)?,
            _ => return self.remove_by_intersection(state.get(Field::Var), Bound::Small(value)),
        }
        self.notify(state, Events::HOLE);
        Ok(())
    }

    #[inline(never)]
    fn make_first_hole(&mut self, state: State, (min, max): (i64, i64), value: i64) -> Result<()> {
        let bits =
            Bits::make(self.m, state.get(Field::Var), (min, max), [(min, value - 1), (value + 1, max)].into_iter())?;
        state.set(self.m, Field::Holes, bits);
        Ok(())
    }

    #[inline(never)]
    fn remove_by_intersection(&mut self, term: Term, value: Bound) -> Step {
        self.intersect(term, &Domain::from(Span::single(value)).complement())
    }

    pub fn remove(&mut self, term: Term, value: &Bound) -> Step {
        match value.small() {
            Some(value) => self.remove_small(term, value),
            None => self.remove_by_intersection(term, value.clone()),
        }
    }

    /// Keeps the values within `allowed`.
    pub fn intersect(&mut self, term: Term, allowed: &Domain) -> Step {
        let Look::Open(state) = self.look(term)? else {
            return require(allowed.contains(&self.bounds(term)?.low));
        };
        let old = state.domain();
        let new = old.meet(allowed);
        let hull = new.hull().ok_or(Stop::Fail)?;
        if let Some(value) = hull.value() {
            let value = value.term(self.m)?;
            return self.fix(state, value);
        }
        if new != old {
            let before = state.bounds();
            state.set_domain(self.m, &new, &hull)?;
            if self.has_patience_for(&before, &new, &hull) {
                let moved = Events::of_bounds(hull.low != before.low, hull.high != before.high);
                self.notify(state, if hull == before { Events::HOLE } else { moved });
            }
        }
        Ok(())
    }

    /// Makes two terms one. If both are variables, the solver hears of it at the next safe point.
    pub(super) fn equate(&mut self, left: Term, right: Term) -> Step {
        match (Bound::of(left), Bound::of(right)) {
            (Some(value), _) => self.assign(right, &value),
            (_, Some(value)) => self.assign(left, &value),
            _ => {
                require(self.m.unify(left, right))?;
                self.look(left).map(drop).map_err(Stop::from)
            }
        }
    }

    /// Takes in that the variable whose attribute is `attribute` has been unified with `value`.
    pub fn unified(&mut self, attribute: Term, value: Term) -> Step {
        let state = State::of(attribute).ok_or_else(|| Error::type_error("clpfd_attribute", attribute))?;
        let Look::Open(survivor) = self.look(value)? else {
            require(state.contains(&self.bounds(value)?.low))?;
            self.note_fixed(state, value.deref());
            return Ok(());
        };
        for link in state.links(Field::Differences) {
            let is_value = |term: Term| term.deref() == value.deref();
            require(match link.item.as_compound() {
                Some(group) => group.args().filter(|&member| is_value(member)).count() < 2,
                None => link.number != 0 || !is_value(link.item),
            })?;
            survivor.add_link(self.m, Field::Differences, link)?;
        }
        for chain in [Field::OnBounds, Field::OnHoles] {
            state.links(chain).try_for_each(|link| survivor.add_link(self.m, chain, link))?;
        }
        self.intersect(value, &state.domain())?;
        self.revise_aliased(state)
    }
}
