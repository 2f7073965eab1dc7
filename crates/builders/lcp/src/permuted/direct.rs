//! The first pass, which compares the first symbols of neighbouring suffixes.

use suffixlab_core::Position;
use suffixlab_core::kit::{Machine, Simd, Symbol, prefetch};

use super::compare::{DIRECT, compare_directly};
use super::marks::SharedMarks;
use super::{BLOCK, irreducible, list_from, long};

const LOOKAHEAD: usize = 128;

/// Fills `lcp` with the values that are short, and with [`long`] or [`irreducible`] for the others.
/// Marks the positions of the irreducible ones.
pub(super) fn compare<S: Symbol, P: Position>(
    text: &[S],
    sa: &[P],
    lcp: &mut [P],
    marks: SharedMarks,
    machine: Machine,
) {
    // Entry i of the rest belongs to the pair `sa[i]`, `sa[i + 1]`.
    let marks = &marks;
    machine.for_each_piece(lcp.get_mut(1..).unwrap_or_default(), |offset, piece| {
        machine.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| {
                let mut listed = [0; BLOCK];
                for (block, start) in piece.chunks_mut(BLOCK).zip((offset..).step_by(BLOCK)) {
                    let sa = &sa[start..];
                    compare_block(text, sa, block, simd);
                    let listed = list_from(irreducible::<S, P>(), block, &mut listed, simd);
                    let position = |&index: &u16| sa[usize::from(index) + 1].get();
                    for index in listed {
                        marks.prefetch(position(index));
                    }
                    for index in listed {
                        marks.insert(position(index));
                    }
                }
            },
        );
    });
}

#[inline(always)]
fn compare_block<S: Symbol, P: Position>(text: &[S], sa: &[P], lcp: &mut [P], simd: Simd) {
    let bytes: &[u8] = bytemuck::cast_slice(text);
    let width = size_of::<S>();
    for (index, (value, pair)) in lcp.iter_mut().zip(sa.windows(2)).enumerate() {
        if let Some(ahead) = sa.get(index + LOOKAHEAD) {
            prefetch(text, ahead.get().wrapping_sub(1));
            prefetch(bytes, width * ahead.get() + DIRECT - 1);
        }
        let (a, b) = (pair[0].get(), pair[1].get());
        let shared = compare_directly(bytes, width * a, width * b, simd) / width;
        let is_irreducible = match (text.get(a.wrapping_sub(1)), text.get(b.wrapping_sub(1))) {
            (Some(before_a), Some(before_b)) => before_a != before_b,
            _ => true,
        };
        *value = P::new(shared + usize::from((shared == long::<S, P>().get()) & is_irreducible));
    }
}
