//! Address space from the operating system. Pages read as zeros and cost nothing until they are touched.

use std::ops::Range;

#[cfg(target_os = "linux")]
pub(super) use self::system::prefer_huge_pages;
use crate::term::Address;

/// The size of a huge page, and a multiple of every page size.
pub(super) const HUGE_PAGE: usize = 2 << 20;

/// A range of address space, which is given back on drop.
pub(super) struct Reservation {
    start: usize,
    bytes: usize,
}

impl Reservation {
    /// Reserves `bytes` that start on a huge page.
    pub(super) fn new(bytes: usize) -> Option<Reservation> {
        let bytes = bytes.checked_add(HUGE_PAGE)?;
        system::reserve(bytes).map(|start| Reservation { start, bytes })
    }

    pub(super) fn start(&self) -> Address {
        Address(self.start.next_multiple_of(HUGE_PAGE))
    }

    /// Asks for huge pages in `range`, which saves a fault for every small one.
    pub(super) fn prefer_huge_pages(&self, range: Range<Address>) {
        if let Some((start, bytes)) = self.whole_pages(range) {
            system::prefer_huge_pages(start, bytes);
        }
    }

    /// Gives back the memory behind `range`, whose contents are lost.
    pub(super) fn release(&self, range: Range<Address>) {
        if let Some((start, bytes)) = self.whole_pages(range) {
            system::release(start, bytes);
        }
    }

    fn whole_pages(&self, range: Range<Address>) -> Option<(usize, usize)> {
        let start = range.start.0.max(self.start).next_multiple_of(HUGE_PAGE);
        let end = range.end.0.min(self.start + self.bytes) / HUGE_PAGE * HUGE_PAGE;
        (start < end).then(|| (start, end - start))
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        system::free(self.start, self.bytes);
    }
}

/// Gives back the memory that clauses, atoms and tables have left, where the C library would keep it.
pub(super) fn trim_allocator() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}

#[cfg(unix)]
mod system {
    use libc::{MAP_ANON, MAP_FAILED, MAP_FIXED, MAP_NORESERVE, MAP_PRIVATE, PROT_READ, PROT_WRITE, c_void};

    const FLAGS: i32 = MAP_PRIVATE | MAP_ANON | MAP_NORESERVE;

    pub fn reserve(bytes: usize) -> Option<usize> {
        // SAFETY: a new anonymous mapping touches no existing memory.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), bytes, PROT_READ | PROT_WRITE, FLAGS, -1, 0) };
        (start != MAP_FAILED).then_some(start as usize)
    }

    pub fn free(start: usize, bytes: usize) {
        // SAFETY: the range is a whole reservation that is being dropped.
        unsafe { libc::munmap(start as *mut c_void, bytes) };
    }

    pub fn release(start: usize, bytes: usize) {
        let start = start as *mut c_void;
        if cfg!(target_os = "linux") {
            // SAFETY: the range lies within a reservation and holds nothing live.
            unsafe { libc::madvise(start, bytes, libc::MADV_DONTNEED) };
        } else {
            // SAFETY: as above. Only Linux frees pages on advice, so fresh ones are mapped over them.
            unsafe { libc::mmap(start, bytes, PROT_READ | PROT_WRITE, FLAGS | MAP_FIXED, -1, 0) };
        }
    }

    #[cfg(target_os = "linux")]
    pub fn prefer_huge_pages(start: usize, bytes: usize) {
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise(start as *mut c_void, bytes, libc::MADV_HUGEPAGE) };
    }

    #[cfg(not(target_os = "linux"))]
    pub fn prefer_huge_pages(_: usize, _: usize) {}
}

#[cfg(windows)]
mod system {
    const MEM_COMMIT: u32 = 0x1000;
    const MEM_RESERVE: u32 = 0x2000;
    const MEM_RELEASE: u32 = 0x8000;
    const MEM_RESET: u32 = 0x8_0000;
    const PAGE_READWRITE: u32 = 4;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn VirtualAlloc(start: usize, bytes: usize, kind: u32, protection: u32) -> usize;
        fn VirtualFree(start: usize, bytes: usize, kind: u32) -> i32;
    }

    pub fn reserve(bytes: usize) -> Option<usize> {
        // SAFETY: a new allocation touches no existing memory.
        Some(unsafe { VirtualAlloc(0, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE) }).filter(|&start| start != 0)
    }

    pub fn free(start: usize, _: usize) {
        // SAFETY: `start` is a whole reservation that is being dropped.
        unsafe { VirtualFree(start, 0, MEM_RELEASE) };
    }

    pub fn release(start: usize, bytes: usize) {
        // SAFETY: the range lies within a reservation and holds nothing live.
        unsafe { VirtualAlloc(start, bytes, MEM_RESET, PAGE_READWRITE) };
    }

    pub fn prefer_huge_pages(_: usize, _: usize) {}
}
