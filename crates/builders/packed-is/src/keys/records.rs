//! The LMS suffixes as 64-bit records in the output array, which has room for them: at most every
//! second position is LMS. From the top, a record has a key, the flag *tied*, and a position.

use suffixlab_core::kit::{
    BitSet, Machine, SharedSlice, post_increment, shared_counts_to_starts, zeroed,
};
use suffixlab_core::{Error, Position};
use suffixlab_packed::{PackedText, WINDOW_BITS};

/// More buckets than about 2^this are too many streams for the cache to hold.
const BUCKET_ENTROPY: u32 = 11;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The leading bits of a suffix that pick its bucket.
    pub(crate) prefix_bits: u32,
    pub(crate) key_bits: u32,
    /// Set in the end on each record that still equals the one before it.
    pub(crate) tied: u64,
}

impl Layout {
    pub(crate) fn new(
        counts: &[usize; 256],
        lms_count: usize,
        symbol_bits: u32,
        machine: Machine,
    ) -> Self {
        let n = counts.iter().sum::<usize>().max(1);
        let shares =
            counts.iter().filter(|&&count| count > 0).map(|&count| count as f64 / n as f64);
        let entropy: f64 = shares.map(|share| -share * share.log2()).sum();
        // Codes hold less than their width, so a prefix needs more bits than the buckets it makes.
        let wanted = (lms_count / 16).max(2).ilog2().min(BUCKET_ENTROPY + 1);
        let bits = f64::from(wanted * symbol_bits) / entropy.max(0.5);
        Self::with_prefix(n, bits as u32, machine)
    }

    /// For a text of `n` symbols, with about so many bits for the buckets.
    pub(crate) fn with_prefix(n: usize, bits: u32, machine: Machine) -> Self {
        let affordable = (n / 32 / machine.threads).max(2).ilog2().min(18);
        let key_bits = (63 - (n.ilog2() + 1)).min(WINDOW_BITS);
        Self { prefix_bits: bits.clamp(1, affordable), key_bits, tied: 1 << (63 - key_bits) }
    }

    #[inline(always)]
    pub(crate) fn payload_mask(self) -> u64 {
        2 * self.tied - 1
    }

    #[inline(always)]
    pub(crate) fn position(self, record: u64) -> usize {
        (record & (self.tied - 1)) as usize
    }

    /// The record of the suffix at `position`, keyed by what follows its first `depth` bits.
    #[inline(always)]
    pub(crate) fn record(self, text: PackedText, position: usize, depth: u64) -> u64 {
        text.window(position, depth) & !self.payload_mask() | position as u64
    }
}

pub(crate) fn view<P: Position>(sa: &mut [P]) -> &mut [u64] {
    bytemuck::pod_align_to_mut(sa).1
}

/// Fills `records` bucket by bucket, and returns where each bucket ends.
pub(crate) fn scatter<P: Position>(
    text: PackedText,
    lms: &BitSet,
    layout: Layout,
    records: &mut [u64],
    machine: Machine,
) -> Result<Vec<P>, Error> {
    let bucket_of =
        move |position: usize| (text.window(position, 0) >> (64 - layout.prefix_bits)) as usize;
    let words = lms.words().len();
    let piece_len = machine.piece_len(64 * words).div_ceil(64);
    let pieces = (0..words).step_by(piece_len).map(|start| start..words.min(start + piece_len));

    let tables = machine.map(pieces.clone(), |piece| {
        let mut table: Vec<P> = zeroed(1 << layout.prefix_bits)?;
        let counts = &mut table[..];
        machine.simd.up_to_avx2(
            #[inline(always)]
            || {
                lms.for_each_in(piece, |position| {
                    _ = post_increment(&mut counts[bucket_of(position)])
                })
            },
        );
        Ok(table)
    });
    let mut tables = tables.into_iter().collect::<Result<Vec<_>, Error>>()?;
    shared_counts_to_starts(&mut tables);

    let records = &SharedSlice::new(records);
    machine.map(pieces.zip(&mut tables), |(piece, cursors)| {
        let (records, cursors) = (*records, &mut cursors[..]);
        machine.simd.up_to_avx2(
            #[inline(always)]
            move || {
                lms.for_each_in(piece, |position| {
                    let slot = post_increment(&mut cursors[bucket_of(position)]);
                    records.prefetch(slot + 8);
                    records.set(slot, layout.record(text, position, layout.prefix_bits.into()));
                });
            },
        );
    });
    Ok(tables.pop().unwrap_or_default())
}

/// Turns the first `count` records into positions. Returns the ranks that were flagged as tied.
pub(crate) fn unpack<P: Position>(
    sa: &mut [P],
    count: usize,
    layout: Layout,
) -> Result<BitSet, Error> {
    let mut tied = BitSet::new(count)?;
    let mut block = [0; 64];
    for (start, word) in (0..count).step_by(64).zip(tied.words_mut()) {
        let block = &mut block[..64.min(count - start)];
        block.copy_from_slice(&view(sa)[start..][..block.len()]);
        for (entry, &record) in sa[start..].iter_mut().zip(&*block) {
            *entry = P::new(layout.position(record));
        }
        if block.iter().fold(0, |flags, record| flags | record) & layout.tied != 0 {
            *word = block
                .iter()
                .rev()
                .fold(0, |word, record| word << 1 | u64::from(record & layout.tied != 0));
        }
    }
    Ok(tied)
}
