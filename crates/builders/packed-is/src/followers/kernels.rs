//! The vector kernels of trains, and their scalar forms. Call them inside [`Simd::specialize`].

use suffixlab_core::kit::{Simd, Vectors};
use suffixlab_core::on_vectors;

use super::train::{AFTER_S, FOLLOWS, LANES, firsts_and_lasts};

/// Lists the trains among `entries`, which start at `index` of their block, and the first entry of
/// each. Those move that are after an S-type suffix, or with `L` the others but zero. Returns how many.
#[inline(always)]
pub(super) fn list<const L: bool>(
    entries: &[u32; LANES],
    index: u32,
    trains: &mut [u32; LANES],
    leaders: &mut [u32; LANES],
    simd: Simd,
) -> usize {
    on_vectors!(
        simd,
        |v| list_in_vectors::<_, L>(v, entries, index, trains, leaders),
        list_singly::<L>(entries, index, trains, leaders),
    )
}

#[inline(always)]
fn list_in_vectors<V: Vectors, const L: bool>(
    v: V,
    entries: &[u32; LANES],
    index: u32,
    trains: &mut [u32; LANES],
    leaders: &mut [u32; LANES],
) -> usize {
    let zero = v.splat(0);
    let (mut moves, mut follows) = (0, 0);
    for part in 0..LANES / V::LANES {
        let start = part * V::LANES;
        let entries = v.load(&entries[start..]);
        moves |= v.bits(if L { v.less(zero, entries) } else { v.less(entries, zero) }) << start;
        // Doubling moves `FOLLOWS` to the sign.
        follows |= v.bits(v.less(v.add(entries, entries), zero)) << start;
    }
    let (firsts, lasts) = firsts_and_lasts(moves, follows);
    let offsets: [u32; LANES] = std::array::from_fn(|lane| (lane as u32) << LANES);
    let mut found = 0;
    for part in 0..LANES / V::LANES {
        let start = part * V::LANES;
        let indices = v.add(v.load(&offsets[start..]), v.splat(index << LANES));
        let ends = v.shift_right(v.splat(lasts), v.add(v.lane_numbers(), v.splat(start as u32)));
        let chosen = firsts >> start & ((1 << V::LANES) - 1);
        v.store(v.compress(v.add(indices, ends), chosen), &mut trains[found..]);
        v.store(v.compress(v.load(&entries[start..]), chosen), &mut leaders[found..]);
        found += v.count(chosen);
    }
    found
}

#[inline(always)]
fn list_singly<const L: bool>(
    entries: &[u32; LANES],
    index: u32,
    trains: &mut [u32; LANES],
    leaders: &mut [u32; LANES],
) -> usize {
    let (mut moves, mut follows) = (0, 0);
    for (lane, &entry) in entries.iter().enumerate() {
        moves |= u32::from(if L { entry as i32 > 0 } else { entry >= AFTER_S }) << lane;
        follows |= u32::from(entry & FOLLOWS != 0) << lane;
    }
    let (firsts, lasts) = firsts_and_lasts(moves, follows);
    let mut found = 0;
    for (lane, &entry) in entries.iter().enumerate() {
        trains[found % LANES] = (index + lane as u32) << LANES | lasts >> lane;
        leaders[found % LANES] = entry;
        found += (firsts >> lane & 1) as usize;
    }
    found
}

/// Fills `to`, which is not empty and no longer than `from`, with the first of `from` plus `change`.
#[inline(always)]
pub(super) fn add_into(from: &[u32; LANES], change: u32, to: &mut [u32], simd: Simd) {
    if on_vectors!(simd, |v| add_in_one_store(v, from, change, to), false) {
        return;
    }
    // Stores that overlap cover any length with one branch. AVX2's masked store is slow on AMD's CPUs.
    let from = &from[..to.len()];
    if let Some(last) = to.len().checked_sub(4) {
        for start in [0, last.min(4), last.min(8), last] {
            let four: [u32; 4] = std::array::from_fn(|i| from[start + i].wrapping_add(change));
            to[start..start + 4].copy_from_slice(&four);
        }
    } else {
        for i in [0, to.len() / 2, to.len() - 1] {
            to[i] = from[i].wrapping_add(change);
        }
    }
}

/// Returns false, and does nothing, unless one masked store can take a whole train.
#[inline(always)]
fn add_in_one_store<V: Vectors>(v: V, from: &[u32; LANES], change: u32, to: &mut [u32]) -> bool {
    let is_possible = V::MASKS_STORES && V::LANES == LANES;
    if is_possible {
        v.store_first(v.add(v.load(from), v.splat(change)), to);
    }
    is_possible
}
