//! A block of a scan on several threads, for alphabets of up to 256 symbols.
//!
//! The block stops at the nearest bucket cursor, so nothing is written into it. Each thread looks
//! up the predecessors in its share and counts them by bucket. The counts give every thread its
//! own range of each bucket, and the array comes out as one thread would have left it.

use std::ops::Range;

use suffixlab_core::kit::{Machine, SharedSlice, Symbol, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use super::Scan;
use crate::LOOKAHEAD;

/// One thread's induced entries, with their buckets.
struct Share<P> {
    entries: Vec<P>,
    symbols: Vec<u8>,
    len: usize,
    /// First the number of entries for each bucket, then where they go.
    cursors: [P; 256],
}

pub(super) struct Team<P> {
    shares: Vec<Share<P>>,
    shortest_block: usize,
    longest_block: usize,
}

impl<P: Position> Team<P> {
    /// `None` if threads cannot help.
    #[inline(never)]
    pub(super) fn new(machine: Machine, n: usize) -> Result<Option<Self>, Error> {
        // All buffers together stay under a sixth of a byte a symbol.
        let threads = machine.threads.min(n / 32 / machine.grain);
        if threads < 2 {
            return Ok(None);
        }
        let capacity = (n / 32 / threads).min(8 * machine.grain);
        let share = |_| {
            Ok(Share {
                entries: zeroed(capacity)?,
                symbols: zeroed(capacity)?,
                len: 0,
                cursors: [P::ZERO; 256],
            })
        };
        let shares = (0..threads).map(share).collect::<Result<_, Error>>()?;
        Ok(Some(Self {
            shares,
            shortest_block: 2 * machine.grain,
            longest_block: threads * capacity,
        }))
    }

    /// The length of the next block, unless a cursor is too near for threads to pay.
    pub(super) fn block_len<const L: bool>(
        &self,
        unscanned: &Range<usize>,
        cursors: &[P],
    ) -> Option<usize> {
        let len = clear_of_cursors::<P, L>(unscanned, cursors).min(self.longest_block);
        (len >= self.shortest_block).then_some(len)
    }
}

/// How many slots at the start of `unscanned` get no more entries in this scan.
#[inline(never)]
pub fn clear_of_cursors<P: Position, const L: bool>(
    unscanned: &Range<usize>,
    cursors: &[P],
) -> usize {
    let distance = |cursor: &P| {
        if L {
            cursor.get().saturating_sub(unscanned.start)
        } else {
            unscanned.end.saturating_sub(cursor.get())
        }
    };
    // A cursor that the scan has reached belongs to a bucket that gets no more entries.
    let ahead = cursors.iter().map(distance).filter(|&distance| distance > 0);
    ahead.fold(unscanned.len(), usize::min)
}

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    pub(super) fn counted_block<P: Position>(
        self,
        block: Range<usize>,
        team: &mut Team<P>,
        cursors: &mut [P],
        sa: &mut [P],
    ) {
        let share_len = block.len().div_ceil(team.shares.len());
        let shares = &mut team.shares[..block.len().div_ceil(share_len)];
        self.machine.map(
            sa[block].chunks_mut(share_len).zip(shares.iter_mut()),
            |(piece, share)| {
                self.machine.simd.up_to_avx2(
                    #[inline(always)]
                    || self.look_up(piece, share),
                );
            },
        );

        for step in 0..shares.len() {
            let share = if L { step } else { shares.len() - 1 - step };
            for (cursor, own) in cursors.iter_mut().zip(&mut shares[share].cursors) {
                let count = std::mem::replace(own, *cursor).get();
                *cursor = P::new(if L { cursor.get() + count } else { cursor.get() - count });
            }
        }

        let sa = &SharedSlice::new(sa);
        self.machine.map(shares.iter(), |share| {
            let (sa, mut cursors) = (*sa, share.cursors);
            for (&entry, &symbol) in share.entries[..share.len].iter().zip(&share.symbols) {
                let slot = self.advance(&mut cursors[usize::from(symbol)]);
                sa.set(slot, entry);
                sa.prefetch(Self::later(slot));
            }
        });
    }

    #[inline(always)]
    fn look_up<P: Position>(self, piece: &mut [P], share: &mut Share<P>) {
        share.len = self.gather(piece, &mut share.entries);
        self.retire(piece);
        let entries = &mut share.entries[..share.len];
        let symbols = &mut share.symbols[..share.len];
        let mut counts = [P::ZERO; 256];
        for i in 0..entries.len() {
            if let Some(ahead) = entries.get(i + 2 * LOOKAHEAD) {
                prefetch(self.text, ahead.get() - 1);
            }
            let (symbol, entry) = self.predecessor(entries[i].get());
            (entries[i], symbols[i]) = (entry, symbol as u8);
            suffixlab_core::kit::post_increment(&mut counts[symbol % 256]);
        }
        share.cursors = counts;
    }
}
