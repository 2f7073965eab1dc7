//! Finds the LMS positions, 64 symbols at a time.

use suffixlab_core::Error;
use suffixlab_core::kit::{BitSet, Machine, Simd, Symbol};

use crate::kernels::compare_neighbours;

/// The LMS positions of `text`.
pub(crate) fn lms_positions<S: Symbol>(text: &[S], machine: Machine) -> Result<BitSet, Error> {
    let mut set = BitSet::new(text.len())?;
    let words = &mut set.words_mut()[..text.len().div_ceil(64)];
    machine.for_each_piece(words, |first_word, piece| {
        machine.simd.vectorize(
            #[inline(always)]
            || mark_s_types(&text[first_word * 64..], piece, machine.simd),
        );
        // Position 0 follows nothing, so it is never LMS.
        let mut follows_s = match text[..=first_word * 64] {
            [.., before, first] if before == first => piece[0] & 1,
            [.., before, first] => u64::from(before < first),
            _ => 1,
        };
        for word in piece {
            let s_types = *word;
            *word = s_types & !(s_types << 1 | follows_s);
            follows_s = s_types >> 63;
        }
    });
    Ok(set)
}

/// Sets the bit of each S-type position among the first `64 * words.len()` of `text`.
#[inline(always)]
fn mark_s_types<S: Symbol>(text: &[S], words: &mut [u64], simd: Simd) {
    let after = text.get(words.len() * 64..).unwrap_or_default();
    let mut next_is_s =
        after.windows(2).find(|pair| pair[0] != pair[1]).is_some_and(|pair| pair[0] < pair[1]);
    for (number, word) in words.iter_mut().enumerate().rev() {
        let (less, mut equal) = compare_neighbours(&text[number * 64..], simd);
        // A symbol equal to the next takes its type: carry the types down the runs, by doubling.
        let mut s_types = less | equal & u64::from(next_is_s) << 63;
        for shift in [1, 2, 4, 8, 16, 32] {
            s_types |= equal & s_types >> shift;
            equal &= equal >> shift;
        }
        *word = s_types;
        next_is_s = s_types & 1 == 1;
    }
}
