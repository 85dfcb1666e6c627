//! One argument of every row of a table.
//!
//! An argument is spelled as its own cell and then the cells below it, as in a stored clause, except that
//! a box is only its words. A spelling tells where it ends.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::numbers::Numbers;
use crate::database::flat::{Below, Item, box_key, box_size, item};
use crate::term::Term;

/// The longest spelling that gets an array for each of its words.
const MAX_SIMILAR_WORDS: usize = 64;

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub(super) enum Column {
    /// Atoms and small integers.
    Constants(Numbers),
    /// Terms of one size. What they have in common takes no room.
    Similar(Vec<Numbers>),
    /// Any terms, each different one spelled once.
    Ragged { starts: Numbers, pool: Numbers },
}

/// Adds the spelling of the argument whose own cell is `top`.
#[inline(always)]
pub(super) fn spell(top: Term, below: &mut Below, out: &mut Vec<u64>) {
    let (mut cell, mut pending) = (top, 0usize);
    loop {
        match item(cell) {
            Item::Boxed => out.extend(below.next_box().iter().map(|word| word.bits())),
            Item::Compound(functor) => {
                pending += functor.arity as usize;
                out.push(cell.bits());
            }
            _ => out.push(cell.bits()),
        }
        let Some(left) = pending.checked_sub(1) else { return };
        (cell, pending) = (below.next_cell(), left);
    }
}

/// The spellings that lie end to end in `words`.
pub(super) fn spellings(mut words: &[u64]) -> impl Iterator<Item = &[u64]> + Clone {
    std::iter::from_fn(move || {
        let (mut length, mut pending) = (0, usize::from(!words.is_empty()));
        while pending > 0 {
            let cell = Term::from_bits(words[length]);
            length += box_size(cell);
            pending = pending - 1 + if let Item::Compound(functor) = item(cell) { functor.arity as usize } else { 0 };
        }
        words.split_off(..length).filter(|_| length > 0)
    })
}

impl Column {
    pub fn pack<'a>(rows: impl Iterator<Item = &'a [u64]> + Clone) -> Column {
        let length = rows.clone().next().map_or(1, <[u64]>::len);
        if length > MAX_SIMILAR_WORDS || rows.clone().any(|row| row.len() != length) {
            return Column::pack_ragged(rows);
        }
        let words = |index: usize| rows.clone().map(|row| row[index]).collect::<Vec<_>>();
        if length == 1 {
            return Column::pack_cells(&words(0));
        }
        Column::Similar((0..length).map(|index| Numbers::pack(&words(index))).collect())
    }

    /// For spellings of one word each.
    pub fn pack_cells(cells: &[u64]) -> Column {
        let numbers = Numbers::pack(cells);
        let are_constants = cells.iter().all(|&cell| Term::from_bits(cell).is_immediate());
        if are_constants { Column::Constants(numbers) } else { Column::Similar(vec![numbers]) }
    }

    fn pack_ragged<'a>(rows: impl Iterator<Item = &'a [u64]>) -> Column {
        let (mut known, mut pool) = (FxHashMap::default(), Vec::new());
        let start = |row: &'a [u64]| {
            *known.entry(row).or_insert_with(|| {
                pool.extend_from_slice(row);
                (pool.len() - row.len()) as u64
            })
        };
        let starts: Vec<u64> = rows.map(start).collect();
        Column::Ragged { starts: Numbers::pack(&starts), pool: Numbers::pack(&pool) }
    }

    #[inline(always)]
    fn word(&self, row: usize, index: usize) -> Term {
        Term::from_bits(match self {
            Column::Constants(cells) => cells.get(row),
            Column::Similar(words) => words[index].get(row),
            Column::Ragged { starts, pool } => pool.get(starts.at(row) + index),
        })
    }

    /// The argument's own cell in a stored clause.
    #[inline(always)]
    pub fn top(&self, row: usize) -> Term {
        let word = self.word(row, 0);
        if word.is_box_header() { box_key((0..box_size(word)).map(|index| self.word(row, index))) } else { word }
    }

    /// Sets `cells[argument]` to the argument's own cell, and adds those below it.
    pub fn read(&self, row: usize, argument: usize, cells: &mut Vec<Term>) {
        let (mut index, mut pending, mut place) = (0, 0usize, argument);
        loop {
            let word = self.word(row, index);
            let end = index + box_size(word);
            cells[place] = word;
            if word.is_box_header() {
                let start = cells.len();
                cells.extend((index..end).map(|index| self.word(row, index)));
                cells[place] = box_key(cells[start..].iter().copied());
            } else if let Item::Compound(functor) = item(word) {
                pending += functor.arity as usize;
            }
            let Some(left) = pending.checked_sub(1) else { return };
            (index, pending, place) = (end, left, cells.len());
            cells.push(word);
        }
    }
}
