//! AVX2: eight lanes.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::{Vectors, shuffles};

/// The proof that the CPU has [`SimdLevel::Avx2`](super::SimdLevel::Avx2).
#[derive(Clone, Copy)]
pub struct Avx2(pub(super) ());

pub(super) static LANES_OF: [[u8; 8]; 256] = shuffles(1);

/// Ready to use, unlike the table above, which would take 8 KiB so.
static HALVES_OF: [[u32; 8]; 16] = {
    let (bytes, mut table) = (shuffles::<16, 8>(2), [[0; 8]; 16]);
    let mut i = 0;
    while i < 16 * 8 {
        table[i / 8][i % 8] = bytes[i / 8][i % 8] as u32;
        i += 1;
    }
    table
};

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

impl Avx2 {
    /// All ones in the wide lanes where `a` is less than `b`.
    #[inline(always)]
    fn compare_wide(self, a: __m256i, b: __m256i) -> __m256i {
        // AVX2 compares signed numbers only.
        let sign = self.splat_wide(1 << 63);
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cmpgt_epi64(_mm256_xor_si256(b, sign), _mm256_xor_si256(a, sign)) }
    }

    #[inline(always)]
    pub(super) fn byte_bits(self, bytes: &[u8; 64]) -> u64 {
        let [low, high]: [__m256i; 2] = cast(*bytes);
        // SAFETY: `self` proves that the CPU has AVX2.
        let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
        u64::from(high as u32) << 32 | u64::from(low as u32)
    }

    #[inline(always)]
    pub(super) fn equal_bytes(self, a: &[u8; 32], b: &[u8; 32]) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(cast(*a), cast(*b))) as u32 }
    }
}

// SAFETY: the tests compare each method with its definition on plain arrays.
unsafe impl Vectors for Avx2 {
    const LANES: usize = 8;

    type Vector = __m256i;
    /// Only the top bit of each lane counts.
    type Mask = __m256i;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves that the CPU has the level's features.
        unsafe { with_avx2(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn widen(self, from: &[u16]) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cvtepu16_epi32(pod_read_unaligned(cast_slice(&from[..8]))) }
    }

    #[inline(always)]
    fn narrow(self, vector: __m256i, to: &mut [u16]) {
        let [low, high]: [__m128i; 2] = cast(vector);
        // SAFETY: `self` proves that the CPU has AVX2.
        let lanes: [u16; 8] = cast(unsafe { _mm_packus_epi32(low, high) });
        to[..8].copy_from_slice(&lanes);
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_add_epi32(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn shift_right(self, vector: __m256i, counts: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_srlv_epi32(vector, counts) }
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cmpeq_epi32(a, b) }
    }

    #[inline(always)]
    fn less(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cmpgt_epi32(b, a) }
    }

    #[inline(always)]
    fn both(self, a: __m256i, b: __m256i) -> __m256i {
        self.and(a, b)
    }

    #[inline(always)]
    fn bits(self, mask: __m256i) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u32 }
    }

    #[inline(always)]
    fn compress(self, vector: __m256i, chosen: u32) -> __m256i {
        let lanes = i64::from_le_bytes(LANES_OF[chosen as usize % 256]);
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            _mm256_permutevar8x32_epi32(vector, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(lanes)))
        }
    }

    #[inline(always)]
    fn splat_wide(self, value: u64) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_set1_epi64x(value as i64) }
    }

    #[inline(always)]
    fn less_wide(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(self.compare_wide(a, b))) as u32 }
    }

    #[inline(always)]
    fn count_less_wide(self, counts: __m256i, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_sub_epi64(counts, self.compare_wide(a, b)) }
    }

    #[inline(always)]
    fn partition_wide(self, vector: __m256i, chosen: u32) -> __m256i {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_permutevar8x32_epi32(vector, cast(HALVES_OF[chosen as usize % 16])) }
    }

    #[inline(always)]
    fn load_wide_up_to(self, from: &[u64]) -> __m256i {
        let len = self.splat_wide(from.len() as u64);
        // SAFETY: the CPU has AVX2, and only the lanes inside the slice are loaded.
        unsafe {
            let inside = _mm256_cmpgt_epi64(len, _mm256_setr_epi64x(0, 1, 2, 3));
            _mm256_maskload_epi64(from.as_ptr().cast(), inside)
        }
    }
}
