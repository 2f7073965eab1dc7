//! How far two suffixes agree, without reading a long repeat again for each suffix in it.
//!
//! There are three shortcuts: remembered matches, a table of runs, and, if much is read in spite of
//! both, a difference cover, which bounds every comparison.

mod cover;
mod matches;
mod pair;
mod runs;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use suffixlab_core::Error;
use suffixlab_core::kit::Simd;
use suffixlab_packed::WINDOW_BITS;

use crate::suffixes::{BLOCK_BITS, Suffixes};
use cover::{Cover, PERIOD};
use matches::{Matches, STRETCH_BITS};
use pair::Open;
pub(crate) use pair::{PAIRS, Pair, REST_BITS};
use runs::Runs;

/// The blocks that pairs are compared on side by side, before each goes on alone.
const STAGED_BLOCKS: u32 = 4;
const STAGED_BITS: u32 = STAGED_BLOCKS * BLOCK_BITS;

/// The blocks for each symbol that pairs may read alone before the cover is built.
const BLOCKS_BEFORE_COVER: u64 = 8;

/// The remembered matches take at most a cache line for this many symbols.
const SYMBOLS_A_LINE: usize = 1024;

/// What all threads know of the text.
pub(crate) struct Repeats<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) suffixes: Suffixes<'a>,
    runs: Runs<'a>,
    cover: OnceLock<Result<Cover, Error>>,
}

impl<'a> Repeats<'a> {
    pub(crate) fn new(text: &'a [u8], suffixes: Suffixes<'a>) -> Result<Self, Error> {
        Ok(Self { text, suffixes, runs: Runs::of(text)?, cover: OnceLock::new() })
    }

    fn cover(&self) -> Result<&Cover, Error> {
        self.cover.get_or_init(|| Cover::new(self.text)).as_ref().map_err(Error::clone)
    }

    #[inline(always)]
    fn skip_runs(&self, pair: &mut Pair) {
        let depth = self.suffixes.symbols(pair.depth);
        if let Some(shared) = self.runs.shared(pair.a + depth, pair.b + depth) {
            pair.depth = (depth + shared) * self.suffixes.symbol_bits;
        }
    }
}

/// One thread's comparisons.
pub(crate) struct Comparer<'a> {
    repeats: &'a Repeats<'a>,
    simd: Simd,
    matches: Matches<'a>,
    /// The blocks that pairs have read alone, and how many they may before the cover is asked for.
    blocks_read: u64,
    allowance: u64,
    /// Whether most of the last pairs agreed on more than a window.
    expects_long: bool,
    /// Whether so many agreed on more than the staged blocks that a match is looked up before any is read.
    recalls_first: bool,
}

impl<'a> Comparer<'a> {
    /// One of `threads` comparers.
    pub(crate) fn new(repeats: &'a Repeats, simd: Simd, threads: usize) -> Self {
        let suffixes = repeats.suffixes;
        let share = suffixes.n as usize / threads;
        let is_deep = suffixes.depth_limit > STAGED_BITS + 2 * BLOCK_BITS;
        Self {
            repeats,
            simd,
            matches: Matches::new(suffixes, if is_deep { share / SYMBOLS_A_LINE } else { 0 }),
            blocks_read: 0,
            allowance: BLOCKS_BEFORE_COVER * share as u64,
            expects_long: false,
            recalls_first: false,
        }
    }

    /// The bits on which two suffixes agree, up to their [reach](Suffixes::reach).
    pub(crate) fn common_bits(&mut self, a: u32, b: u32) -> Result<u32, Error> {
        let mut pair = [Pair::new(a, b, 0)];
        if pair[0].compare_window(self.repeats.suffixes) {
            self.compare(&mut pair)?;
        }
        Ok(pair[0].depth)
    }

    /// Sets the depth of up to [`PAIRS`] pairs to all their common bits, up to their reach.
    #[inline(never)]
    pub(crate) fn compare(&mut self, pairs: &mut [Pair]) -> Result<(), Error> {
        self.matches.grow_for(self.blocks_read)?;
        let mut starts = [0; PAIRS];
        for (start, pair) in starts.iter_mut().zip(&*pairs) {
            *start = pair.depth;
        }
        self.simd.up_to_avx2(
            #[inline(always)]
            || self.compare_in_stages(pairs),
        )?;
        let beyond = |bits: u32| {
            pairs.iter().zip(&starts).filter(|&(pair, start)| pair.depth > start + bits).count()
        };
        self.expects_long = 2 * beyond(WINDOW_BITS) > pairs.len();
        self.recalls_first = 4 * beyond(STAGED_BITS) > pairs.len();
        Ok(())
    }

    /// Each stage is a short loop over the pairs that are still open, so that their cache misses overlap.
    #[inline(always)]
    fn compare_in_stages(&mut self, pairs: &mut [Pair]) -> Result<(), Error> {
        let (suffixes, simd) = (self.repeats.suffixes, self.simd);
        let mut open = Open::all(pairs.len());
        if !self.expects_long {
            open.retain(
                pairs,
                |pair| pair.prefetch(0, suffixes),
                #[inline(always)]
                |pair| pair.compare_window(suffixes),
            );
        }
        if self.recalls_first {
            self.recall(pairs, &mut open);
        }
        let mut read_in_blocks = open.clone();
        for block in 0..STAGED_BLOCKS {
            if block == 1 && !self.recalls_first {
                self.recall(pairs, &mut open);
            }
            if block == 1 && !self.repeats.runs.is_empty() {
                for i in open.indices() {
                    self.repeats.skip_runs(&mut pairs[i]);
                }
            }
            open.retain(
                pairs,
                |pair| pair.prefetch(BLOCK_BITS / 2, suffixes),
                #[inline(always)]
                |pair| pair.compare_block(suffixes, simd),
            );
        }
        for i in open.indices() {
            pairs[i].prefetch(BLOCK_BITS / 2, suffixes);
            pairs[i].prefetch(5 * BLOCK_BITS / 2, suffixes);
        }
        for i in open.indices() {
            self.follow_alone(&mut pairs[i])?;
        }
        // Blocks leave the last bits to be compared, and the rest to be read.
        read_in_blocks.retain(pairs, |_| (), |pair| pair.depth < suffixes.depth_limit);
        for i in read_in_blocks.indices() {
            pairs[i].compare_window(suffixes);
        }
        Ok(())
    }

    #[inline(always)]
    fn recall(&self, pairs: &mut [Pair], open: &mut Open) {
        if !self.matches.is_empty() {
            open.retain(
                pairs,
                |pair| self.matches.prefetch(pair),
                #[inline(always)]
                |pair| self.matches.recall(pair),
            );
        }
    }

    /// Follows a match of more than the staged blocks to its last byte, and remembers it.
    #[inline(always)]
    fn follow_alone(&mut self, pair: &mut Pair) -> Result<(), Error> {
        let suffixes = self.repeats.suffixes;
        let from = Pair { depth: pair.depth - STAGED_BITS, ..*pair };
        // The cover is of use once the suffixes agree up to two of its samples.
        let depth = suffixes.symbols(from.depth);
        let sampled = depth + Cover::shift(pair.a + depth, pair.b + depth);
        let mut may_use_cover = suffixes.k > 2 * PERIOD;
        while pair.compare_block(suffixes, self.simd) {
            pair.prefetch(4 * BLOCK_BITS, suffixes);
            self.blocks_read += 1;
            if self.blocks_read < self.allowance {
                let enters_stretch = pair.lower_offset(suffixes) % STRETCH_BITS < BLOCK_BITS;
                if enters_stretch && !self.matches.is_empty() && !self.matches.recall(pair) {
                    break;
                }
            } else if may_use_cover && pair.depth >= sampled * suffixes.symbol_bits {
                let shared = self.repeats.cover()?.shared(pair.a + sampled, pair.b + sampled);
                pair.depth = (sampled + shared) * suffixes.symbol_bits;
                may_use_cover = false;
            }
        }
        // Once the allowance is spent, matches have proved too many to remember.
        if !self.matches.is_empty() && self.blocks_read < self.allowance {
            self.matches.remember(from, *pair);
        }
        Ok(())
    }
}
