//! Puts large allocations on huge pages: clause stores, indexes, the atom table and the arrays of a sort.
//!
//! These are read at random, so on small pages they cost a fault for every few entries and a TLB miss for most reads.

use std::alloc::{GlobalAlloc, Layout, System};

use super::pages::{HUGE_PAGE, prefer_huge_pages};

/// A block of this size gets whole huge pages.
const LARGE: usize = HUGE_PAGE / 2;
/// A large block that grows gets this much address space at once, which spares clearing and copying it at each
/// doubling. Beyond that the system maps it elsewhere.
const AMPLE: usize = 16 * HUGE_PAGE;

struct HugeWhenLarge;

#[global_allocator]
static ALLOCATOR: HugeWhenLarge = HugeWhenLarge;

#[cold]
#[inline(never)]
fn allocate_large(layout: Layout) -> *mut u8 {
    let Ok(whole) = layout.align_to(HUGE_PAGE).map(|aligned| aligned.pad_to_align()) else {
        return std::ptr::null_mut();
    };
    // SAFETY: the size is not zero.
    let block = unsafe { System.alloc(whole) };
    if !block.is_null() {
        prefer_huge_pages(block as usize, whole.size());
    }
    block
}

// SAFETY: every block is the system allocator's and at least as large and as aligned as was asked. On Linux that
// allocator is `malloc`, which frees and resizes a block whatever layout it was made with.
unsafe impl GlobalAlloc for HugeWhenLarge {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, here and below.
        if layout.size() < LARGE { unsafe { System.alloc(layout) } } else { allocate_large(layout) }
    }

    /// Zeroed memory stays on small pages, which cost nothing until they are touched.
    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above. A new block does not overlap the old one, and is the longer.
        unsafe {
            if size < LARGE.max(layout.size()) || size > AMPLE {
                return System.realloc(block, layout, size);
            } else if size <= libc::malloc_usable_size(block.cast()) {
                return block;
            }
            let mut moved = allocate_large(Layout::from_size_align_unchecked(AMPLE, layout.align()));
            if moved.is_null() {
                moved = System.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            }
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size());
                System.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_contents_through_every_size() {
        let mut words = Vec::new();
        (0..3 * AMPLE as u64 / 8).for_each(|word| words.push(word));
        words.truncate(LARGE);
        words.shrink_to_fit();
        assert!(words.iter().copied().eq(0..LARGE as u64));
        let large = Vec::<u8>::with_capacity(LARGE);
        assert!(large.as_ptr().addr().is_multiple_of(HUGE_PAGE));
    }
}
