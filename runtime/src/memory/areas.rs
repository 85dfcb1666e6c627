//! The four areas, which share one reservation: the old generation, the nursery, the trail and the stack.
//!
//! Invariants: the areas lie in that order and never move, unless a plot stands in for the nursery. Each could
//! hold the whole limit and still have room for what compiled code does between two polls.

use std::ops::Range;

use super::pages::{HUGE_PAGE, Reservation};
use crate::term::Address;
use crate::term::representation::{Chosen, Representation};

/// Room beyond every soft limit, for what a clause builds or pushes before its next poll.
pub(super) const SLACK: usize = 12 << 20;

/// Each area has this much address space if the system allows, so that a program can raise its limit.
const AMPLE: usize = if cfg!(windows) { 0 } else { 8 << 30 };
const SMALLEST: usize = 2 * SLACK * Chosen::TRAIL_PER_CELL + HUGE_PAGE;
const LARGEST: usize = 1 << 42;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Area {
    Old,
    Nursery,
    Trail,
    Stack,
}

impl Area {
    pub(crate) const ALL: [Area; 4] = [Area::Old, Area::Nursery, Area::Trail, Area::Stack];
}

pub(super) struct Areas {
    reservation: Reservation,
    starts: [Address; 4],
    nursery_end: Address,
    bytes: usize,
    /// How many bytes of each area may have memory behind them.
    touched: [usize; 4],
    is_huge: [bool; 4],
}

impl Areas {
    /// Reserves areas for `limit`, or smaller ones where address space is short.
    pub(super) fn reserve(limit: usize) -> Option<Areas> {
        let mut bytes =
            ((limit.min(LARGEST) + 2 * SLACK) * Chosen::TRAIL_PER_CELL).max(AMPLE).next_multiple_of(HUGE_PAGE);
        let mut reservation = Reservation::new(4 * bytes);
        while reservation.is_none() {
            bytes = bytes / HUGE_PAGE * 15 / 16 * HUGE_PAGE;
            if bytes < SMALLEST {
                return None;
            }
            // As much as a fifth area is left for the allocator.
            if Reservation::new(5 * bytes).is_some() {
                reservation = Reservation::new(4 * bytes);
            }
        }
        let reservation = reservation?;
        let starts: [Address; 4] = std::array::from_fn(|index| Address(reservation.start().0 + index * bytes));
        let nursery_end = starts[Area::Trail as usize];
        Some(Areas { reservation, starts, nursery_end, bytes, touched: [0; 4], is_huge: [false; 4] })
    }

    #[inline(always)]
    pub(super) fn start(&self, area: Area) -> Address {
        self.starts[area as usize]
    }

    #[inline(always)]
    pub(super) fn nursery_end(&self) -> Address {
        self.nursery_end
    }

    /// Where `area` starts in this machine's own reservation.
    pub(super) fn own_start(&self, area: Area) -> Address {
        Address(self.reservation.start().0 + area as usize * self.bytes)
    }

    /// Makes `plot` the nursery, or with `None` the machine's own.
    pub(super) fn move_nursery(&mut self, plot: Option<Range<Address>>) {
        let cells = plot.unwrap_or(self.own_start(Area::Nursery)..self.own_start(Area::Trail));
        (self.starts[Area::Nursery as usize], self.nursery_end) = (cells.start, cells.end);
    }

    /// The most that may be planned for one area.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.bytes / Chosen::TRAIL_PER_CELL - SLACK
    }

    /// Notes that `bytes` of `area` are about to be used, or have been.
    pub(super) fn touch(&mut self, area: Area, bytes: usize) {
        let index = area as usize;
        self.touched[index] = self.touched[index].max(bytes);
        if bytes > HUGE_PAGE / 2 && !self.is_huge[index] {
            self.is_huge[index] = true;
            let start = self.own_start(area);
            self.reservation.prefer_huge_pages(start..Address(start.0 + self.bytes));
        }
    }

    /// How many bytes beyond the first `kept` may have memory behind them.
    pub(super) fn excess(&self, area: Area, kept: usize) -> usize {
        self.touched[area as usize].saturating_sub(kept)
    }

    /// Gives back the memory behind all but the first `kept` bytes of `area`.
    pub(super) fn release(&mut self, area: Area, kept: usize) {
        let start = self.own_start(area);
        self.reservation.release(Address(start.0 + kept)..Address(start.0 + self.bytes));
        self.touched[area as usize] = kept;
    }
}
