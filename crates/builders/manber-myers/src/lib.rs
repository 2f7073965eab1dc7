//! Prefix doubling: a suffix of a suffix is a suffix.
//!
//! Once the suffixes are in buckets by their first h symbols, the first 2h symbols of suffix i
//! are the pair of buckets of i and i + h. One radix pass sorts the pairs, because the array
//! already lists the second halves in order. Rounds stop when every bucket holds one suffix.
//!
//! U. Manber and G. Myers, "Suffix arrays: a new method for on-line string searches", SIAM Journal
//! on Computing 22(5), 1993. O(n log n) time: a linear round for each doubling of the longest repeat.
//!
//! Departure: the paper permutes in place. Here each round writes to a second array, so that it
//! can prefetch: four positions and two bits a symbol in all.

#![forbid(unsafe_code)]

use suffixlab_core::kit::{BitSet, counts_to_starts, post_increment, prefetch, zeroed};
use suffixlab_core::{Context, Error, Info, Position, SuffixSorter};

const LOOKAHEAD: usize = 32;

/// The builder `manber-myers`.
#[derive(Clone, Copy, Debug, Default)]
pub struct ManberMyers;

impl SuffixSorter for ManberMyers {
    const INFO: Info = Info::new("manber-myers", "prefix doubling with radix passes", "O(n log n)")
        .needing(4.0, 0.25);

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        double(text, sa, context, |_, _, _| {})
    }
}

/// The algorithm. `watch` sees h, the array and the ranks whenever they are right for h symbols.
pub fn double<P: Position>(
    text: &[u8],
    sa: &mut [P],
    context: &mut Context,
    mut watch: impl FnMut(usize, &[P], &[P]),
) -> Result<(), Error> {
    let n = text.len();
    context.phase("first symbol");
    // A suffix's rank is the start of its bucket, and `heads`, the paper's BH, marks the starts.
    let mut rank = zeroed(n)?;
    let mut heads = BitSet::new(n)?;
    sort_by_first_symbol(text, sa, &mut rank, &mut heads);
    let (mut previous, mut next_free) = (zeroed(n)?, zeroed(n)?);
    let mut h = 1;
    watch(h, sa, &rank);
    while heads.count() <= n {
        context.phase("radix passes");
        previous.copy_from_slice(sa);
        sort_by_pairs(&previous, &rank, h, &mut next_free, sa);
        context.phase("split buckets");
        let new_heads = find_splits(sa, &rank, h, &heads)?;
        split(sa, &new_heads, &mut heads, &mut rank);
        h *= 2;
        watch(h, sa, &rank);
    }
    Ok(())
}

/// Also marks n as a head, to close the last bucket.
fn sort_by_first_symbol<P: Position>(
    text: &[u8],
    sa: &mut [P],
    rank: &mut [P],
    heads: &mut BitSet,
) {
    let mut starts = [P::ZERO; 256];
    for &symbol in text {
        post_increment(&mut starts[usize::from(symbol)]);
    }
    counts_to_starts(&mut starts);
    for start in &starts {
        heads.insert(start.get());
    }
    heads.insert(text.len());
    let mut next_free = starts;
    for (suffix, &symbol) in text.iter().enumerate() {
        rank[suffix] = starts[usize::from(symbol)];
        sa[post_increment(&mut next_free[usize::from(symbol)])] = P::new(suffix);
    }
}

/// For each suffix i of `previous` in turn, moves i - h to the next free slot of its bucket.
fn sort_by_pairs<P: Position>(
    previous: &[P],
    rank: &[P],
    h: usize,
    next_free: &mut [P],
    sa: &mut [P],
) {
    let n = previous.len();
    for (start, slot) in next_free.iter_mut().enumerate() {
        *slot = P::new(start);
    }
    // These have an empty second half, so each comes first in its bucket.
    for suffix in n - h..n {
        sa[post_increment(&mut next_free[rank[suffix].get()])] = P::new(suffix);
    }
    for (i, second_half) in previous.iter().enumerate() {
        if let Some(far) = previous.get(i + 2 * LOOKAHEAD) {
            prefetch(rank, far.get().wrapping_sub(h));
            let bucket = rank[previous[i + LOOKAHEAD].get().saturating_sub(h)].get();
            prefetch(next_free, bucket);
            prefetch(sa, bucket);
        }
        if let Some(suffix) = second_half.get().checked_sub(h) {
            sa[post_increment(&mut next_free[rank[suffix].get()])] = P::new(suffix);
        }
    }
}

/// The paper's B2H: the slots inside a bucket at which the rank of the second half changes.
fn find_splits<P: Position>(
    sa: &[P],
    rank: &[P],
    h: usize,
    heads: &BitSet,
) -> Result<BitSet, Error> {
    let mut splits = BitSet::new(sa.len())?;
    let second_half = |slot: usize| rank.get(sa[slot].get() + h);
    for slot in (1..sa.len()).filter(|&slot| !heads.contains(slot)) {
        if let Some(ahead) = sa.get(slot + LOOKAHEAD) {
            prefetch(rank, ahead.get() + h);
        }
        if second_half(slot) != second_half(slot - 1) {
            splits.insert(slot);
        }
    }
    Ok(splits)
}

/// Gives the suffixes of each new bucket their rank.
fn split<P: Position>(sa: &[P], new_heads: &BitSet, heads: &mut BitSet, rank: &mut [P]) {
    new_heads.for_each(|head| heads.insert(head));
    new_heads.for_each(|head| {
        for suffix in &sa[head..head + heads.gap_after(head).unwrap_or(0)] {
            rank[suffix.get()] = P::new(head);
        }
    });
}
