//! Sets of integers, apart from any variable, and the terms that write them.

use prolift_frontend::atom::Atom;
use smallvec::SmallVec;

use super::bound::{Bound, Span};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// Invariant: the spans ascend, none is empty, and there is a gap between each and the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Domain(SmallVec<[Span; 2]>);

impl From<Span> for Domain {
    fn from(span: Span) -> Domain {
        let mut domain = Domain::default();
        domain.push(span);
        domain
    }
}

impl Domain {
    /// The union of spans in any order.
    pub fn union(mut spans: Vec<Span>) -> Domain {
        spans.sort_unstable_by(|a, b| a.low.cmp(&b.low));
        let mut domain = Domain::default();
        spans.into_iter().for_each(|span| domain.push(span));
        domain
    }

    /// Adds a span that starts no lower than any here.
    pub fn push(&mut self, span: Span) {
        match self.0.last_mut() {
            _ if span.is_empty() => {}
            Some(last) if span.low <= last.high.plus(1) => last.high = span.high.max(last.high.clone()),
            _ => self.0.push(span),
        }
    }

    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    /// The least span that holds this domain, unless it is empty.
    pub fn hull(&self) -> Option<Span> {
        Some(Span::new(self.0.first()?.low.clone(), self.0.last()?.high.clone()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, value: &Bound) -> bool {
        self.0.get(self.0.partition_point(|span| &span.high < value)).is_some_and(|span| &span.low <= value)
    }

    pub fn size(&self) -> Bound {
        self.0.iter().fold(Bound::ZERO, |size, span| &size + &(&span.high - &span.low).plus(1))
    }

    pub fn meet(&self, other: &Domain) -> Domain {
        let (mut common, mut here, mut there) = (Domain::default(), 0, 0);
        while let (Some(a), Some(b)) = (self.0.get(here), other.0.get(there)) {
            common.push(a.meet(b));
            if a.high < b.high { here += 1 } else { there += 1 }
        }
        common
    }

    pub fn complement(&self) -> Domain {
        let (mut gaps, mut next) = (Domain::default(), Bound::Inf);
        for span in &self.0 {
            if span.low.is_finite() {
                gaps.push(Span::new(next, span.low.plus(-1)));
            }
            next = span.high.plus(1);
        }
        if next != Bound::Sup {
            gaps.push(Span::new(next, Bound::Sup));
        }
        gaps
    }

    /// The union of the image of each span.
    pub fn map(&self, image: impl FnMut(&Span) -> Span) -> Domain {
        Domain::union(self.0.iter().map(image).collect())
    }

    /// The members and their negations.
    pub fn mirrored(&self) -> Domain {
        Domain::union(self.0.iter().flat_map(|span| [span.clone(), span.negated()]).collect())
    }

    /// Reads an integer, `Low..High` or `Domain \/ Domain`.
    pub fn parse(m: &Machine, written: Term) -> Result<Domain> {
        let malformed = || {
            if m.is_ground(written) { Error::domain("clpfd_domain", written) } else { Error::instantiation() }
        };
        let end = |term: Term, name: &str, infinity: Bound| {
            Bound::of(term).or_else(|| (m.name(term.as_atom()?) == name).then_some(infinity))
        };
        let span = |part: Term| {
            Bound::of(part).map(Span::single).or_else(|| {
                let range = part.as_compound().filter(|range| range.arity() == 2 && m.name(range.name()) == "..")?;
                Some(Span::new(end(range.arg(0), "inf", Bound::Inf)?, end(range.arg(1), "sup", Bound::Sup)?))
            })
        };
        if let Some(only) = span(written) {
            return Ok(only.into());
        }
        if !m.is_acyclic(written) {
            return Err(malformed());
        }
        let (mut spans, mut parts) = (Vec::new(), vec![written]);
        while let Some(part) = parts.pop() {
            match part.as_struct(Atom::BIT_OR) {
                Some([left, right]) => parts.extend([right, left]),
                None => spans.push(span(part).ok_or_else(malformed)?),
            }
        }
        Ok(Domain::union(spans))
    }

    /// The term that [`Domain::parse`] reads. Only a domain of one value is written as `Value..Value`.
    pub fn term(&self, m: &mut Machine) -> Result<Term> {
        let mut written = None;
        for span in &self.0 {
            let ends = [span.low.term(m)?, span.high.term(m)?];
            let part = if span.value().is_some() && self.0.len() > 1 { ends[0] } else { m.structure("..", &ends)? };
            written = Some(match written {
                Some(lower) => m.compound(Atom::BIT_OR, &[lower, part])?,
                None => part,
            });
        }
        written.map_or_else(|| m.structure("..", &[Term::count(1), Term::count(0)]), Ok)
    }
}
