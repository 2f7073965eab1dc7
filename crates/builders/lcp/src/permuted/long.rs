//! The long values, from where the matches of the irreducible ones end.

use std::ops::Range;

use suffixlab_core::kit::{Machine, SharedSlice, Symbol, prefetch, prefetch_ahead, zeroed};
use suffixlab_core::{Error, Position};

use super::compare::{DIRECT, extend};
use super::marks::{Marks, Window};
use super::{BLOCK, irreducible, list_from, long};

const LOOKAHEAD: usize = 64;

/// Replaces the stand-ins in `lcp` by their values. The text is taken in windows, so that the ends
/// take no more than a byte a symbol with 32-bit positions. Real texts have one window.
pub(super) fn finish<S: Symbol, P: Position>(
    text: &[S],
    sa: &[P],
    lcp: &mut [P],
    mut marks: Marks,
    machine: Machine,
) -> Result<(), Error> {
    let mut last: Option<Window> = None;
    let mut last_end = P::ZERO;
    while let Some(window) = marks.next_window(last.as_ref(), text.len() / 4, machine) {
        if window.members == 0 && last.is_none() {
            break;
        }
        // By number: first the suffix before each member in the array, then the end of their match.
        let mut ends: Vec<P> = zeroed(window.members + 1)?;
        let shared = &SharedSlice::new(&mut ends);
        let least = irreducible::<S, P>();
        for_each_from(least, window.positions(), &marks, sa, lcp, machine, |found, _| {
            for (&index, &number) in found.indices.iter().zip(found.numbers) {
                shared.set(number as usize, sa[found.start + usize::from(index) - 1]);
            }
        });
        ends[0] = last_end;
        compare_members(text, &marks, &window, &mut ends[1..], machine);
        last_end = ends[window.members];

        let least = long::<S, P>();
        let ends = &ends[..];
        for_each_from(least, window.positions(), &marks, sa, lcp, machine, move |found, lcp| {
            let entries = found.indices.iter().zip(found.suffixes).zip(found.numbers);
            for (done, ((&index, suffix), &number)) in entries.enumerate() {
                prefetch_ahead(ends, found.numbers, done + LOOKAHEAD);
                lcp[usize::from(index)] = P::new(ends[number as usize].get() - suffix.get());
            }
        });
        last = Some(window);
    }
    Ok(())
}

/// Some entries of the block that starts at rank `start`.
#[derive(Clone, Copy)]
struct Found<'a, P> {
    start: usize,
    indices: &'a [u16],
    suffixes: &'a [P],
    /// The numbers of their suffixes among the marks.
    numbers: &'a [u32],
}

/// Calls `visit` with each block of `lcp`, and its entries whose values are at least `least` and whose
/// suffixes are among `positions`.
fn for_each_from<P: Position>(
    least: P,
    positions: Range<usize>,
    marks: &Marks,
    sa: &[P],
    lcp: &mut [P],
    machine: Machine,
    visit: impl Fn(Found<P>, &mut [P]) + Sync,
) {
    let piece_len = machine.piece_len(lcp.len()).next_multiple_of(BLOCK);
    machine.map(lcp.chunks_mut(piece_len).enumerate(), |(number, piece)| {
        let (mut indices, mut suffixes, mut numbers) = ([0; BLOCK], [P::ZERO; BLOCK], [0; BLOCK]);
        for (block, start) in piece.chunks_mut(BLOCK).zip((number * piece_len..).step_by(BLOCK)) {
            let sa = &sa[start..];
            let count = machine.simd.specialize_up_to_avx2(
                #[inline(always)]
                |simd| {
                    let listed = list_from(least, block, &mut indices, simd).len();
                    let (first, len) = (positions.start, positions.len());
                    let mut count = 0;
                    for done in 0..listed {
                        let (index, suffix) = (indices[done], sa[usize::from(indices[done])]);
                        (indices[count % BLOCK], suffixes[count % BLOCK]) = (index, suffix);
                        count += usize::from(suffix.get().wrapping_sub(first) < len);
                    }
                    count
                },
            );
            let (indices, suffixes, numbers) =
                (&indices[..count], &suffixes[..count], &mut numbers[..count]);
            machine.simd.up_to_avx2(
                #[inline(always)]
                || marks.number(suffixes, numbers),
            );
            visit(Found { start, indices, suffixes, numbers }, block);
        }
    });
}

/// Replaces the suffix before each member by the end of their match. In text order that never falls,
/// so the comparisons take linear time.
fn compare_members<S: Symbol, P: Position>(
    text: &[S],
    marks: &Marks,
    window: &Window,
    ends: &mut [P],
    machine: Machine,
) {
    let bytes: &[u8] = bytemuck::cast_slice(text);
    let width = size_of::<S>();
    machine.for_each_piece(ends, |offset, piece| {
        machine.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| {
                let mut end: usize = 0;
                for (index, position) in (0..piece.len()).zip(marks.members(window, offset + 1)) {
                    let known = (width * end.saturating_sub(position)).max(DIRECT);
                    if let Some(ahead) = piece.get(index + LOOKAHEAD) {
                        prefetch(bytes, width * ahead.get() + DIRECT);
                        prefetch(bytes, width * ahead.get() + DIRECT + 64);
                    }
                    let other = width * piece[index].get();
                    end = position + extend(bytes, width * position, other, known, simd) / width;
                    piece[index] = P::new(end);
                }
            },
        );
    });
}
