//! The two filters of a scan. Each takes whole vectors first, and then single entries.

use bytemuck::{cast_slice, cast_slice_mut};
use suffixlab_core::kit::{Simd, Vectors};
use suffixlab_core::{Position, on_vectors};

/// Carried bits below this hold no symbol.
pub(super) const FIRST_USEFUL: u16 = 4;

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
    let (read, mut found) = if size_of::<P>() == 4 {
        let (from, to) = ((cast_slice(positions), carried), cast_slice_mut(to_positions));
        on_vectors!(simd, |v| step_left_in_vectors(v, from, code, (to, to_carried)), (0, 0))
    } else {
        (0, 0)
    };
    for (position, &bits) in positions[read..].iter().zip(&carried[read..]) {
        (to_positions[found], to_carried[found]) =
            (P::new(position.get().saturating_sub(1)), bits >> 2);
        found += usize::from((bits >= FIRST_USEFUL) & (bits & 3 == code));
    }
    found
}

/// Returns how many entries it read and how many it kept.
#[inline(always)]
fn step_left_in_vectors<V: Vectors>(
    v: V,
    (positions, carried): (&[u32], &[u16]),
    code: u16,
    (to_positions, to_carried): (&mut [u32], &mut [u16]),
) -> (usize, usize) {
    v.run(
        #[inline(always)]
        move || {
            let (code, minus_one) = (v.splat(code.into()), v.splat(u32::MAX));
            let (last_empty, code_bits) = (v.splat((FIRST_USEFUL - 1).into()), v.splat(3));
            let mut found = 0;
            for (starts, bits) in
                positions.chunks_exact(V::LANES).zip(carried.chunks_exact(V::LANES))
            {
                let (starts, bits) = (v.add(v.load(starts), minus_one), v.widen(bits));
                let has_code = v.equal(v.and(bits, code_bits), code);
                let chosen = v.bits(v.both(v.less(last_empty, bits), has_code));
                let rest = v.shift_right(bits, v.splat(2));
                v.store(v.compress(starts, chosen), &mut to_positions[found..found + V::LANES]);
                v.narrow(v.compress(rest, chosen), &mut to_carried[found..found + V::LANES]);
                found += v.count(chosen);
            }
            (positions.len() / V::LANES * V::LANES, found)
        },
    )
}

/// Lists the indices of the entries that carry no symbol, and returns how many they are.
#[inline(always)]
pub(super) fn find_empty<P: Position>(carried: &[u16], indices: &mut [P], simd: Simd) -> usize {
    let (read, mut found) = if size_of::<P>() == 4 {
        on_vectors!(simd, |v| find_empty_in_vectors(v, carried, cast_slice_mut(indices)), (0, 0))
    } else {
        (0, 0)
    };
    for (index, &bits) in carried.iter().enumerate().skip(read) {
        indices[found] = P::new(index);
        found += usize::from(bits < FIRST_USEFUL);
    }
    found
}

/// Returns how many entries it read and how many it kept.
#[inline(always)]
fn find_empty_in_vectors<V: Vectors>(v: V, carried: &[u16], indices: &mut [u32]) -> (usize, usize) {
    v.run(
        #[inline(always)]
        move || {
            let first_useful = v.splat(FIRST_USEFUL.into());
            let (mut numbers, mut found) = (v.lane_numbers(), 0);
            for bits in carried.chunks_exact(V::LANES) {
                let empty = v.bits(v.less(v.widen(bits), first_useful));
                v.store(v.compress(numbers, empty), &mut indices[found..found + V::LANES]);
                found += v.count(empty);
                numbers = v.add(numbers, v.splat(V::LANES as u32));
            }
            (carried.len() / V::LANES * V::LANES, found)
        },
    )
}
