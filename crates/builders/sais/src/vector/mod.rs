//! The vector kernels, each behind a safe function that falls back on portable code.

#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::RangeInclusive;

use suffixlab_core::Position;
use suffixlab_core::kit::{Simd, Symbol, mask_of};

/// Copies the values of `from` that lie in `wanted` to the start of `to`, and returns how many.
///
/// `to` is at least as long as `from`, and the rest of it is overwritten too.
#[inline(always)]
pub(crate) fn select<P: Position>(
    from: &[P],
    wanted: RangeInclusive<usize>,
    to: &mut [P],
    simd: Simd,
) -> usize {
    let (low, span) = (*wanted.start(), wanted.end() - wanted.start());
    let (read, mut found) = match simd {
        #[cfg(target_arch = "x86_64")]
        _ if size_of::<P>() == 4 => x86::select(
            bytemuck::cast_slice(from),
            low as u32,
            span as u32,
            bytemuck::cast_slice_mut(to),
            simd,
        ),
        _ => (0, 0),
    };
    for &value in &from[read..] {
        to[found] = value;
        found += usize::from(value.get().wrapping_sub(low) <= span);
    }
    found
}

/// For the first 64 symbols, a bit for each that is less than the next, and for each that equals it.
#[inline(always)]
pub(crate) fn compare_neighbours<S: Symbol>(text: &[S], simd: Simd) -> (u64, u64) {
    let (mut less, mut equal) = ([0u8; 64], [0u8; 64]);
    let mut compare = |symbols: &[S]| {
        for (i, pair) in symbols.windows(2).enumerate() {
            less[i] = u8::from(pair[0] < pair[1]).wrapping_neg();
            equal[i] = u8::from(pair[0] == pair[1]).wrapping_neg();
        }
    };
    // With its length known, the first call compiles to vector comparisons for any symbol type.
    match text.first_chunk::<65>() {
        Some(window) => compare(window),
        None => compare(text),
    }
    (mask_of(&less, simd), mask_of(&equal, simd))
}
