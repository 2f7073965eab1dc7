//! Comparisons of many bytes at once.

// On other CPUs the level decides nothing here.
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(unused_variables))]

use crate::kit::Simd;

/// A bit for each byte, which is 0 or 255.
#[inline(always)]
pub fn mask_of(bytes: &[u8; 64], simd: Simd) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.avx2() {
        return avx2.byte_bits(bytes);
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(neon) = simd.neon() {
        return neon.byte_bits(bytes);
    }
    // Byte i keeps bit i, and the product adds the eight bytes up in the highest.
    let pack = |eight: &[u8; 8]| {
        (u64::from_le_bytes(*eight) & 0x8040_2010_0804_0201).wrapping_mul(0x0101_0101_0101_0101)
            >> 56
    };
    bytes.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | pack(eight))
}

/// A bit for each of `bytes` that equals `wanted`.
#[inline(always)]
pub fn equal_mask(bytes: &[u8; 64], wanted: u8, simd: Simd) -> u64 {
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(bytes) {
        *flag = 0u8.wrapping_sub(u8::from(byte == wanted));
    }
    mask_of(&flags, simd)
}

/// The number of leading bytes that `left` and `right` share, without a branch on them.
#[inline(always)]
pub fn shared_bytes(left: &[u8; 32], right: &[u8; 32], simd: Simd) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.avx2() {
        return avx2.equal_bytes(left, right).trailing_ones() as usize;
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(neon) = simd.neon() {
        return neon.equal_bytes(left, right).trailing_ones() as usize;
    }
    let mut shared = 0;
    for (&x, &y) in left.as_chunks().0.iter().zip(right.as_chunks().0).rev() {
        let difference = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
        let here = difference.trailing_zeros() as usize / 8;
        shared = std::hint::select_unpredictable(difference == 0, 8 + shared, here);
    }
    shared
}
