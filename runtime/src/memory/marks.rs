//! Which cells of a region are live, and where each goes when the live ones slide together.
//!
//! Liveness is by the cell: a reference into a structure keeps only that argument. Sliding keeps the
//! order of cells, and so the standard order of variables.

use std::ops::Range;

use crate::term::cell::{Cell, WORD};
use crate::term::{Address, Term};

const BITS: usize = u64::BITS as usize;

/// The marks of 64 cells.
#[derive(Clone, Copy, Default)]
struct Block {
    live: u64,
    /// Where the first live one goes.
    destination: Address,
}

#[derive(Default)]
pub(super) struct Marks {
    start: Address,
    bytes: usize,
    /// Whether the region is the old generation, which alone has attributed variables.
    is_old: bool,
    /// There is always one more than the region needs.
    blocks: Vec<Block>,
    pending: Vec<Term>,
}

impl Marks {
    /// Starts on `region`, with nothing marked.
    pub(super) fn reset(&mut self, region: Range<Address>, is_old: bool) {
        (self.start, self.bytes, self.is_old) = (region.start, region.end.0 - region.start.0, is_old);
        self.blocks.clear();
        self.blocks.resize(self.bytes / WORD / BITS + 2, Block::default());
    }

    #[inline(always)]
    pub(super) fn covers(&self, cell: Address) -> bool {
        cell.0.wrapping_sub(self.start.0) < self.bytes
    }

    /// Whether `cell` points into the region.
    #[inline(always)]
    pub(super) fn wants(&self, cell: Term) -> bool {
        cell.points_within(self.start, self.bytes)
    }

    #[inline(always)]
    fn place(&self, cell: Address) -> (usize, usize) {
        let index = cell.words_since(self.start);
        (index / BITS, index % BITS)
    }

    #[inline(always)]
    pub(super) fn is_marked(&self, cell: Address) -> bool {
        let (block, bit) = self.place(cell);
        self.blocks[block].live >> bit & 1 != 0
    }

    /// Marks `words` cells, and tells whether any of them was unmarked.
    #[inline(always)]
    fn set(&mut self, first: Address, words: usize) -> bool {
        let (block, bit) = self.place(first);
        if bit + words >= BITS {
            return self.set_across_blocks(block, bit, words);
        }
        let (live, mask) = (&mut self.blocks[block].live, ((1 << words) - 1) << bit);
        let is_new = !*live & mask != 0;
        *live |= mask;
        is_new
    }

    #[inline(never)]
    fn set_across_blocks(&mut self, mut block: usize, mut bit: usize, mut words: usize) -> bool {
        let mut is_new = false;
        while words > 0 {
            let here = words.min(BITS - bit);
            let (live, mask) = (&mut self.blocks[block].live, u64::MAX >> (BITS - here) << bit);
            is_new |= !*live & mask != 0;
            *live |= mask;
            (block, bit, words) = (block + 1, 0, words - here);
        }
        is_new
    }

    /// Marks all that `root` reaches without leaving the region.
    #[inline(always)]
    pub(super) fn mark(&mut self, root: Term) {
        if self.wants(root) {
            self.mark_from(root);
        }
    }

    fn mark_from(&mut self, mut term: Term) {
        let (start, bytes) = (self.start, self.bytes);
        let mut pending = std::mem::take(&mut self.pending);
        loop {
            let children = match term.cell() {
                Cell::List(head) if self.set(head, 2) => head..head.plus(2),
                Cell::Struct(header) if !self.is_marked(header) => {
                    let words = header.read().object_words();
                    self.set(header, words);
                    header.plus(if header.read().is_box_header() { words } else { 1 })..header.plus(words)
                }
                Cell::Ref(cell) if self.set(cell, 1) => {
                    if self.is_old && cell.plus(1).read() == Term::ATTRIBUTED {
                        self.set(cell, 3);
                        cell..cell.plus(3)
                    } else {
                        cell..cell.plus(1)
                    }
                }
                _ => start..start,
            };
            // The first child is followed first, so a list's elements do not pile up.
            let (mut cell, mut first) = (children.end, None);
            while cell != children.start {
                cell = cell.minus(1);
                let child = cell.read();
                if child.points_within(start, bytes)
                    && let Some(later) = first.replace(child)
                {
                    pending.push(later);
                }
            }
            match first.or_else(|| pending.pop()) {
                Some(next) => term = next,
                None => break,
            }
        }
        self.pending = pending;
    }

    /// Decides where the marked cells go, from `destination` up, and returns their end.
    pub(super) fn plan(&mut self, mut destination: Address) -> Address {
        for block in &mut self.blocks {
            block.destination = destination;
            if block.live != 0 {
                destination = destination.plus(block.live.count_ones() as usize);
            }
        }
        destination
    }

    /// Where a marked cell goes.
    #[inline(always)]
    pub(super) fn destination(&self, cell: Address) -> Address {
        let (block, bit) = self.place(cell);
        let Block { live, destination } = self.blocks[block];
        destination.plus(if live == u64::MAX { bit } else { (live & !(u64::MAX << bit)).count_ones() as usize })
    }

    /// `cell` as it will read once the marked cells have moved.
    #[inline(always)]
    pub(super) fn updated(&self, cell: Term) -> Term {
        if self.wants(cell) { cell.moved_to(self.destination(cell.address())) } else { cell }
    }

    #[inline(always)]
    pub(super) fn update(&self, cell: Address) {
        cell.write(self.updated(cell.read()));
    }

    /// The index of the first cell from `index` on whose mark is `marked`, if there is one.
    #[inline(always)]
    fn find(&self, index: usize, marked: bool) -> Option<usize> {
        let flip = if marked { 0 } else { u64::MAX };
        let mut block = index / BITS;
        let mut candidates = (self.blocks[block].live ^ flip) & u64::MAX << (index % BITS);
        while candidates == 0 {
            block += 1;
            candidates = self.blocks.get(block)?.live ^ flip;
        }
        Some(block * BITS + candidates.trailing_zeros() as usize)
    }

    /// Moves the marked cells as planned, and updates the pointers in them.
    pub(super) fn slide(&self) {
        let (mut index, mut to) = (0, self.blocks[0].destination);
        while let Some(first) = self.find(index, true) {
            index = self.find(first, false).expect("the last block is never marked");
            let (run, end) = (self.start.plus(first), self.start.plus(index));
            let (run_bytes, shift) = (end.0 - run.0, to.0.wrapping_sub(run.0));
            let mut from = run;
            while from != end {
                let cell = from.read();
                let mut words = 1;
                if cell.is_box_header() {
                    words = cell.object_words();
                    from.copy_to(to, words);
                } else if cell.points_within(run, run_bytes) {
                    to.write(cell.shifted(shift));
                } else {
                    to.write(self.updated(cell));
                }
                (from, to) = (from.plus(words), to.plus(words));
            }
        }
    }

    /// Frees the tables if they are larger than a region of `bytes` needs.
    pub(super) fn shrink(&mut self, bytes: usize) {
        if self.blocks.capacity() > bytes / WORD / BITS {
            self.blocks = Vec::new();
        }
        if self.pending.capacity() > bytes / WORD / BITS {
            self.pending = Vec::new();
        }
    }
}
