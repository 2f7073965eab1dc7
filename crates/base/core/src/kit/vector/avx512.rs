//! AVX-512: sixteen lanes.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::Vectors;
use super::avx2::LANES_OF;

/// The proof that the CPU has [`SimdLevel::Avx512`](super::SimdLevel::Avx512).
#[derive(Clone, Copy)]
pub struct Avx512(pub(super) ());

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512cd,avx512bw,avx512vl")]
fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// A bit for each of the first `count` lanes, up to sixteen.
#[inline(always)]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(16)) - 1) as u16
}

// SAFETY: the tests compare each method with its definition on plain arrays.
unsafe impl Vectors for Avx512 {
    const LANES: usize = 16;
    const MASKS_STORES: bool = true;

    type Vector = __m512i;
    type Mask = u16;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves that the CPU has the level's features.
        unsafe { with_avx512(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn widen(self, from: &[u16]) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_cvtepu16_epi32(pod_read_unaligned(cast_slice(&from[..16]))) }
    }

    #[inline(always)]
    fn narrow(self, vector: __m512i, to: &mut [u16]) {
        // SAFETY: `self` proves that the CPU has AVX-512.
        let lanes: [u16; 16] = cast(unsafe { _mm512_cvtepi32_epi16(vector) });
        to[..16].copy_from_slice(&lanes);
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_add_epi32(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn shift_right(self, vector: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_srlv_epi32(vector, counts) }
    }

    #[inline(always)]
    fn equal(self, a: __m512i, b: __m512i) -> u16 {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_cmpeq_epi32_mask(a, b) }
    }

    #[inline(always)]
    fn less(self, a: __m512i, b: __m512i) -> u16 {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_cmplt_epi32_mask(a, b) }
    }

    #[inline(always)]
    fn both(self, a: u16, b: u16) -> u16 {
        a & b
    }

    #[inline(always)]
    fn bits(self, mask: u16) -> u32 {
        mask.into()
    }

    #[inline(always)]
    fn compress(self, vector: __m512i, chosen: u32) -> __m512i {
        // In a register, since compressing straight to memory is very slow on __m512ien 4.
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_mask_compress_epi32(vector, chosen as u16, vector) }
    }

    #[inline(always)]
    fn splat_wide(self, value: u64) -> __m512i {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_set1_epi64(value as i64) }
    }

    #[inline(always)]
    fn less_wide(self, a: __m512i, b: __m512i) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_cmplt_epu64_mask(a, b).into() }
    }

    #[inline(always)]
    fn count_less_wide(self, counts: __m512i, a: __m512i, b: __m512i) -> __m512i {
        let less = self.less_wide(a, b) as u8;
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_mask_add_epi64(counts, less, counts, self.splat_wide(1)) }
    }

    #[inline(always)]
    fn partition_wide(self, vector: __m512i, chosen: u32) -> __m512i {
        let lanes = i64::from_le_bytes(LANES_OF[chosen as usize % 256]);
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { _mm512_permutexvar_epi64(_mm512_cvtepu8_epi64(_mm_cvtsi64_si128(lanes)), vector) }
    }

    #[inline(always)]
    fn load_wide_up_to(self, from: &[u64]) -> __m512i {
        // SAFETY: the CPU has AVX-512, and only the lanes inside the slice are loaded.
        unsafe { _mm512_maskz_loadu_epi64(first_lanes(from.len()) as u8, from.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_first(self, vector: __m512i, to: &mut [u32]) {
        // SAFETY: the CPU has AVX-512, and only the lanes inside the slice are stored.
        unsafe { _mm512_mask_storeu_epi32(to.as_mut_ptr().cast(), first_lanes(to.len()), vector) }
    }
}
