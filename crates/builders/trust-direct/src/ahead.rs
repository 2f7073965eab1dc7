//! Loops over scattered memory.

use std::ops::Range;

/// A prefetch that misses the TLB holds up the instructions after it, so several go together.
pub(crate) const BURST: usize = 16;
const DISTANCE: usize = 4 * BURST;

/// Cuts `0..len` into turns: the indices to prefetch for, and then the earlier ones to work on.
#[inline(always)]
pub(crate) fn bursts(len: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    (0..len.div_ceil(BURST)).map(move |turn| {
        let start = turn * BURST;
        let prefetched = if turn == 0 { 0 } else { len.min(start + DISTANCE) };
        (prefetched..len.min(start + DISTANCE + BURST), start..len.min(start + BURST))
    })
}
