//! The filters on whole vectors. Each returns how many entries it read and how many it kept.

use std::arch::x86_64::*;

use bytemuck::cast;
use suffixlab_core::kit::{Simd, SimdLevel, compress_avx2};

use super::neighbours::FIRST_USEFUL;

#[inline(always)]
pub(super) fn step_left(
    positions: &[u32],
    carried: &[u16],
    code: u16,
    to_positions: &mut [u32],
    to_carried: &mut [u16],
    simd: Simd,
) -> (usize, usize) {
    match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features.
        SimdLevel::Avx512 => unsafe {
            step_left_avx512(positions, carried, code, to_positions, to_carried)
        },
        // SAFETY: as above.
        SimdLevel::Avx2 => unsafe {
            step_left_avx2(positions, carried, code, to_positions, to_carried)
        },
        SimdLevel::Portable => (0, 0),
    }
}

#[inline(always)]
pub(super) fn find_empty(carried: &[u16], indices: &mut [u32], simd: Simd) -> (usize, usize) {
    match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features.
        SimdLevel::Avx512 => unsafe { find_empty_avx512(carried, indices) },
        // SAFETY: as above.
        SimdLevel::Avx2 => unsafe { find_empty_avx2(carried, indices) },
        SimdLevel::Portable => (0, 0),
    }
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn step_left_avx512(
    positions: &[u32],
    carried: &[u16],
    code: u16,
    to_positions: &mut [u32],
    to_carried: &mut [u16],
) -> (usize, usize) {
    let one = _mm512_set1_epi32(1);
    let three = _mm512_set1_epi32(3);
    let code = _mm512_set1_epi32(code.into());
    let mut found = 0;
    for (&positions, &bits) in positions.as_chunks::<16>().0.iter().zip(carried.as_chunks::<16>().0)
    {
        let positions = _mm512_sub_epi32(cast(positions), one);
        let bits = _mm512_cvtepu16_epi32(cast(bits));
        let left = _mm512_srli_epi32::<2>(bits);
        let wanted = _mm512_mask_cmpeq_epi32_mask(
            _mm512_test_epi32_mask(left, left),
            _mm512_and_si512(bits, three),
            code,
        );
        let positions: [u32; 16] = cast(_mm512_mask_compress_epi32(positions, wanted, positions));
        let left: [u16; 16] =
            cast(_mm512_cvtepi32_epi16(_mm512_mask_compress_epi32(left, wanted, left)));
        to_positions[found..found + 16].copy_from_slice(&positions);
        to_carried[found..found + 16].copy_from_slice(&left);
        found += wanted.count_ones() as usize;
    }
    (positions.len() / 16 * 16, found)
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn find_empty_avx512(carried: &[u16], indices: &mut [u32]) -> (usize, usize) {
    let mut numbers: __m512i = cast(std::array::from_fn::<u32, 16, _>(|lane| lane as u32));
    let mut found = 0;
    for &bits in carried.as_chunks::<16>().0 {
        let empty = _mm512_cmplt_epu32_mask(
            _mm512_cvtepu16_epi32(cast(bits)),
            _mm512_set1_epi32(FIRST_USEFUL.into()),
        );
        let kept: [u32; 16] = cast(_mm512_mask_compress_epi32(numbers, empty, numbers));
        indices[found..found + 16].copy_from_slice(&kept);
        found += empty.count_ones() as usize;
        numbers = _mm512_add_epi32(numbers, _mm512_set1_epi32(16));
    }
    (carried.len() / 16 * 16, found)
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn step_left_avx2(
    positions: &[u32],
    carried: &[u16],
    code: u16,
    to_positions: &mut [u32],
    to_carried: &mut [u16],
) -> (usize, usize) {
    let one = _mm256_set1_epi32(1);
    let three = _mm256_set1_epi32(3);
    let code = _mm256_set1_epi32(code.into());
    let mut found = 0;
    for (&positions, &bits) in positions.as_chunks::<8>().0.iter().zip(carried.as_chunks::<8>().0) {
        let bits = _mm256_cvtepu16_epi32(cast(bits));
        let wanted = _mm256_and_si256(
            _mm256_cmpgt_epi32(bits, three),
            _mm256_cmpeq_epi32(_mm256_and_si256(bits, three), code),
        );
        let (positions, kept) = compress_avx2(_mm256_sub_epi32(cast(positions), one), wanted);
        let [low, high]: [__m128i; 2] = cast(compress_avx2(_mm256_srli_epi32::<2>(bits), wanted).0);
        let left: [u16; 8] = cast(_mm_packus_epi32(low, high));
        to_positions[found..found + 8].copy_from_slice(&positions);
        to_carried[found..found + 8].copy_from_slice(&left);
        found += kept;
    }
    (positions.len() / 8 * 8, found)
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn find_empty_avx2(carried: &[u16], indices: &mut [u32]) -> (usize, usize) {
    let mut numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let mut found = 0;
    for &bits in carried.as_chunks::<8>().0 {
        let empty = _mm256_cmpgt_epi32(
            _mm256_set1_epi32(FIRST_USEFUL.into()),
            _mm256_cvtepu16_epi32(cast(bits)),
        );
        let (empty_numbers, kept) = compress_avx2(numbers, empty);
        indices[found..found + 8].copy_from_slice(&empty_numbers);
        found += kept;
        numbers = _mm256_add_epi32(numbers, _mm256_set1_epi32(8));
    }
    (carried.len() / 8 * 8, found)
}
