//! Writes the array: each occurrence adds one position to the group of each of its tails.
//!
//! The copies of a passage are followed by the same text, so they are neighbours in the order, and
//! add their positions to a group together.

use suffixlab_core::Position;
use suffixlab_core::kit::{Machine, SharedSlice};

use super::cut::{Occurrence, Passage};
use super::groups::Groups;

/// Neighbouring occurrences are taken together up to this many, whose starts stay in the cache.
const LONGEST_RUN: usize = 512;

/// The tails of a passage are taken this many at a time. Equal tails are equally long, so threads
/// that take different lengths share no group.
const TAILS_A_STEP: usize = 16;

/// The slots of so many groups are prefetched before any is written.
const PENDING: usize = 128;

/// What a run of occurrences adds to one group.
#[derive(Clone, Copy)]
struct Write<'a, P> {
    run: &'a [Occurrence<P>],
    offset: usize,
    slot: usize,
}

/// `sequence` is in the order of the suffixes that follow its occurrences.
pub(super) fn expand<P: Position>(
    sequence: &[Occurrence<P>],
    passages: &[Passage<P>],
    groups: &mut Groups<P>,
    sa: &mut [P],
    machine: Machine,
) {
    let leaders = &groups.leaders;
    let cursors = &SharedSlice::new(&mut groups.cursors);
    let sa = &SharedSlice::new(sa);
    machine.map(0..machine.threads, |thread| {
        let (cursors, sa) = (*cursors, *sa);
        let mut pending = Vec::with_capacity(PENDING + TAILS_A_STEP);
        let runs = sequence.chunk_by(|a, b| a.passage == b.passage);
        for run in runs.flat_map(|run| run.chunks(LONGEST_RUN)) {
            let passage = &passages[run[0].passage.get()];
            let leaders = &leaders[passage.start.get()..][..passage.tails.get()];
            let steps = (0..leaders.len()).step_by(TAILS_A_STEP);
            for skipped in steps.skip(thread).step_by(machine.threads) {
                let end = leaders.len() - skipped;
                let start = end.saturating_sub(TAILS_A_STEP);
                for (offset, leader) in (start..).zip(&leaders[start..end]) {
                    let slot = cursors.get(leader.get()).get();
                    cursors.set(leader.get(), P::new(slot + run.len()));
                    sa.prefetch(slot);
                    sa.prefetch(slot + run.len() / 2);
                    sa.prefetch(slot + run.len() - 1);
                    pending.push(Write { run, offset, slot });
                }
                if pending.len() >= PENDING {
                    flush(&mut pending, sa);
                }
            }
        }
        flush(&mut pending, sa);
    });
}

fn flush<P: Position>(pending: &mut Vec<Write<P>>, sa: SharedSlice<P>) {
    for Write { run, offset, slot } in pending.drain(..) {
        sa.set_from(slot, run.iter().map(|occurrence| P::new(occurrence.start.get() + offset)));
    }
}
