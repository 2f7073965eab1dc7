//! The vector kernels, each behind a safe function that falls back on portable code.

use bytemuck::{cast_slice, cast_slice_mut};
use suffixlab_core::kit::{Simd, Symbol, Vectors, mask_of, top_bit};
use suffixlab_core::{Position, on_vectors};

/// Copies to the start of `to` the entries of `from` whose top bit is set if `FLAGGED`, or else
/// the others but zero. Returns how many.
///
/// `to` is at least as long as `from`, and the rest of it is overwritten too.
#[inline(always)]
pub(crate) fn select<P: Position, const FLAGGED: bool>(
    from: &[P],
    to: &mut [P],
    simd: Simd,
) -> usize {
    let (read, mut found) = if size_of::<P>() == 4 {
        let (from, to) = (cast_slice(from), cast_slice_mut(to));
        on_vectors!(simd, |v| select_in_vectors::<_, FLAGGED, false>(v, from, to), (0, 0))
    } else {
        (0, 0)
    };
    for &entry in &from[read..] {
        to[found] = entry;
        found += usize::from(is_selected::<P, FLAGGED>(entry));
    }
    found
}

/// Takes the whole vectors of `from`. Returns how many entries it read and how many it kept.
#[inline(always)]
fn select_in_vectors<V: Vectors, const FLAGGED: bool, const INDICES: bool>(
    v: V,
    from: &[u32],
    to: &mut [u32],
) -> (usize, usize) {
    v.run(
        #[inline(always)]
        move || {
            let zero = v.splat(0);
            let mut found = 0;
            for (entries, first) in from.chunks_exact(V::LANES).zip((0..).step_by(V::LANES)) {
                let entries = v.load(entries);
                let chosen =
                    v.bits(if FLAGGED { v.less(entries, zero) } else { v.less(zero, entries) });
                let kept = if INDICES { v.add(v.lane_numbers(), v.splat(first)) } else { entries };
                v.store(v.compress(kept, chosen), &mut to[found..found + V::LANES]);
                found += v.count(chosen);
            }
            (from.len() / V::LANES * V::LANES, found)
        },
    )
}

/// Lists the indices of those same entries in `to`, and returns how many they are.
#[inline(always)]
pub(crate) fn select_indices<P: Position, const FLAGGED: bool>(
    from: &[P],
    to: &mut [u32],
    simd: Simd,
) -> usize {
    let (read, mut found) = if size_of::<P>() == 4 {
        on_vectors!(
            simd,
            |v| select_in_vectors::<_, FLAGGED, true>(v, cast_slice(from), to),
            (0, 0)
        )
    } else {
        (0, 0)
    };
    for (index, &entry) in from.iter().enumerate().skip(read) {
        to[found] = index as u32;
        found += usize::from(is_selected::<P, FLAGGED>(entry));
    }
    found
}

#[inline(always)]
fn is_selected<P: Position, const FLAGGED: bool>(entry: P) -> bool {
    let (value, top) = (entry.get(), top_bit::<P>());
    if FLAGGED { value >= top } else { (1..top).contains(&value) }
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
