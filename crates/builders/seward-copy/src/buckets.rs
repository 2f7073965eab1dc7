//! The small and big buckets, and the copying between them.

use std::ops::Range;

use suffixlab_core::kit::{Digits, post_increment, prefetch, zeroed};
use suffixlab_core::{Context, Error, Position};

const LOOKAHEAD: usize = 32;

/// Sorts the small buckets that cannot be copied.
pub trait BucketSorter<P> {
    /// Sorts `sa[bucket]`, whose suffixes agree on two symbols.
    fn sort_bucket(
        &mut self,
        text: &[u8],
        sa: &mut [P],
        bucket: Range<usize>,
        context: &mut Context,
    );

    /// Hears that `sa[bucket]` is in its final order, however it got there.
    fn note_sorted(&mut self, _sa: &[P], _bucket: Range<usize>) {}
}

struct Buckets<P> {
    digits: Digits,
    /// Of each small bucket, and then n.
    starts: Vec<P>,
}

/// Fills `sa` with the suffix array of `text`.
pub fn sort_by_copying<P: Position>(
    text: &[u8],
    sa: &mut [P],
    sorter: &mut impl BucketSorter<P>,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("two-symbol buckets");
    let buckets = Buckets::fill(text, sa)?;
    let base = buckets.digits.base();
    let mut by_size: Vec<usize> = (1..base).collect();
    by_size.sort_by_key(|&first| buckets.big(first).len());

    let mut is_done = vec![false; base];
    for first in by_size {
        for second in (1..base).filter(|&second| second != first && !is_done[second]) {
            let bucket = buckets.small(first, second);
            if bucket.len() > 1 {
                context.phase("string sort");
                sorter.sort_bucket(text, sa, bucket.clone(), context);
            }
            sorter.note_sorted(sa, bucket);
        }
        context.phase("copy");
        buckets.copy(text, sa, first, &is_done);
        for before in (1..base).filter(|&before| !is_done[before]) {
            sorter.note_sorted(sa, buckets.small(before, first));
        }
        is_done[first] = true;
    }
    Ok(())
}

impl<P: Position> Buckets<P> {
    fn fill(text: &[u8], sa: &mut [P]) -> Result<Self, Error> {
        let digits = Digits::of(text);
        let bucket_of =
            |suffix: usize| digits.at(text, suffix) * digits.base() + digits.at(text, suffix + 1);
        // Counted two places on, the table is one place on while it is filled from, and ends up in place.
        let mut starts: Vec<P> = zeroed(digits.base().pow(2) + 2)?;
        for suffix in 0..text.len() {
            post_increment(&mut starts[bucket_of(suffix) + 2]);
        }
        for i in 1..starts.len() {
            starts[i] = P::new(starts[i].get() + starts[i - 1].get());
        }
        for suffix in 0..text.len() {
            sa[post_increment(&mut starts[bucket_of(suffix) + 1])] = P::new(suffix)
        }
        Ok(Self { digits, starts })
    }

    fn small(&self, first: usize, second: usize) -> Range<usize> {
        let index = first * self.digits.base() + second;
        self.starts[index].get()..self.starts[index + 1].get()
    }

    fn big(&self, first: usize) -> Range<usize> {
        self.small(first, 0).start..self.small(first, self.digits.base() - 1).end
    }

    /// Scans the big bucket of `second` from both ends, which meet in its own unsorted small bucket.
    fn copy(&self, text: &[u8], sa: &mut [P], second: usize, is_done: &[bool]) {
        let mut unfilled: Vec<Range<usize>> =
            (0..is_done.len()).map(|first| self.small(first, second)).collect();
        let predecessor = |suffix: P| {
            suffix
                .get()
                .checked_sub(1)
                .map(|before| (self.digits.at(text, before), P::new(before)))
                .filter(|&(first, _)| !is_done[first])
        };
        let Range { start: mut left, end: mut right } = self.big(second);
        while left < unfilled[second].start {
            if let Some(ahead) = sa.get(left + LOOKAHEAD) {
                prefetch(text, ahead.get());
            }
            if let Some((first, suffix)) = predecessor(sa[left]) {
                sa[unfilled[first].start] = suffix;
                unfilled[first].start += 1;
            }
            left += 1;
        }
        while right > unfilled[second].end {
            right -= 1;
            prefetch(text, sa[right.saturating_sub(LOOKAHEAD)].get());
            if let Some((first, suffix)) = predecessor(sa[right]) {
                unfilled[first].end -= 1;
                sa[unfilled[first].end] = suffix;
            }
        }
    }
}
