//! One table: its call and its answers, end to end in one vector.
//!
//! Each is a record: a header, which reads as a small integer, and then a flat row. An answer's roots are the
//! values of the call's variables. In a moded table those are the answer's key, and its value follows.
//!
//! Invariant: an unfinished table only grows at its end, so a reader's place in it stays valid.

use std::hash::Hasher;

use hashbrown::HashTable;
use prolift_frontend::atom::Atom;
use rustc_hash::FxHasher;

use crate::error::{Error, Result};
use crate::term::cell::WORD;
use crate::term::{Flat, Term, mark_atoms};

/// Up to this many answers are searched without an index.
const UNINDEXED: u32 = 8;

/// What an index takes for each entry, with its average share of vacant ones.
const ENTRY_BYTES: usize = 14;

#[inline(always)]
pub(super) fn hash(words: &[u64]) -> u32 {
    let mut hasher = FxHasher::default();
    words.iter().for_each(|&word| hasher.write_u64(word));
    hasher.finish() as u32
}

/// An entry of an index. It keeps its hash, so that the index grows without reading what it points to.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub hash: u32,
    pub index: u32,
}

impl Entry {
    #[inline(always)]
    pub(super) fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    pub(super) fn rehash(&self) -> u64 {
        Entry::spread(self.hash)
    }
}

#[derive(Clone, Copy)]
struct Header {
    words: usize,
    key_words: usize,
    /// A later record has a better value for the same key.
    is_replaced: bool,
}

impl Header {
    const FIELD_BITS: u32 = 29;
    const FIELD: usize = (1 << Header::FIELD_BITS) - 1;

    #[inline(always)]
    fn encode(self) -> u64 {
        let fields = (usize::from(self.is_replaced) << Header::FIELD_BITS | self.key_words) << Header::FIELD_BITS;
        Term::count(fields | self.words).bits()
    }

    #[inline(always)]
    fn decode(word: u64) -> Header {
        let fields = Term::from_bits(word).small_value() as usize;
        Header {
            words: fields & Header::FIELD,
            key_words: fields >> Header::FIELD_BITS & Header::FIELD,
            is_replaced: fields >> (2 * Header::FIELD_BITS) != 0,
        }
    }
}

/// Where a record starts in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor(pub u32);

pub(super) struct Answer<'a> {
    pub row: &'a [u64],
    /// Which cell of the row is the value's root, if the table is moded.
    pub value: usize,
    pub next: Cursor,
}

#[derive(Default)]
pub(super) struct Table {
    words: Vec<u64>,
    /// Its place on the completion stack, until its component is complete.
    pub position: Option<u32>,
    /// How many variables the call has.
    pub variables: u32,
    pub is_moded: bool,
    /// It can gain no more answers. A call without variables is complete once it has one.
    pub is_complete: bool,
}

impl Table {
    pub(super) fn new(call: &Flat, is_moded: bool) -> Result<Table> {
        let variables = call.variables().len();
        let mut table = Table { variables: variables as u32, is_moded, ..Table::default() };
        // Many tables have one answer of constants.
        let words = call.words().len() + variables + usize::from(is_moded) + 2;
        table.words.try_reserve_exact(words).map_err(|_| Error::resource("memory"))?;
        table.push(call)?;
        Ok(table)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Table>() + ENTRY_BYTES + (self.words.len() + 2) * WORD
    }

    pub(super) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(&self.words, mark);
    }

    #[inline(always)]
    pub(super) fn call(&self) -> &[u64] {
        &self.words[1..self.start().0 as usize]
    }

    /// The place of the first answer.
    #[inline(always)]
    pub(super) fn start(&self) -> Cursor {
        Cursor(1 + Header::decode(self.words[0]).words as u32)
    }

    /// Whether there is an answer from `cursor` on. The last record is never a replaced one.
    #[inline(always)]
    pub(super) fn has_answer(&self, cursor: Cursor) -> bool {
        (cursor.0 as usize) < self.words.len()
    }

    /// The first answer from `cursor` on.
    #[inline(always)]
    pub(super) fn answer(&self, cursor: Cursor) -> Option<Answer<'_>> {
        let mut place = cursor.0 as usize;
        loop {
            let header = Header::decode(*self.words.get(place)?);
            let row = place + 1..place + 1 + header.words;
            place = row.end;
            if !header.is_replaced {
                return Some(Answer { row: &self.words[row], value: header.key_words, next: Cursor(place as u32) });
            }
        }
    }

    /// Each answer's place and header, in order.
    fn records(&self) -> impl Iterator<Item = (usize, Header)> {
        let at = |place: usize| Some((place, Header::decode(*self.words.get(place)?)));
        std::iter::successors(at(self.start().0 as usize), move |&(place, header)| at(place + 1 + header.words))
            .filter(|(_, header)| !header.is_replaced)
    }

    #[inline(always)]
    fn key(&self, place: usize) -> &[u64] {
        &self.words[place + 1..][..Header::decode(self.words[place]).key_words]
    }

    #[inline(always)]
    fn has_key(&self, place: usize, key: &[u64]) -> bool {
        let known = self.key(place);
        known.len() == key.len() && known.iter().zip(key).all(|(a, b)| a == b)
    }

    #[inline(always)]
    fn push(&mut self, row: &Flat) -> Result<u32> {
        let (place, words) = (self.words.len(), row.words().len());
        if words > Header::FIELD || place + words >= u32::MAX as usize || self.words.try_reserve(words + 1).is_err() {
            return Err(Error::resource("memory"));
        }
        self.words.push(Header { words, key_words: row.key().len(), is_replaced: false }.encode());
        self.words.extend(row.words().iter().copied());
        Ok(place as u32)
    }

    /// Drops the replaced answers and the spare room. No cursor into the table is in use.
    pub(super) fn compact(&mut self) {
        if self.is_moded {
            let (mut from, mut to) = (self.start().0 as usize, self.start().0 as usize);
            while let Some(answer) = self.answer(Cursor(from as u32)) {
                let words = answer.row.len() + 1;
                from = answer.next.0 as usize;
                self.words.copy_within(from - words..from, to);
                to += words;
            }
            self.words.truncate(to);
        }
        if self.words.capacity() > self.words.len() + 8 {
            self.words.shrink_to_fit();
        }
    }
}

/// Finds the answers of an unfinished table by their keys.
#[derive(Default)]
pub(super) struct AnswerIndex {
    entries: HashTable<Entry>,
    records: u32,
}

impl AnswerIndex {
    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * ENTRY_BYTES
    }

    #[inline(always)]
    pub(super) fn find(&self, table: &Table, key: &[u64]) -> Option<Cursor> {
        if self.records <= UNINDEXED {
            return table
                .records()
                .find(|&(place, _)| table.has_key(place, key))
                .map(|(place, _)| Cursor(place as u32));
        }
        let hash = hash(key);
        let has_key = |entry: &Entry| entry.hash == hash && table.has_key(entry.index as usize, key);
        self.entries.find(Entry::spread(hash), has_key).map(|entry| Cursor(entry.index))
    }

    /// Adds `answer` to `table`, in place of `replaced` if its key is known.
    #[inline]
    pub(super) fn add(&mut self, table: &mut Table, answer: &Flat, replaced: Option<Cursor>) -> Result<()> {
        if self.records >= UNINDEXED {
            self.entries.try_reserve(1, Entry::rehash).map_err(|_| Error::resource("memory"))?;
        }
        let place = table.push(answer)?;
        if let Some(Cursor(old)) = replaced {
            let header = &mut table.words[old as usize];
            *header = Header { is_replaced: true, ..Header::decode(*header) }.encode();
        }
        self.records += 1;
        if self.records == UNINDEXED + 1 {
            table.records().for_each(|(place, _)| self.insert(hash(table.key(place)), place as u32));
        } else if self.records > UNINDEXED {
            let hash = hash(answer.key());
            match replaced.and_then(|old| self.entries.find_mut(Entry::spread(hash), |entry| entry.index == old.0)) {
                Some(entry) => entry.index = place,
                None => self.insert(hash, place),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn insert(&mut self, hash: u32, index: u32) {
        self.entries.insert_unique(Entry::spread(hash), Entry { hash, index }, Entry::rehash);
    }
}
