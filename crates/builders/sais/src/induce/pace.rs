//! Whether the owners scan faster than one thread does, by the clock.
//!
//! They do twice its work, and pass cache lines between cores. What that costs differs fivefold from one
//! machine to the next, and even with the cores that a virtual machine is given. The array is the same
//! whoever scans it.

use std::time::Duration;

use suffixlab_core::kit::clock;

/// The time of a shorter block says nothing. Only tests have such blocks.
const SHORTEST_TIMED: usize = 4096;

pub(super) struct Pace {
    block_len: usize,
    since: Duration,
    /// The slots that one thread is to scan before the owners are tried again, and how many it has.
    stretch: usize,
    scanned: usize,
    /// What it took for a block of the last stretch, in the mean.
    block_time: Duration,
}

impl Pace {
    /// The owners take `block_len` slots at a time. One thread goes first, to set the pace.
    pub(super) fn new(block_len: usize) -> Self {
        Self {
            block_len,
            since: clock(),
            stretch: block_len,
            scanned: 0,
            block_time: Duration::ZERO,
        }
    }

    pub(super) fn is_owners_turn(&self) -> bool {
        self.scanned >= self.stretch
    }

    pub(super) fn after_one_thread(&mut self, slots: usize) {
        self.scanned += slots;
        if self.is_owners_turn() {
            self.block_time = self.lap().mul_f64(self.block_len as f64 / self.scanned as f64);
        }
    }

    /// One thread's stretch doubles while they refuse their block or are slower.
    pub(super) fn after_owners(&mut self, has_scanned: bool) {
        let is_faster = self.lap() <= self.block_time || self.block_len < SHORTEST_TIMED;
        let has_paid = has_scanned && is_faster;
        self.stretch = if has_paid { 0 } else { 2 * self.stretch + self.block_len };
        self.scanned = 0;
    }

    /// The time since the last lap.
    fn lap(&mut self) -> Duration {
        let now = clock();
        now - std::mem::replace(&mut self.since, now)
    }
}
