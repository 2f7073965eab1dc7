//! The vector kernels of trains, each behind a safe function that falls back on portable code.

use suffixlab_core::kit::{Simd, SimdLevel};

#[cfg(target_arch = "x86_64")]
use super::x86;
use super::{AFTER_S, FOLLOWS};

/// The longest train.
pub(super) const LANES: usize = 16;

/// A train: its first entry's index in the block, over a bit for each entry from there on that ends a train.
#[derive(Clone, Copy)]
pub(super) struct Train(pub(super) u32);

impl Train {
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        (self.0 >> LANES) as usize
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.0.trailing_zeros() as usize + 1
    }
}

/// From a bit for each entry that moves and each that follows: those that start and that end a train.
#[inline(always)]
pub(super) fn firsts_and_lasts(moves: u32, follows: u32) -> (u32, u32) {
    // Right to left, the followers may arrive before the suffix that they follow.
    let joined = moves & follows & moves << 1;
    (moves & !joined, !(joined >> 1) & 0xffff)
}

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
    match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features.
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx512 => unsafe { x86::list_avx512::<L>(entries, index, trains, leaders) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 => unsafe { x86::list_avx2::<L>(entries, index, trains, leaders) },
        _ => {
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
    }
}

/// Fills `to`, which is no longer than `from`, with the first of `from` plus `change`.
#[inline(always)]
pub(super) fn add_into(from: &[u32; LANES], change: u32, to: &mut [u32], simd: Simd) {
    match simd.level() {
        // SAFETY: `simd` proves that the CPU has the level's features.
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx512 => unsafe { x86::add_into_avx512(from, change, to) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 => unsafe { x86::add_into_avx2(from, change, to) },
        _ => {
            for (slot, entry) in to.iter_mut().zip(from) {
                *slot = entry.wrapping_add(change);
            }
        }
    }
}
