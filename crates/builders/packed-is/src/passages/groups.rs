//! Finds the groups of equal tails, and where each starts in the array.

use suffixlab_core::kit::{prefetch, prefetch_ahead, zeroed};
use suffixlab_core::{Error, Position};

use super::cut::{Passage, WINDOW};

const LOOKAHEAD: usize = 32;

/// Both tables go by a tail's start in the dictionary, so those of one passage are neighbours.
pub(super) struct Groups<P> {
    /// The first tail of each tail's group.
    pub(super) leaders: Vec<P>,
    /// For a leader, its group's next free slot.
    pub(super) cursors: Vec<P>,
    /// The number of different passages.
    pub(super) names: usize,
}

/// From the dictionary's suffix array and LCP array. Also names the `passages`.
pub(super) fn find<P: Position>(
    order: &[P],
    shared: &[P],
    passages: &mut [Passage<P>],
) -> Result<Groups<P>, Error> {
    // Until its tail is reached, an entry holds the number of its passage.
    let mut leaders: Vec<P> = zeroed(order.len())?;
    let mut cursors: Vec<P> = zeroed(order.len())?;
    let mut end = order.len();
    for (number, passage) in passages.iter().enumerate().rev() {
        leaders[passage.start.get()..end].fill(P::new(number));
        end = passage.start.get();
    }

    let mut names = 0;
    let mut slot = 0;
    let mut leader = 0;
    let mut is_named = false;
    let mut shared_with_last_tail = 0;
    for (rank, start) in order.iter().map(|start| start.get()).enumerate() {
        prefetch_ahead(&leaders, order, rank + 2 * LOOKAHEAD);
        prefetch_ahead(&cursors, order, rank + 2 * LOOKAHEAD);
        if let Some(ahead) = order.get(rank + LOOKAHEAD) {
            prefetch(passages, leaders[ahead.get()].get());
        }
        shared_with_last_tail = shared[rank].get().min(shared_with_last_tail);
        let passage = &mut passages[leaders[start].get()];
        let offset = start - passage.start.get();
        if offset >= passage.tails.get() {
            continue;
        }
        if shared_with_last_tail < passage.tails.get() - offset + WINDOW {
            leader = start;
            cursors[leader] = P::new(slot);
            is_named = false;
        }
        if offset == 0 {
            names += usize::from(!is_named);
            is_named = true;
            passage.name = P::new(names - 1);
        }
        leaders[start] = P::new(leader);
        slot += passage.occurrences.get();
        shared_with_last_tail = usize::MAX;
    }
    Ok(Groups { leaders, cursors, names })
}
