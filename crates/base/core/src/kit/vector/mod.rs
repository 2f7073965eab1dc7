//! Vector instructions behind one trait, so that each kernel is written once.
//!
//! A kernel is a function that is generic over [`Vectors`]. Its caller picks the instruction set
//! with [`on_vectors!`](crate::on_vectors), and has a scalar loop for CPUs with none.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod plain;

use bytemuck::{Pod, cast_slice, pod_read_unaligned};
pub use bytes::{equal_mask, mask_of, shared_bytes};
pub use plain::Plain;

use super::{Simd, SimdLevel};

/// An instruction set. A value of the type proves that the CPU has it.
///
/// A vector is `LANES` numbers of 32 bits, or half as many *wide* numbers of 64 bits. A choice of
/// lanes is a `u32` with a bit for each, the first lane in the lowest.
///
/// # Safety
/// Kernels skip bounds checks on the word of these methods, so each must do just what it says.
pub unsafe trait Vectors: Copy {
    /// The numbers of 32 bits in a vector: 8 or 16.
    const LANES: usize;
    /// The wide numbers in a vector.
    const WIDE_LANES: usize = Self::LANES / 2;
    /// Whether [`Self::store_first`] is as fast as a whole store.
    const MASKS_STORES: bool = false;

    /// The registers that hold a vector.
    type Vector: Pod;
    /// The result of a comparison, in the form that the instructions give it.
    type Mask: Copy;

    /// Runs `kernel` compiled for this set. Mark the closure and what it calls `#[inline(always)]`.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// `value` in every lane.
    fn splat(self, value: u32) -> Self::Vector;
    /// The first `LANES` of `from`, extended to 32 bits.
    fn widen(self, from: &[u16]) -> Self::Vector;
    /// Writes lanes that are below 2¹⁶ to the first `LANES` of `to`.
    fn narrow(self, vector: Self::Vector, to: &mut [u16]);
    /// The wrapping sums.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits that both have.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each lane by its own count, which is below 32.
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// The lanes in which `a` equals `b`.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// The lanes in which `a` is less than `b`, as signed numbers.
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// The lanes that are in both masks.
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// A bit for each lane of `mask`.
    fn bits(self, mask: Self::Mask) -> u32;
    /// Moves the `chosen` lanes to the front, in order. Bits past the last lane are ignored, and
    /// the lanes after the chosen ones hold anything.
    fn compress(self, vector: Self::Vector, chosen: u32) -> Self::Vector;

    /// `value` in every wide lane.
    fn splat_wide(self, value: u64) -> Self::Vector;
    /// A bit for each wide lane in which `a` is less than `b`, as unsigned numbers.
    fn less_wide(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// Adds one to those same lanes of `counts`.
    fn count_less_wide(
        self,
        counts: Self::Vector,
        a: Self::Vector,
        b: Self::Vector,
    ) -> Self::Vector;
    /// Moves the `chosen` wide lanes to the front and the others to the back, both in order. Bits
    /// past the last lane are ignored.
    fn partition_wide(self, vector: Self::Vector, chosen: u32) -> Self::Vector;
    /// As many of `from` as it has or as fit. The lanes after them hold anything.
    fn load_wide_up_to(self, from: &[u64]) -> Self::Vector;

    /// 0, 1, 2 and so on.
    #[inline(always)]
    fn lane_numbers(self) -> Self::Vector {
        self.load(&[0u32, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }

    /// The number of `chosen` lanes. It has no bit past the last lane.
    #[inline(always)]
    fn count(self, chosen: u32) -> usize {
        chosen.count_ones() as usize
    }

    /// The vector at the start of `from`.
    #[inline(always)]
    fn load<T: Pod>(self, from: &[T]) -> Self::Vector {
        pod_read_unaligned(cast_slice(&from[..size_of::<Self::Vector>() / size_of::<T>()]))
    }

    /// Writes `vector` to the start of `to`.
    #[inline(always)]
    fn store<T: Pod>(self, vector: Self::Vector, to: &mut [T]) {
        let to = &mut to[..size_of::<Self::Vector>() / size_of::<T>()];
        // SAFETY: `to` has just the vector's size, and any bytes are a valid `T`.
        unsafe { to.as_mut_ptr().cast::<Self::Vector>().write_unaligned(vector) }
    }

    /// Writes as many lanes as `to` has room for.
    #[inline(always)]
    fn store_first(self, vector: Self::Vector, to: &mut [u32]) {
        for (slot, &lane) in to.iter_mut().zip(cast_slice(&[vector])) {
            *slot = lane;
        }
    }
}

/// One of the instruction sets.
#[allow(missing_docs)]
pub enum AnyVectors {
    None,
    Plain8(Plain<8>),
    Plain16(Plain<16>),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(neon::Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Simd {
    /// The instruction set of this level.
    #[inline(always)]
    pub fn vectors(self) -> AnyVectors {
        match self.level() {
            SimdLevel::Plain8 if Simd::HAS_PLAIN => AnyVectors::Plain8(Plain),
            SimdLevel::Plain16 if Simd::HAS_PLAIN => AnyVectors::Plain16(Plain),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            SimdLevel::Neon => AnyVectors::Neon(neon::Neon(())),
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 => AnyVectors::Avx2(avx2::Avx2(())),
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512 => AnyVectors::Avx512(avx512::Avx512(())),
            _ => AnyVectors::None,
        }
    }

    /// AVX2, at its own level and at the one above.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn avx2(self) -> Option<avx2::Avx2> {
        (self.level() >= SimdLevel::Avx2).then_some(avx2::Avx2(()))
    }

    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    #[inline(always)]
    fn neon(self) -> Option<neon::Neon> {
        (self.level() == SimdLevel::Neon).then_some(neon::Neon(()))
    }
}

/// `on_vectors!(simd, |v| kernel(v), scalar())` is `kernel(v)` with the [`Vectors`] of `simd`, or
/// `scalar()` at the portable level. It is a macro because a closure cannot be generic.
#[doc(hidden)]
#[macro_export]
macro_rules! on_vectors {
    ($simd:expr, |$v:ident| $kernel:expr, $scalar:expr $(,)?) => {
        match $crate::kit::Simd::vectors($simd) {
            #[cfg(target_arch = "x86_64")]
            $crate::kit::AnyVectors::Avx512($v) => $kernel,
            #[cfg(target_arch = "x86_64")]
            $crate::kit::AnyVectors::Avx2($v) => $kernel,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::kit::AnyVectors::Neon($v) => $kernel,
            // With the guards, an optimized build does not even compile these two.
            $crate::kit::AnyVectors::Plain8($v) if $crate::kit::Simd::HAS_PLAIN => $kernel,
            $crate::kit::AnyVectors::Plain16($v) if $crate::kit::Simd::HAS_PLAIN => $kernel,
            _ => $scalar,
        }
    };
}

/// The table behind a `compress` or a `partition_wide` that is made of a shuffle. For each choice
/// of lanes, it numbers the parts of the chosen lanes and then of the others. A lane has `parts`.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
const fn shuffles<const CHOICES: usize, const LEN: usize>(parts: usize) -> [[u8; LEN]; CHOICES] {
    let mut table = [[0; LEN]; CHOICES];
    let mut chosen = 0;
    while chosen < CHOICES {
        // Where the next part goes if it is not chosen, and if it is.
        let mut places = [chosen.count_ones() as usize * parts, 0];
        let mut part = 0;
        while part < LEN {
            let place = &mut places[chosen >> (part / parts) & 1];
            table[chosen][*place] = part as u8;
            *place += 1;
            part += 1;
        }
        chosen += 1;
    }
    table
}
