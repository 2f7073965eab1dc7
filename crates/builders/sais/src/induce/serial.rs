//! A block of a scan on one thread.
//!
//! Whether an entry is active cannot be predicted, so the active ones are first packed into a
//! buffer. The loops over the buffer then have no such branch, and prefetch only what they need.
//! An active entry that lands in the block itself is not in the buffer, so the block ends before it.
//! Where that leaves blocks very short, as in a run, the entries are taken one at a time.

use std::ops::Range;

use suffixlab_core::kit::{Symbol, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use super::{Scan, one_by_one};
use crate::LOOKAHEAD;
use crate::top_bit;

/// How far past the active entries the prefetching reads.
const PADDING: usize = LOOKAHEAD;

const SHORTEST_BLOCK: usize = 64;

/// The prefetching starts anew with each block, which first waits for memory.
const LONGEST_BLOCK: usize = 1 << 15;

/// The lines that one stage prefetches must still be in the cache for the next.
const LONGEST_SCATTERED_BLOCK: usize = 1 << 12;

pub(super) struct Buffer<P> {
    /// First the active suffixes, then the entries that they induce.
    entries: Vec<P>,
    /// First the bucket of each induced entry, then its slot.
    places: Vec<P>,
    /// About twice the length that the last block came to.
    block_len: usize,
}

impl<P: Position> Buffer<P> {
    #[inline(never)]
    pub(super) fn new(n: usize, is_scattered: bool) -> Result<Self, Error> {
        let most = if is_scattered { LONGEST_SCATTERED_BLOCK } else { LONGEST_BLOCK };
        let longest = (n / 128).clamp(SHORTEST_BLOCK, most);
        Ok(Self {
            entries: zeroed(longest + PADDING)?,
            places: zeroed(longest)?,
            block_len: longest,
        })
    }

    /// The length of the next block.
    pub(super) fn block_len(&self) -> usize {
        if self.block_len < SHORTEST_BLOCK { 4 * SHORTEST_BLOCK } else { self.block_len }
    }
}

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    /// Scans the first part of `block`, and returns its length.
    pub(super) fn serial_block<P: Position>(
        self,
        mut block: Range<usize>,
        buffer: &mut Buffer<P>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> usize {
        self.machine.simd.up_to_avx2(
            #[inline(always)]
            || {
                if buffer.block_len < SHORTEST_BLOCK {
                    let (reach, mask) = (SHORTEST_BLOCK / 2, !top_bit::<P>());
                    if one_by_one::<S, P, L>(self.text, block.clone(), reach, mask, cursors, sa) {
                        buffer.block_len = SHORTEST_BLOCK;
                    }
                } else {
                    let found = self.gather(&sa[block.clone()], &mut buffer.entries);
                    let active = &mut buffer.entries[..found + PADDING];
                    active[found..].fill(P::new(1));
                    for suffix in &active[..PADDING.min(found)] {
                        self.prefetch_before(suffix.get());
                    }
                    if size_of::<S>() > 1 && self.is_scattered {
                        let places = &mut buffer.places[..found];
                        self.place_in_stages(active, places, &mut block, cursors, sa);
                    } else {
                        self.place_at_once(active, &mut block, cursors, sa);
                    }
                    let next = (2 * block.len()).max(buffer.block_len / 2);
                    buffer.block_len = next.min(buffer.places.len());
                }
                self.retire(&mut sa[block.clone()]);
                block.len()
            },
        )
    }

    /// Induces from the padded list `active`, as far as it comes from what is left of `block`.
    #[inline(always)]
    fn place_at_once<P: Position>(
        self,
        active: &[P],
        block: &mut Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) {
        let mut count = active.len() - PADDING;
        let mut done = 0;
        while done < count {
            let rest = &active[done..count + PADDING];
            let Some((placed, slot)) = self.place_until_cut(rest, block.clone(), cursors, sa)
            else {
                break;
            };
            done += placed;
            count = Self::cut(block, slot, sa);
        }
    }

    /// Stops at an entry that cuts `block`, and returns how many were placed, and its slot.
    #[inline(always)]
    fn place_until_cut<P: Position>(
        self,
        active: &[P],
        block: Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> Option<(usize, usize)> {
        for (i, (suffix, ahead)) in active.iter().zip(&active[PADDING..]).enumerate() {
            self.prefetch_before(ahead.get());
            let (symbol, entry) = self.predecessor::<P>(suffix.get());
            let slot = self.advance(&mut cursors[symbol]);
            sa[slot] = entry;
            prefetch(sa, Self::later(slot));
            if Self::lands_in(&block, slot, entry) {
                return Some((i + 1, slot));
            }
        }
        None
    }

    /// The same for a scattered alphabet, where the text, the cursor and the slot are each a cache miss.
    #[inline(always)]
    fn place_in_stages<P: Position>(
        self,
        active: &mut [P],
        places: &mut [P],
        block: &mut Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) {
        let active = &mut active[..places.len() + PADDING];
        for (i, place) in places.iter_mut().enumerate() {
            self.prefetch_before(active[i + PADDING].get());
            let (symbol, entry) = self.predecessor(active[i].get());
            prefetch(cursors, symbol);
            *place = P::new(symbol);
            active[i] = entry;
        }
        let mut count = places.len();
        let mut done = 0;
        'rest: while done < count {
            for (place, &entry) in places[done..count].iter_mut().zip(&active[done..]) {
                let slot = self.advance(&mut cursors[place.get()]);
                prefetch(sa, slot);
                *place = P::new(slot);
                done += 1;
                if Self::lands_in(block, slot, entry) {
                    count = Self::cut(block, slot, sa);
                    continue 'rest;
                }
            }
        }
        for (slot, &entry) in places[..count].iter().zip(&*active) {
            sa[slot.get()] = entry;
        }
    }

    #[inline(always)]
    fn lands_in<P: Position>(block: &Range<usize>, slot: usize, entry: P) -> bool {
        if if L { slot >= block.end } else { slot < block.start } {
            return false;
        }
        std::hint::cold_path();
        Self::is_active(entry)
    }

    /// Ends `block` before `slot`, and returns how many active entries it still has.
    #[inline(always)]
    fn cut<P: Position>(block: &mut Range<usize>, slot: usize, sa: &[P]) -> usize {
        *block = if L { block.start..slot } else { slot + 1..block.end };
        let active = sa[block.clone()].iter().map(|&entry| u32::from(Self::is_active(entry)));
        active.sum::<u32>() as usize
    }
}
