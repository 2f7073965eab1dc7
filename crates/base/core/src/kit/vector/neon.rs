//! NEON: eight lanes, in two registers. Turning a comparison into bits takes a sum across a
//! register, and one sum serves both.

use std::arch::aarch64::*;
use std::array::from_fn;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::{Vectors, shuffles};

/// The proof that the CPU has [`SimdLevel::Neon`](super::SimdLevel::Neon).
#[derive(Clone, Copy)]
pub struct Neon(pub(super) ());

type Pair = [uint32x4_t; 2];

static BYTES_OF: [[u8; 32]; 256] = shuffles(4);
static WIDE_BYTES_OF: [[u8; 32]; 16] = shuffles(8);

/// One load, where counting the bits of a scalar is a round trip through a vector register.
static COUNT_OF: [u8; 256] = {
    let (mut table, mut chosen) = ([0; 256], 0);
    while chosen < 256 {
        table[chosen] = chosen.count_ones() as u8;
        chosen += 1;
    }
    table
};

const BYTE_WEIGHTS: [[u8; 8]; 2] = [[1, 2, 4, 8, 16, 32, 64, 128]; 2];

impl Neon {
    #[inline(always)]
    fn shuffle(self, vector: Pair, bytes: &[u8; 32]) -> Pair {
        let table = uint8x16x2_t(cast(vector[0]), cast(vector[1]));
        let bytes: [uint8x16_t; 2] = cast(*bytes);
        // SAFETY: `self` proves that the CPU has NEON.
        cast(unsafe { [vqtbl2q_u8(table, bytes[0]), vqtbl2q_u8(table, bytes[1])] })
    }

    /// All ones in the wide lanes where `a` is less than `b`.
    #[inline(always)]
    fn compare_wide(self, a: Pair, b: Pair) -> [uint64x2_t; 2] {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { [vcltq_u64(cast(a[0]), cast(b[0])), vcltq_u64(cast(a[1]), cast(b[1]))] }
    }

    /// Byte i, which is 0 or 255, keeps bit i mod 8. Neighbours are then added in pairs.
    #[inline(always)]
    fn weigh(self, bytes: [uint8x16_t; 2]) -> uint8x16_t {
        let weights = cast(BYTE_WEIGHTS);
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vpaddq_u8(vandq_u8(bytes[0], weights), vandq_u8(bytes[1], weights)) }
    }

    #[inline(always)]
    pub(super) fn byte_bits(self, bytes: &[u8; 64]) -> u64 {
        let [low, high]: [[uint8x16_t; 2]; 2] = cast(*bytes);
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe {
            let fours = vpaddq_u8(self.weigh(low), self.weigh(high));
            vgetq_lane_u64::<0>(cast(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    pub(super) fn equal_bytes(self, a: &[u8; 32], b: &[u8; 32]) -> u32 {
        let [a, b]: [[uint8x16_t; 2]; 2] = [cast(*a), cast(*b)];
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe {
            let twos = self.weigh([vceqq_u8(a[0], b[0]), vceqq_u8(a[1], b[1])]);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32::<0>(cast(vpaddq_u8(fours, fours)))
        }
    }
}

// SAFETY: the tests compare each method with its definition on plain arrays.
unsafe impl Vectors for Neon {
    const LANES: usize = 8;

    type Vector = Pair;
    /// Sixteen ones or sixteen zeros for each lane.
    type Mask = uint16x8_t;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        // NEON is a level only where the whole program is compiled with it.
        kernel()
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Pair {
        cast([value; 8])
    }

    #[inline(always)]
    fn widen(self, from: &[u16]) -> Pair {
        let lanes = pod_read_unaligned(cast_slice(&from[..8]));
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { [vmovl_u16(vget_low_u16(lanes)), vmovl_high_u16(lanes)] }
    }

    #[inline(always)]
    fn narrow(self, vector: Pair, to: &mut [u16]) {
        // SAFETY: `self` proves that the CPU has NEON.
        let lanes: [u16; 8] = cast(unsafe { vuzp1q_u16(cast(vector[0]), cast(vector[1])) });
        to[..8].copy_from_slice(&lanes);
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { [vaddq_u32(a[0], b[0]), vaddq_u32(a[1], b[1])] }
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { [vandq_u32(a[0], b[0]), vandq_u32(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_right(self, vector: Pair, counts: Pair) -> Pair {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe {
            [
                vshlq_u32(vector[0], vnegq_s32(cast(counts[0]))),
                vshlq_u32(vector[1], vnegq_s32(cast(counts[1]))),
            ]
        }
    }

    #[inline(always)]
    fn equal(self, a: Pair, b: Pair) -> uint16x8_t {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vuzp1q_u16(cast(vceqq_u32(a[0], b[0])), cast(vceqq_u32(a[1], b[1]))) }
    }

    #[inline(always)]
    fn less(self, a: Pair, b: Pair) -> uint16x8_t {
        let [a, b]: [[int32x4_t; 2]; 2] = cast([a, b]);
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vuzp1q_u16(cast(vcltq_s32(a[0], b[0])), cast(vcltq_s32(a[1], b[1]))) }
    }

    #[inline(always)]
    fn both(self, a: uint16x8_t, b: uint16x8_t) -> uint16x8_t {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vandq_u16(a, b) }
    }

    #[inline(always)]
    fn bits(self, mask: uint16x8_t) -> u32 {
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vaddvq_u16(vandq_u16(mask, cast(BYTE_WEIGHTS[0].map(u16::from)))).into() }
    }

    #[inline(always)]
    fn count(self, chosen: u32) -> usize {
        COUNT_OF[chosen as usize % 256].into()
    }

    #[inline(always)]
    fn compress(self, vector: Pair, chosen: u32) -> Pair {
        self.shuffle(vector, &BYTES_OF[chosen as usize % 256])
    }

    #[inline(always)]
    fn splat_wide(self, value: u64) -> Pair {
        cast([value; 4])
    }

    #[inline(always)]
    fn less_wide(self, a: Pair, b: Pair) -> u32 {
        let [low, high] = cast(self.compare_wide(a, b));
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vaddvq_u32(vandq_u32(vuzp1q_u32(low, high), cast([1u32, 2, 4, 8]))) }
    }

    #[inline(always)]
    fn count_less_wide(self, counts: Pair, a: Pair, b: Pair) -> Pair {
        let less = self.compare_wide(a, b);
        // SAFETY: `self` proves that the CPU has NEON.
        cast(unsafe { [vsubq_u64(cast(counts[0]), less[0]), vsubq_u64(cast(counts[1]), less[1])] })
    }

    #[inline(always)]
    fn partition_wide(self, vector: Pair, chosen: u32) -> Pair {
        self.shuffle(vector, &WIDE_BYTES_OF[chosen as usize % 16])
    }

    #[inline(always)]
    fn load_wide_up_to(self, from: &[u64]) -> Pair {
        let Some(last) = from.len().checked_sub(1) else { return self.splat(0) };
        // The last is repeated, so that no branch hangs on the length.
        cast::<[u64; 4], _>(from_fn(|lane| from[lane.min(last)]))
    }
}
