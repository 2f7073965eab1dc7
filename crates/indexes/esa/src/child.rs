//! The child table, and the top-down traversal and search that it allows.
//!
//! An *ℓ-index* of an lcp-interval of depth ℓ is a rank inside it whose LCP value is ℓ: there one
//! child ends and the next starts. The paper's three fields share one entry: `up[i + 1]` where the
//! LCP value falls after i, and elsewhere `nextℓIndex[i]` or, if there is none, `down[i]`.

use std::cmp::Ordering;
use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{make_room, zeroed};
use suffixlab_tables::stored_fields;

use crate::{ByteTable, Suffixes};

/// A node of the suffix tree that an `Esa` stands for: an lcp-interval, or one suffix.
///
/// ```
/// let esa = suffixlab::Esa::new("banana", &Default::default())?;
/// let ana = esa.bottom_up().next().unwrap();
/// assert_eq!((ana.ranks(), ana.depth()), (1..3, 3));
/// assert_eq!(esa.label(esa.suffix_link(ana)?.unwrap()), b"na");
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    #[doc(hidden)]
    pub start: usize,
    #[doc(hidden)]
    pub end: usize,
    #[doc(hidden)]
    pub depth: usize,
    /// The end of the first child, or `start` for a leaf.
    #[doc(hidden)]
    pub split: usize,
}

impl Interval {
    /// Its part of the suffix array.
    pub fn ranks(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length of the prefix that its suffixes share.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether it has no children.
    pub fn is_leaf(&self) -> bool {
        self.split == self.start
    }
}

/// The child table, as distances.
pub struct ChildTable {
    distances: ByteTable,
}

stored_fields!(ChildTable: distances);

impl ChildTable {
    /// The table for this LCP array, in linear time.
    pub fn new(lcp: &[u32]) -> Result<Self, Error> {
        let n = lcp.len();
        // `None`, at both ends, is below every value.
        let value = |rank: u32| lcp.get(rank as usize).filter(|_| rank > 0);
        let (mut distances, mut open) = (zeroed::<u32>(n)?, Vec::new());
        let mut top = 0;
        for rank in 1..=n as u32 {
            while value(rank) < value(top) {
                let last = std::mem::replace(&mut top, open.pop().unwrap_or(0));
                if value(rank) < value(top) {
                    distances[top as usize] = last - top;
                } else {
                    distances[rank as usize - 1] = rank - 1 - last;
                }
            }
            make_room(&mut open, 1)?;
            open.push(std::mem::replace(&mut top, rank));
        }
        Ok(Self { distances: ByteTable::new(&distances)? })
    }
}

/// The tree of lcp-intervals.
#[derive(Clone, Copy)]
pub struct IntervalTree<'a> {
    /// The text and the suffix array.
    pub suffixes: &'a Suffixes,
    /// The LCP array.
    pub lcp: &'a ByteTable,
    /// The child table.
    pub children: &'a ChildTable,
}

impl IntervalTree<'_> {
    /// The ranks of the suffixes that start with `pattern`, in O(mσ) time.
    pub fn search(self, pattern: &[u8]) -> Option<Range<usize>> {
        let mut node = self.root()?;
        while let Some(&symbol) = pattern.get(node.depth) {
            let Some(child) = self.child_by(node, symbol)? else { return Some(0..0) };
            let through_edge = &pattern[..pattern.len().min(child.depth)];
            let (order, _) = self.suffixes.compare(
                self.suffixes.position(child.start)?,
                through_edge,
                node.depth,
            )?;
            if order.is_ne() {
                return Some(0..0);
            }
            node = child;
        }
        Some(node.ranks())
    }

    /// The interval of depth 0. It has only one child if the text has only one letter.
    pub fn root(self) -> Option<Interval> {
        let n = self.suffixes.count();
        let unbranched = Interval { start: 0, end: n, depth: 0, split: n };
        let all = if n == 0 { unbranched } else { self.interval(0..n)? };
        Some(if all.depth == 0 { all } else { unbranched })
    }

    /// The node that covers exactly these ranks.
    pub fn interval(self, ranks: Range<usize>) -> Option<Interval> {
        let Range { start, end } = ranks;
        if start + 1 == end {
            let depth = self.suffixes.text.len() - self.suffixes.position(start)?;
            return Some(Interval { start, end, depth, split: start });
        }
        let split = if self.boundary(start)? <= self.boundary(end)? {
            end.checked_sub(1 + self.children.distances.get(end.checked_sub(1)?)?)?
        } else {
            start + self.children.distances.get(start)?
        };
        let depth = self.lcp.get(split)?;
        (start < split && split < end).then_some(Interval { start, end, depth, split })
    }

    /// One more than the LCP value, and 0 at the array's ends.
    fn boundary(self, rank: usize) -> Option<usize> {
        if rank == 0 || rank == self.suffixes.count() {
            Some(0)
        } else {
            Some(self.lcp.get(rank)? + 1)
        }
    }

    /// The end of the child of `parent` that starts at rank `start`.
    pub fn end_of_child(self, parent: Interval, start: usize) -> Option<usize> {
        if start == parent.start {
            return Some(parent.split);
        }
        if start + 1 == parent.end {
            return Some(parent.end);
        }
        let next = start + self.children.distances.get(start)?;
        let is_next_index = self.lcp.get(next)? == parent.depth;
        (start < next && next < parent.end).then_some(if is_next_index { next } else { parent.end })
    }

    /// The child whose edge starts with `symbol`, if there is one.
    pub fn child_by(self, parent: Interval, symbol: u8) -> Option<Option<Interval>> {
        let mut start = parent.start;
        while start < parent.end && !parent.is_leaf() {
            let end = self.end_of_child(parent, start)?;
            let edge =
                self.suffixes.text.window(self.suffixes.position(start)? + parent.depth, 1)?;
            match edge.cmp(&[symbol]) {
                Ordering::Less => start = end,
                Ordering::Equal => {
                    return self
                        .interval(start..end)
                        .filter(|child| child.depth > parent.depth)
                        .map(Some);
                }
                Ordering::Greater => break,
            }
        }
        Some(None)
    }
}
