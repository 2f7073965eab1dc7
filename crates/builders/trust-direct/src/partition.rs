//! Buckets of the suffixes with one prefix, and partitions of neighbouring buckets.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Machine, mask_of, post_increment, prefetch, zeroed};
use suffixlab_trust::kit::Links;

use crate::chain::Chain;
use crate::sort::{Group, entry};
use crate::suffixes::Suffixes;

pub(crate) struct Buckets {
    prefix_bits: u32,
    /// Of the buckets not yet in a partition, then of the last partition.
    sizes: Vec<u32>,
    left: usize,
}

pub(crate) struct Partition {
    buckets: Range<usize>,
    pub(crate) len: usize,
}

impl Buckets {
    /// Counts the buckets, and writes each suffix's bucket in its slot.
    pub(crate) fn label(suffixes: Suffixes, links: &mut Links) -> Result<Self, Error> {
        let prefix_bits = (suffixes.n / 2048).max(2).ilog2().min(15).min(suffixes.depth_limit());
        let mut sizes: Vec<u32> = zeroed(1 << prefix_bits)?;
        for position in 0..=suffixes.n {
            let bucket = suffixes.prefix(position, prefix_bits);
            sizes[bucket] += 1;
            links.set(position, Links::FIRST_FREE_VALUE + bucket as u32);
        }
        Ok(Self { prefix_bits, left: sizes.len(), sizes })
    }

    /// The last buckets that fit `capacity` together, or the last one alone if it does not.
    pub(crate) fn next_partition(&mut self, capacity: usize) -> Option<Partition> {
        let end = self.sizes[..self.left].iter().rposition(|&size| size > 0)? + 1;
        let (mut start, mut len) = (end - 1, self.sizes[end - 1] as usize);
        while start > 0 && len + self.sizes[start - 1] as usize <= capacity {
            start -= 1;
            len += self.sizes[start] as usize;
        }
        self.left = start;
        Some(Partition { buckets: start..end, len })
    }

    /// Fills `entries` with the partition's suffixes, from its last bucket to its first.
    pub(crate) fn gather(
        &mut self,
        partition: &Partition,
        suffixes: Suffixes,
        links: &Links,
        entries: &mut [u64],
        machine: Machine,
    ) -> Vec<Group> {
        let (depth, mut groups) = (self.prefix_bits, Vec::new());
        let (mut filled, mut previous) = (0, 0);
        for bucket in partition.buckets.clone().rev() {
            let len = std::mem::replace(&mut self.sizes[bucket], filled);
            if len > 0 {
                let common_bits = ((bucket ^ previous) as u32).leading_zeros() - (32 - depth);
                groups.push(Group { len: len as usize, depth, common_bits });
                (filled, previous) = (filled + len, bucket);
            }
        }
        let cursors = &mut self.sizes[..];
        machine.simd.vectorize(
            #[inline(always)]
            move || {
                for start in (0..=suffixes.n).step_by(64) {
                    for position in members(partition, links, start, machine) {
                        let slot = post_increment(
                            &mut cursors[(links.get(position) - Links::FIRST_FREE_VALUE) as usize],
                        );
                        prefetch(entries, slot + 8);
                        entries[slot] = entry(suffixes, position, depth);
                    }
                }
            },
        );
        groups
    }

    /// Links the suffixes of a partition of one bucket.
    pub(crate) fn chain(
        &self,
        partition: &Partition,
        links: &mut Links,
        machine: Machine,
    ) -> Chain {
        let mut chain = Chain { depth: self.prefix_bits, ..Chain::default() };
        machine.simd.vectorize(
            #[inline(always)]
            || {
                for start in (0..links.slots().len() as u32).step_by(64) {
                    for position in members(partition, links, start, machine) {
                        chain.push_front(position, links);
                    }
                }
            },
        );
        chain
    }
}

/// The partition's suffixes among the 64 positions from `start`.
#[inline(always)]
fn members(
    partition: &Partition,
    links: &Links,
    start: u32,
    machine: Machine,
) -> impl Iterator<Item = u32> + use<> {
    let low = Links::FIRST_FREE_VALUE + partition.buckets.start as u32;
    let span = partition.buckets.len() as u32;
    let mut is_member = [0u8; 64];
    let mut test = |slots: &[[u8; 4]]| {
        for (flag, &slot) in is_member.iter_mut().zip(slots) {
            *flag = u8::from(u32::from_ne_bytes(slot).wrapping_sub(low) < span).wrapping_neg();
        }
    };
    // With its length known, the first call compiles to vector comparisons.
    let slots = &links.slots()[start as usize..];
    match slots.first_chunk::<64>() {
        Some(block) => test(block),
        None => test(slots),
    }
    let mut mask = mask_of(&is_member, machine.simd);
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| start + mask.trailing_zeros());
        mask &= mask.wrapping_sub(1);
        position
    })
}
