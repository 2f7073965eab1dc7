//! From rows to text positions: many rows walk back to a sampled one at a time.
//!
//! Each pass over the walkers prefetches what the next one reads.

use std::ops::Range;

use suffixlab_core::kit::Simd;

use super::Layout;
use super::lines::Ranks;
use super::samples::{STEP, Samples};
use super::tree::LEAVES;
use crate::column::Column;

const IN_FLIGHT: usize = 96;

struct Walker {
    /// Between rounds, a row.
    place: usize,
    node: usize,
    bucket: Range<usize>,
    steps: usize,
    /// Where its position goes.
    slot: usize,
}

struct Walks<'a> {
    column: Ranks<'a>,
    samples: Samples<'a>,
    walkers: Vec<Walker>,
    /// The walkers that are below the root.
    below: Vec<usize>,
    /// Each walker that has reached a sample, with its number.
    arrived: Vec<(Walker, usize)>,
}

impl Layout {
    /// Appends the position of each row, in order.
    pub(crate) fn positions(
        &self,
        ranges: &[Range<usize>],
        positions: &mut Vec<usize>,
        simd: Simd,
    ) -> Option<()> {
        let mut walks = Walks {
            column: self.column(),
            samples: Samples::of(self),
            walkers: Vec::new(),
            below: Vec::new(),
            arrived: Vec::new(),
        };
        let mut rows = ranges.iter().cloned().flatten();
        loop {
            for row in rows.by_ref().take(IN_FLIGHT - walks.walkers.len()) {
                walks.prefetch(row);
                let slot = positions.len();
                walks.walkers.push(Walker { place: row, node: 0, bucket: 0..0, steps: 0, slot });
                positions.push(0);
            }
            if walks.walkers.is_empty() {
                return Some(());
            }
            simd.up_to_avx2(
                #[inline(always)]
                || walks.round(),
            )?;
            for (walker, sample) in walks.arrived.drain(..) {
                let position = walks.samples.position(sample)? + walker.steps;
                if position > self.text_len() {
                    return None;
                }
                positions[walker.slot] = position;
            }
        }
    }
}

impl Walker {
    /// Takes one edge. From a leaf it returns to the root.
    #[inline(always)]
    fn descend(&mut self, column: &Ranks, samples: &Samples) -> Option<()> {
        let (child, place) = column.descend(self.node, self.place)?;
        self.place = place;
        self.node = child.saturating_sub(LEAVES);
        column.prefetch(place);
        samples.prefetch_bucket(place);
        Some(())
    }
}

impl Walks<'_> {
    #[inline(always)]
    fn prefetch(&self, row: usize) {
        self.column.prefetch(row);
        self.samples.prefetch_bucket(row);
    }

    /// Each walker arrives, or goes one symbol back.
    #[inline(always)]
    fn round(&mut self) -> Option<()> {
        let (column, samples) = (self.column, self.samples);
        for walker in &mut self.walkers {
            walker.bucket = samples.bucket(walker.place)?;
        }
        let mut turn = 0;
        while let Some(walker) = self.walkers.get_mut(turn) {
            if let Some(sample) = samples.find(walker.place, walker.bucket.clone())? {
                self.arrived.push((self.walkers.swap_remove(turn), sample));
                continue;
            }
            walker.steps += 1;
            if walker.steps == STEP {
                return None;
            }
            walker.descend(&column, &samples)?;
            if walker.node != 0 {
                self.below.push(turn);
            }
            turn += 1;
        }
        while !self.below.is_empty() {
            for &turn in &self.below {
                self.walkers[turn].descend(&column, &samples)?;
            }
            self.below.retain(|&turn| self.walkers[turn].node != 0);
        }
        Some(())
    }
}
