//! The heap against time, for one build in a process.
//!
//! The allocator cannot allocate, so it notes sizes in a fixed table. The table's slots grow with
//! the time since the start, which gives a build of any length about the same detail.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

use crate::protocol::HeapSize;

const SLOTS_PER_DOUBLING: f64 = 128.0;

/// Enough for 2⁴⁸ ns, which is three days.
const SLOTS: usize = 48 * SLOTS_PER_DOUBLING as usize;

/// A build's time is cut into so many equal steps.
const STEPS: u64 = 100;

static START: OnceLock<Instant> = OnceLock::new();

/// For each slot, the greatest size and the last. Each is stored plus one, so that zero is none.
static SIZES: [[AtomicIsize; 2]; SLOTS] = [const { [const { AtomicIsize::new(0) }; 2] }; SLOTS];

fn slot_of(ns: u64) -> usize {
    (((ns.max(1) as f64).log2() * SLOTS_PER_DOUBLING) as usize).min(SLOTS - 1)
}

/// Starts the clock.
pub(crate) fn start() {
    START.get_or_init(Instant::now);
}

pub(super) fn note(size: isize) {
    if let Some(start) = START.get() {
        let [greatest, last] = &SIZES[slot_of(start.elapsed().as_nanos() as u64)];
        greatest.fetch_max(size.max(0) + 1, Relaxed);
        last.store(size.max(0) + 1, Relaxed);
    }
}

/// Each change in the size or the phase since [`start`], and then the end. Call it as the build ends.
pub(crate) fn finish(phases: &[(&str, Instant)]) -> Vec<HeapSize> {
    let Some(&start) = START.get() else { return Vec::new() };
    let since_start = |time: Instant| time.duration_since(start).as_nanos() as u64;
    let total = since_start(Instant::now());
    let mut changes: Vec<HeapSize> = Vec::new();
    let (mut next_slot, mut current) = (0, 0);
    for step in 0..STEPS {
        let (from, to) = (total * step / STEPS, total * (step + 1) / STEPS);
        let mut bytes = current;
        for sizes in &SIZES[next_slot..slot_of(to) + 1] {
            let [greatest, last] = sizes.each_ref().map(|size| size.load(Relaxed) as u64);
            if greatest > 0 {
                (bytes, current) = (bytes.max(greatest - 1), last.saturating_sub(1));
            }
        }
        next_slot = slot_of(to) + 1;
        let running = phases.iter().rfind(|(_, time)| since_start(*time) <= from.midpoint(to));
        let phase = running.map_or("", |(name, _)| name);
        if changes.last().is_none_or(|last| last.bytes != bytes || last.phase != phase) {
            changes.push(HeapSize { ns: from, bytes, phase: phase.into() });
        }
    }
    changes.push(HeapSize { ns: total, bytes: current, phase: String::new() });
    changes
}
