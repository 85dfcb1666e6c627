//! Finds the live slots of environments. Many choice points share one chain of them, so each is visited once.

use crate::machine::Machine;
use crate::machine::frames::{Environment, Site};
use crate::term::Address;

const BITS: usize = u64::BITS as usize;

/// A set of stack cells. It counts down from the top, so that a walk of the newest frames costs only those.
#[derive(Default)]
pub(super) struct StackCells {
    top: Address,
    bits: Vec<u64>,
}

impl StackCells {
    pub(super) fn reset(&mut self, top: Address) {
        self.top = top;
        self.bits.clear();
    }

    /// Adds `cell`, and tells whether it is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, cell: Address) -> bool {
        let index = self.top.words_since(cell);
        if index / BITS >= self.bits.len() {
            self.bits.resize(index / BITS + 16, 0);
        }
        let (word, mask) = (&mut self.bits[index / BITS], 1 << (index % BITS));
        let is_new = *word & mask == 0;
        *word |= mask;
        is_new
    }

    #[inline(always)]
    pub(super) fn for_each(&self, mut visit: impl FnMut(Address)) {
        for (first, &word) in (0..).step_by(BITS).zip(&self.bits) {
            let mut rest = word;
            while rest != 0 {
                visit(self.top.minus(first + rest.trailing_zeros() as usize));
                rest &= rest - 1;
            }
        }
    }

    /// How many bytes of stack lie above the oldest cell, roughly.
    pub(super) fn depth(&self) -> usize {
        self.bits.len() * BITS * size_of::<u64>()
    }

    pub(super) fn shrink(&mut self, bytes: usize) {
        if self.depth() > bytes {
            self.bits = Vec::new();
        }
    }

    /// Calls `visit` on the live slots of `frame`, which `site` describes, and on those of its callers, and
    /// adds the slots for which it returns true. The callers of a frame below `floor` are left out.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        mut frame: Environment,
        mut site: *const Site,
        floor: Address,
        mut visit: impl FnMut(Address) -> bool,
    ) {
        while let Some(map) = Site::at(site) {
            map.for_each_live(|slot| {
                if visit(frame.slot(slot)) {
                    self.insert(frame.slot(slot));
                }
            });
            if frame.0 < floor || !self.insert(frame.own_cell()) {
                break;
            }
            (frame, site) = (frame.previous(), frame.continuation());
        }
    }
}

impl Machine {
    /// Calls `visit` with the address of CP, and of every continuation and alternative on the stack or in a table.
    /// Code that holds none of them is not waiting to be resumed.
    pub(crate) fn for_each_site(&self, mut visit: impl FnMut(usize)) {
        self.tabling.sites().for_each(&mut visit);
        let mut seen = StackCells::default();
        seen.reset(self.regs.stack_top());
        let choices =
            self.regs.b.and_older().map(|choice| (choice.environment(), [choice.continuation(), choice.alternative()]));
        for (mut frame, sites) in choices.chain([(self.regs.e, [self.regs.cp; 2])]) {
            sites.into_iter().for_each(|site| visit(site as usize));
            while frame.0 != Address(0) && seen.insert(frame.own_cell()) {
                visit(frame.continuation() as usize);
                frame = frame.previous();
            }
        }
    }
}
