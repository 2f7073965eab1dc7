//! The two filters of a scan, in AVX-512, AVX2 and portable code.

use suffixlab_core::Position;
use suffixlab_core::kit::Simd;

use super::neighbours::FIRST_USEFUL;
#[cfg(target_arch = "x86_64")]
use super::x86;

/// A filter may write this far past its last result.
pub(super) const SLACK: usize = 16;

/// Copies the predecessors that start with `code`, with what is left of their carried symbols.
/// Returns how many they are.
#[inline(always)]
pub(super) fn step_left<P: Position>(
    positions: &[P],
    carried: &[u16],
    code: u16,
    to_positions: &mut [P],
    to_carried: &mut [u16],
    simd: Simd,
) -> usize {
    let (read, mut found) = match simd {
        #[cfg(target_arch = "x86_64")]
        _ if size_of::<P>() == 4 => x86::step_left(
            bytemuck::cast_slice(positions),
            carried,
            code,
            bytemuck::cast_slice_mut(to_positions),
            to_carried,
            simd,
        ),
        _ => (0, 0),
    };
    for (position, &bits) in positions[read..].iter().zip(&carried[read..]) {
        (to_positions[found], to_carried[found]) =
            (P::new(position.get().saturating_sub(1)), bits >> 2);
        found += usize::from((bits >= FIRST_USEFUL) & (bits & 3 == code));
    }
    found
}

/// Lists the indices of the entries that carry no symbol, and returns how many they are.
#[inline(always)]
pub(super) fn find_empty<P: Position>(carried: &[u16], indices: &mut [P], simd: Simd) -> usize {
    let (read, mut found) = match simd {
        #[cfg(target_arch = "x86_64")]
        _ if size_of::<P>() == 4 => {
            x86::find_empty(carried, bytemuck::cast_slice_mut(indices), simd)
        }
        _ => (0, 0),
    };
    for (index, &bits) in carried.iter().enumerate().skip(read) {
        indices[found] = P::new(index);
        found += usize::from(bits < FIRST_USEFUL);
    }
    found
}
