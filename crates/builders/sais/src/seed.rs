//! Puts the LMS suffixes at the ends of their buckets and zero elsewhere, ready for induction.

use suffixlab_core::Position;
use suffixlab_core::kit::{BitSet, Machine, Symbol, prefetch};

use crate::LOOKAHEAD;
use crate::buckets::Buckets;
use crate::induce::CACHED_BUCKETS;

/// For sorting the LMS substrings, where any order within a bucket will do.
pub(crate) fn place_in_text_order<S: Symbol, P: Position>(
    buckets: &Buckets<S, P>,
    lms: &BitSet,
    cursors: &mut [P],
    sa: &mut [P],
    machine: Machine,
) {
    let text = buckets.text;
    machine.for_each_piece(sa, |_, piece| piece.fill(P::ZERO));
    buckets.point_at_ends(cursors);
    let scattered = cursors.len() > CACHED_BUCKETS;
    lms.for_each(|position| {
        if scattered && let Some(far) = text.get(position + 2 * LOOKAHEAD) {
            prefetch(cursors, far.index());
        }
        let cursor = &mut cursors[text[position].index()];
        *cursor = P::new(cursor.get() - 1);
        sa[cursor.get()] = P::new(position);
    });
}

/// Spreads the sorted LMS suffixes in `sa[..count]` over their buckets, keeping their order.
pub(crate) fn place_sorted<S: Symbol, P: Position>(
    buckets: &Buckets<S, P>,
    count: usize,
    ends: &mut [P],
    sa: &mut [P],
) {
    let text = buckets.text;
    buckets.point_at_ends(ends);
    if ends.len() * 32 > count {
        sa[count..].fill(P::ZERO);
        for i in (0..count).rev() {
            if i >= 2 * LOOKAHEAD {
                prefetch(text, sa[i - 2 * LOOKAHEAD].get());
            }
            let suffix = std::mem::take(&mut sa[i]);
            let end = &mut ends[text[suffix.get()].index()];
            *end = P::new(end.get() - 1);
            sa[end.get()] = suffix;
        }
    } else {
        place_by_search(text, count, ends, usize::MAX, sa);
    }
}

/// With few buckets, a search finds each one's share of `sa[..count]`, and most of the text is never
/// read. The bits of an entry outside `position_mask` go with it.
pub fn place_by_search<S: Symbol, P: Position>(
    text: &[S],
    count: usize,
    ends: &[P],
    position_mask: usize,
    sa: &mut [P],
) {
    let symbol_of = |suffix: &P| text[suffix.get() & position_mask];
    let (mut unplaced, mut finished_from) = (count, sa.len());
    while unplaced > 0 {
        let symbol = symbol_of(&sa[unplaced - 1]);
        let in_bucket = |suffix: &P| symbol_of(suffix) == symbol;
        let mut reach = 1;
        while reach < unplaced && in_bucket(&sa[unplaced - 1 - reach]) {
            reach *= 2;
        }
        let low = unplaced.saturating_sub(reach);
        let first = low + sa[low..unplaced].partition_point(|suffix| !in_bucket(suffix));
        let end = ends[symbol.index()].get();
        sa[end..finished_from].fill(P::ZERO);
        finished_from = end - (unplaced - first);
        sa.copy_within(first..unplaced, finished_from);
        unplaced = first;
    }
    sa[..finished_from].fill(P::ZERO);
}
