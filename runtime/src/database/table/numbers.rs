//! An array of words in as few bytes as their values allow.
//!
//! A run with a constant step takes no room. Otherwise each word is a distance from the least, or a place in
//! a dictionary if there are few different ones.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

const WORD: usize = size_of::<u64>();
const MAX_DICTIONARY: usize = 1 << 16;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Numbers {
    len: usize,
    /// `width` bytes for each word, and then padding so that a whole word can be read at any of them.
    #[serde(borrow)]
    codes: Cow<'static, [u8]>,
    width: usize,
    mask: u64,
    shift: u32,
    base: u64,
    step: u64,
    #[serde(borrow)]
    dictionary: Cow<'static, [u8]>,
}

#[inline(always)]
fn word_at(bytes: &[u8], offset: usize) -> u64 {
    u64::from_le_bytes(bytes[offset..offset + WORD].try_into().expect("it is one word long"))
}

fn bytes_for(greatest: u64) -> usize {
    (u64::BITS - greatest.leading_zeros()).div_ceil(u8::BITS) as usize
}

impl Numbers {
    /// The numbers from 0 up to `len`.
    pub fn counting(len: usize) -> Numbers {
        Numbers { step: 1, ..Numbers::of_codes(len, 0, []) }
    }

    pub fn pack<T: Copy + Into<u64>>(values: &[T]) -> Numbers {
        let (len, words) = (values.len(), values.iter().map(|&value| value.into()));
        let first = words.clone().next().unwrap_or(0);
        let step = words.clone().nth(1).map_or(0, |second| second.wrapping_sub(first));
        if words.clone().zip(0u64..).all(|(word, index)| word == first.wrapping_add(index.wrapping_mul(step))) {
            return Numbers { base: first, step, ..Numbers::of_codes(len, 0, []) };
        }
        let Span { least, shift, greatest_code } = Span::of(words.clone());
        let width = bytes_for(greatest_code);
        if width > 2
            && let Some(coded) = Numbers::with_dictionary(words.clone(), len * width)
        {
            return coded;
        }
        let codes = words.map(|word| word.wrapping_sub(least) >> shift);
        Numbers { base: least, shift, ..Numbers::of_codes(len, width, codes) }
    }

    /// Gives up unless it takes less than `bytes`.
    fn with_dictionary(words: impl ExactSizeIterator<Item = u64> + Clone, bytes: usize) -> Option<Numbers> {
        let (len, mut codes, mut dictionary) = (words.len(), FxHashMap::default(), Vec::new());
        for word in words.clone() {
            let next = codes.len() as u64;
            if *codes.entry(word).or_insert(next) == next {
                dictionary.extend(word.to_le_bytes());
            }
            if codes.len() > MAX_DICTIONARY {
                return None;
            }
        }
        let width = bytes_for(codes.len() as u64 - 1);
        (len * width + dictionary.len() < bytes).then(|| Numbers {
            dictionary: dictionary.into(),
            ..Numbers::of_codes(len, width, words.map(|word| codes[&word]))
        })
    }

    fn of_codes(len: usize, width: usize, codes: impl IntoIterator<Item = u64>) -> Numbers {
        let mut bytes = vec![0; len * width + WORD];
        for (index, code) in codes.into_iter().enumerate() {
            bytes[index * width..][..WORD].copy_from_slice(&code.to_le_bytes());
        }
        let mask = u64::MAX.checked_shr(u64::BITS - width as u32 * u8::BITS).unwrap_or(0);
        Numbers { len, codes: bytes.into(), width, mask, ..Numbers::default() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        let code = word_at(&self.codes, index * self.width) & self.mask;
        if self.dictionary.is_empty() {
            self.base.wrapping_add(self.step.wrapping_mul(index as u64)).wrapping_add(code << self.shift)
        } else {
            word_at(&self.dictionary, code as usize * WORD)
        }
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> usize {
        self.get(index) as usize
    }

    /// Where `value` is, if these are in rising order.
    #[inline(always)]
    pub fn position(&self, value: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.len);
        while low < high {
            let middle = low.midpoint(high);
            match self.at(middle).cmp(&value) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}

/// Each word of a set is `least + (code << shift)` for some code up to `greatest_code`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Span {
    pub least: u64,
    pub shift: u32,
    pub greatest_code: u64,
}

impl Span {
    pub fn of(mut words: impl Iterator<Item = u64>) -> Span {
        let first = words.next().unwrap_or(0);
        let (least, greatest, differences) = words
            .fold((first as i64, first as i64, 0), |(least, greatest, bits), word| {
                (least.min(word as i64), greatest.max(word as i64), bits | word ^ first)
            });
        let shift = differences.trailing_zeros() % u64::BITS;
        Span { least: least as u64, shift, greatest_code: greatest.wrapping_sub(least) as u64 >> shift }
    }

    #[inline(always)]
    pub fn code(self, word: u64) -> Option<usize> {
        let code = word.wrapping_sub(self.least).rotate_right(self.shift);
        (code <= self.greatest_code).then_some(code as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_coding_gives_the_words_back_in_the_room_it_promises() {
        type Sequence = fn(u64) -> u64;
        let cases: [(Sequence, usize); 5] = [
            (|index| 7 + index * 8, 0),
            (|index| ((index % 200) * 8).wrapping_sub(800), 1),
            (|index| index * index % 60_000, 2),
            (|index| ((index % 3) << 50) | (index % 2), 1),
            (|index| index.wrapping_mul(index).wrapping_mul(0x9e37_79b9_7f4a_7c15), 8),
        ];
        for (word, width) in cases {
            let words: Vec<u64> = (0..1000).map(word).collect();
            let packed = Numbers::pack(&words);
            assert_eq!(packed.width, width);
            assert_eq!((0..packed.len()).map(|index| packed.get(index)).collect::<Vec<_>>(), words);
        }
    }
}
