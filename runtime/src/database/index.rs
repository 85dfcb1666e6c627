//! Hash indexes over a predicate's clauses, and the choice of one for a call.
//!
//! An index looks at one or more [`Position`]s. It threads each clause on one chain: that of its key,
//! or the open chain if it has a variable at any of them. A search merges one keyed chain with the open one.
//!
//! Invariants: a chain holds its clauses in order; terms that unify have equal keys or no key.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::flat::{Below, is_variable, key_of, mix};
use crate::term::{Address, Term};

/// A clause's place in its store.
pub(super) type Slot = u32;

/// The end of a chain. Two slots must fit in a small integer.
pub(super) const END: Slot = (1 << 30) - 1;

/// How many cells of an argument [`Part::Whole`] looks at.
const WHOLE_CELLS: usize = 48;

/// How many arguments of a compound may be indexed separately.
const CHILDREN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Part {
    /// The constant or the functor.
    Top,
    /// The functor, and the top of one of its arguments.
    Child(u8),
    /// Everything, breadth first, up to a limit.
    Whole,
}

/// A part of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Position {
    pub argument: u16,
    pub part: Part,
}

pub(super) type Positions = SmallVec<[Position; 4]>;

impl Position {
    #[inline(always)]
    pub fn clause_key(self, cells: &[Term], arity: usize) -> Option<u64> {
        let top = cells[self.argument as usize];
        match self.part {
            _ if is_variable(top) => None,
            Part::Top => Some(top.bits()),
            _ => self.deep_clause_key(cells, arity),
        }
    }

    fn deep_clause_key(self, cells: &[Term], arity: usize) -> Option<u64> {
        let mut below = Below::of(cells, arity);
        cells[..self.argument as usize].iter().for_each(|&top| below.walk(top, |_| {}));
        let top = cells[self.argument as usize];
        let children =
            if let super::flat::Item::Compound(functor) = super::flat::item(top) { functor.arity } else { 0 };
        let (mut key, mut number) = (Some(0), 0);
        below.walk(top, |cell| {
            let counts = match self.part {
                Part::Child(child) => number == 0 || (u32::from(child) < children && number == child as usize + 1),
                _ => number < WHOLE_CELLS,
            };
            if counts {
                key = key.filter(|_| !is_variable(cell)).map(|key| mix(key, cell.bits()));
            }
            number += 1;
        });
        key
    }

    #[inline(always)]
    fn call_key(self, first: Address) -> Option<u64> {
        let term = first.plus(self.argument as usize).term();
        match self.part {
            Part::Top => key_of(term).map(Term::bits),
            Part::Child(child) => {
                let top = mix(0, key_of(term)?.bits());
                match term.as_compound().filter(|compound| (child as usize) < compound.arity()) {
                    Some(compound) => Some(mix(top, key_of(compound.arg(child as usize))?.bits())),
                    None => Some(top),
                }
            }
            Part::Whole => whole_key(term),
        }
    }
}

fn whole_key(term: Term) -> Option<u64> {
    let mut queue = [term; WHOLE_CELLS];
    let (mut key, mut done, mut length) = (0, 0, 1);
    while done < length {
        key = mix(key, key_of(queue[done])?.bits());
        if let Some(compound) = queue[done].as_compound() {
            for argument in compound.args().take(WHOLE_CELLS - length) {
                queue[length] = argument;
                length += 1;
            }
        }
        done += 1;
    }
    Some(key)
}

#[inline(always)]
pub(super) fn combine(positions: &[Position], key: impl Fn(Position) -> Option<u64>) -> Option<u64> {
    let (&first, rest) = positions.split_first()?;
    rest.iter().try_fold(key(first)?, |combined, &position| Some(mix(mix(0, combined), key(position)?)))
}

/// The key of the arguments from `first` on.
#[inline(always)]
pub(super) fn call_key(positions: &[Position], first: Address) -> Option<u64> {
    combine(positions, |position| position.call_key(first))
}

/// The positions at which the arguments from `first` on have a key.
pub(super) fn bound_positions(first: Address, arity: usize) -> Positions {
    let mut positions = Positions::new();
    for argument in 0..arity as u16 {
        let children =
            first.plus(argument as usize).term().as_compound().map(|compound| compound.arity().min(CHILDREN));
        let deep = children.into_iter().flat_map(|count| (0..count as u8).map(Part::Child).chain([Part::Whole]));
        let parts = [Part::Top].into_iter().chain(deep).map(|part| Position { argument, part });
        positions.extend(parts.filter(|position| position.call_key(first).is_some()));
    }
    positions
}

/// How many of `clauses` a search on `positions` can expect to meet.
fn expected(positions: &[Position], clauses: &[&[Term]], arity: usize) -> f64 {
    let keys = clauses.iter().filter_map(|cells| combine(positions, |position| position.clause_key(cells, arity)));
    let mut distinct = FxHashSet::with_capacity_and_hasher(clauses.len(), Default::default());
    let keyed = keys.map(|key| distinct.insert(key)).count();
    (clauses.len() - keyed) as f64 + keyed as f64 / distinct.len().max(1) as f64
}

/// The positions among `bound` that are worth indexing together, and how many of `clauses` a search on them meets.
pub(super) fn choose(bound: &[Position], clauses: &[&[Term]], arity: usize) -> (Positions, f64) {
    if let [only] = bound {
        return (smallvec::smallvec![*only], clauses.len() as f64);
    }
    let (mut chosen, mut cost) = (Positions::new(), clauses.len() as f64);
    while cost > 1.5 && chosen.len() < chosen.inline_size() {
        let mut best = None;
        let mut bar = cost / 1.4;
        for &position in bound.iter().filter(|position| !chosen.contains(position)) {
            let with = expected(&[&chosen[..], &[position]].concat(), clauses, arity);
            if with < bar {
                (best, bar) = (Some((position, with)), with / 1.1);
            }
            if bar <= 1.0 {
                break;
            }
        }
        let Some((position, with)) = best else { break };
        chosen.push(position);
        cost = with;
    }
    (chosen, cost)
}

#[derive(Clone, Copy)]
struct Link {
    previous: Slot,
    next: Slot,
}

#[derive(Clone, Copy)]
struct Chain {
    /// Where a new search starts. Erased clauses that older searches can see may come before it.
    start: Slot,
    last: Slot,
}

const EMPTY: Chain = Chain { start: END, last: END };

pub(super) struct Index {
    pub positions: Positions,
    keyed: FxHashMap<u64, Chain>,
    open: Chain,
    links: Vec<Link>,
}

impl Index {
    /// With no positions, the open chain holds every clause.
    pub fn new(positions: Positions) -> Index {
        Index { positions, keyed: FxHashMap::default(), open: EMPTY, links: Vec::new() }
    }

    #[inline(always)]
    pub fn clause_key(&self, cells: &[Term], arity: usize) -> Option<u64> {
        combine(&self.positions, |position| position.clause_key(cells, arity))
    }

    #[inline(always)]
    pub fn call_key(&self, first: Address) -> Option<u64> {
        call_key(&self.positions, first)
    }

    #[inline(always)]
    pub fn next(&self, slot: Slot) -> Slot {
        self.links[slot as usize].next
    }

    /// The open chain from where a search starts.
    pub fn forward(&self) -> impl Iterator<Item = Slot> + '_ {
        self.follow(self.open.start, |link| link.next)
    }

    /// All of the open chain, last first.
    pub fn backward(&self) -> impl Iterator<Item = Slot> + '_ {
        self.follow(self.open.last, |link| link.previous)
    }

    fn follow(&self, from: Slot, step: fn(Link) -> Slot) -> impl Iterator<Item = Slot> + '_ {
        let some = |slot| (slot != END).then_some(slot);
        std::iter::successors(some(from), move |&slot| some(step(self.links[slot as usize])))
    }

    /// The first clause of a chain that is not erased. No later search passes over the erased ones again.
    #[inline(always)]
    pub fn start(&mut self, key: Option<u64>, is_erased: impl Fn(Slot) -> bool) -> Slot {
        let chain = match key {
            Some(key) => self.keyed.get_mut(&key),
            None => Some(&mut self.open),
        };
        let Some(chain) = chain else { return END };
        while chain.start != END && is_erased(chain.start) {
            chain.start = self.links[chain.start as usize].next;
        }
        chain.start
    }

    #[inline(always)]
    pub fn insert(&mut self, key: Option<u64>, slot: Slot, at_front: bool) {
        let chain = match key {
            Some(key) => self.keyed.entry(key).or_insert(EMPTY),
            None => &mut self.open,
        };
        let links = &mut self.links;
        let link = match chain.start {
            next if at_front && next != END => Link { previous: links[next as usize].previous, next },
            _ => Link { previous: chain.last, next: END },
        };
        match (slot as usize).cmp(&links.len()) {
            std::cmp::Ordering::Less => links[slot as usize] = link,
            std::cmp::Ordering::Equal => links.push(link),
            std::cmp::Ordering::Greater => links.resize(slot as usize + 1, link),
        }
        if link.previous != END {
            links[link.previous as usize].next = slot;
        }
        match link.next {
            END => chain.last = slot,
            next => links[next as usize].previous = slot,
        }
        if chain.start == link.next {
            chain.start = slot;
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, key: Option<u64>, slot: Slot) {
        let Link { previous, next } = self.links[slot as usize];
        if previous != END {
            self.links[previous as usize].next = next;
        }
        if next != END {
            self.links[next as usize].previous = previous;
        }
        let chain = match key {
            Some(key) if previous == END && next == END => {
                self.keyed.remove(&key);
                return;
            }
            Some(key) => self.keyed.get_mut(&key).expect("a clause is on the chain of its key"),
            None => &mut self.open,
        };
        if chain.start == slot {
            chain.start = next;
        }
        if chain.last == slot {
            chain.last = previous;
        }
    }
}
