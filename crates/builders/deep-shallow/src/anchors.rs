//! Generalized induced copying.
//!
//! Suffixes that agree on their first t symbols are in the order of the suffixes t further on. If
//! those are in a bucket that is already sorted, they are close together in it. An *anchor* says
//! where: for each segment of the text, its first suffix that has its final rank.

use std::ops::Range;

use suffixlab_core::kit::zeroed;
use suffixlab_core::{Error, Position};

pub(crate) struct Anchors<P> {
    segment_len: usize,
    /// `NONE`, or the anchor's offset in its segment.
    offsets: Vec<u16>,
    ranks: Vec<P>,
}

const NONE: u16 = u16::MAX;

impl<P: Position> Anchors<P> {
    pub(crate) fn new(n: usize, segment_len: usize) -> Result<Self, Error> {
        let segments = n / segment_len + 2;
        let mut offsets = zeroed(segments)?;
        offsets.fill(NONE);
        Ok(Self { segment_len, offsets, ranks: zeroed(segments)? })
    }

    pub(crate) fn update(&mut self, sa: &[P], sorted: Range<usize>) {
        for rank in sorted {
            let segment = sa[rank].get() / self.segment_len;
            let offset = (sa[rank].get() % self.segment_len) as u16;
            if offset < self.offsets[segment] {
                (self.offsets[segment], self.ranks[segment]) = (offset, P::new(rank));
            }
        }
    }

    /// The distance from `suffix` to the next anchor, and the anchor's rank.
    fn after(&self, suffix: usize) -> Option<(usize, usize)> {
        let segments =
            (suffix / self.segment_len..).take(2).filter(|&segment| self.offsets[segment] != NONE);
        let anchors = segments.map(|segment| {
            (
                segment * self.segment_len + usize::from(self.offsets[segment]),
                self.ranks[segment].get(),
            )
        });
        anchors
            .filter(|&(anchor, _)| anchor > suffix)
            .map(|(anchor, rank)| (anchor - suffix, rank))
            .next()
    }

    /// Sorts `sa[group]`, whose suffixes agree on `depth` symbols. Returns false if no anchor is in reach.
    pub(crate) fn copy_order(
        &self,
        text: &[u8],
        sa: &mut [P],
        group: Range<usize>,
        depth: usize,
    ) -> bool {
        let nearest = sa[group.clone()].iter().filter_map(|suffix| self.after(suffix.get())).min();
        // The two symbols that name the anchor's bucket must be common to the group.
        let Some((shift, rank)) = nearest.filter(|&(shift, _)| shift + 2 <= depth) else {
            return false;
        };
        sa[group.clone()].sort_unstable();

        let members = &sa[group.clone()];
        let bucket = &text[sa[rank].get()..][..2];
        let in_bucket = |suffix: &&P| text[suffix.get()..].starts_with(bucket);
        let as_member = |suffix: &P| {
            suffix
                .get()
                .checked_sub(shift)
                .map(P::new)
                .filter(|start| members.binary_search(start).is_ok())
        };
        let mut leftward = sa[..rank].iter().rev().take_while(in_bucket).fuse();
        let mut rightward = sa[rank..].iter().take_while(in_bucket).fuse();
        let mut order = std::collections::VecDeque::with_capacity(members.len());
        while order.len() < members.len() {
            if let Some(member) = leftward.next().and_then(as_member) {
                order.push_front(member);
            }
            order.extend(rightward.next().and_then(as_member));
        }
        for (slot, member) in sa[group].iter_mut().zip(order) {
            *slot = member;
        }
        true
    }
}
