//! AVX2 and AVX-512 kernels.

use std::arch::x86_64::*;

use bytemuck::cast;
use suffixlab_core::kit::{Simd, SimdLevel};

use super::{SLACK, partition_rest};

/// Moves the records below `bound` to the front, and returns how many they are.
/// The others go to `scratch` meanwhile.
#[inline(always)]
pub(super) fn partition(records: &mut [u64], bound: u64, scratch: &mut [u64], simd: Simd) -> usize {
    assert!(scratch.len() >= records.len() + SLACK);
    let (read, below) = match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features, and `scratch` is long enough.
        SimdLevel::Avx512 => unsafe { split_avx512(records, bound, scratch) },
        // SAFETY: as above.
        SimdLevel::Avx2 => unsafe { split_avx2(records, bound, scratch) },
        SimdLevel::Portable => (0, 0),
    };
    partition_rest(records, bound, scratch, read, below)
}

#[inline(always)]
fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(8)) - 1) as u8
}

/// Returns how many records it read, and how many of them were below the bound.
///
/// # Safety
/// `scratch` is at least 8 longer than `records`.
#[inline]
#[target_feature(enable = "avx512f,popcnt")]
unsafe fn split_avx512(records: &mut [u64], bound: u64, scratch: &mut [u64]) -> (usize, usize) {
    let len = records.len();
    let bound = _mm512_set1_epi64(bound as i64);
    let records = records.as_mut_ptr();
    let scratch = scratch.as_mut_ptr();
    let (mut read, mut below) = (0, 0);
    // SAFETY: `below <= read`, so a store to `records` covers only what has been loaded, and one
    // to `scratch` ends before `len + 8`. The last load and store are masked to the slice.
    unsafe {
        while read + 8 <= len {
            let values = _mm512_loadu_si512(records.add(read).cast());
            let low = _mm512_cmplt_epu64_mask(values, bound);
            _mm512_storeu_si512(
                records.add(below).cast(),
                _mm512_mask_compress_epi64(values, low, values),
            );
            _mm512_storeu_si512(
                scratch.add(read - below).cast(),
                _mm512_mask_compress_epi64(values, !low, values),
            );
            (read, below) = (read + 8, below + low.count_ones() as usize);
        }
        let valid = first_lanes(len - read);
        let values = _mm512_maskz_loadu_epi64(valid, records.add(read).cast());
        let low = _mm512_mask_cmplt_epu64_mask(valid, values, bound);
        _mm512_mask_storeu_epi64(
            records.add(below).cast(),
            valid,
            _mm512_mask_compress_epi64(values, low, values),
        );
        _mm512_storeu_si512(
            scratch.add(read - below).cast(),
            _mm512_mask_compress_epi64(values, !low, values),
        );
        (len, below + low.count_ones() as usize)
    }
}

/// For each 4-bit mask, the 32-bit halves of its set lanes.
static HALVES_OF_MASK: [[u32; 8]; 16] = {
    let mut table = [[0; 8]; 16];
    let mut mask = 0;
    while mask < 16 {
        let (mut left, mut filled) = (mask as u32, 0);
        while left != 0 {
            table[mask][filled] = 2 * left.trailing_zeros();
            table[mask][filled + 1] = 2 * left.trailing_zeros() + 1;
            (left, filled) = (left & (left - 1), filled + 2);
        }
        mask += 1;
    }
    table
};

/// AVX2 compares signed numbers only.
const SIGN: u64 = 1 << 63;

/// As [`split_avx512`], but it leaves the last records that do not fill a vector.
///
/// # Safety
/// `scratch` is at least as long as `records`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn split_avx2(records: &mut [u64], bound: u64, scratch: &mut [u64]) -> (usize, usize) {
    let len = records.len();
    let sign = _mm256_set1_epi64x(SIGN as i64);
    let bound = _mm256_set1_epi64x((bound ^ SIGN) as i64);
    let records = records.as_mut_ptr();
    let scratch = scratch.as_mut_ptr();
    let (mut read, mut below) = (0, 0);
    while read + 4 <= len {
        // SAFETY: `below <= read`, so all three vectors end by `read + 4`.
        unsafe {
            let values = _mm256_loadu_si256(records.add(read).cast());
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(
                bound,
                _mm256_xor_si256(values, sign),
            ))) as usize;
            let keep =
                |mask: usize| _mm256_permutevar8x32_epi32(values, cast(HALVES_OF_MASK[mask % 16]));
            _mm256_storeu_si256(records.add(below).cast(), keep(low));
            _mm256_storeu_si256(scratch.add(read - below).cast(), keep(!low));
            (read, below) = (read + 4, below + low.count_ones() as usize);
        }
    }
    (read, below)
}

/// Sorts a few distinct records by counting, for each, those that are smaller. Returns false if
/// they are too many for this level.
#[inline(always)]
pub(super) fn sort_small(records: &mut [u64], simd: Simd) -> bool {
    // SAFETY: `simd` proves that the CPU has the level's features.
    unsafe {
        match (simd.level(), records.len()) {
            (SimdLevel::Avx512, ..=8) => rank_avx512::<1>(records),
            (SimdLevel::Avx512, ..=16) => rank_avx512::<2>(records),
            (SimdLevel::Avx512, ..=32) => rank_avx512::<4>(records),
            (SimdLevel::Avx2, ..=8) => rank_avx2::<2>(records),
            (SimdLevel::Avx2, ..=16) => rank_avx2::<4>(records),
            (SimdLevel::Avx2, ..=24) => rank_avx2::<6>(records),
            (SimdLevel::Avx2, ..=32) => rank_avx2::<8>(records),
            _ => return false,
        }
    }
    true
}

#[inline]
#[target_feature(enable = "avx512f")]
fn rank_avx512<const VECTORS: usize>(records: &mut [u64]) {
    let (zero, one) = (_mm512_setzero_si512(), _mm512_set1_epi64(1));
    let (mut values, mut ranks) = ([zero; VECTORS], [zero; VECTORS]);
    for (number, vector) in values.iter_mut().enumerate() {
        let valid = first_lanes(records.len().saturating_sub(8 * number));
        // SAFETY: only the lanes inside the slice are loaded.
        *vector = unsafe {
            _mm512_maskz_loadu_epi64(valid, records.as_ptr().wrapping_add(8 * number).cast())
        };
    }
    for &record in records.iter() {
        let record = _mm512_set1_epi64(record as i64);
        for (rank, &vector) in ranks.iter_mut().zip(&values) {
            *rank =
                _mm512_mask_add_epi64(*rank, _mm512_cmplt_epu64_mask(record, vector), *rank, one);
        }
    }
    place(records, bytemuck::cast_slice(&values), bytemuck::cast_slice(&ranks));
}

#[inline]
#[target_feature(enable = "avx2")]
fn rank_avx2<const VECTORS: usize>(records: &mut [u64]) {
    let zero = _mm256_setzero_si256();
    let sign = _mm256_set1_epi64x(SIGN as i64);
    let (mut values, mut ranks) = ([zero; VECTORS], [zero; VECTORS]);
    for (number, vector) in values.iter_mut().enumerate() {
        let left = records.len() as i64 - 4 * number as i64;
        let valid = _mm256_cmpgt_epi64(_mm256_set1_epi64x(left), _mm256_setr_epi64x(0, 1, 2, 3));
        // SAFETY: only the lanes inside the slice are loaded.
        *vector = unsafe {
            _mm256_maskload_epi64(records.as_ptr().wrapping_add(4 * number).cast(), valid)
        };
    }
    for &record in records.iter() {
        let record = _mm256_set1_epi64x((record ^ SIGN) as i64);
        for (rank, &vector) in ranks.iter_mut().zip(&values) {
            *rank =
                _mm256_sub_epi64(*rank, _mm256_cmpgt_epi64(_mm256_xor_si256(vector, sign), record));
        }
    }
    place(records, bytemuck::cast_slice(&values), bytemuck::cast_slice(&ranks));
}

#[inline(always)]
fn place(records: &mut [u64], values: &[u64], ranks: &[u64]) {
    for (&value, &rank) in values[..records.len()].iter().zip(ranks) {
        records[rank as usize] = value;
    }
}
