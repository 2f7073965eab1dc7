//! Quicksort of distinct 64-bit records, with vector partitions and a branch-free finish.

mod kernels;

use kernels::{SLACK, SMALL, sort_small};
use suffixlab_core::kit::{Simd, SimdLevel};

/// Longer slices are partitioned in pieces.
const MAX_SCRATCH: usize = 1 << 15;

/// Sorts records that have a key in their high bits and a payload in their low ones.
pub struct Sorter {
    simd: Simd,
    payload_mask: u64,
    scratch: Vec<u64>,
    /// Start, end, and how many more partitions it may take.
    waiting: Vec<(usize, usize, u32)>,
}

impl Sorter {
    /// Records that differ only in `payload_mask` may end up in any order. No two may be equal.
    pub fn new(simd: Simd, payload_mask: u64) -> Self {
        Self { simd, payload_mask, scratch: Vec::new(), waiting: Vec::new() }
    }

    /// The bytes that it keeps once it has sorted so many records.
    pub fn memory(records: u64) -> u64 {
        8 * records.min(MAX_SCRATCH as u64)
    }

    /// Sorts `records`. Call it inside [`Simd::vectorize`].
    #[inline(always)]
    pub fn sort(&mut self, records: &mut [u64]) {
        match records {
            [a, b] => (*a, *b) = ((*a).min(*b), (*a).max(*b)),
            _ if self.simd.level() != SimdLevel::Portable && records.len() <= SMALL => {
                sort_small(records, self.simd)
            }
            _ => self.sort_long(records),
        }
    }

    /// Moves the records with a middle key to the middle, smaller keys before them and larger ones
    /// after. Returns where they are.
    pub fn split(&mut self, records: &mut [u64]) -> std::ops::Range<usize> {
        self.scratch.resize(MAX_SCRATCH + SLACK, 0);
        let pivot = pivot(records);
        let below = self.partition(records, pivot & !self.payload_mask);
        let rest = &mut records[below..];
        let above = (pivot | self.payload_mask).checked_add(1);
        below..below + above.map_or(rest.len(), |above| self.partition(rest, above))
    }

    /// Compiled once, however many callers there are.
    #[inline(never)]
    fn sort_long(&mut self, records: &mut [u64]) {
        if self.simd.level() == SimdLevel::Portable {
            return records.sort_unstable_by_key(|record| record | self.payload_mask);
        }
        self.simd.vectorize(
            #[inline(always)]
            || self.quicksort(records),
        );
    }

    #[inline(always)]
    fn quicksort(&mut self, records: &mut [u64]) {
        let needed = records.len().min(MAX_SCRATCH) + SLACK;
        if self.scratch.len() < needed {
            self.scratch.reserve_exact(needed - self.scratch.len());
            self.scratch.resize(needed, 0);
        }
        self.waiting.push((0, records.len(), 2 * records.len().ilog2()));
        while let Some((start, mut end, mut budget)) = self.waiting.pop() {
            loop {
                let part = &mut records[start..end];
                if part.len() <= SMALL {
                    break sort_small(part, self.simd);
                }
                if budget == 0 {
                    break part.sort_unstable();
                }
                budget -= 1;
                let pivot = pivot(part);
                let below = self.partition(part, pivot & !self.payload_mask);
                if below == 0 {
                    // The pivot's key is the smallest, so those that have it are done.
                    let equal = (pivot | self.payload_mask)
                        .checked_add(1)
                        .map_or(part.len(), |above| self.partition(part, above));
                    break self.waiting.push((start + equal, end, budget));
                }
                self.waiting.push((start + below, end, budget));
                end = start + below;
            }
        }
    }

    /// Moves the records below `bound` to the front, and returns how many they are.
    #[inline(always)]
    fn partition(&mut self, records: &mut [u64], bound: u64) -> usize {
        if records.len() > MAX_SCRATCH {
            return self.partition_in_pieces(records, bound);
        }
        kernels::partition(records, bound, &mut self.scratch, self.simd)
    }

    #[inline(never)]
    fn partition_in_pieces(&mut self, records: &mut [u64], bound: u64) -> usize {
        /// With as much scratch, it stays in the first-level cache.
        const PIECE: usize = 2048;
        let mut below = 0;
        for start in (0..records.len()).step_by(PIECE) {
            let (earlier, later) = records.split_at_mut(start);
            let len = PIECE.min(later.len());
            let more = self.simd.vectorize(
                #[inline(always)]
                || self.partition(&mut later[..len], bound),
            );
            let swapped = more.min(start - below);
            earlier[below..below + swapped].swap_with_slice(&mut later[more - swapped..more]);
            below += more;
        }
        below
    }
}

#[inline(always)]
fn pivot(records: &[u64]) -> u64 {
    let median = |a: u64, b: u64, c: u64| a.min(b).max(a.max(b).min(c));
    let step = records.len() / 9;
    let of_three = |first: usize| {
        median(records[first * step], records[(first + 3) * step], records[(first + 6) * step])
    };
    median(of_three(0), of_three(1), of_three(2))
}

#[cfg(test)]
mod tests {
    use chacha20::ChaCha8Rng;
    use chacha20::rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_vector_level_agrees_with_the_standard_sort() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for len in (0..200).chain([1000, MAX_SCRATCH, MAX_SCRATCH + 1, 100_000]) {
            for (keys, payload_mask) in
                [(u64::MAX << 20, 0), (3 << 62, 0), (3 << 62, 0xf_ffff), (0, 0xf_ffff)]
            {
                // With the unused bits set, the largest key is all ones.
                let records: Vec<u64> = (0..len as u64)
                    .map(|payload| (rng.next_u64() | !keys) & !0xf_ffff | (0xf_ffff - payload))
                    .collect();
                let mut right = records.clone();
                right.sort_unstable();
                for simd in Simd::supported() {
                    let mut sorted = records.clone();
                    Sorter::new(simd, payload_mask).sort(&mut sorted);
                    assert!(
                        sorted.is_sorted_by_key(|record| record | payload_mask),
                        "{len} {simd:?}"
                    );
                    sorted.sort_unstable();
                    assert_eq!(sorted, right);
                }
            }
        }
    }
}
