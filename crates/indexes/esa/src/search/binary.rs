//! Plain binary search, in O(m log n) time: every comparison starts at the first symbol.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Goal, Step};
use crate::Suffixes;

/// Searches `ranks` for any occurrence, and then the two sides of that for the first and the last.
#[inline]
pub fn binary_search(
    suffixes: &Suffixes,
    mut ranks: Range<usize>,
    pattern: &[u8],
    mut observe: impl FnMut(Step),
) -> Option<Range<usize>> {
    let mut halve = |goal: Goal, ranks: &mut Range<usize>| -> Option<(Ordering, usize)> {
        let middle = (ranks.start + ranks.end - 1) / 2;
        let (order, shared) = suffixes.compare(suffixes.position(middle)?, pattern, 0)?;
        let compared = pattern.len().min(shared + 1);
        observe(Step {
            goal,
            ranks: [ranks.start + 1, middle + 1, ranks.end],
            order,
            compared,
            shared: None,
        });
        *ranks = if goal.is_after(order) { middle + 1..ranks.end } else { ranks.start..middle };
        Some((order, middle))
    };
    while !ranks.is_empty() {
        let end = ranks.end;
        if let (Ordering::Equal, found) = halve(Goal::Any, &mut ranks)? {
            let mut bound = |goal: Goal, mut side: Range<usize>| {
                while !side.is_empty() {
                    halve(goal, &mut side)?;
                }
                Some(side.start)
            };
            return Some(bound(Goal::First, ranks)?..bound(Goal::Last, found + 1..end)?);
        }
    }
    Some(0..0)
}
