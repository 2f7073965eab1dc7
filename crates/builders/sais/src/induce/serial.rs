//! A block of a scan on one thread.
//!
//! Whether an entry is active cannot be predicted, so the active ones are first packed into a
//! buffer. The loop over the buffer then has no such branch, and prefetches only what it needs.
//! If it puts an active entry into the block itself, the buffer is out of date, and the rest of
//! the block is scanned one entry at a time.

use std::ops::Range;

use suffixlab_core::kit::{Symbol, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use super::{CACHED_BUCKETS, Scan};
use crate::LOOKAHEAD;
use crate::top_bit;

/// How far past the active entries the prefetching reads.
const PADDING: usize = 2 * LOOKAHEAD;

pub(super) struct Buffer<P>(Vec<P>);

impl<P: Position> Buffer<P> {
    pub(super) fn new(n: usize) -> Result<Self, Error> {
        // The chance that a block writes into itself grows with the square of its length over n.
        Ok(Self(zeroed(n.isqrt().clamp(32, 4096).next_multiple_of(16) + PADDING)?))
    }

    pub(super) fn block_len(&self) -> usize {
        self.0.len() - PADDING
    }
}

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    pub(super) fn serial_block<P: Position>(
        self,
        block: Range<usize>,
        buffer: &mut Buffer<P>,
        cursors: &mut [P],
        sa: &mut [P],
    ) {
        self.machine.simd.vectorize(
            #[inline(always)]
            || {
                let found = self.gather(&sa[block.clone()], &mut buffer.0);
                let active = &mut buffer.0[..found + PADDING];
                active[found..].fill(P::new(1));
                let interrupted = if size_of::<S>() > 1 && cursors.len() > CACHED_BUCKETS {
                    self.place_gathered::<P, true>(active, &block, cursors, sa)
                } else {
                    self.place_gathered::<P, false>(active, &block, cursors, sa)
                };
                if let Some(done) = interrupted {
                    self.place_one_by_one(done, block.clone(), cursors, sa);
                }
                self.retire(&mut sa[block]);
            },
        );
    }

    /// Induces from the padded list `active`. If it has to stop, returns how many are done.
    #[inline(always)]
    fn place_gathered<P: Position, const SCATTERED: bool>(
        self,
        active: &[P],
        block: &Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> Option<usize> {
        let bucket_of = |suffix: P| self.text[suffix.get() - 1].index();
        for suffix in &active[..PADDING] {
            prefetch(self.text, suffix.get() - 1);
        }
        for (done, window) in active.windows(PADDING + 1).enumerate() {
            prefetch(self.text, window[PADDING].get() - 1);
            if SCATTERED {
                prefetch(cursors, bucket_of(window[PADDING / 2]));
                prefetch(sa, cursors[bucket_of(window[PADDING / 4])].get());
            }
            let (symbol, entry) = self.predecessor::<P>(window[0].get());
            let slot = self.advance(&mut cursors[symbol]);
            sa[slot] = entry;
            if if L { slot < block.end } else { slot >= block.start } {
                std::hint::cold_path();
                if Self::is_active(entry) {
                    return Some(done + 1);
                }
            }
        }
        None
    }

    /// The scan as the paper has it, after the first `done` active entries of the block.
    #[inline(always)]
    fn place_one_by_one<P: Position>(
        self,
        mut done: usize,
        block: Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) {
        let index = |step: usize| if L { block.start + step } else { block.end - 1 - step };
        let mut first_step = 0;
        while done > 0 {
            done -= usize::from(Self::is_active(sa[index(first_step)]));
            first_step += 1;
        }
        let mut step = first_step;
        while step < block.len() {
            let source = sa[index(step)];
            step += 1;
            if Self::is_active(source) {
                let mut suffix = source.get() & !top_bit::<P>();
                let cursor = &mut cursors[self.text[suffix - 1].index()];
                let mut slot = self.advance(cursor);
                // In a run, each entry is the next to be scanned: place them without reading them back.
                while step < block.len()
                    && slot == index(step)
                    && suffix > 1
                    && self.text[suffix - 2] == self.text[suffix - 1]
                {
                    suffix -= 1;
                    sa[slot] = P::new(if L { suffix } else { suffix | top_bit::<P>() });
                    (slot, step) = (self.advance(cursor), step + 1);
                }
                sa[slot] = self.predecessor(suffix).1;
            }
        }
    }
}
