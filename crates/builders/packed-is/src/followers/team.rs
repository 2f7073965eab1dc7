//! Moves the trains of one block on several threads, as `sais` does with single entries.
//!
//! Nothing is written into the block. Each thread finds the buckets of the trains in its share, and the
//! counts give it slots of its own in each.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::Machine;
use suffixlab_sais::kit::clear_of_cursors;

use super::trains::Trains;
use super::unflag;

pub(super) struct Team {
    shares: Vec<Trains>,
    longest_share: usize,
    machine: Machine,
}

impl Team {
    /// `None` if threads cannot help with a text of `n` symbols.
    pub(super) fn new(n: usize, machine: Machine) -> Result<Option<Self>, Error> {
        // All buffers together stay under half a byte a symbol.
        let threads = machine.threads.min(n / 32 / machine.grain);
        if threads < 2 {
            return Ok(None);
        }
        let longest_share = (n / 32 / threads).min(8 * machine.grain).min(Trains::MOST_ENTRIES);
        let shares = (0..threads).map(|_| Trains::new(longest_share, machine.simd));
        Ok(Some(Self { shares: shares.collect::<Result<_, Error>>()?, longest_share, machine }))
    }

    /// The length of the next block, unless a cursor is too near for threads to pay.
    pub(super) fn block_len<const L: bool>(
        &self,
        unscanned: &Range<usize>,
        cursors: &[u32],
    ) -> Option<usize> {
        let len = clear_of_cursors::<u32, L>(unscanned, cursors);
        (len >= 2 * self.machine.grain).then_some(len.min(self.shares.len() * self.longest_share))
    }

    pub(super) fn step<const L: bool>(
        &mut self,
        text: &[u8],
        block: Range<usize>,
        cursors: &mut [u32; 256],
        sa: &mut [u32],
    ) {
        let share_len = block.len().div_ceil(self.shares.len());
        let pieces = sa[block].chunks_mut(share_len).zip(&mut self.shares);
        let counts = self.machine.map(pieces, |(piece, share)| {
            let counts = share.find_buckets::<L>(text, piece);
            unflag::<L>(piece);
            counts
        });

        let mut slots: Vec<[&mut [u32]; 256]> = Vec::new();
        slots.resize_with(counts.len(), || std::array::from_fn(|_| Default::default()));
        let (mut rest, mut passed) = (sa, 0);
        for (symbol, cursor) in cursors.iter_mut().enumerate() {
            let total: u32 = counts.iter().map(|counts| counts[symbol]).sum();
            if total == 0 {
                continue;
            }
            let first = if L { *cursor } else { *cursor - total };
            *cursor = if L { first + total } else { first };
            rest = &mut rest[(first - passed) as usize..];
            passed = first + total;
            for (own, counts) in slots.iter_mut().zip(&counts) {
                (own[symbol], rest) = rest.split_at_mut(counts[symbol] as usize);
            }
        }
        let jobs = self.shares.iter().zip(&mut slots);
        self.machine.map(jobs, |(share, slots)| share.move_into::<L>(slots));
    }
}
