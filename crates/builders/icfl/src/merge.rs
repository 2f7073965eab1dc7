//! The g-lists, and the depth-first merge that turns them into the suffix array.

use std::ops::Range;

use suffixlab_core::kit::{counts_to_starts, make_room, post_increment, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use crate::factors::Factors;
use crate::order::Order;

const LOOKAHEAD: usize = 24;

/// The prefix tree.
pub(crate) struct Tree<'t, P> {
    pub(crate) factors: Factors<'t>,
    pub(crate) node_of: Vec<P>,
    pub(crate) parents: Vec<P>,
    pub(crate) order: Order<P>,
}

/// The occurrences that stay at each node once all handing down is done.
pub(crate) struct Lists<P> {
    /// By the rank of their node. Within a list: the one that ends the text, then by position.
    pub(crate) occurrences: Vec<P>,
    ends: Vec<P>,
}

impl<P: Position> Lists<P> {
    pub(crate) fn new(
        mut deepest: Vec<P>,
        order: &Order<P>,
        last_factor: usize,
    ) -> Result<Self, Error> {
        let mut ends: Vec<P> = zeroed(order.nodes.len())?;
        for node in &mut deepest {
            *node = order.ranks[node.get()];
        }
        for (position, rank) in deepest.iter().enumerate() {
            if let Some(ahead) = deepest.get(position + LOOKAHEAD) {
                prefetch(&ends, ahead.get());
            }
            post_increment(&mut ends[rank.get()]);
        }
        counts_to_starts(&mut ends);
        let mut occurrences = zeroed(deepest.len())?;
        for position in (last_factor..deepest.len()).chain(0..last_factor) {
            if let Some(far) = deepest.get(position + 2 * LOOKAHEAD) {
                prefetch(&ends, far.get());
                prefetch(&occurrences, ends[deepest[position + LOOKAHEAD].get()].get());
            }
            occurrences[post_increment(&mut ends[deepest[position].get()])] = P::new(position);
        }
        Ok(Self { occurrences, ends })
    }

    /// Where in `occurrences` the list of the node of this rank is.
    pub(crate) fn of(&self, rank: usize) -> Range<usize> {
        rank.checked_sub(1).map_or(0, |before| self.ends[before].get())..self.ends[rank].get()
    }
}

/// A node on the path from the root, by its rank, and the first of its occurrences not yet output.
struct Visit<P> {
    rank: P,
    next: P,
}

impl<P: Position> Tree<'_, P> {
    /// Fills `sa`. Tells `on_insertion` each node's rank and insertion target: how many occurrences
    /// of its parent's list come before it.
    pub(crate) fn merge(
        &self,
        lists: &Lists<P>,
        sa: &mut [P],
        mut on_insertion: impl FnMut(usize, usize),
    ) -> Result<(), Error> {
        let cuts = self.cuts();
        let mut output = sa.iter_mut();
        let mut emit = |range: Range<usize>| {
            for (&position, slot) in lists.occurrences[range].iter().zip(&mut output) {
                *slot = position;
            }
        };
        let mut path: Vec<Visit<P>> = Vec::new();
        for (rank, child) in self.order.nodes.iter().map(|node| node.get()).enumerate() {
            if let Some(ahead) = self.order.nodes.get(rank + LOOKAHEAD) {
                for table in &[&self.parents, &self.node_of, &self.order.ranks] {
                    prefetch(table, ahead.get());
                }
            }
            while let Some(done) =
                path.pop_if(|visit| self.order.nodes[visit.rank.get()] != self.parents[child])
            {
                emit(done.next.get()..lists.of(done.rank.get()).end);
            }
            let mut target = 0;
            if let Some(parent) = path.last_mut() {
                let list = lists.of(parent.rank.get());
                let from = parent.next.get();
                let smaller = lists.occurrences[from..list.end]
                    .iter()
                    .take_while(|position| self.precedes(position.get(), child, &cuts))
                    .count();
                emit(from..from + smaller);
                parent.next = P::new(from + smaller);
                target = from + smaller - list.start;
            }
            on_insertion(rank, target);
            make_room(&mut path, 1)?;
            path.push(Visit { rank: P::new(rank), next: P::new(lists.of(rank).start) });
        }
        for done in path.iter().rev() {
            emit(done.next.get()..lists.of(done.rank.get()).end);
        }
        Ok(())
    }

    fn rank_at(&self, position: usize) -> usize {
        self.order.ranks[self.node_of[position].get()].get()
    }

    /// Whether the text from `position` is smaller than `child`, a child of the position's deepest node.
    ///
    /// Both start with the position's local suffix. After it, one goes on with the next factor and
    /// the other is still a node, so the ranks decide.
    fn precedes(&self, position: usize, child: usize, cuts: &[usize]) -> bool {
        let factor = self.factors.holding(position);
        let rest_of_child = child + (self.factors.ranges[factor].end - position);
        cuts[factor + 1] <= self.rank_at(rest_of_child)
    }

    /// For each factor, how many nodes are at most the text from its start; then 0, for the text's end.
    fn cuts(&self) -> Vec<usize> {
        let mut cuts = vec![0; self.factors.ranges.len() + 1];
        for (index, range) in self.factors.ranges.iter().enumerate().rev() {
            let factor = &self.factors.text[range.clone()];
            let own_rank = self.rank_at(range.start);
            let is_at_most = |node: &P| {
                self.factors.local_suffix(node.get()).starts_with(factor)
                    && self.rank_at(node.get() + factor.len()) < cuts[index + 1]
            };
            cuts[index] =
                own_rank + 1 + self.order.nodes[own_rank + 1..].partition_point(is_at_most);
        }
        cuts
    }
}
