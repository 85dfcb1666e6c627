//! Feeds a trace to the counts and to every model, one event at a time.
//!
//! The counts cover all processors, and so do the coherent caches. The other models follow the first.

use std::collections::BTreeMap;

use prolift_backend::trace::{Area, Event, Kind};

use super::buffers::{ChoiceBuffer, StackBuffer};
use super::caches::{Access, Cache, Coherent, Protocol};

pub const CHOICE_SIZES: [u64; 5] = [6, 8, 10, 12, 16];
pub const STACK_SIZES: [u64; 5] = [16, 32, 64, 128, 256];
pub const CACHE_SIZES: [u64; 5] = [64, 128, 256, 512, 1024];
const PROTOCOLS: [Protocol; 3] = [Protocol::WriteThrough, Protocol::Broadcast, Protocol::Hybrid];

/// One instruction writes its new cells in any order, within this distance. A longer step back is a collection.
const BUILDING_REACH: u64 = 4096;

/// How often each size or length occurred.
pub type Histogram = BTreeMap<u64, u64>;

/// What is known of one processor's registers.
#[derive(Clone, Copy, Default)]
struct Processor {
    machine: u64,
    heap_top: u64,
    environment: u64,
    choice: u64,
    /// The start of a frame that was pushed since the last call or return.
    new_frame: Option<u64>,
    /// Whether the newest choice point was written since the last call, return or cut.
    is_shallow: bool,
    chain: u64,
}

pub struct Analysis {
    processors: Vec<Processor>,
    /// The reads and the writes of each area.
    pub references: [[u64; 2]; Area::ALL.len()],
    pub shallow: u64,
    pub deep: u64,
    pub environments: Histogram,
    pub choice_points: Histogram,
    pub chains: Histogram,
    pub choice_buffers: [ChoiceBuffer; 5],
    pub stack_buffers: [StackBuffer; 5],
    pub copy_back: [Cache; 5],
    pub smart: [Cache; 5],
    pub instruction: [Cache; 5],
    /// Empty until a second processor appears. The caches are cold then.
    pub coherent: Vec<Coherent>,
}

impl Analysis {
    pub fn new() -> Analysis {
        Analysis {
            processors: Vec::new(),
            references: Default::default(),
            shallow: 0,
            deep: 0,
            environments: Histogram::new(),
            choice_points: Histogram::new(),
            chains: Histogram::new(),
            choice_buffers: CHOICE_SIZES.map(ChoiceBuffer::new),
            stack_buffers: STACK_SIZES.map(StackBuffer::new),
            copy_back: CACHE_SIZES.map(Cache::new),
            smart: CACHE_SIZES.map(Cache::new),
            instruction: CACHE_SIZES.map(Cache::new),
            coherent: Vec::new(),
        }
    }

    fn number_of(&mut self, machine: u64) -> usize {
        self.processors.iter().position(|processor| processor.machine == machine).unwrap_or_else(|| {
            self.processors.push(Processor { machine, ..Processor::default() });
            if self.processors.len() == 2 {
                self.coherent.extend(
                    PROTOCOLS.into_iter().flat_map(|protocol| CACHE_SIZES.map(|words| Coherent::new(protocol, words))),
                );
            }
            self.processors.len() - 1
        })
    }

    pub fn add(&mut self, machine: u64, event: Event) {
        let (number, Event { kind, address, size }) = (self.number_of(machine), event);
        let access = match kind {
            Kind::Read(area) | Kind::Write(area) => Some((area, kind == Kind::Write(area))),
            Kind::Follow | Kind::Allocate => Some((Area::Heap, kind == Kind::Allocate)),
            _ => None,
        };
        let access = access.map(|(area, is_write)| Access { area, address, is_write });
        if let Some(access) = access {
            self.references[access.area as usize][usize::from(access.is_write)] += 1;
            self.coherent.iter_mut().for_each(|caches| caches.access(number, access));
            if number == 0 {
                self.model_access(access);
            }
        }
        let state = &mut self.processors[number];
        match kind {
            Kind::Write(Area::Choice) => state.is_shallow = true,
            Kind::Allocate if address >= state.heap_top || state.heap_top - address > BUILDING_REACH => {
                state.heap_top = address + 1
            }
            Kind::Follow if size > 0 => state.chain += 1,
            Kind::Follow => *self.chains.entry(1 + std::mem::take(&mut state.chain)).or_default() += 1,
            Kind::PushEnvironment | Kind::PushChoice => {
                state.new_frame = Some(address - size);
                *if kind == Kind::PushChoice { &mut self.choice_points } else { &mut self.environments }
                    .entry(size)
                    .or_default() += 1;
            }
            Kind::SetEnvironment => state.environment = address,
            Kind::SetChoice => (state.choice, state.is_shallow) = (address, false),
            Kind::Resume => {
                *if std::mem::take(&mut state.is_shallow) { &mut self.shallow } else { &mut self.deep } += 1;
                state.heap_top = address;
            }
            Kind::Transfer => (state.new_frame, state.is_shallow) = (None, false),
            _ => {}
        }
        if number == 0 {
            self.model_control(event);
        }
    }

    fn model_access(&mut self, access: Access) {
        let state = self.processors[0];
        if access.area == Area::Choice {
            self.choice_buffers.iter_mut().for_each(|buffer| buffer.access(access.address));
        }
        if let Area::Choice | Area::Environment = access.area {
            self.stack_buffers.iter_mut().for_each(|buffer| buffer.access(access.address, access.is_write));
        }
        self.copy_back.iter_mut().for_each(|cache| cache.access(access));
        let is_above = |stack: Option<u64>| {
            move |area, start| match area {
                Area::Heap => start >= state.heap_top,
                Area::Choice | Area::Environment => stack.is_some_and(|top| start >= top),
                Area::Trail | Area::PushDown => false,
            }
        };
        let stack_top = Some(state.environment.max(state.choice));
        self.smart
            .iter_mut()
            .for_each(|cache| cache.access_smartly(access, is_above(state.new_frame), is_above(stack_top)));
    }

    fn model_control(&mut self, Event { kind, address, size }: Event) {
        match kind {
            Kind::PushChoice => self.choice_buffers.iter_mut().for_each(|buffer| buffer.push(address, size)),
            Kind::SetChoice => self.choice_buffers.iter_mut().for_each(|buffer| buffer.set_newest(address)),
            Kind::Fetch => {
                let words =
                    (address..address + size).map(|address| Access { area: Area::Heap, address, is_write: false });
                words.for_each(|word| self.instruction.iter_mut().for_each(|cache| cache.access(word)));
            }
            _ => {}
        }
        let top = self.processors[0].environment.max(self.processors[0].choice);
        match kind {
            Kind::PushChoice | Kind::PushEnvironment => {
                self.stack_buffers.iter_mut().for_each(|buffer| buffer.push(address, size))
            }
            Kind::SetChoice | Kind::SetEnvironment => {
                self.stack_buffers.iter_mut().for_each(|buffer| buffer.set_top(top))
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::caches::{LINE, Tally};
    use super::*;

    fn analyse(events: &[(Kind, u64, u64)]) -> Analysis {
        let mut analysis = Analysis::new();
        events.iter().for_each(|&(kind, address, size)| analysis.add(1, Event { kind, address, size }));
        analysis
    }

    #[test]
    fn backtracking_is_deep_once_a_call_has_come_between() {
        let (write, resume) = ((Kind::Write(Area::Choice), 99, 0), (Kind::Resume, 0, 0));
        let analysis = analyse(&[write, resume, write, (Kind::Transfer, 0, 0), resume, resume]);
        assert_eq!((analysis.shallow, analysis.deep), (1, 2));
    }

    #[test]
    fn a_chain_ends_at_the_first_read_that_leads_no_further() {
        let analysis =
            analyse(&[(Kind::Follow, 8, 1), (Kind::Follow, 9, 1), (Kind::Follow, 10, 0), (Kind::Follow, 10, 0)]);
        assert_eq!(analysis.chains, Histogram::from([(1, 1), (3, 1)]));
    }

    #[test]
    fn the_smart_cache_fetches_nothing_for_a_growing_heap() {
        let analysis = analyse(&(400..408).map(|address| (Kind::Allocate, address, 0)).collect::<Vec<_>>());
        assert_eq!((analysis.copy_back[0].tally.traffic, analysis.smart[0].tally.traffic), (2 * LINE, 0));
    }

    #[test]
    fn a_loop_misses_in_the_instruction_cache_only_the_first_time() {
        let analysis = analyse(&[(Kind::Fetch, 2, 3), (Kind::Fetch, 4, 1), (Kind::Fetch, 2, 3), (Kind::Fetch, 4, 1)]);
        assert_eq!(analysis.instruction[0].tally, Tally { references: 8, misses: 2, traffic: 2 * LINE });
    }
}
