//! Sorts a few chains in a buffer that fits the cache.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::make_room;
use suffixlab_trust::kit::{Links, NUMBER_BITS};

use crate::chain::Chain;
use crate::packed_text::PackedText;

const KEY_BITS: u32 = 64 - NUMBER_BITS;
const POSITION: u64 = (1 << NUMBER_BITS) - 1;

#[derive(Default)]
pub(crate) struct Batch {
    /// In decreasing order.
    chains: Vec<Chain>,
    len: usize,
    /// An inverted key above a position, so that increasing order is the writer's.
    entries: Vec<u64>,
    shared: Vec<u32>,
    /// For each chain not yet walked to its end: the next position, and the entries left to fill.
    walks: Vec<(u32, Range<u32>)>,
    /// Entries that agree up to a depth.
    ties: Vec<(Range<usize>, u32)>,
}

impl Batch {
    pub(crate) fn clear(&mut self) {
        self.chains.clear();
        self.len = 0;
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, chain: Chain) {
        self.chains.push(chain);
        self.len += chain.len as usize;
    }

    /// The sorted suffixes: by decreasing path, and within a leaf list by increasing position.
    pub(crate) fn suffixes(&self) -> impl Iterator<Item = u32> + Clone {
        self.entries[..self.len].iter().map(|entry| (entry & POSITION) as u32)
    }

    /// For each suffix but the first, the symbols that it shares with the one before, if the text
    /// went on with zeros.
    pub(crate) fn shared(&self) -> &[u32] {
        self.shared[..self.len].get(1..).unwrap_or_default()
    }

    pub(crate) fn sort(&mut self, text: &PackedText, links: &Links) -> Result<(), Error> {
        let missing = self.len.saturating_sub(self.entries.len());
        make_room(&mut self.entries, missing)?;
        make_room(&mut self.shared, missing)?;
        self.entries.resize(self.entries.len() + missing, 0);
        self.shared.resize(self.entries.len(), 0);

        let mut start = 0;
        let mut previous = text.len() as u32;
        for chain in &self.chains {
            self.shared[start as usize] = text.shared_with_padding(previous, chain.last);
            previous = chain.last;
            self.walks.push((chain.first, start..start + chain.len));
            self.ties.push((start as usize..(start + chain.len) as usize, chain.depth));
            start += chain.len;
        }
        self.walk(text, links);
        while let Some((range, depth)) = self.ties.pop() {
            self.sort_by_next_key(range, depth, text);
        }
        Ok(())
    }

    /// Takes a step in every chain in turn, so that their cache misses overlap.
    fn walk(&mut self, text: &PackedText, links: &Links) {
        while !self.walks.is_empty() {
            self.walks.retain_mut(|(position, unfilled)| {
                unfilled.end -= 1;
                self.entries[unfilled.end as usize] = (*position).into();
                text.prefetch(*position);
                *position = links.get(*position);
                links.prefetch(*position);
                unfilled.start < unfilled.end
            });
        }
    }

    fn sort_by_next_key(&mut self, range: Range<usize>, depth: u32, text: &PackedText) {
        let entries = &mut self.entries[range.clone()];
        for entry in entries.iter_mut() {
            let position = *entry & POSITION;
            *entry = !text.key(position as u32, depth, KEY_BITS) & !POSITION | position;
        }
        entries.sort_unstable();
        for (pair, shared) in entries.windows(2).zip(&mut self.shared[range.start + 1..]) {
            *shared = text.symbols_in(depth + (pair[0] ^ pair[1]).leading_zeros().min(KEY_BITS));
        }
        if depth + KEY_BITS < text.depth_limit() {
            let mut start = range.start;
            for run in entries.chunk_by(|a, b| (a ^ b) <= POSITION) {
                if run.len() > 1 {
                    self.ties.push((start..start + run.len(), depth + KEY_BITS));
                }
                start += run.len();
            }
        }
    }
}
