//! The full form, the paper's Φ algorithm, in O(n) time whatever the values.
//!
//! Departure: Φ is made in the output array, and PLCP beside it takes about a byte and a third for
//! each value. `i + PLCP[i]`, where a match *ends*, never falls, so a block stores its first end and
//! the others' distances from that.

use std::sync::Mutex;

use suffixlab_core::kit::{Machine, SharedSlice, Simd, Symbol, aligned, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use super::compare::{DIRECT, extend, prefetch_window};

const LOOKAHEAD: usize = 64;

/// A block fills half a cache line: eight bytes for the first end, and a byte for each distance.
type Block = [u8; 32];
const VALUES: usize = 24;

/// In place of the first end, with the number of a row of whole ends. A distance past a byte needs
/// one, which can happen once in 256 symbols.
const WIDE: u64 = 1 << 63;

pub(super) fn compute<S: Symbol, P: Position>(
    text: &[S],
    sa: &[P],
    lcp: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    predecessors(sa, lcp, machine);

    let count = sa.len().div_ceil(VALUES);
    let mut room: Vec<u8> = zeroed((count + 1) * size_of::<Block>())?;
    let blocks: &mut [Block] =
        &mut aligned(&mut room, size_of::<Block>()).as_chunks_mut().0[..count];
    let rows = Mutex::new(Vec::new());
    machine.for_each_piece(blocks, |first, blocks| {
        machine.simd.up_to_avx2(
            #[inline(always)]
            || fill_blocks(text, lcp, first * VALUES, blocks, &rows, machine.simd),
        );
    });

    let rows: Vec<[P; VALUES]> = rows.into_inner().expect(UNPOISONED);
    let blocks = &*blocks;
    machine.for_each_piece(lcp, |offset, piece| {
        let sa = &sa[offset..offset + piece.len()];
        for (rank, value) in piece.iter_mut().enumerate() {
            if let Some(ahead) = sa.get(rank + LOOKAHEAD) {
                prefetch(blocks, ahead.get() / VALUES);
            }
            let suffix = sa[rank].get();
            let block = &blocks[suffix / VALUES];
            let first = u64::from_le_bytes(block.as_chunks().0[0]);
            let end = if first < WIDE {
                first as usize + usize::from(block[8 + suffix % VALUES])
            } else {
                rows[(first - WIDE) as usize][suffix % VALUES].get()
            };
            *value = P::new(end - suffix);
        }
    });
    Ok(())
}

const UNPOISONED: &str = "nothing panics while it holds the rows";

/// Φ: for each suffix the one before it in `sa`, or n for the first.
fn predecessors<P: Position>(sa: &[P], phi: &mut [P], machine: Machine) {
    let phi = &SharedSlice::new(phi);
    let len = machine.piece_len(sa.len());
    machine.map(sa.chunks(len).enumerate(), |(number, piece)| {
        let phi = *phi;
        let mut previous = if number == 0 { P::new(sa.len()) } else { sa[number * len - 1] };
        for (rank, &suffix) in piece.iter().enumerate() {
            if let Some(ahead) = piece.get(rank + LOOKAHEAD) {
                phi.prefetch(ahead.get());
            }
            phi.set(suffix.get(), previous);
            previous = suffix;
        }
    });
}

#[inline(always)]
fn fill_blocks<S: Symbol, P: Position>(
    text: &[S],
    phi: &[P],
    mut suffix: usize,
    blocks: &mut [Block],
    rows: &Mutex<Vec<[P; VALUES]>>,
    simd: Simd,
) {
    let bytes: &[u8] = bytemuck::cast_slice(text);
    let width = size_of::<S>();
    let mut end = 0;
    // The predecessor with which the last match goes on, a symbol shorter.
    let mut continued = usize::MAX;
    for block in blocks {
        let mut ends = [P::ZERO; VALUES];
        let own = &phi[suffix..phi.len().min(suffix + VALUES)];
        for (slot, predecessor) in ends.iter_mut().zip(own) {
            let known = usize::saturating_sub(end, suffix);
            if let Some(ahead) = phi.get(suffix + LOOKAHEAD) {
                prefetch_window(bytes, width * (ahead.get() + known.min(DIRECT / 2 / width)));
            }
            if predecessor.get() != continued || end < suffix {
                let (own, other) = (width * suffix, width * predecessor.get());
                end = suffix + extend(bytes, own, other, width * known, simd) / width;
            }
            *slot = P::new(end);
            continued = predecessor.get() + 1;
            suffix += 1;
        }
        let mut first = ends[0].get() as u64;
        if end - ends[0].get() <= u8::MAX.into() {
            for (distance, end) in block[8..].iter_mut().zip(ends) {
                *distance = (end.get() as u8).wrapping_sub(first as u8);
            }
        } else {
            let mut rows = rows.lock().expect(UNPOISONED);
            first = WIDE + rows.len() as u64;
            rows.push(ends);
        }
        block[..8].copy_from_slice(&first.to_le_bytes());
    }
}
