//! The two vector kernels of the quicksort: the partition, and the sort of a few records.

use bytemuck::{cast, cast_slice, cast_slice_mut};
use suffixlab_core::kit::{Simd, Vectors};
use suffixlab_core::on_vectors;

/// Up to so many records are sorted without a partition. That compares all pairs, and a NEON
/// register holds only two records.
pub(super) const SMALL: usize = if cfg!(target_arch = "aarch64") { 16 } else { 32 };

/// A vector store may write this far beyond the last record.
pub(super) const SLACK: usize = 8;

/// Moves the records below `bound` to the front, and returns how many they are. Meanwhile the
/// others fill `scratch`, which is at least [`SLACK`] longer than `records`, from the end.
#[inline(always)]
pub(super) fn partition(records: &mut [u64], bound: u64, scratch: &mut [u64], simd: Simd) -> usize {
    let scratch = &mut scratch[..records.len() + SLACK];
    let (read, mut below) = on_vectors!(simd, |v| split(v, records, bound, scratch), (0, 0));
    let end = scratch.len();
    for i in read..records.len() {
        let record = records[i];
        (records[below], scratch[end - 1 - (i - below)]) = (record, record);
        below += usize::from(record < bound);
    }
    let others = &mut records[below..];
    others.copy_from_slice(&scratch[end - others.len()..]);
    below
}

/// Starts a partition. Returns how many records it read, and how many of those were below `bound`.
///
/// Each vector is parted and stored whole on both sides. Later stores cover what does not belong.
#[inline(always)]
fn split<V: Vectors>(v: V, records: &mut [u64], bound: u64, scratch: &mut [u64]) -> (usize, usize) {
    assert!(scratch.len() == records.len() + SLACK && V::WIDE_LANES <= SLACK);
    v.run(
        #[inline(always)]
        move || {
            let (len, lanes, bound) = (records.len(), V::WIDE_LANES, v.splat_wide(bound));
            let (read, last) = (len / lanes * lanes, len + SLACK - lanes);
            let mut below = 0;
            for number in 0..len / lanes {
                let start = number * lanes;
                let other = last - start + below;
                // SAFETY: a vector adds at most `lanes` to `below`, so `below <= start`. Both
                // ranges of `records` thus end by `read`, and `other` is at most `last`.
                unsafe {
                    let vector = v.load(records.get_unchecked(start..start + lanes));
                    let low = v.less_wide(vector, bound);
                    let parted = v.partition_wide(vector, low);
                    v.store(parted, records.get_unchecked_mut(below..below + lanes));
                    v.store(parted, scratch.get_unchecked_mut(other..other + lanes));
                    below += v.count(low);
                }
            }
            if !V::MASKS_STORES {
                return (read, below);
            }
            let (rest, inside) = (len - read, (1 << (len - read)) - 1);
            let vector = v.load_wide_up_to(&records[read..]);
            let low = v.less_wide(vector, bound) & inside;
            // The lanes past the end go to the middle.
            let parted = v.partition_wide(vector, low | !inside);
            v.store_first(parted, cast_slice_mut(&mut records[below..below + rest]));
            v.store(parted, &mut scratch[last - read + below..]);
            (len, below + v.count(low))
        },
    )
}

/// Sorts up to [`SMALL`] distinct records.
#[inline(always)]
pub(super) fn sort_small(records: &mut [u64], simd: Simd) {
    on_vectors!(simd, |v| rank_in_fewest_vectors(v, records), records.sort_unstable());
}

#[inline(always)]
fn rank_in_fewest_vectors<V: Vectors>(v: V, records: &mut [u64]) {
    if const { V::WIDE_LANES == 8 } {
        match records.len() {
            ..=8 => rank::<V, 1>(v, records),
            9..=16 => rank::<V, 2>(v, records),
            _ => rank::<V, 4>(v, records),
        }
    } else if const { SMALL == 16 } {
        match records.len() {
            ..=4 => rank::<V, 1>(v, records),
            5..=8 => rank::<V, 2>(v, records),
            9..=12 => rank::<V, 3>(v, records),
            _ => rank::<V, 4>(v, records),
        }
    } else {
        match records.len() {
            ..=8 => rank::<V, 2>(v, records),
            9..=16 => rank::<V, 4>(v, records),
            17..=24 => rank::<V, 6>(v, records),
            _ => rank::<V, 8>(v, records),
        }
    }
}

/// Sorts records that fit in so many vectors by counting, for each, those that are smaller.
#[inline(always)]
fn rank<V: Vectors, const VECTORS: usize>(v: V, records: &mut [u64]) {
    v.run(
        #[inline(always)]
        move || {
            let zero = v.splat(0);
            let (mut values, mut ranks) = ([zero; VECTORS], [zero; VECTORS]);
            for (number, vector) in values.iter_mut().enumerate() {
                *vector = v.load_wide_up_to(&records[records.len().min(number * V::WIDE_LANES)..]);
            }
            for &record in records.iter() {
                let record = v.splat_wide(record);
                for (rank, &vector) in ranks.iter_mut().zip(&values) {
                    *rank = v.count_less_wide(*rank, record, vector);
                }
            }
            // As pairs, since a vector need not be aligned for wide numbers.
            let (values, ranks): (&[[u32; 2]], &[[u32; 2]]) =
                (cast_slice(&values), cast_slice(&ranks));
            for (&value, &rank) in values[..records.len()].iter().zip(ranks) {
                // SAFETY: a record is not less than itself, so its rank is below their number.
                unsafe { *records.get_unchecked_mut(cast::<_, u64>(rank) as usize) = cast(value) };
            }
        },
    );
}
