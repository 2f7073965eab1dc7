//! How many bytes are allocated, and the most that were.

use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

// Off while a build is timed, so that threads do not contend for the counters.
static COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Whether the system has ever refused a block.
pub(super) static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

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

pub(super) fn record(change: isize) {
    if COUNTING.load(Relaxed) {
        let live = LIVE.fetch_add(change, Relaxed) + change;
        PEAK.fetch_max(live, Relaxed);
        super::trace::note(live);
    }
}

/// Accounts for `block`, which has `size` bytes and replaces one of `old_size`, unless it is null.
pub(super) fn granted(block: *mut u8, size: usize, old_size: usize) -> *mut u8 {
    if !block.is_null() {
        record(size as isize - old_size as isize);
        suffixlab_core::kit::advise_huge_pages(block, size);
    } else {
        WAS_REFUSED.store(true, Relaxed);
    }
    block
}
