//! AVX2 and AVX-512 kernels.

use std::arch::x86_64::*;

use bytemuck::cast;
use suffixlab_core::kit::{Simd, SimdLevel, compress_avx2};

/// Selects from the whole vectors of `from` the values in `low..=low + span`.
/// Returns how many values it read and how many it kept.
#[inline(always)]
pub(super) fn select(
    from: &[u32],
    low: u32,
    span: u32,
    to: &mut [u32],
    simd: Simd,
) -> (usize, usize) {
    match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features.
        SimdLevel::Avx512 => unsafe { select_avx512(from, low, span, to) },
        // SAFETY: as above.
        SimdLevel::Avx2 => unsafe { select_avx2(from, low, span, to) },
        SimdLevel::Portable => (0, 0),
    }
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn select_avx512(from: &[u32], low: u32, span: u32, to: &mut [u32]) -> (usize, usize) {
    let low = _mm512_set1_epi32(low as i32);
    let span = _mm512_set1_epi32(span as i32);
    let vectors = from.as_chunks::<16>().0;
    let mut found = 0;
    for &vector in vectors {
        let values: __m512i = cast(vector);
        let wanted = _mm512_cmple_epu32_mask(_mm512_sub_epi32(values, low), span);
        // Compressing straight to memory is very slow on Zen 4.
        let packed: [u32; 16] = cast(_mm512_mask_compress_epi32(values, wanted, values));
        to[found..found + 16].copy_from_slice(&packed);
        found += wanted.count_ones() as usize;
    }
    (vectors.len() * 16, found)
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn select_avx2(from: &[u32], low: u32, span: u32, to: &mut [u32]) -> (usize, usize) {
    let low = _mm256_set1_epi32(low as i32);
    let span = _mm256_set1_epi32(span as i32);
    let vectors = from.as_chunks::<8>().0;
    let mut found = 0;
    for &vector in vectors {
        let values: __m256i = cast(vector);
        let offsets = _mm256_sub_epi32(values, low);
        let within = _mm256_cmpeq_epi32(_mm256_min_epu32(offsets, span), offsets);
        let (packed, kept) = compress_avx2(values, within);
        to[found..found + 8].copy_from_slice(&packed);
        found += kept;
    }
    (vectors.len() * 8, found)
}
