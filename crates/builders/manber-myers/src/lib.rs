//! Prefix doubling: a suffix of a suffix is a suffix.
//!
//! Once the suffixes are in buckets by their first h symbols, the first 2h symbols of suffix i
//! are the pair of buckets of i and i + h. One radix pass sorts the pairs, because the array
//! already lists the second halves in order. Rounds stop when every bucket holds one suffix.
//!
//! U. Manber and G. Myers, "Suffix arrays: a new method for on-line string searches", SIAM Journal
//! on Computing 22(5), 1993. O(n log n) time: a linear round for each doubling of the longest repeat.
//!
//! Departure: the paper permutes in place and marks the buckets in two bit arrays. Here each round
//! writes to a second array, so that it can prefetch: four positions a symbol in all.

use suffixlab_core::kit::{counts_to_starts, post_increment, prefetch, zeroed};
use suffixlab_core::{Context, Error, Info, Position, SuffixSorter};

const LOOKAHEAD: usize = 32;

/// The builder `manber-myers`.
#[derive(Clone, Copy, Debug, Default)]
pub struct ManberMyers;

impl SuffixSorter for ManberMyers {
    const INFO: Info = Info::new("manber-myers", "prefix doubling with radix passes", "O(n log n)");

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        let n = text.len();
        context.phase("first symbol");
        // A suffix's rank is the start of its bucket.
        let mut rank = zeroed(n)?;
        let mut scratch = zeroed(n)?;
        let mut previous = zeroed(n)?;
        let mut buckets = sort_by_first_symbol(text, sa, &mut rank);
        let mut h = 1;
        while buckets < n {
            context.phase("radix passes");
            previous.copy_from_slice(sa);
            sort_by_pairs(&previous, &rank, h, &mut scratch, sa);
            context.phase("ranking");
            buckets = rank_pairs(sa, &rank, h, &mut scratch);
            std::mem::swap(&mut rank, &mut scratch);
            h *= 2;
        }
        Ok(())
    }
}

/// Returns the number of buckets.
fn sort_by_first_symbol<P: Position>(text: &[u8], sa: &mut [P], rank: &mut [P]) -> usize {
    let mut starts = [P::ZERO; 256];
    for &symbol in text {
        post_increment(&mut starts[usize::from(symbol)]);
    }
    let buckets = starts.iter().filter(|&&count| count != P::ZERO).count();
    counts_to_starts(&mut starts);
    let mut next_free = starts;
    for (suffix, &symbol) in text.iter().enumerate() {
        rank[suffix] = starts[usize::from(symbol)];
        sa[post_increment(&mut next_free[usize::from(symbol)])] = P::new(suffix);
    }
    buckets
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

/// Starts a bucket wherever the pair of ranks changes. Returns the number of buckets.
fn rank_pairs<P: Position>(sa: &[P], rank: &[P], h: usize, new_rank: &mut [P]) -> usize {
    let (mut buckets, mut bucket_start) = (0, 0);
    let mut last_pair = (usize::MAX, 0);
    for (i, suffix) in sa.iter().map(|entry| entry.get()).enumerate() {
        if let Some(ahead) = sa.get(i + LOOKAHEAD) {
            prefetch(rank, ahead.get());
            prefetch(rank, ahead.get() + h);
            prefetch(new_rank, ahead.get());
        }
        let pair = (rank[suffix].get(), rank.get(suffix + h).map_or(0, |second| second.get() + 1));
        let differs = (pair.0 != last_pair.0) | (pair.1 != last_pair.1);
        buckets += usize::from(differs);
        bucket_start = std::hint::select_unpredictable(differs, i, bucket_start);
        new_rank[suffix] = P::new(bucket_start);
        last_pair = pair;
    }
    buckets
}
