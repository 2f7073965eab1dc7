//! Binary searches of a suffix array. Each gives the ranks of the suffixes that start with a pattern.

mod binary;
mod buckets;
mod spans;

use std::cmp::Ordering;

pub use binary::binary_search;
pub use buckets::Buckets;
pub use spans::SpanTable;

/// Which suffix that starts with the pattern is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Any one.
    Any,
    /// The first.
    First,
    /// The last.
    Last,
}

impl Goal {
    /// Whether the goal lies after a suffix that compares so with the pattern.
    #[inline(always)]
    fn is_after(self, suffix: Ordering) -> bool {
        suffix.is_lt() || (suffix.is_eq() && self == Self::Last)
    }
}

/// One halving, for `explain`. Ranks count from 1 here, as in the sources.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// What is looked for.
    pub goal: Goal,
    /// L, M and R.
    pub ranks: [usize; 3],
    /// How the suffix at M compares with the pattern.
    pub order: Ordering,
    /// The symbols that were compared.
    pub compared: usize,
    /// With LCP tables: what the pattern shares with L and with R, and the table entry that was read.
    pub shared: Option<[usize; 3]>,
}
