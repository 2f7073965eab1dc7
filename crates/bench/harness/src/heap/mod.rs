//! The allocator: it counts the heap exactly, and gives every builder the same kind of pages.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

#[cfg(all(target_os = "linux", target_env = "gnu"))]
use glibc::Uncounted;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use std::alloc::System as Uncounted;

/// Whether memory that C code allocates is counted.
pub(crate) const COUNTS_C: bool = cfg!(all(target_os = "linux", target_env = "gnu"));

// Off while a build is timed, so that threads do not contend for the counters.
static COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Runs `work`, and returns the most bytes that it had allocated at one time.
pub(crate) fn peak_of<R>(work: impl FnOnce() -> R) -> (R, u64) {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    let result = work();
    COUNTING.store(false, Relaxed);
    (result, PEAK.load(Relaxed) as u64)
}

/// The bytes that the last [`peak_of`]'s work left allocated.
pub(crate) fn kept() -> u64 {
    LIVE.load(Relaxed).max(0) as u64
}

/// Makes each large block come fresh from the system, as it does in a program's first build.
pub(crate) fn use_fresh_memory() {
    suffixlab_core::kit::return_large_blocks();
}

fn record(change: isize) {
    if COUNTING.load(Relaxed) {
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

/// Accounts for `block`, which has `size` bytes and replaces one of `old_size`, unless it is null.
fn granted(block: *mut u8, size: usize, old_size: usize) -> *mut u8 {
    if !block.is_null() {
        record(size as isize - old_size as isize);
        suffixlab_core::kit::advise_huge_pages(block, size);
    }
    block
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes unchanged to another allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the callee's.
        granted(unsafe { Uncounted.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { Uncounted.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { Uncounted.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { Uncounted.dealloc(block, layout) }
    }
}
