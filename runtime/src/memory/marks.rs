//! Which cells of a region are live, and where each goes when the live ones slide together.
//!
//! Liveness is by the cell: a reference into a structure keeps only that argument. Sliding keeps the
//! order of cells, and so the standard order of variables.

use std::ops::Range;

use crate::machine::frames::Choice;
use crate::term::cell::WORD;
use crate::term::representation::{Chosen, LIST_WORDS, Representation};
use crate::term::{Address, Term};

const BITS: usize = u64::BITS as usize;

/// The marks of 64 cells.
#[derive(Clone, Copy, Default)]
struct Block {
    live: u64,
    /// Where the first live one goes.
    destination: Address,
}

/// Marks `words` cells from the one at `index`, and tells whether any of them was unmarked.
#[inline(always)]
fn set(blocks: &mut [Block], index: usize, words: usize) -> bool {
    if index % BITS + words >= BITS {
        return set_across_blocks(blocks, index, words);
    }
    let (live, mask) = (&mut blocks[index / BITS].live, ((1 << words) - 1) << (index % BITS));
    let is_new = !*live & mask != 0;
    *live |= mask;
    is_new
}

#[cold]
#[inline(never)]
fn set_across_blocks(blocks: &mut [Block], mut index: usize, words: usize) -> bool {
    let (end, mut is_new) = (index + words, false);
    while index < end {
        let here = (end - index).min(BITS - index % BITS);
        let (live, mask) = (&mut blocks[index / BITS].live, u64::MAX >> (BITS - here) << (index % BITS));
        is_new |= !*live & mask != 0;
        *live |= mask;
        index += here;
    }
    is_new
}

#[derive(Default)]
pub(crate) struct Marks {
    start: Address,
    bytes: usize,
    /// Whether the region is the old generation, which alone has attributed variables.
    is_old: bool,
    /// There is always one more than the region needs.
    blocks: Vec<Block>,
    pending: Vec<Term>,
    /// The newest choice point that the collection leaves out.
    floor: Address,
    /// The variables of environments that have been reached and point into the region, each with its value.
    locals: Vec<(Address, Term)>,
}

impl Marks {
    /// Starts on `region`, with nothing marked.
    pub(super) fn reset(&mut self, region: Range<Address>, is_old: bool) {
        (self.start, self.bytes, self.is_old) = (region.start, region.end.0 - region.start.0, is_old);
        self.blocks.clear();
        self.blocks.resize(self.bytes / WORD / BITS + 2, Block::default());
    }

    pub(super) fn set_floor(&mut self, floor: Choice) {
        self.floor = floor.0;
    }

    #[inline(always)]
    pub(crate) fn covers(&self, cell: Address) -> bool {
        cell.0.wrapping_sub(self.start.0) < self.bytes
    }

    /// Whether `cell` points into the region.
    #[inline(always)]
    pub(crate) fn wants(&self, cell: Term) -> bool {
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

    /// Marks all that `root` reaches without leaving the region.
    #[inline(always)]
    pub(crate) fn mark(&mut self, root: Term) {
        if self.wants(root) {
            self.mark_from(root);
        } else {
            self.mark_local(root);
        }
    }

    /// Marks the value of the variable that `root` refers to, if that is in an environment above the floor. The
    /// environment's map may not name it.
    #[inline(always)]
    pub(super) fn mark_local(&mut self, mut root: Term) {
        while root.is_reference()
            && Chosen::is_above(root.referent(), Choice(self.floor))
            && let Some(value) = Chosen::step(root)
        {
            if self.wants(value) {
                self.locals.push((root.referent(), value));
                return self.mark_from(value);
            }
            root = value;
        }
    }

    /// Updates what [`Marks::mark_local`] found. It follows the updates of environments, which it may repeat.
    #[inline(always)]
    pub(super) fn update_locals(&mut self) {
        while Chosen::HAS_LOCALS
            && let Some((cell, value)) = self.locals.pop()
        {
            cell.write(self.updated(value));
        }
    }

    /// Marks the `words` of a frame that starts at `first`, and nothing that they point to.
    #[inline(always)]
    pub(crate) fn keep(&mut self, first: Address, words: usize) {
        set(&mut self.blocks, first.words_since(self.start), words);
    }

    fn mark_from(&mut self, mut term: Term) {
        let (start, bytes, is_old) = (self.start, self.bytes, self.is_old);
        let (blocks, pending) = (&mut self.blocks[..], &mut self.pending);
        let is_wanted = |cell: Term| cell.points_within(start, bytes);
        loop {
            term = Chosen::opened(term);
            let first = term.address();
            let index = first.words_since(start);
            // The first child is followed first, so a list's elements do not pile up.
            let mut next = None;
            let mut follow = |child: Term| {
                if is_wanted(child)
                    && let Some(later) = next.replace(child)
                {
                    pending.push(later);
                }
            };
            if let Some(head) = term.list_address() {
                if set(blocks, index, LIST_WORDS) {
                    follow(head.plus(1).read());
                    follow(head.read());
                }
            } else if term.is_reference() {
                if set(blocks, index, 1) {
                    if is_old && first.plus(1).read() == Term::ATTRIBUTED {
                        set(blocks, index, 3);
                        follow(first.plus(2).read());
                    }
                    follow(first.read());
                }
            } else if let Some((cells, words)) = Chosen::instance(first) {
                if set(blocks, cells.words_since(start), words) {
                    (0..words).rev().for_each(|index| follow(cells.plus(index).read()));
                }
            } else if blocks[index / BITS].live >> (index % BITS) & 1 == 0 {
                let (header, words) = (first.read(), first.read().object_words());
                set(blocks, index, words);
                if !header.is_box_header() {
                    (1..words).rev().for_each(|argument| follow(first.plus(argument).read()));
                }
            }
            match next.or_else(|| pending.pop()) {
                Some(next) => term = next,
                None => return,
            }
        }
    }

    /// Keeps every cell below `top` in its place, whether it is live or not.
    pub(super) fn keep_below(&mut self, top: Address) {
        set_across_blocks(&mut self.blocks, 0, top.words_since(self.start));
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
        destination.plus((live & !(u64::MAX << bit)).count_ones() as usize)
    }

    /// `cell` as it will read once the marked cells have moved.
    #[inline(always)]
    pub(super) fn updated(&self, cell: Term) -> Term {
        if self.wants(cell) { cell.moved_to(self.destination(cell.address())) } else { cell }
    }

    #[inline(always)]
    pub(crate) fn update(&self, cell: Address) {
        cell.write(self.updated(cell.read()));
    }

    /// Where a frame that ends at `end` will end.
    #[inline(always)]
    pub(crate) fn updated_end(&self, end: Address) -> Address {
        if self.covers(end.minus(1)) { self.destination(end.minus(1)).plus(1) } else { end }
    }

    /// Moves the marked cells as planned, and updates the pointers in them.
    pub(super) fn slide(&self) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            fn with_bit_count(marks: &Marks) {
                marks.slide_cells();
            }
            // SAFETY: the processor has the instruction.
            return unsafe { with_bit_count(self) };
        }
        self.slide_cells();
    }

    #[inline(always)]
    fn slide_cells(&self) {
        // The cells before `raw_end` are the payload of a box.
        let (mut to, mut raw_end) = (self.blocks[0].destination, Address(0));
        for (index, block) in self.blocks.iter().enumerate() {
            let (first, mut rest) = (self.start.plus(index * BITS), block.live);
            while rest != 0 {
                let from = first.plus(rest.trailing_zeros() as usize);
                let mut cell = from.read();
                if from >= raw_end {
                    if self.wants(cell) {
                        cell = cell.moved_to(self.destination(cell.address()));
                    } else if cell.is_box_header() {
                        raw_end = from.plus(cell.object_words());
                    }
                }
                to.write(cell);
                (to, rest) = (to.plus(1), rest & (rest - 1));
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
