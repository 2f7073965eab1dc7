//! Vectors as plain arrays: the definition that the instruction sets are tested against.

use std::array::from_fn;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Vectors;

/// Arrays of `N` lanes, which run the kernels of that width on any CPU.
#[derive(Clone, Copy)]
pub struct Plain<const N: usize>;

/// What is left in the lanes that may hold anything, to show up a kernel that reads them.
const RUBBISH: u32 = 0x5bad_5bad;

impl<const N: usize> Plain<N> {
    fn lanes_where(test: impl Fn(usize) -> bool) -> u32 {
        let mut bits = 0;
        for lane in 0..N {
            bits |= u32::from(test(lane)) << lane;
        }
        bits
    }

    fn wide(vector: &[u32; N], lane: usize) -> u64 {
        bytemuck::pod_read_unaligned(cast_slice(&vector[2 * lane..2 * lane + 2]))
    }

    fn from_wide(value_of: impl Fn(usize) -> u64) -> [u32; N] {
        let mut vector = [0; N];
        for (lane, bytes) in cast_slice_mut::<u32, [u8; 8]>(&mut vector).iter_mut().enumerate() {
            *bytes = value_of(lane).to_ne_bytes();
        }
        vector
    }
}

// SAFETY: each method spells out its documentation.
unsafe impl<const N: usize> Vectors for Plain<N> {
    const LANES: usize = N;
    const MASKS_STORES: bool = N == 16;

    type Vector = [u32; N];
    type Mask = u32;

    #[inline(never)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn splat(self, value: u32) -> [u32; N] {
        [value; N]
    }

    fn widen(self, from: &[u16]) -> [u32; N] {
        from_fn(|lane| from[lane].into())
    }

    fn narrow(self, vector: [u32; N], to: &mut [u16]) {
        to[..N].copy_from_slice(&vector.map(|lane| lane as u16));
    }

    fn add(self, a: [u32; N], b: [u32; N]) -> [u32; N] {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    fn and(self, a: [u32; N], b: [u32; N]) -> [u32; N] {
        from_fn(|lane| a[lane] & b[lane])
    }

    fn shift_right(self, vector: [u32; N], counts: [u32; N]) -> [u32; N] {
        from_fn(|lane| vector[lane] >> counts[lane])
    }

    fn equal(self, a: [u32; N], b: [u32; N]) -> u32 {
        Self::lanes_where(|lane| a[lane] == b[lane])
    }

    fn less(self, a: [u32; N], b: [u32; N]) -> u32 {
        Self::lanes_where(|lane| a[lane].cast_signed() < b[lane].cast_signed())
    }

    fn both(self, a: u32, b: u32) -> u32 {
        a & b
    }

    fn bits(self, mask: u32) -> u32 {
        mask
    }

    fn compress(self, vector: [u32; N], chosen: u32) -> [u32; N] {
        let (mut kept, mut filled) = ([RUBBISH; N], 0);
        for (lane, value) in vector.into_iter().enumerate() {
            if chosen >> lane & 1 == 1 {
                kept[filled] = value;
                filled += 1;
            }
        }
        kept
    }

    fn splat_wide(self, value: u64) -> [u32; N] {
        Self::from_wide(|_| value)
    }

    fn less_wide(self, a: [u32; N], b: [u32; N]) -> u32 {
        Self::lanes_where(|lane| lane < N / 2 && Self::wide(&a, lane) < Self::wide(&b, lane))
    }

    fn count_less_wide(self, counts: [u32; N], a: [u32; N], b: [u32; N]) -> [u32; N] {
        let less = self.less_wide(a, b);
        Self::from_wide(|lane| Self::wide(&counts, lane).wrapping_add((less >> lane & 1).into()))
    }

    fn partition_wide(self, vector: [u32; N], chosen: u32) -> [u32; N] {
        let halves = Self::lanes_where(|lane| chosen >> (lane / 2) & 1 == 1);
        let (mut parted, front) = (self.compress(vector, halves), self.count(halves));
        parted[front..].copy_from_slice(&self.compress(vector, !halves)[..N - front]);
        parted
    }

    fn load_wide_up_to(self, from: &[u64]) -> [u32; N] {
        Self::from_wide(|lane| from.get(lane).copied().unwrap_or(RUBBISH.into()))
    }
}
