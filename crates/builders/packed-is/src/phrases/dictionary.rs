//! Ranks the entries by their phrases.
//!
//! Suffixes that start with different phrases are in the order of those phrases. So the entries are
//! sorted as suffixes, on keys, and neighbours are then compared.

use suffixlab_core::kit::{BitSet, Machine, Ranks, SharedSlice, Symbol, TextRef, zeroed};
use suffixlab_core::{Error, Position};
use suffixlab_sais::kit as sais;

use super::LOOKAHEAD;
use crate::keys;

/// On a sorted entry: its phrase differs from the one before.
const IS_FIRST: u64 = 1 << 63;

/// The rank of the phrase at each of the `entries`, in their order, and how many ranks there are.
/// `records` has one for each entry.
pub(super) fn rank<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    lms: &BitSet,
    entries: &BitSet,
    records: &mut [u64],
    machine: Machine,
) -> Result<(Vec<P>, usize), Error> {
    keys::sort_phrases::<S, P>(text, alphabet, lms, entries, records, machine)?;
    let firsts = sais::mark_substrings(TextRef::of(text), lms, records, machine);

    let numbers = Ranks::<P>::of(entries, machine)?;
    let mut ranks = zeroed(records.len())?;
    machine.touch(&mut ranks);
    let shared = &SharedSlice::new(&mut ranks);
    machine.map(records.chunks(machine.piece_len(records.len())).enumerate(), |(index, piece)| {
        let mut seen: usize = firsts[..index].iter().sum();
        machine.simd.up_to_avx2(
            #[inline(always)]
            || {
                for (i, &record) in piece.iter().enumerate() {
                    if let Some(&ahead) = piece.get(i + LOOKAHEAD) {
                        numbers.prefetch((ahead & !IS_FIRST) as usize);
                    }
                    seen += usize::from(record >= IS_FIRST);
                    shared.set(numbers.of_member((record & !IS_FIRST) as usize), P::new(seen - 1));
                }
            },
        );
    });
    Ok((ranks, firsts.iter().sum()))
}
