//! Orders the LMS suffixes that are still tied, in a reduced problem of only those.
//!
//! Two tied suffixes compare as the LMS suffixes after them do, up to the first that is not tied. So
//! the *members* of the reduced problem are the tied ones and their successors.

mod members;

use suffixlab_core::kit::{BitSet, Machine, zeroed};
use suffixlab_core::{Context, Error, Position};
use suffixlab_sais::kit as sais;

use super::records::{Layout, unpack};
use crate::integers::sort_names;
use members::Members;

/// Turns the `count` records in `sa` into the sorted LMS suffixes at its start.
pub(crate) fn settle<P: Position>(
    lms: BitSet,
    layout: Layout,
    count: usize,
    sa: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    let tied = unpack(sa, count, layout, machine)?;
    let (sorted, free) = sa.split_at_mut(count);
    if tied.count() > 0 {
        context.phase("ties (names)");
        let members = Members::of(&lms, &tied, sorted, machine)?;
        let heads = members.heads(&tied)?;
        drop((lms, tied));
        let (order, spare) = free.split_at_mut(members.len);
        let reduced: &mut [P] = &mut zeroed(members.len)?;
        members.list(sorted, order, machine)?;
        members::name(order, &heads, reduced);

        sort_names(reduced, heads.count() - 1, order, spare, machine)?;
        sais::to_positions(&members.positions, reduced, order, machine);
        members.put_back(order, sorted);
    }
    Ok(())
}
