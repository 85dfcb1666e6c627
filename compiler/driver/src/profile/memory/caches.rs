//! Fully associative caches that replace the least recently used line, alone and on a shared bus.
//!
//! Each fetches a line on any miss. Addresses, sizes and traffic count words.

use prolift_backend::trace::Area;

pub const LINE: u64 = 4;
/// Tick's figures: the words that a bus moves in a cycle, and the data references that a processor makes in one.
const BUS_WIDTH: u64 = 2;
const REFERENCES_A_CYCLE: f64 = 0.462;

/// What a local memory was asked for, and what it asked of main memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub references: u64,
    pub misses: u64,
    pub traffic: u64,
}

#[derive(Clone, Copy)]
struct Line {
    number: u64,
    is_dirty: bool,
    area: Area,
}

/// One reference.
#[derive(Clone, Copy)]
pub struct Access {
    pub area: Area,
    pub address: u64,
    pub is_write: bool,
}

pub struct Cache {
    capacity: usize,
    /// The most recently used first.
    lines: Vec<Line>,
    pub tally: Tally,
}

impl Cache {
    pub fn new(words: u64) -> Cache {
        Cache { capacity: (words / LINE) as usize, lines: Vec::new(), tally: Tally::default() }
    }

    fn find(&self, address: u64) -> Option<usize> {
        self.lines.iter().position(|line| line.number == address / LINE)
    }

    /// A reference to a copy-back cache.
    pub fn access(&mut self, access: Access) {
        self.access_smartly(access, |_, _| false, |_, _| false);
    }

    /// A smart cache does not fetch a line that `is_new` for a write, nor copy back one that `is_dead`.
    /// Both are given the line's area and first address.
    pub fn access_smartly(
        &mut self,
        Access { area, address, is_write }: Access,
        is_new: impl Fn(Area, u64) -> bool,
        is_dead: impl Fn(Area, u64) -> bool,
    ) {
        self.tally.references += 1;
        let at = self.find(address).unwrap_or_else(|| {
            self.tally.misses += 1;
            self.tally.traffic += if is_write && is_new(area, address / LINE * LINE) { 0 } else { LINE };
            let evicted = if self.lines.len() == self.capacity { self.lines.pop() } else { None };
            self.tally.traffic +=
                if evicted.is_some_and(|line| line.is_dirty && !is_dead(line.area, line.number * LINE)) {
                    LINE
                } else {
                    0
                };
            self.lines.push(Line { number: address / LINE, is_dirty: false, area });
            self.lines.len() - 1
        });
        self.lines[at].is_dirty |= is_write;
        self.lines[..=at].rotate_right(1);
    }
}

/// How the caches of several processors stay consistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// Every write goes to memory, and other copies are dropped.
    WriteThrough,
    /// Writes stay in the cache. One to a shared line puts a word on the bus that drops the other copies.
    Broadcast,
    /// Writes to the heap, which goals can share, go to memory and update other copies. The rest stay in the cache.
    Hybrid,
}

pub struct Coherent {
    pub protocol: Protocol,
    pub words: u64,
    caches: Vec<Cache>,
    /// The words that crossed the bus alone, and not in a line.
    lone_words: u64,
}

impl Coherent {
    pub fn new(protocol: Protocol, words: u64) -> Coherent {
        Coherent { protocol, words, caches: Vec::new(), lone_words: 0 }
    }

    pub fn access(&mut self, processor: usize, access: Access) {
        self.caches.resize_with(self.caches.len().max(processor + 1), || Cache::new(self.words));
        let (mut is_shared, drops_copies) = (false, access.is_write && self.protocol != Protocol::Hybrid);
        for (_, other) in self.caches.iter_mut().enumerate().filter(|&(index, _)| index != processor) {
            let Some(at) = other.find(access.address) else { continue };
            is_shared = true;
            // The holder of a dirty line must give it up to memory first.
            other.tally.traffic += if std::mem::take(&mut other.lines[at].is_dirty) { LINE } else { 0 };
            if drops_copies {
                other.lines.remove(at);
            }
        }
        let goes_through =
            self.protocol == Protocol::WriteThrough || self.protocol == Protocol::Hybrid && access.area == Area::Heap;
        let cache = &mut self.caches[processor];
        cache.access(Access { is_write: access.is_write && !goes_through, ..access });
        let words = u64::from(access.is_write && (goes_through || is_shared));
        cache.tally.traffic += words;
        self.lone_words += words;
    }

    pub fn tally(&self) -> Tally {
        let sum = |part: fn(&Tally) -> u64| self.caches.iter().map(|cache| part(&cache.tally)).sum();
        Tally {
            references: sum(|tally| tally.references),
            misses: sum(|tally| tally.misses),
            traffic: sum(|tally| tally.traffic),
        }
    }

    /// The cycles for which the bus has been busy. A lone word takes a whole one.
    fn bus_cycles(&self) -> u64 {
        (self.tally().traffic - self.lone_words) / BUS_WIDTH + self.lone_words
    }

    /// The share of the bandwidth that `processors` like these ask for which their bus delivers.
    pub fn bus_efficiency(&self, processors: u32) -> f64 {
        let cycles_a_reference = self.bus_cycles() as f64 / self.tally().references.max(1) as f64;
        asymptotic_efficiency(f64::from(processors) * REFERENCES_A_CYCLE * cycles_a_reference)
    }
}

/// Tick's closed M/D/1 queue: of an offered occupancy ρ, a server achieves 1 + ρ − √(ρ² + 1).
fn asymptotic_efficiency(occupancy: f64) -> f64 {
    if occupancy == 0.0 { 1.0 } else { (1.0 + occupancy - occupancy.hypot(1.0)) / occupancy }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(address: u64) -> Access {
        Access { area: Area::Heap, address, is_write: false }
    }

    fn write(address: u64) -> Access {
        Access { is_write: true, ..read(address) }
    }

    #[test]
    fn a_cache_replaces_the_least_recently_used_line_and_copies_it_back_if_it_is_dirty() {
        let mut cache = Cache::new(2 * LINE);
        // Lines 0 and 1 are fetched. Line 2 replaces the clean 1, and line 3 the dirty 0.
        [write(0), read(4), read(3), read(8), read(12)].into_iter().for_each(|access| cache.access(access));
        assert_eq!(cache.tally, Tally { references: 5, misses: 4, traffic: 5 * LINE });
    }

    #[test]
    fn a_smart_cache_moves_only_lines_that_hold_something() {
        let mut cache = Cache::new(LINE);
        // Line 0 is fetched and copied back. Line 2 is new and then dead. Line 1 is fetched.
        for access in [write(0), write(8), read(4)] {
            cache.access_smartly(access, |_, start| start >= 8, |_, start| start >= 8);
        }
        assert_eq!(cache.tally, Tally { references: 3, misses: 3, traffic: 3 * LINE });
    }

    /// Two processors read line 0, the first writes two of its words, and the second reads it again. Then the
    /// second writes twice to a choice point of its own.
    fn share_a_line(protocol: Protocol) -> Coherent {
        let local = Access { area: Area::Choice, ..write(100) };
        let trace = [(0, read(0)), (1, read(0)), (0, write(0)), (0, write(1)), (1, read(0)), (1, local), (1, local)];
        let mut caches = Coherent::new(protocol, 4 * LINE);
        trace.into_iter().for_each(|(processor, access)| caches.access(processor, access));
        caches
    }

    #[test]
    fn write_through_caches_send_every_write_and_drop_the_other_copy() {
        let caches = share_a_line(Protocol::WriteThrough);
        assert_eq!(caches.tally(), Tally { references: 7, misses: 4, traffic: 4 * LINE + 4 });
        assert_eq!(caches.bus_cycles(), 4 * 2 + 4);
    }

    #[test]
    fn broadcast_caches_drop_the_other_copy_once_and_give_a_dirty_line_up_when_it_is_wanted() {
        let caches = share_a_line(Protocol::Broadcast);
        assert_eq!(caches.tally(), Tally { references: 7, misses: 4, traffic: 4 * LINE + 1 + LINE });
        assert_eq!(caches.bus_cycles(), 5 * 2 + 1);
    }

    #[test]
    fn hybrid_caches_send_only_writes_to_the_heap_and_update_the_other_copy() {
        let caches = share_a_line(Protocol::Hybrid);
        assert_eq!(caches.tally(), Tally { references: 7, misses: 3, traffic: 3 * LINE + 2 });
        assert_eq!(caches.bus_cycles(), 3 * 2 + 2);
    }

    #[test]
    fn a_hybrid_cache_copies_back_a_line_of_the_stack_but_not_one_of_the_heap() {
        let mut caches = Coherent::new(Protocol::Hybrid, LINE);
        [write(0), Access { area: Area::Choice, ..write(100) }, read(8)]
            .into_iter()
            .for_each(|it| caches.access(0, it));
        assert_eq!(caches.tally(), Tally { references: 3, misses: 3, traffic: 3 * LINE + 1 + LINE });
    }

    #[test]
    fn more_processors_get_less_of_what_they_ask_of_the_bus() {
        // Each offers 0.462 × 8 / 7 = 0.528: 1 + 0.528 − 1.131 = 0.397 of it is achieved, and of eight times that 0.883.
        let thousandths = [1, 8].map(|count| (1000.0 * share_a_line(Protocol::Hybrid).bus_efficiency(count)).round());
        assert_eq!(thousandths, [752.0, 209.0]);
    }

    #[test]
    fn a_bus_that_is_offered_three_quarters_of_its_capacity_delivers_half() {
        assert!((asymptotic_efficiency(0.75) - 2.0 / 3.0).abs() < 1e-9);
    }
}
