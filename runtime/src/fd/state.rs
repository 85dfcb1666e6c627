//! The attribute of a finite-domain variable: `clpfd(Var, Min, Max, Holes, Differences, OnBounds, OnHoles)`.
//!
//! `Min` and `Max` are members of the domain, or `[]` where it has no bound. `Holes` is `[]` for an interval, a
//! bit set for a narrow domain, and otherwise the list `[Low, High, ...]` of its spans. The last three are chains
//! of `clpfd(Item, Number, Next)`.
//!
//! Invariant: bits outside `Min..Max` mean nothing, so moving a bound changes one cell.

use prolift_frontend::atom::{Atom, Functor};

use super::bound::{Bound, Span};
use super::domain::Domain;
use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Compound, Term};

/// The arguments of the attribute.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Var,
    Min,
    Max,
    Holes,
    /// What must differ from this variable: another plus `Number`, or all but argument `Number` of a compound.
    Differences,
    /// The propagators that wait for the events in `Number`.
    OnBounds,
    /// The propagators that wait for any change.
    OnHoles,
}

const FIELDS: usize = 7;

/// A set of changes to a domain. Fixing a variable counts as all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Events(pub(super) usize);

impl Events {
    pub const FIXED: Events = Events(0);
    pub const MIN: Events = Events(1);
    pub const MAX: Events = Events(2);
    pub const BOUNDS: Events = Events(3);
    pub const HOLE: Events = Events(4);
    pub const ANY: Events = Events(7);

    #[inline(always)]
    pub(super) fn of_bounds(min_moved: bool, max_moved: bool) -> Events {
        Events(usize::from(min_moved) | usize::from(max_moved) << 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(Compound);

pub(super) enum Holes {
    None,
    Bits(Bits),
    Spans,
}

/// A link of one of the attribute's chains.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub item: Term,
    pub number: i64,
}

pub(super) struct Links(Term);

impl Iterator for Links {
    type Item = Link;

    #[inline(always)]
    fn next(&mut self) -> Option<Link> {
        let [item, number, next] = self.0.as_struct(Atom::CLPFD)?;
        self.0 = next;
        Some(Link { item, number: number.as_small()? })
    }
}

impl State {
    #[inline(always)]
    pub fn of(attribute: Term) -> Option<State> {
        attribute.as_compound_of(Functor::new(Atom::CLPFD, FIELDS as u32)).map(State)
    }

    /// The attribute of a variable that may be any integer.
    pub(super) fn unconstrained(m: &mut Machine, var: Term) -> Result<Term> {
        let mut fields = [Term::NIL; FIELDS];
        fields[Field::Var as usize] = var;
        m.compound(Atom::CLPFD, &fields)
    }

    #[inline(always)]
    pub(super) fn get(self, field: Field) -> Term {
        self.0.arg(field as usize)
    }

    #[inline(always)]
    pub(super) fn set(self, m: &mut Machine, field: Field, value: Term) {
        m.assign(self.0.place(field as usize), value);
    }

    /// The bounds, if both fit in a cell.
    #[inline(always)]
    pub(super) fn small_bounds(self) -> Option<(i64, i64)> {
        Some((self.get(Field::Min).as_small()?, self.get(Field::Max).as_small()?))
    }

    #[inline]
    pub(super) fn bounds(self) -> Span {
        span_of(self.get(Field::Min), self.get(Field::Max))
    }

    #[inline(always)]
    pub(super) fn holes(self) -> Holes {
        match self.get(Field::Holes).as_compound() {
            None => Holes::None,
            Some(words) if words.name() == Atom::CLPFD => Holes::Bits(Bits::of(words)),
            Some(_) => Holes::Spans,
        }
    }

    pub(super) fn domain(self) -> Domain {
        let mut domain = Domain::default();
        match (self.holes(), self.small_bounds()) {
            (Holes::Bits(bits), Some((mut low, max))) => {
                while low <= max {
                    let gap = bits.next(low, max, false);
                    domain.push(Span::new(Bound::Small(low), Bound::Small(gap - 1)));
                    low = bits.next(gap, max, true);
                }
            }
            (Holes::Spans, _) => {
                let mut rest = self.get(Field::Holes);
                while let Some((low, more)) = rest.as_cons()
                    && let Some((high, more)) = more.as_cons()
                {
                    domain.push(span_of(low, high));
                    rest = more;
                }
            }
            _ => domain.push(self.bounds()),
        }
        domain
    }

    /// Replaces the domain with one whose bounds are `hull`.
    pub(super) fn set_domain(self, m: &mut Machine, domain: &Domain, hull: &Span) -> Result<()> {
        let mut cell = |bound: &Bound| if bound.is_finite() { bound.term(m) } else { Ok(Term::NIL) };
        let (min, max) = (cell(&hull.low)?, cell(&hull.high)?);
        let holes = match (domain.spans(), min.as_small(), max.as_small()) {
            ([_], ..) => Term::NIL,
            (spans, Some(min), Some(max)) if Bits::can_hold(min, max) => {
                let small = spans.iter().filter_map(|span| span.low.small().zip(span.high.small()));
                Bits::make(m, self.get(Field::Var), (min, max), small)?
            }
            (spans, ..) => {
                let ends =
                    spans.iter().flat_map(|span| [&span.low, &span.high]).map(cell).collect::<Result<Vec<_>>>()?;
                m.list(&ends)?
            }
        };
        for (field, value) in [(Field::Min, min), (Field::Max, max), (Field::Holes, holes)] {
            if self.get(field) != value {
                self.set(m, field, value);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn size(self) -> Bound {
        match (self.holes(), self.small_bounds()) {
            (Holes::None, Some((min, max))) => Bound::Small(max - min + 1),
            (Holes::Bits(bits), Some((min, max))) => Bound::Small(bits.count(min, max)),
            _ => self.domain().size(),
        }
    }

    #[inline]
    pub(super) fn contains(self, value: &Bound) -> bool {
        match (self.holes(), self.small_bounds(), value.small()) {
            (Holes::None, Some((min, max)), Some(value)) => min <= value && value <= max,
            (Holes::Bits(bits), Some((min, max)), Some(value)) => min <= value && value <= max && bits.has(value),
            _ => self.domain().contains(value),
        }
    }

    #[inline(always)]
    pub(super) fn links(self, chain: Field) -> Links {
        Links(self.get(chain))
    }

    pub(super) fn add_link(self, m: &mut Machine, chain: Field, link: Link) -> Result<()> {
        let number = m.integer(link.number)?;
        let first = m.compound(Atom::CLPFD, &[link.item, number, self.get(chain)])?;
        self.set(m, chain, first);
        Ok(())
    }
}

#[inline]
fn span_of(low: Term, high: Term) -> Span {
    Span::new(Bound::of(low).unwrap_or(Bound::Inf), Bound::of(high).unwrap_or(Bound::Sup))
}

/// `clpfd(Var, Base, Word, ...)`: bit 0 of the first word stands for `Base`.
#[derive(Clone, Copy)]
pub(super) struct Bits {
    words: Compound,
    base: i64,
}

const WORD_BITS: usize = 32;
const FIRST_WORD: usize = 2;
const MOST_WORDS: usize = 64;

/// The bits of a word from `bit` upward.
#[inline(always)]
fn from(bit: usize) -> u32 {
    u32::MAX << bit
}

/// The bits of a word up to and including `bit`.
#[inline(always)]
fn up_to(bit: usize) -> u32 {
    u32::MAX >> (WORD_BITS - 1 - bit)
}

impl Bits {
    #[inline(always)]
    fn of(words: Compound) -> Bits {
        Bits { words, base: words.arg(1).as_small().unwrap_or(0) }
    }

    pub fn can_hold(min: i64, max: i64) -> bool {
        max - min < (MOST_WORDS * WORD_BITS) as i64
    }

    /// A bit set for `min..=max` that holds `spans`.
    pub fn make(
        m: &mut Machine,
        var: Term,
        (min, max): (i64, i64),
        spans: impl Iterator<Item = (i64, i64)>,
    ) -> Result<Term> {
        let mut words = [0; MOST_WORDS];
        for (low, high) in spans {
            let (low, high) = ((low - min) as usize, (high - min) as usize);
            for (index, word) in words.iter_mut().enumerate().take(high / WORD_BITS + 1).skip(low / WORD_BITS) {
                let start = index * WORD_BITS;
                *word |= from(low.saturating_sub(start)) & up_to((high - start).min(WORD_BITS - 1));
            }
        }
        let (base, count) = (m.integer(min)?, (max - min) as usize / WORD_BITS + 1);
        let (made, first) = m.open_compound(Atom::CLPFD, FIRST_WORD + count)?;
        let cells = [var, base].into_iter().chain(words[..count].iter().map(|&word| Term::count(word as usize)));
        cells.enumerate().for_each(|(index, cell)| first.plus(index).write(cell));
        Ok(made)
    }

    /// The word and the bit that stand for `value`.
    #[inline(always)]
    fn locate(self, value: i64) -> (usize, usize) {
        let offset = (value - self.base) as usize;
        (offset / WORD_BITS, offset % WORD_BITS)
    }

    #[inline(always)]
    fn word(self, index: usize) -> u32 {
        self.words.arg(FIRST_WORD + index).as_small().unwrap_or(0) as u32
    }

    #[inline(always)]
    fn value(self, index: usize, bit: u32) -> i64 {
        self.base + (index * WORD_BITS) as i64 + i64::from(bit)
    }

    #[inline(always)]
    pub fn has(self, value: i64) -> bool {
        let (index, bit) = self.locate(value);
        self.word(index) >> bit & 1 != 0
    }

    #[inline(always)]
    pub fn clear(self, m: &mut Machine, value: i64) {
        let (index, bit) = self.locate(value);
        m.assign(self.words.place(FIRST_WORD + index), Term::count((self.word(index) & !(1 << bit)) as usize));
    }

    /// The first value from `start` to `max` whose bit is `wanted`, or else `max + 1`.
    #[inline(always)]
    pub fn next(self, start: i64, max: i64, wanted: bool) -> i64 {
        let (mut index, mut bit) = self.locate(start);
        while self.value(index, bit as u32) <= max {
            let found = if wanted { self.word(index) } else { !self.word(index) } & from(bit);
            if found != 0 {
                return self.value(index, found.trailing_zeros()).min(max + 1);
            }
            (index, bit) = (index + 1, 0);
        }
        max + 1
    }

    /// The last member that is at most `start`. There is one.
    #[inline(always)]
    pub fn previous(self, start: i64) -> i64 {
        let (mut index, bit) = self.locate(start);
        let mut found = self.word(index) & up_to(bit);
        while found == 0 {
            index -= 1;
            found = self.word(index);
        }
        self.value(index, found.ilog2())
    }

    #[inline]
    fn count(self, min: i64, max: i64) -> i64 {
        let ((first, low), (last, high)) = (self.locate(min), self.locate(max));
        let (mut count, mut mask) = (0, from(low));
        for index in first..last {
            count += (self.word(index) & mask).count_ones();
            mask = u32::MAX;
        }
        i64::from(count + (self.word(last) & mask & up_to(high)).count_ones())
    }
}
