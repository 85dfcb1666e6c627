//! The memory references that traced code reports, and their form in the stream.
//!
//! A record is two words in the machine's byte order: an event, and the address of the machine that made it.

/// Where a data reference goes. The push-down list is general unification's own stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Choice,
    Environment,
    Heap,
    Trail,
    PushDown,
}

impl Area {
    pub const ALL: [Area; 5] = [Area::Choice, Area::Environment, Area::Heap, Area::Trail, Area::PushDown];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Read(Area),
    Write(Area),
    /// A write of a new cell at the top of the heap.
    Allocate,
    /// A read of the heap while dereferencing. The size is 1 if it found a reference that leads further.
    Follow,
    /// A frame of the size, which ends at the address.
    PushEnvironment,
    PushChoice,
    /// E or B has become the address.
    SetEnvironment,
    SetChoice,
    /// Backtracking has resumed a choice point, and H has become the address.
    Resume,
    /// A call or a return.
    Transfer,
    /// An instruction of the size, at its address in the WAM code of all procedures.
    Fetch,
}

const PLAIN_KINDS: [Kind; 9] = {
    use Kind::*;
    [Allocate, Follow, PushEnvironment, PushChoice, SetEnvironment, SetChoice, Resume, Transfer, Fetch]
};

/// Addresses and sizes count words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    pub kind: Kind,
    pub address: u64,
    pub size: u64,
}

pub(crate) const SIZE_SHIFT: u32 = 45;
const KIND_SHIFT: u32 = 59;
pub(crate) const GREATEST_SIZE: u64 = (1 << (KIND_SHIFT - SIZE_SHIFT)) - 1;

fn kinds() -> impl Iterator<Item = Kind> {
    Area::ALL.into_iter().flat_map(|area| [Kind::Read(area), Kind::Write(area)]).chain(PLAIN_KINDS)
}

impl Event {
    pub(crate) fn encode(self) -> u64 {
        let number = kinds().take_while(|&kind| kind != self.kind).count() as u64;
        number << KIND_SHIFT | self.size.min(GREATEST_SIZE) << SIZE_SHIFT | self.address
    }

    pub fn decode(word: u64) -> Option<Event> {
        let (address, size) = (word & ((1 << SIZE_SHIFT) - 1), word >> SIZE_SHIFT & GREATEST_SIZE);
        Some(Event { kind: kinds().nth((word >> KIND_SHIFT) as usize)?, address, size })
    }
}
