//! An index of a table: its rows, grouped by their key at some positions.
//!
//! Keys that lie close together find their group by subtraction. Others are hashed, and a group's key is
//! worked out from its first row, so an index stores no keys.
//!
//! Invariants: a group holds every row with its key and no other; groups and the open rows are in row order.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Table;
use super::numbers::{Numbers, Span};
use crate::database::flat::{is_variable, mix};
use crate::database::index::{Part, Position, combine};

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub(super) struct Groups {
    pub positions: Vec<Position>,
    /// The keys' span, if a key's code is the number of its group.
    span: Option<Span>,
    /// Where each group starts in `rows`, and then where the last one ends. Some groups are empty.
    starts: Numbers,
    pub rows: Numbers,
    /// The rows that have a variable at one of the positions.
    pub open: Numbers,
    /// How many rows the group of a row has, on average.
    pub crowding: usize,
}

#[inline(always)]
fn probes(key: u64, count: usize) -> impl Iterator<Item = usize> {
    let first = (((mix(0, key ^ key >> 32) >> 32) * count as u64) >> 32) as usize;
    (first..count).chain(0..first)
}

const NO_GROUP: u32 = u32::MAX;

impl Groups {
    /// With no positions, every row is open.
    fn build(table: &Table, positions: Vec<Position>) -> Groups {
        let open = Numbers::counting(table.len);
        if positions.is_empty() {
            let (starts, rows) = (Numbers::counting(1), Numbers::counting(0));
            return Groups { positions, span: None, starts, rows, open, crowding: table.len };
        }
        let (mut keys, mut open) = (Vec::with_capacity(table.len), Vec::new());
        for row in 0..table.len {
            table.key(row, &positions).map_or_else(|| open.push(row as u32), |key| keys.push(key));
        }
        let span = Some(Span::of(keys.iter().copied())).filter(|span| span.greatest_code < keys.len() as u64 * 2);
        let (count, groups) = match span {
            Some(span) => {
                let groups = keys.into_iter().map(|key| span.code(key).map_or(NO_GROUP, |code| code as u32));
                (span.greatest_code as usize + 1, groups.collect())
            }
            None => Groups::hash(keys),
        };
        let (starts, rows) = Groups::sort(count, &groups, &open);
        let squares: usize = starts.windows(2).map(|pair| ((pair[1] - pair[0]) as usize).pow(2)).sum();
        let crowding = squares / rows.len().max(1) + open.len();
        let [starts, rows, open] = [starts, rows, open].map(|numbers| Numbers::pack(&numbers));
        Groups { positions, span, starts, rows, open, crowding }
    }

    /// Gives each different key a place in an open-addressed table. Returns its size and each key's place.
    fn hash(keys: Vec<u64>) -> (usize, Vec<u32>) {
        let mut places: FxHashMap<u64, u32> = keys.iter().map(|&key| (key, NO_GROUP)).collect();
        let mut is_taken = vec![false; places.len() * 3 / 2 + 1];
        let place_of = |key: u64| {
            let place = places.entry(key).or_insert(NO_GROUP);
            if *place == NO_GROUP {
                let free = probes(key, is_taken.len()).find(|&place| !is_taken[place]).expect("there is room to spare");
                (is_taken[free], *place) = (true, free as u32);
            }
            *place
        };
        let groups = keys.into_iter().map(place_of).collect();
        (is_taken.len(), groups)
    }

    /// A counting sort of the rows that are not `open`, whose groups are given in order.
    fn sort(count: usize, groups: &[u32], open: &[u32]) -> (Vec<u32>, Vec<u32>) {
        let mut starts = vec![0u32; count + 2];
        groups.iter().for_each(|&group| starts[group as usize + 2] += 1);
        (2..starts.len()).for_each(|group| starts[group] += starts[group - 1]);
        let (mut rows, mut open) = (vec![0; groups.len()], open.iter().peekable());
        for (&group, row) in groups.iter().zip((0..).filter(|row| open.next_if_eq(&row).is_none())) {
            let next = &mut starts[group as usize + 1];
            rows[*next as usize] = row;
            *next += 1;
        }
        starts.pop();
        (starts, rows)
    }

    /// The places in `rows` of those that have `key`.
    #[inline(always)]
    pub fn find(&self, table: &Table, key: u64) -> Range<usize> {
        match self.span.map(|span| span.code(key)) {
            Some(Some(number)) => self.group(number),
            Some(None) => 0..0,
            None => self.find_hashed(table, key),
        }
    }

    #[inline(always)]
    fn group(&self, number: usize) -> Range<usize> {
        self.starts.at(number)..self.starts.at(number + 1)
    }

    fn find_hashed(&self, table: &Table, key: u64) -> Range<usize> {
        let groups = probes(key, self.starts.len() - 1).map(|number| self.group(number));
        let mut groups = groups.take_while(|group| !group.is_empty());
        groups.find(|group| table.key(self.rows.at(group.start), &self.positions) == Some(key)).unwrap_or(0..0)
    }
}

impl Table {
    /// A row's key, unless it has a variable at one of the positions.
    #[inline(always)]
    fn key(&self, row: usize, positions: &[Position]) -> Option<u64> {
        let (columns, place) = self.locate(row);
        combine(positions, |Position { argument, part }| {
            if part != Part::Top {
                return self.deep_key(row, argument.into(), part);
            }
            let top = columns[usize::from(argument)].top(place);
            (!is_variable(top)).then_some(top.bits())
        })
    }

    fn deep_key(&self, row: usize, argument: usize, part: Part) -> Option<u64> {
        let mut cells = Vec::with_capacity(16);
        self.read_part(row, argument..argument + 1, &mut cells);
        Position { argument: 0, part }.clause_key(&cells, 1)
    }

    pub(super) fn existing_index(&self, positions: &[Position]) -> Option<Rc<Groups>> {
        self.indexes.borrow().iter().find(|groups| groups.positions == positions).cloned()
    }

    /// The index on these positions, built if need be.
    pub(super) fn index(&self, positions: Vec<Position>) -> Rc<Groups> {
        self.existing_index(&positions).unwrap_or_else(|| {
            let groups = Rc::new(Groups::build(self, positions));
            self.indexes.borrow_mut().push(groups.clone());
            groups
        })
    }

    /// Builds the index on the first argument, so that an executable starts with it.
    pub fn index_first_argument(&self) {
        if !self.columns.is_empty() {
            self.index(vec![Position { argument: 0, part: Part::Top }]);
        }
    }
}
