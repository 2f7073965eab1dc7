//! Compares suffixes with their pivot.
//!
//! The text reads as zeros past its end. No two LMS suffixes are equal even so, since each has a
//! symbol above its first.

use std::hint::select_unpredictable;

use suffixlab_core::Error;
use suffixlab_core::kit::{BitSet, Simd, Symbol, prefetch, shared_bytes};

use super::matches::{Known, Matches};
use super::rations::{LONGEST_TANDEM, MOST_PERIODS};
use super::stage::{COMPARED, Format, longest_near};

/// A window has a word more than is compared, for what follows a match.
pub(super) const WINDOW: usize = COMPARED + 8;

const LOOKAHEAD: usize = 64;

/// While a match is followed, the table of matches is asked each time that so many bytes were read.
const BETWEEN_RECALLS: usize = 256;

/// As a ration: every match is followed.
pub(super) const UNLIMITED: usize = usize::MAX;

/// What all threads know of the text.
pub(super) struct Text<'a, S> {
    symbols: &'a [S],
    /// The last window of the text, and zeros.
    end: [u8; 2 * WINDOW],
    lms: &'a BitSet,
    pub(super) matches: Matches,
    pub(super) format: Format,
    /// After so many a group is stalled.
    pub(super) most_rounds: u8,
    pub(super) simd: Simd,
}

impl<'a, S: Symbol> Text<'a, S> {
    const WIDTH: usize = size_of::<S>();

    pub(super) fn new(
        symbols: &'a [S],
        lms: &'a BitSet,
        format: Format,
        most_rounds: u8,
        simd: Simd,
    ) -> Result<Self, Error> {
        let bytes: &[u8] = bytemuck::cast_slice(symbols);
        let last = &bytes[bytes.len().saturating_sub(WINDOW)..];
        let mut end = [0; 2 * WINDOW];
        end[WINDOW - last.len()..WINDOW].copy_from_slice(last);
        Ok(Self {
            symbols,
            end,
            lms,
            matches: Matches::new(bytes.len())?,
            format,
            most_rounds,
            simd,
        })
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &'a [u8] {
        bytemuck::cast_slice(self.symbols)
    }

    /// The bytes from `place` on. `bytes` is the text, passed so that it stays in registers.
    #[inline(always)]
    fn window<'w>(&'w self, bytes: &'w [u8], place: usize) -> &'w [u8; WINDOW] {
        if place + WINDOW <= bytes.len() {
            return &bytes[place..place + WINDOW].as_chunks().0[0];
        }
        std::hint::cold_path();
        &self.end[(place + WINDOW - bytes.len()).min(WINDOW)..].as_chunks().0[0]
    }

    /// How many symbols two windows share, whether the first is then above, and its symbols from
    /// there, from the top of a word.
    #[inline(always)]
    fn compare(
        own: &[u8; WINDOW],
        other: &[u8; WINDOW],
        bits: u32,
        simd: Simd,
    ) -> (usize, bool, u64) {
        let shared = shared_bytes(&own.as_chunks().0[0], &other.as_chunks().0[0], simd);
        let len = shared.min(COMPARED) / Self::WIDTH;
        let symbol = |window: &[u8; WINDOW], number: usize| {
            let bytes = &window[number * Self::WIDTH..][..Self::WIDTH];
            bytemuck::pod_read_unaligned::<S>(bytes).index() as u64
        };
        let following = match Self::WIDTH {
            1 => u64::from_be_bytes(own[len..].as_chunks().0[0]),
            8 => symbol(own, len) << (64 - bits),
            _ => (symbol(own, len) << bits | symbol(own, len + 1)) << (64 - 2 * bits),
        };
        (len, symbol(own, len) > symbol(other, len), following)
    }

    /// Gives near keys to `records`, which share `depth` symbols with the suffix at `pivot`. With
    /// `PREFETCHES` it does not count on their text being in the cache.
    #[inline(always)]
    pub(super) fn key_near<const PREFETCHES: bool>(
        &self,
        records: &mut [u64],
        pivot: usize,
        depth: usize,
        simd: Simd,
    ) {
        let (bytes, Format { layout, symbol_bits, .. }) = (self.bytes(), self.format);
        let place = |record: u64| (layout.position(record) + depth) * Self::WIDTH;
        let other = self.window(bytes, (pivot + depth) * Self::WIDTH);
        let far = Format::near_key::<S>(longest_near::<S>(), false, 0);
        for index in 0..records.len() {
            if PREFETCHES && let Some(&ahead) = records.get(index + LOOKAHEAD) {
                prefetch(bytes, place(ahead));
                prefetch(bytes, place(ahead) + WINDOW - 1);
            }
            let record = records[index];
            let own = self.window(bytes, place(record));
            let (len, is_above, following) = Self::compare(own, other, symbol_bits, simd);
            let near = Format::near_key::<S>(len, is_above, following);
            let key = select_unpredictable(len < longest_near::<S>(), near, far);
            records[index] = layout.record(key, layout.position(record));
        }
    }

    /// Puts two records that share `depth` symbols in order, if one comparison tells it. Half of all
    /// groups are pairs.
    #[inline(always)]
    pub(super) fn order_pair(&self, a: &mut u64, b: &mut u64, depth: usize, simd: Simd) -> bool {
        let (bytes, Format { layout, symbol_bits, .. }) = (self.bytes(), self.format);
        let window = |record| self.window(bytes, (layout.position(record) + depth) * Self::WIDTH);
        let (len, is_above, _) = Self::compare(window(*a), window(*b), symbol_bits, simd);
        let is_told = len * Self::WIDTH < COMPARED;
        (*a, *b) = select_unpredictable(is_told & is_above, (*b, *a), (*a, *b));
        is_told
    }

    /// Follows the match between two places, in bytes, to its end or past `limit` bytes. It stops
    /// sooner if that would take more than `ration` bytes of reading, which it deducts.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        [own, other]: [usize; 2],
        known: usize,
        limit: usize,
        ration: &mut usize,
        simd: Simd,
    ) -> Known {
        let (bytes, bits) = (self.bytes(), self.format.symbol_bits);
        let shift = own.abs_diff(other);
        let mut len = known;
        let mut first_jump = usize::MAX;
        let mut next_recall = known + BETWEEN_RECALLS;
        let found = loop {
            let windows = (self.window(bytes, own + len), self.window(bytes, other + len));
            let (more, is_above, _) = Self::compare(windows.0, windows.1, bits, simd);
            len += more * Self::WIDTH;
            if more * Self::WIDTH < COMPARED {
                break Known::exactly(len, is_above);
            }
            if len >= next_recall {
                // Each suffix of a tandem repeat has a shift of its own, and would read it again.
                let is_tandem = len >= LONGEST_TANDEM.max(shift.saturating_mul(MOST_PERIODS));
                if len >= limit || *ration < BETWEEN_RECALLS || is_tandem && *ration != UNLIMITED {
                    break Known::at_least(len);
                }
                if *ration != UNLIMITED {
                    *ration -= BETWEEN_RECALLS;
                }
                let jump = self.matches.recall(own + len, other + len).len();
                if jump > 0 {
                    first_jump = first_jump.min(len);
                }
                len += jump;
                next_recall = len + BETWEEN_RECALLS;
            }
        };
        self.matches.remember([own, other], known..=first_jump.min(len), found);
        found
    }

    /// How many symbols another suffix must share with that at `position` to have its LMS substring,
    /// unless they are more than `limit`. The next LMS position is one only for what follows it, so
    /// the one after must be among them.
    pub(super) fn settling_depth(&self, position: usize, limit: usize) -> Option<usize> {
        let first = self.lms.gap_within(position, limit)?;
        let depth = first + self.lms.gap_within(position + first, limit)? + 1;
        (depth <= limit).then_some(depth)
    }
}
