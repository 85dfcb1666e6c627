//! The constraints that are about sets of values rather than arithmetic: reified membership, `element/3`,
//! counting, tables and circuits.

use super::bound::{Bound, Span};
use super::domain::Domain;
use super::solver::{Propagator, Solver, Verdict};
use super::{Step, require};
use crate::term::Term;

fn verdict(is_entailed: bool) -> Step<Verdict> {
    Ok(if is_entailed { Verdict::Entailed } else { Verdict::Unsettled })
}

impl Solver<'_> {
    /// The arguments are `Domain, X, Truth`.
    pub(super) fn run_member(&mut self, propagator: Propagator) -> Step<Verdict> {
        let (set, x, truth) = (Domain::parse(self.m, propagator.arg(0))?, propagator.arg(1), propagator.arg(2));
        let domain = self.domain(x)?;
        let common = domain.meet(&set);
        match truth.as_small() {
            Some(0) => self.intersect(x, &set.complement())?,
            Some(_) => self.intersect(x, &set)?,
            None if common.is_empty() => self.assign(truth, &Bound::ZERO)?,
            None if common == domain => self.assign(truth, &Bound::ONE)?,
            None => return Ok(Verdict::Settled),
        }
        Ok(Verdict::Entailed)
    }

    /// The arguments are `Index, Value, Element, ...`.
    pub(super) fn run_element(&mut self, propagator: Propagator) -> Step<Verdict> {
        let (index, value, elements) = (propagator.arg(0), propagator.arg(1), propagator.args_from(2));
        self.restrict(index, &Span::new(Bound::ONE, Bound::count(elements.len())))?;
        let (wanted, mut offered) = (self.domain(value)?, Vec::new());
        for span in self.domain(index)?.spans() {
            for position in span.low.small().unwrap_or(1)..=span.high.small().unwrap_or(0) {
                let (element, known) = (propagator.arg(1 + position as usize), offered.len());
                match Bound::of(element) {
                    Some(fixed) => offered.extend(wanted.contains(&fixed).then(|| Span::single(fixed))),
                    None => offered.extend_from_slice(self.domain(element)?.meet(&wanted).spans()),
                }
                if offered.len() == known {
                    self.remove_small(index, position)?;
                }
            }
        }
        match index.as_small() {
            Some(position) => self.equate(propagator.arg(1 + position as usize), value).map(|()| Verdict::Entailed),
            None => self.intersect(value, &Domain::union(offered)).map(|()| Verdict::Unsettled),
        }
    }

    /// The arguments are `Value, Count, Member, ...`: `Count` of the members are the integer `Value`.
    pub(super) fn run_count(&mut self, propagator: Propagator) -> Step<Verdict> {
        let (value, count) = (self.bounds(propagator.arg(0))?.low, propagator.arg(1));
        let (mut certain, mut undecided) = (0, Vec::new());
        for member in propagator.args_from(2) {
            match self.contains(member, &value)? {
                true if member.is_var() => undecided.push(member),
                is_value => certain += usize::from(is_value),
            }
        }
        let possible = Span::new(Bound::count(certain), Bound::count(certain + undecided.len()));
        self.restrict(count, &possible)?;
        match Bound::of(count) {
            Some(count) if count == possible.low => {
                undecided.iter().try_for_each(|&member| self.remove(member, &value))?
            }
            Some(count) if count == possible.high => {
                undecided.iter().try_for_each(|&member| self.assign(member, &value))?
            }
            _ => return Ok(Verdict::Unsettled),
        }
        Ok(Verdict::Entailed)
    }

    /// The arguments are `Rows, X, ...`. `Rows` is a list of lists of integers, cut down to those that still fit.
    pub(super) fn run_table(&mut self, propagator: Propagator) -> Step<Verdict> {
        let (rows, columns) = (propagator.arg(0).expect_list()?, propagator.args_from(1));
        let domains = columns.clone().map(|column| self.domain(column)).collect::<Result<Vec<_>, _>>()?;
        let open = columns.clone().filter(|column| column.is_var()).count();
        let fits = |row: &Term| {
            let mut values = cells(*row);
            domains.iter().all(|domain| values.next().is_some_and(|value| domain.contains(&value)))
                && values.next().is_none()
        };
        let kept: Vec<Term> = rows.iter().copied().filter(fits).collect();
        require(!kept.is_empty())?;
        if open > 1 && kept.len() < rows.len() {
            let list = self.m.list(&kept)?;
            propagator.set_arg(self.m, 0, list);
        }
        let mut supported = vec![Vec::new(); domains.len()];
        for &row in &kept {
            supported.iter_mut().zip(cells(row)).for_each(|(spans, value)| spans.push(Span::single(value)));
        }
        for (column, spans) in columns.zip(supported).filter(|(column, _)| open > 1 || column.is_var()) {
            self.intersect(column, &Domain::union(spans))?;
        }
        verdict(open <= 1)
    }

    /// The arguments are the successors of nodes 1 to N, which are all different. No path may close early.
    pub(super) fn run_circuit(&mut self, propagator: Propagator) -> Step<Verdict> {
        let count = propagator.arity();
        let node = |successor: Term| usize::try_from(successor.as_small()? - 1).ok().filter(|&node| node < count);
        let next: Vec<Option<usize>> = propagator.args_from(0).map(node).collect();
        let mut is_entered = vec![false; count];
        for &target in next.iter().flatten() {
            require(!std::mem::replace(&mut is_entered[target], true))?;
        }
        let path = |start: usize| std::iter::successors(Some(start), |&at| next[at]);
        if count > 0 && next.iter().all(Option::is_some) {
            return require(path(0).skip(1).take(count - 1).all(|at| at != 0)).map(|()| Verdict::Entailed);
        }
        let mut on_paths = 0;
        for start in (0..count).filter(|&start| !is_entered[start]) {
            let (length, end) = path(start).fold((0, start), |(length, _), at| (length + 1, at));
            on_paths += length;
            if length < count {
                self.remove_small(propagator.arg(end), start as i64 + 1)?;
            }
        }
        require(on_paths == count)?;
        verdict(count == 0)
    }
}

fn cells(row: Term) -> impl Iterator<Item = Bound> {
    std::iter::successors(row.as_cons(), |(_, rest)| rest.as_cons()).map_while(|(cell, _)| Bound::of(cell))
}
