//! Where long matches end. The suffixes in a repeat all meet their copies at the same distance, so
//! one of them reads the repeat and the others look it up.

use std::hint::select_unpredictable;

use suffixlab_core::Error;
use suffixlab_core::kit::{make_room, prefetch, scramble};
use suffixlab_packed::WINDOW_BITS;

use super::pair::{Pair, REST_BITS, rest_at};
use crate::suffixes::Suffixes;

/// A match is remembered once for each stretch of this many bits that it leaves.
pub(super) const STRETCH_BITS: u32 = 2048;

/// The bits `start..end` of the packed text equal those `distance` symbols on.
#[derive(Clone, Copy, Default)]
struct Match {
    distance: u32,
    start: u32,
    end: u32,
    /// The bits after the lower copy, and after the higher.
    rests: [u16; 2],
}

/// The matches of one hash, the newest first, in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([Match; 4]);

/// A cache by stretch and distance: it may forget, but what it has is true.
pub(super) struct Matches<'a> {
    suffixes: Suffixes<'a>,
    lines: Vec<Line>,
    most_lines: usize,
}

impl<'a> Matches<'a> {
    /// It starts empty, since on most texts it is never worth its cache misses.
    pub(super) fn new(suffixes: Suffixes<'a>, most_lines: usize) -> Self {
        Self { suffixes, lines: Vec::new(), most_lines }
    }

    /// If so, nothing may be remembered or recalled.
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Starts afresh with more room, if the blocks that were read for want of it are many.
    pub(super) fn grow_for(&mut self, blocks_read: u64) -> Result<(), Error> {
        let lines = self.lines.len();
        if lines < self.most_lines && blocks_read > 16 * lines as u64 {
            let lines = self.most_lines.min(4 * lines + 1);
            self.lines = Vec::new();
            make_room(&mut self.lines, lines)?;
            self.lines.resize(lines, Line::default());
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, pair: Pair) {
        prefetch(&self.lines, self.place(pair));
    }

    /// Notes the match between two states of one pair, for all suffixes in the stretch of the first.
    #[inline(always)]
    pub(super) fn remember(&mut self, from: Pair, to: Pair) {
        let suffixes = self.suffixes;
        let (mut start, mut end) = (from.lower_offset(suffixes), to.lower_offset(suffixes));
        let is_cut_off = to.depth == suffixes.depth_limit;
        if start / STRETCH_BITS == end / STRETCH_BITS && !is_cut_off {
            return;
        }
        let distance = to.a.abs_diff(to.b);
        let gap = suffixes.offset(distance, 0);
        let difference = |offset: u32| suffixes.window(offset) ^ suffixes.window(offset + gap);
        while start % STRETCH_BITS > 0 {
            let step = WINDOW_BITS.min(start % STRETCH_BITS);
            let equal = (difference(start - step) >> (64 - step)).trailing_zeros();
            start -= equal.min(step);
            if equal < step {
                break;
            }
        }
        // A pair that was cut off at k symbols has not seen as far as the later ones will.
        let furthest = (end + STRETCH_BITS).min(suffixes.offset(suffixes.n, 0) - gap);
        while end < furthest {
            let equal = difference(end).leading_zeros();
            end = furthest.min(end + equal.min(WINDOW_BITS));
            if equal < WINDOW_BITS {
                break;
            }
        }
        let rests = [rest_at(end, suffixes), rest_at(end + gap, suffixes)];
        let place = self.place(from);
        let Line([first, second, third, _]) = self.lines[place];
        self.lines[place] = Line([Match { distance, start, end, rests }, first, second, third]);
    }

    /// Skips to the end of a remembered match, if the pair is in one. Returns whether it may agree
    /// further. This reads no text.
    #[inline(always)]
    pub(super) fn recall(&self, pair: &mut Pair) -> bool {
        let suffixes = self.suffixes;
        let Line(line) = &self.lines[self.place(*pair)];
        let mut way = 3;
        for newer in [2, 1, 0] {
            way = select_unpredictable(line[newer].distance == pair.a.abs_diff(pair.b), newer, way);
        }
        let Match { distance, start, end, rests } = line[way];
        let offset = pair.lower_offset(suffixes);
        let is_known = (distance == pair.a.abs_diff(pair.b)) & (start <= offset) & (offset < end);
        let skipped = select_unpredictable(is_known, end.wrapping_sub(offset), 0);
        pair.depth = (pair.depth + skipped).min(suffixes.reach(pair.a, pair.b));
        pair.rest = select_unpredictable(pair.a < pair.b, rests[0], rests[1]);
        let ends_in_mismatch = (rests[0] ^ rests[1]) >> (REST_BITS - 1) == 1;
        !(is_known & (ends_in_mismatch | (pair.depth == suffixes.depth_limit)))
    }

    #[inline(always)]
    fn place(&self, pair: Pair) -> usize {
        let stretch = pair.lower_offset(self.suffixes) / STRETCH_BITS;
        let hash = scramble(u64::from(pair.a.abs_diff(pair.b)) << 24 ^ u64::from(stretch)) >> 32;
        ((hash * self.lines.len() as u64) >> 32) as usize
    }
}
