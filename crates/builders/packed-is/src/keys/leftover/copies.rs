//! Settles the ties among a few long copies, such as strains of one genome, in one pass.
//!
//! Along the copies, each group's successors are the next group. Going from right to left, that one
//! has just been settled, so sorting by the successors' ranks settles this one, and every access is
//! next to an earlier one. Tandem repeats are their own successors and would take quadratic time, so
//! the work is rationed, and what stays tied is left to the recursion.

use suffixlab_core::Position;
use suffixlab_core::kit::{BitSet, Simd, prefetch};
use suffixlab_packed::Sorter;

const LOOKAHEAD: usize = 16;
const LARGEST_GROUP: usize = 2048;

/// Each step of the pass earns the sorting of this many members.
const RATION: usize = 2;

/// `order` lists fewer than 2^32 members, `heads` marks its groups, and `ranks` has each member's head.
pub(super) fn sort_by_successors<P: Position>(
    order: &mut [P],
    ranks: &mut [P],
    heads: &mut BitSet,
    simd: Simd,
) {
    let mut sorter = Sorter::new(simd, u32::MAX.into());
    let mut records = [0; LARGEST_GROUP];
    // The last copy's turn comes first, and pays for all the others.
    let mut allowance = order.len();
    simd.vectorize(
        #[inline(always)]
        || {
            for member in (0..ranks.len()).rev() {
                let ahead = ranks[member.saturating_sub(LOOKAHEAD)].get();
                prefetch(order, ahead);
                heads.prefetch(ahead);
                allowance += RATION;
                let start = ranks[member].get();
                let Some(len @ 2..) = heads.gap_within(start, LARGEST_GROUP.min(allowance)) else {
                    continue;
                };
                allowance -= len;

                let group = &mut order[start..start + len];
                let records = &mut records[..len];
                for (record, &tied) in records.iter_mut().zip(&*group) {
                    *record = ranks[tied.get() + 1].into() << 32 | tied.into()
                }
                sorter.sort(records);
                let (mut head, mut last_key) = (start, records[0] >> 32);
                for ((slot, &record), index) in group.iter_mut().zip(&*records).zip(start..) {
                    let differs = record >> 32 != last_key;
                    (head, last_key) =
                        (std::hint::select_unpredictable(differs, index, head), record >> 32);
                    heads.insert_if(differs, index);
                    *slot = P::new(record as u32 as usize);
                    ranks[slot.get()] = P::new(head);
                }
            }
        },
    );
}
