//! U. Manber and G. Myers, "Suffix arrays: a new method for on-line string searches", 1993:
//! binary search in O(m + log n) time, since no symbol of the pattern is matched twice.
//!
//! L and R are the ranks, from 1, just outside the part that is left; 0 and n + 1 stand for
//! suffixes that share nothing. Departure: `Llcp[M]` and `Rlcp[M]` are the common prefixes of the
//! two halves, each of which has a middle of its own, so one table with the LCP array holds both.

use std::cmp::Ordering;
use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::zeroed;
use suffixlab_tables::stored_fields;

use super::{Goal, Step};
use crate::{ByteTable, Suffixes};

/// For each M, what the suffixes at its L and R share.
pub struct SpanTable {
    shared: ByteTable,
}

stored_fields!(SpanTable: shared);

impl SpanTable {
    /// The table for this LCP array, in linear time.
    pub fn new(lcp: &[u32]) -> Result<Self, Error> {
        fn fill(lcp: &[u32], shared: &mut [u32], left: usize, right: usize) -> u32 {
            if left + 1 == right {
                return lcp.get(left).copied().unwrap_or(0);
            }
            let middle = left.midpoint(right);
            shared[middle - 1] =
                fill(lcp, shared, left, middle).min(fill(lcp, shared, middle, right));
            shared[middle - 1]
        }
        let mut shared = zeroed(lcp.len())?;
        fill(lcp, &mut shared, 0, lcp.len() + 1);
        Ok(Self { shared: ByteTable::new(&shared)? })
    }

    /// Searches for the first occurrence, and if there is one for the last.
    #[inline]
    pub fn search(
        &self,
        suffixes: &Suffixes,
        lcp: &ByteTable,
        pattern: &[u8],
        mut observe: impl FnMut(Step),
    ) -> Option<Range<usize>> {
        let n = suffixes.count();
        let shared_by = |left: usize, right: usize| match right - left {
            _ if right > n => Some(0),
            1 => lcp.get(left),
            _ => self.shared.get(left.midpoint(right) - 1),
        };
        // The last L, and what the pattern shares with the last R.
        let mut bound = |goal: Goal| {
            let mut left = 0;
            let mut right = n + 1;
            let mut with_left = 0;
            let mut with_right = 0;
            while left + 1 < right {
                let middle = usize::midpoint(left, right);
                let (known, side, entry) = if with_left >= with_right {
                    (with_left, Ordering::Less, shared_by(left, middle)?)
                } else {
                    (with_right, Ordering::Greater, shared_by(middle, right)?)
                };
                let (order, with_middle) = match entry.cmp(&known) {
                    Ordering::Greater if known == pattern.len() => (Ordering::Equal, known),
                    Ordering::Greater => (side, known),
                    Ordering::Less => (side.reverse(), entry),
                    Ordering::Equal => {
                        suffixes.compare(suffixes.position(middle - 1)?, pattern, known)?
                    }
                };
                observe(Step {
                    goal,
                    ranks: [left, middle, right],
                    order,
                    compared: if entry == known {
                        pattern.len().min(with_middle + 1) - known
                    } else {
                        0
                    },
                    shared: Some([with_left, with_right, entry]),
                });
                if goal.is_after(order) {
                    (left, with_left) = (middle, with_middle);
                } else {
                    (right, with_right) = (middle, with_middle);
                }
            }
            Some((left, with_right))
        };
        match bound(Goal::First)? {
            (start, matched) if matched == pattern.len() => Some(start..bound(Goal::Last)?.0),
            _ => Some(0..0),
        }
    }
}
