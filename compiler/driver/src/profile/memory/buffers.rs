//! Buffers for the top of the stack, which the instructions that push and pop frames manage.
//!
//! A frame is named by its end. Addresses, sizes and traffic count words.

use std::collections::VecDeque;
use std::ops::Range;

use super::caches::Tally;

impl Tally {
    fn count(&mut self, is_hit: bool) {
        self.references += 1;
        self.misses += u64::from(!is_hit);
        self.traffic += u64::from(!is_hit);
    }
}

/// Holds as much of the newest choice point as fits, until that is popped or covered.
pub struct ChoiceBuffer {
    capacity: u64,
    held: Range<u64>,
    pub tally: Tally,
}

impl ChoiceBuffer {
    pub fn new(capacity: u64) -> ChoiceBuffer {
        ChoiceBuffer { capacity, held: 0..0, tally: Tally::default() }
    }

    pub fn push(&mut self, end: u64, size: u64) {
        self.tally.traffic += self.held.end - self.held.start;
        self.held = end - size.min(self.capacity)..end;
    }

    pub fn set_newest(&mut self, end: u64) {
        if end != self.held.end {
            self.held = 0..0;
        }
    }

    pub fn access(&mut self, address: u64) {
        self.tally.count(self.held.contains(&address));
    }
}

/// Holds the top words of the stack, and copies back only the dirty ones. It is never refilled from memory.
pub struct StackBuffer {
    capacity: u64,
    /// The lowest address that it holds, and whether each word from there up is dirty.
    bottom: u64,
    words: VecDeque<bool>,
    pub tally: Tally,
}

impl StackBuffer {
    pub fn new(capacity: u64) -> StackBuffer {
        StackBuffer { capacity, bottom: 0, words: VecDeque::new(), tally: Tally::default() }
    }

    fn copy_back(&mut self, count: usize) {
        self.tally.traffic += self.words.drain(..count).filter(|&is_dirty| is_dirty).count() as u64;
        self.bottom += count as u64;
    }

    pub fn push(&mut self, end: u64, size: u64) {
        let start = end - size;
        self.set_top(start);
        if size > self.capacity || self.bottom + self.words.len() as u64 != start {
            self.copy_back(self.words.len());
            self.bottom = start;
        }
        if size <= self.capacity {
            self.words.extend((0..size).map(|_| false));
            self.copy_back(self.words.len().saturating_sub(self.capacity as usize));
        }
    }

    /// What lies above the top is dead, and is dropped without being copied back.
    pub fn set_top(&mut self, top: u64) {
        self.words.truncate(top.saturating_sub(self.bottom) as usize);
    }

    pub fn access(&mut self, address: u64, is_write: bool) {
        let word = address.checked_sub(self.bottom).and_then(|index| self.words.get_mut(index as usize));
        self.tally.count(word.is_some());
        word.into_iter().for_each(|is_dirty| *is_dirty |= is_write);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_point_is_copied_back_when_it_is_covered_and_not_when_it_is_popped() {
        let mut buffer = ChoiceBuffer::new(8);
        buffer.push(110, 10);
        // Two of its ten words do not fit.
        (100..110).for_each(|address| buffer.access(address));
        buffer.push(116, 6);
        buffer.access(115);
        buffer.set_newest(110);
        buffer.access(109);
        assert_eq!(buffer.tally, Tally { references: 12, misses: 3, traffic: 3 + 8 });
    }

    #[test]
    fn a_stack_buffer_copies_back_the_dirty_words_that_a_push_displaces() {
        let mut buffer = StackBuffer::new(8);
        buffer.push(106, 6);
        [100, 102, 105].into_iter().for_each(|address| buffer.access(address, true));
        // This displaces 100 to 102, two of which are dirty.
        buffer.push(111, 5);
        buffer.access(110, true);
        buffer.access(102, false);
        // The pop drops the dirty 110, and a frame that does not fit flushes the dirty 105.
        buffer.set_top(106);
        buffer.push(115, 9);
        buffer.access(114, true);
        assert_eq!(buffer.tally, Tally { references: 6, misses: 2, traffic: 2 + 2 + 1 });
    }
}
