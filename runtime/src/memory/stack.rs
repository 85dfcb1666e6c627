//! Finds the live slots of environments. Many choice points share one chain of them, so each is visited once.

use std::ops::Range;

use super::marks::Marks;
use crate::machine::frames::{Built, Choice, Environment, Placement, Scan, Site};
use crate::machine::{Machine, Registers};
use crate::term::Address;

const BITS: usize = u64::BITS as usize;

/// A set of the cells of frames. It counts down from the top of their area, so that a walk of the newest
/// costs only those.
#[derive(Default)]
pub(crate) struct StackCells {
    top: Address,
    bits: Vec<u64>,
}

impl StackCells {
    pub(crate) fn reset(&mut self, top: Address) {
        self.top = top;
        self.bits.clear();
    }

    /// Adds `cell`, and tells whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, cell: Address) -> bool {
        let index = self.top.words_since(cell);
        if index / BITS >= self.bits.len() {
            self.bits.resize(index / BITS + 16, 0);
        }
        let (word, mask) = (&mut self.bits[index / BITS], 1 << (index % BITS));
        let is_new = *word & mask == 0;
        *word |= mask;
        is_new
    }

    /// Takes out a cell that has been added.
    #[inline(always)]
    pub(crate) fn remove(&mut self, cell: Address) {
        let index = self.top.words_since(cell);
        self.bits[index / BITS] &= !(1 << (index % BITS));
    }

    #[inline(always)]
    pub(crate) fn for_each(&self, mut visit: impl FnMut(Address)) {
        for (first, &word) in (0..).step_by(BITS).zip(&self.bits) {
            let mut rest = word;
            while rest != 0 {
                visit(self.top.minus(first + rest.trailing_zeros() as usize));
                rest &= rest - 1;
            }
        }
    }
}

/// The set has the slots that point into the region, and a cell of each environment that has been visited.
impl Scan for StackCells {
    fn start(&mut self, regs: &Registers, _: Range<Address>) {
        self.reset(regs.stack_top());
    }

    /// The callers of a frame below `floor` are left out.
    fn mark(&mut self, marks: &mut Marks, mut frame: Environment, mut site: *const Site, floor: Choice) {
        while let Some(map) = Site::at(site) {
            map.for_each_live(|slot| {
                let cell = frame.slot(slot);
                if marks.wants(cell.read()) {
                    marks.mark(cell.read());
                    self.insert(cell);
                } else {
                    marks.mark_local(cell.read());
                }
            });
            if frame.0 < floor.0 || !self.insert(frame.own_cell()) {
                break;
            }
            (frame, site) = (frame.previous(), frame.continuation());
        }
    }

    #[inline(always)]
    fn update(&mut self, marks: &Marks) {
        self.for_each(|cell| marks.update(cell));
    }

    fn finish(&mut self, kept: usize) -> usize {
        let depth = self.bits.len() * BITS * size_of::<u64>();
        if depth > kept {
            self.bits = Vec::new();
        }
        depth
    }
}

impl Machine {
    /// Calls `visit` on each environment that can be resumed, with each site that it can be resumed at. `present`
    /// describes E.
    pub(super) fn for_each_frame(&self, present: *const Site, visit: &mut dyn FnMut(Environment, &Site)) {
        let mut is_new = Built::first_visits(&self.regs);
        let waiting = self.regs.b.and_older().filter_map(|choice| Some((choice.environment(), choice.frame_site()?)));
        for (mut frame, mut site) in waiting.chain([(self.regs.e, present)]) {
            while let Some(map) = Site::at(site) {
                visit(frame, map);
                if !is_new(frame) {
                    break;
                }
                (frame, site) = (frame.previous(), frame.continuation());
            }
        }
    }

    /// Calls `visit` with the address of CP, and of every continuation and alternative in a frame or in a table.
    /// Code that holds none of them is not waiting to be resumed.
    pub(crate) fn for_each_site(&self, mut visit: impl FnMut(usize)) {
        self.tabling.sites().for_each(&mut visit);
        for choice in self.regs.b.and_older() {
            [choice.continuation(), choice.alternative()].into_iter().for_each(|site| visit(site as usize));
        }
        self.for_each_frame(self.regs.cp, &mut |_, site| visit(std::ptr::from_ref(site) as usize));
    }
}
