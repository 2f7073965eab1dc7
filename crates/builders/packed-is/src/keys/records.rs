//! The LMS suffixes as 64-bit records in the output array, which has room for them: at most every
//! second position is LMS. From the top, a record has a key, the flag *tied*, and a position.

use suffixlab_core::kit::{
    BitSet, Machine, SharedSlice, Symbol, post_increment, shared_counts_to_starts, zeroed,
};
use suffixlab_core::{Error, Position};
use suffixlab_packed::{PackedText, WINDOW_BITS};

/// More buckets than about 2^this are too many streams for the cache to hold.
const BUCKET_ENTROPY: u32 = 12;
const LONGEST_PREFIX: u32 = 18;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The leading bits of a suffix that pick its bucket.
    pub(crate) prefix_bits: u32,
    pub(crate) key_bits: u32,
    /// Set in the end on each record that still equals the one before it.
    pub(crate) tied: u64,
}

/// The bits of packed text that tell as many buckets apart as the cache holds.
pub(super) fn prefix_bits(counts: &[usize; 256], symbol_bits: u32) -> u32 {
    let n = counts.iter().sum::<usize>().max(1);
    let shares = counts.iter().filter(|&&count| count > 0).map(|&count| count as f64 / n as f64);
    let entropy: f64 = shares.map(|share| -share * share.log2()).sum();
    let wanted = (n / 64).max(2).ilog2().min(BUCKET_ENTROPY);
    (f64::from(wanted * symbol_bits) / entropy.max(0.5)) as u32
}

impl Layout {
    /// For a text of `n` symbols.
    pub(super) fn of(n: usize, prefix_bits: u32) -> Self {
        let key_bits = (63 - (n.max(1).ilog2() + 1)).min(WINDOW_BITS);
        Self { prefix_bits, key_bits, tied: 1 << (63 - key_bits) }
    }

    /// The same for so many `records`, with a prefix of `bits` if the threads' tables stay small.
    pub(super) fn for_records(n: usize, records: usize, bits: u32, machine: Machine) -> Self {
        let affordable = ((records / 4).min(n / 32) / machine.threads).max(2).ilog2();
        Self::of(n, bits.clamp(1, affordable.min(LONGEST_PREFIX)))
    }

    #[inline(always)]
    pub(crate) fn payload_mask(self) -> u64 {
        2 * self.tied - 1
    }

    #[inline(always)]
    pub(crate) fn position(self, record: u64) -> usize {
        (record & (self.tied - 1)) as usize
    }

    /// The record of the suffix at `position`, with as much of `key` as fits.
    #[inline(always)]
    pub(crate) fn record(self, key: u64, position: usize) -> u64 {
        key & !self.payload_mask() | position as u64
    }
}

/// A text as a string of bits, with zeros past its end.
pub(super) trait Bits: Copy + Sync {
    /// At least `wanted` bits of the suffix at `position` after its first `skipped`, from the top.
    fn bits(self, position: usize, skipped: u32, wanted: u32) -> u64;
}

impl Bits for PackedText<'_> {
    #[inline(always)]
    fn bits(self, position: usize, skipped: u32, _wanted: u32) -> u64 {
        self.window(position, skipped.into())
    }
}

/// Symbols of which only the low bits are used, so many of them.
#[derive(Clone, Copy)]
pub(super) struct Unpacked<'a, S>(pub(super) &'a [S], pub(super) u32);

impl<S: Symbol> Bits for Unpacked<'_, S> {
    #[inline(always)]
    fn bits(self, mut position: usize, skipped: u32, wanted: u32) -> u64 {
        let Self(text, width) = self;
        if size_of::<S>() == 1 && width == 8 {
            return PackedText::new(bytemuck::cast_slice(text), 8).window(position, skipped.into());
        }
        let mut bits = 0;
        let mut filled = 0;
        while filled < skipped + wanted {
            let symbol = text.get(position).map_or(0, |symbol| symbol.index() as u64);
            bits |= symbol << (64 - width) >> filled;
            position += 1;
            filled += width;
        }
        bits << skipped
    }
}

pub(crate) fn view<P: Position>(sa: &mut [P]) -> &mut [u64] {
    bytemuck::pod_align_to_mut(sa).1
}

/// Fills `records` bucket by bucket, and returns where each bucket ends.
pub(crate) fn scatter<P: Position>(
    text: impl Bits,
    lms: &BitSet,
    layout: Layout,
    records: &mut [u64],
    machine: Machine,
) -> Result<Vec<usize>, Error> {
    let Layout { prefix_bits, key_bits, .. } = layout;
    let bucket_of =
        move |position: usize| (text.bits(position, 0, prefix_bits) >> (64 - prefix_bits)) as usize;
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
                    let key = text.bits(position, prefix_bits, key_bits);
                    records.set(slot, layout.record(key, position));
                });
            },
        );
    });
    Ok(tables.pop().unwrap_or_default().into_iter().map(P::get).collect())
}

/// Turns the first `count` records into positions. Returns the ranks that were flagged as tied.
pub(crate) fn unpack<P: Position>(
    sa: &mut [P],
    count: usize,
    layout: Layout,
    machine: Machine,
) -> Result<BitSet, Error> {
    let mut tied = BitSet::new(count)?;
    let records = &view(sa)[..count];
    machine.for_each_piece(&mut tied.words_mut()[..count.div_ceil(64)], |first, words| {
        for (word, block) in words.iter_mut().zip(records[64 * first..].chunks(64)) {
            if block.iter().fold(0, |flags, record| flags | record) & layout.tied != 0 {
                for (bit, record) in block.iter().enumerate() {
                    *word |= u64::from(record & layout.tied != 0) << bit;
                }
            }
        }
    });
    if size_of::<P>() == 8 {
        machine.for_bulk().for_each_piece(&mut view(sa)[..count], |_, piece| {
            for record in piece {
                *record = layout.position(*record) as u64;
            }
        });
        return Ok(tied);
    }
    // The records may start an entry late, to be aligned.
    let skipped = bytemuck::pod_align_to::<P, u64>(sa).0.len();
    let mut done = count.min(64);
    for index in 0..done {
        sa[index] = P::new(layout.position(view(sa)[index]));
    }
    // As many positions again fit where the records that are done have left room.
    while done < count {
        let (left, right) = sa.split_at_mut(skipped + 2 * done);
        let (records, more) = (&*view(right), done.min(count - done));
        machine.for_bulk().for_each_piece(&mut left[done..done + more], |offset, piece| {
            for (entry, &record) in piece.iter_mut().zip(&records[offset..]) {
                *entry = P::new(layout.position(record));
            }
        });
        done += more;
    }
    Ok(tied)
}
