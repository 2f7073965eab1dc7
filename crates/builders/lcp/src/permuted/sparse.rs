//! The sparse form, for texts whose values are mostly small.
//!
//! In text order an LCP value falls by at most one a step, so those of every q-th position take
//! linear time to compute, and bound the others from below. O(nq) time at worst, and n / q
//! positions beside the output. Departure: most values are small, so a block of entries first
//! compares a few symbols directly, and consults the bounds only for those that are still equal.

use suffixlab_core::kit::{Machine, SharedSlice, Simd, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use super::compare::{DIRECT, compare_directly, extend, prefetch_window};

/// The paper's q.
const STEP: usize = 32;

const BLOCK: usize = 1024;
const LOOKAHEAD: usize = 32;

pub(super) fn compute<P: Position>(
    text: &[u8],
    sa: &[P],
    lcp: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    let mut samples = predecessors(sa, machine)?;
    compare_samples(text, &mut samples, machine);
    // Entry i of the rest belongs to the pair `sa[i]`, `sa[i + 1]`.
    machine.for_each_piece(lcp.get_mut(1..).unwrap_or_default(), |offset, piece| {
        machine.simd.up_to_avx2(
            #[inline(always)]
            || fill(text, &sa[offset..], &samples, piece, machine.simd),
        );
    });
    Ok(())
}

/// The paper's Φ: for every `STEP`-th suffix, the one before it in `sa`, or n for the first.
fn predecessors<P: Position>(sa: &[P], machine: Machine) -> Result<Vec<P>, Error> {
    let mut samples = zeroed(sa.len().div_ceil(STEP))?;
    let shared = &SharedSlice::new(&mut samples);
    let len = machine.piece_len(sa.len());
    machine.map(sa.chunks(len).enumerate(), |(number, piece)| {
        let mut previous =
            (number * len).checked_sub(1).map_or(P::new(sa.len()), |before| sa[before]);
        for &suffix in piece {
            if suffix.get().is_multiple_of(STEP) {
                shared.set(suffix.get() / STEP, previous);
            }
            previous = suffix;
        }
    });
    Ok(samples)
}

/// Replaces each sample's predecessor by the length of their common prefix.
fn compare_samples<P: Position>(text: &[u8], samples: &mut [P], machine: Machine) {
    machine.for_each_piece(samples, |offset, piece| {
        let mut shared: usize = 0;
        for i in 0..piece.len() {
            if let Some(ahead) = piece.get(i + LOOKAHEAD) {
                prefetch(text, ahead.get() + shared);
            }
            shared = extend(text, (offset + i) * STEP, piece[i].get(), shared, machine.simd);
            piece[i] = P::new(shared);
            shared = shared.saturating_sub(STEP);
        }
    });
}

#[inline(always)]
fn fill<P: Position>(text: &[u8], sa: &[P], samples: &[P], lcp: &mut [P], simd: Simd) {
    let mut undecided = [0u16; BLOCK];
    let mut mostly_long = false;
    for (start, lcp) in (0..).step_by(BLOCK).zip(lcp.chunks_mut(BLOCK)) {
        let sa = &sa[start..];
        let mut count = 0;
        for (i, value) in lcp.iter_mut().enumerate() {
            undecided[count] = i as u16;
            if !mostly_long {
                if let Some(ahead) = sa.get(i + 2 * LOOKAHEAD) {
                    prefetch_window(text, ahead.get());
                }
                *value = P::new(compare_directly(text, sa[i].get(), sa[i + 1].get(), simd));
            }
            count += usize::from(mostly_long | (value.get() >= DIRECT));
        }
        let undecided = &undecided[..count];
        for i in undecided.iter().map(|&i| usize::from(i)) {
            let suffix = sa[i + 1].get();
            lcp[i] = P::new(samples[suffix / STEP].get().saturating_sub(suffix % STEP));
        }
        let mut long = 0;
        for (done, i) in undecided.iter().map(|&i| usize::from(i)).enumerate() {
            if let Some(ahead) =
                undecided.get(done + LOOKAHEAD / 2).map(|&ahead| usize::from(ahead))
            {
                for suffix in &sa[ahead..ahead + 2] {
                    prefetch_window(text, suffix.get() + lcp[ahead].get());
                }
            }
            lcp[i] = P::new(extend(text, sa[i].get(), sa[i + 1].get(), lcp[i].get(), simd));
            long += usize::from(lcp[i].get() >= DIRECT);
        }
        mostly_long = long > BLOCK / 2;
    }
}
