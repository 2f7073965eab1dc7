//! Orders the LMS suffixes that are still tied, in a reduced problem of only those.
//!
//! Two tied suffixes compare as the LMS suffixes after them do, up to the first that is not tied. So
//! the *members* of the reduced problem are the tied ones and their successors.

mod copies;
mod members;

use suffixlab_core::kit::{BitSet, Machine, zeroed};
use suffixlab_core::{Context, Error, Position};
use suffixlab_sais::kit as sais;

use crate::phrases::sort_names;
use members::Members;

/// `sa` starts with the `count` LMS suffixes, and `tied` has the ranks that equal the rank before.
pub(crate) fn settle<P: Position>(
    lms: BitSet,
    mut tied: BitSet,
    count: usize,
    sa: &mut [P],

    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    let (sorted, free) = sa.split_at_mut(count);
    if tied.count() > count / 4 && u32::try_from(count).is_ok() {
        context.phase("ties (copies)");
        let members = Members::of(&lms, &tied, sorted, machine)?;
        let order = &mut free[..members.len];
        let ranks: &mut [P] = &mut zeroed(members.len)?;
        members.list(sorted, order, machine)?;
        let mut heads = members.heads(&tied)?;
        members::name(order, &heads, ranks, |head, _| head);
        copies::sort_by_successors(order, ranks, &mut heads, machine.simd);
        sais::to_positions(&members.positions, ranks, order, machine);
        members.put_back(order, sorted);
        tied = members.tied(&heads, tied);
    }
    if tied.count() > 0 {
        context.phase("ties (names)");
        let members = Members::of(&lms, &tied, sorted, machine)?;
        let heads = members.heads(&tied)?;
        drop((lms, tied));
        let (order, spare) = free.split_at_mut(members.len);
        let reduced: &mut [P] = &mut zeroed(members.len)?;
        members.list(sorted, order, machine)?;
        members::name(order, &heads, reduced, |_, groups_before| groups_before);

        sort_names(reduced, heads.count() - 1, order, spare, machine)?;
        sais::to_positions(&members.positions, reduced, order, machine);
        members.put_back(order, sorted);
    }
    Ok(())
}
