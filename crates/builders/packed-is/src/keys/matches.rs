//! Remembers where long matches end, so that a copy is read once and not once for each of its suffixes.
//!
//! The suffixes along two copies meet in pairs at one distance, the *shift*, and all those matches
//! end at the same place. Each stretch of the text keeps that place for a few shifts. The table is
//! a cache that the threads share: an entry is one word and always true, so races only lose entries.
//!
//! All places and lengths here count bytes.

use std::hint::select_unpredictable;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use suffixlab_core::Error;
use suffixlab_core::kit::{prefetch, scramble, zeroed};

const STRETCH: usize = 256;
const START_BITS: u32 = STRETCH.ilog2();
const SHIFTS: usize = 4;

/// So far along a match, its entries replace others.
const EVICTING: usize = 32 * STRETCH;

/// What is known of a match: a length, over a bit for whether it ends there, and one for its side.
#[derive(Clone, Copy)]
pub(super) struct Known(u64);

impl Known {
    #[inline(always)]
    pub(super) fn at_least(len: usize) -> Self {
        Self(4 * len as u64)
    }

    #[inline(always)]
    pub(super) fn exactly(len: usize, is_above: bool) -> Self {
        Self(4 * len as u64 + 2 + u64::from(is_above))
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        (self.0 / 4) as usize
    }

    #[inline(always)]
    pub(super) fn is_exact(self) -> bool {
        self.0 & 2 != 0
    }

    /// Whether the first of the two places is then the larger.
    #[inline(always)]
    pub(super) fn is_above(self) -> bool {
        self.0 & 1 != 0
    }
}

/// From the low end, an entry has a shift, where in its stretch the match starts, and what is known of
/// it from the start of the stretch.
pub(super) struct Matches {
    entries: Vec<AtomicU64>,
    shift_bits: u32,
}

impl Matches {
    /// For a text of `len` bytes.
    pub(super) fn new(len: usize) -> Result<Self, Error> {
        let entries = zeroed((len / STRETCH + 1) * SHIFTS)?;
        Ok(Self { entries, shift_bits: len.max(1).ilog2() + 2 })
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, place: usize) {
        prefetch(&self.entries, place / STRETCH * SHIFTS);
    }

    /// What is known of the match between two places.
    #[inline(always)]
    pub(super) fn recall(&self, own: usize, other: usize) -> Known {
        let shift = self.shift(own, other);
        let entry = self.slot(own, shift).map_or(0, |slot| slot.load(Relaxed));
        let start = (entry >> self.shift_bits) as usize % STRETCH;
        let known = entry >> self.shift_bits >> START_BITS;
        let passed = Known::at_least(own % STRETCH).0;
        let applies = (entry & self.shift_mask() == shift) & (start <= own % STRETCH);
        Known(select_unpredictable(applies, known.saturating_sub(passed), 0))
    }

    /// Notes what is `known` of the match between two places, in each stretch that has a part of it
    /// with one of these `offsets`.
    #[inline(always)]
    pub(super) fn remember(
        &self,
        [own, other]: [usize; 2],
        offsets: RangeInclusive<usize>,
        known: Known,
    ) {
        let shift = self.shift(own, other);
        // A multiple of every width of symbols.
        let furthest = (u64::MAX >> self.shift_bits >> START_BITS) & !Known::exactly(7, true).0;
        let mut offset = *offsets.start();
        while offset <= *offsets.end() {
            let start = (own + offset) % STRETCH;
            let from_stretch = known.0 + Known::at_least(start).0 - Known::at_least(offset).0;
            let entry = from_stretch.min(furthest) << START_BITS | start as u64;
            // Further on, the suffixes may have other shifts, whose entries must stay.
            let may_evict = offset - offsets.start() < EVICTING;
            if let Some(slot) = self.slot(own + offset, shift)
                && (may_evict || slot.load(Relaxed) == 0)
            {
                slot.store(entry << self.shift_bits | shift, Relaxed);
            }
            offset += STRETCH - start;
        }
    }

    #[inline(always)]
    fn shift_mask(&self) -> u64 {
        (1 << self.shift_bits) - 1
    }

    #[inline(always)]
    fn shift(&self, own: usize, other: usize) -> u64 {
        (own as u64).wrapping_sub(other as u64) & self.shift_mask()
    }

    #[inline(always)]
    fn slot(&self, place: usize, shift: u64) -> Option<&AtomicU64> {
        let choice = (scramble(shift) >> (64 - SHIFTS.ilog2())) as usize;
        self.entries.get(place / STRETCH * SHIFTS + choice)
    }
}
