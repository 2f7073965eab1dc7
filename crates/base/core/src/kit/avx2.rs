use std::arch::x86_64::*;

/// For each 8-bit mask, the numbers of its set bits, a byte each.
static LANES_OF_MASK: [u64; 256] = {
    let mut table = [0; 256];
    let mut mask = 1;
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

/// The lanes of `values` in which `wanted` is all ones, moved to the front, and how many they are.
///
/// # Safety
/// The CPU has AVX2 and POPCNT.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
pub fn compress_avx2(values: __m256i, wanted: __m256i) -> ([u32; 8], usize) {
    let mask = _mm256_movemask_ps(_mm256_castsi256_ps(wanted)) as u8;
    let lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(LANES_OF_MASK[usize::from(mask)] as i64));
    (bytemuck::cast(_mm256_permutevar8x32_epi32(values, lanes)), mask.count_ones() as usize)
}
