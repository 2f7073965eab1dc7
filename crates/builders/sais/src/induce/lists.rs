//! The lists in which a thread hands induced entries to the owners of their buckets.

use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::{Simd, scramble, top_bit};

use crate::LOOKAHEAD;
use crate::kernels::select_indices;

/// An owner's number is a byte, and the near buckets need one too.
pub(super) const MOST_OWNERS: usize = 255;

/// The cursors in one cache line have one owner.
const CURSORS_A_LINE: usize = 16;

/// An entry on its way to a bucket.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Induced<P> {
    /// How far into the block, in the order of the scan, the entry is that induced it.
    pub(super) step: u32,
    pub(super) symbol: P,
    pub(super) entry: P,
}

/// Which thread owns a bucket.
#[derive(Clone, Copy)]
pub(super) struct Deal {
    owners: usize,
    /// The cursors that would fit before the first in its cache line.
    skew: usize,
}

impl Deal {
    pub(super) fn new<P>(owners: usize, cursors: &[P]) -> Self {
        Self { owners, skew: cursors.as_ptr().addr() / size_of::<P>() % CURSORS_A_LINE }
    }

    /// The products have 32 bits, so that they are taken in vectors.
    #[inline(always)]
    pub(super) fn owner_of(self, symbol: usize) -> usize {
        let line = (symbol + self.skew) as u32 / CURSORS_A_LINE as u32;
        let hash = line.wrapping_mul((scramble(1) >> 32) as u32);
        (((hash >> 8) * self.owners as u32) >> 24) as usize
    }
}

/// What one thread found in its piece of a block.
pub(super) struct Share<P> {
    /// The active entries, by their indices in the piece.
    indices: Vec<u32>,
    /// Their suffixes and then what they induce, with the bucket and the owner of each.
    pub(super) entries: Vec<P>,
    pub(super) symbols: Vec<P>,
    owners: Vec<u8>,
    /// The list of each owner, and then that for near buckets.
    lists: Vec<Induced<P>>,
    starts: Vec<usize>,
}

impl<P: Position> Share<P> {
    /// For pieces of up to `len` slots.
    pub(super) fn new(len: usize, owners: usize) -> Self {
        Self {
            indices: vec![0; len],
            entries: vec![P::ZERO; len + LOOKAHEAD],
            symbols: vec![P::ZERO; len],
            owners: vec![0; len],
            lists: vec![Induced { step: 0, symbol: P::ZERO, entry: P::ZERO }; len],
            starts: vec![0; owners + 2],
        }
    }

    pub(super) fn list(&self, owner: usize) -> &[Induced<P>] {
        &self.lists[self.starts[owner]..self.starts[owner + 1]]
    }

    /// Lists the suffixes of the active entries of `piece` in the order of the scan, and returns how many.
    #[inline(never)]
    pub(super) fn list_active<const L: bool>(&mut self, piece: &[P], simd: Simd) -> usize {
        let count = if L {
            select_indices::<P, false>(piece, &mut self.indices, simd)
        } else {
            select_indices::<P, true>(piece, &mut self.indices, simd)
        };
        if !L {
            self.indices[..count].reverse();
        }
        for (suffix, &index) in self.entries.iter_mut().zip(&self.indices[..count]) {
            *suffix = P::new(piece[index as usize].get() & !top_bit::<P>());
        }
        count
    }

    /// Makes the lists from the first `count` entries. The piece has these `steps` of its block.
    #[inline(never)]
    pub(super) fn deal_out<const L: bool>(
        &mut self,
        count: usize,
        steps: Range<usize>,
        near: &Range<usize>,
        deal: Deal,
        simd: Simd,
    ) {
        let (owners, symbols) = (&mut self.owners[..count], &self.symbols[..count]);
        let near = P::new(near.start)..P::new(near.end);
        let mut slots = [0; MOST_OWNERS + 1];
        simd.up_to_avx2(
            #[inline(always)]
            || {
                // As copies, so that the loop need not read them again after each store.
                let (deal, near) = (deal, near.clone());
                for (owner, &symbol) in owners.iter_mut().zip(symbols) {
                    let is_near = (near.start <= symbol) & (symbol < near.end);
                    let number =
                        select_unpredictable(is_near, deal.owners, deal.owner_of(symbol.get()));
                    *owner = number as u8;
                }
                for (owner, slot) in slots[..=deal.owners].iter_mut().enumerate() {
                    *slot = self.starts[owner];
                    self.starts[owner + 1] = *slot + occurrences(owners, owner as u8);
                }
            },
        );
        let (entries, indices) = (&self.entries[..count], &self.indices[..count]);
        let lists = &mut self.lists[..count];
        // Other cores have read these lines. One sweep takes them back sooner than scattered stores do.
        lists.fill(Induced { step: 0, symbol: P::ZERO, entry: P::ZERO });
        for i in 0..count {
            let step =
                if L { steps.start as u32 + indices[i] } else { steps.end as u32 - 1 - indices[i] };
            let slot = &mut slots[usize::from(owners[i])];
            lists[*slot] = Induced { step, symbol: symbols[i], entry: entries[i] };
            *slot += 1;
        }
    }
}

/// The sums of a chunk fit in bytes, and so take few vectors.
#[inline(always)]
fn occurrences(owners: &[u8], owner: u8) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&other| u8::from(other == owner)).sum::<u8>();
    owners.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}
