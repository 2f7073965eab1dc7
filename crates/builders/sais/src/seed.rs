//! Puts the LMS suffixes at the ends of their buckets and zero elsewhere, ready for induction.

use std::hint::select_unpredictable;

use suffixlab_core::kit::{BitSet, Machine, SharedSlice, Symbol, prefetch, prefetch_ahead, zeroed};
use suffixlab_core::{Error, Position};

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
    machine.clear(sa);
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
    machine: Machine,
) -> Result<(), Error> {
    let text = buckets.text;
    buckets.point_at_ends(ends);
    if ends.len() * 256 <= count {
        place_by_search(text, count, ends, usize::MAX, sa, machine);
        return Ok(());
    }
    machine.clear(&mut sa[count..]);
    // A suffix moves to the right, so a block is free to go once those after it have.
    let block_len = (count / 16).clamp(1, 8 * machine.grain * machine.threads);
    let mut copy = zeroed(block_len)?;
    for start in (0..count).step_by(block_len).rev() {
        let block = &mut copy[..block_len.min(count - start)];
        let slots = &SharedSlice::new(sa);
        machine.for_bulk().for_each_piece(block, |offset, piece| {
            for (suffix, index) in piece.iter_mut().zip(start + offset..) {
                *suffix = slots.get(index);
                slots.set(index, P::ZERO);
            }
        });
        let (block, piece_len) = (&*block, machine.piece_len(block.len()));
        let first_slots = machine.map((0..block.len()).step_by(piece_len), |first| {
            let (piece, later) = block[first..].split_at(piece_len.min(block.len() - first));
            place_piece(text, piece, later, ends, *slots)
        });
        ends[text[block[0].get()].index()] = P::new(first_slots[0]);
    }
    Ok(())
}

/// Places the sorted suffixes of `piece`, before any of the `later` ones in their buckets, which end
/// at `ends`. Returns the slot of the first.
fn place_piece<S: Symbol, P: Position>(
    text: &[S],
    piece: &[P],
    later: &[P],
    ends: &[P],
    sa: SharedSlice<P>,
) -> usize {
    let mut bucket = text[piece[piece.len() - 1].get()].index();
    let taken = later.partition_point(|suffix| text[suffix.get()].index() == bucket);
    let mut slot = ends[bucket].get() - taken;
    for (i, &suffix) in piece.iter().enumerate().rev() {
        prefetch_ahead(text, piece, i.wrapping_sub(LOOKAHEAD));
        let symbol = text[suffix.get()].index();
        slot = select_unpredictable(symbol == bucket, slot, ends[symbol].get()) - 1;
        bucket = symbol;
        sa.set(slot, suffix);
    }
    slot
}

/// With few buckets, a search finds each one's share of `sa[..count]`, and most of the text is never
/// read. The bits of an entry outside `position_mask` go with it.
pub fn place_by_search<S: Symbol, P: Position>(
    text: &[S],
    count: usize,
    ends: &[P],
    position_mask: usize,
    sa: &mut [P],
    machine: Machine,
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
        machine.clear(&mut sa[end..finished_from]);
        finished_from = end - (unplaced - first);
        machine.move_right(sa, first..unplaced, finished_from);
        unplaced = first;
    }
    machine.clear(&mut sa[..finished_from]);
}
