//! Orders each node's children, by putting the distinct local suffixes in lexicographic order.
//!
//! Comparing them as strings is quadratic. But what follows the first h symbols of a node is a node
//! too, so ties are broken by doubling h. This orders strings that stop at their factor's end. It
//! is not the order of the text's suffixes, which only the merge finds.

use std::ops::Range;

use suffixlab_core::kit::{make_room, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use crate::factors::Factors;

const LOOKAHEAD: usize = 24;

pub(crate) struct Order<P> {
    /// The nodes but the root, in preorder with the children increasing.
    pub(crate) nodes: Vec<P>,
    /// Each node's index in `nodes`. While nodes tie, that of the first of them.
    pub(crate) ranks: Vec<P>,
}

impl<P: Position> Order<P> {
    pub(crate) fn new(factors: &Factors, node_of: &[P]) -> Result<Self, Error> {
        let is_node = |(position, node): &(usize, &P)| node.get() == *position;
        let mut nodes = zeroed(node_of.iter().enumerate().filter(is_node).count())?;
        nodes
            .iter_mut()
            .zip(node_of.iter().enumerate().filter(is_node))
            .for_each(|(slot, (_, &node))| *slot = node);
        let (ranks, mut h) = first_symbols(factors)?;
        let mut order = Self { nodes, ranks };

        let mut keyed: Vec<(P, P)> = Vec::new();
        let mut ties = Vec::new();
        make_room(&mut keyed, order.nodes.len())?;
        keyed.extend(order.nodes.iter().map(|&node| (order.ranks[node.get()], node)));
        order.split(0, &mut keyed, &mut ties)?;

        while !ties.is_empty() {
            for (start, end) in std::mem::take(&mut ties) {
                order.key_by_rest(start.get()..end.get(), h, factors, node_of, &mut keyed);
                order.split(start.get(), &mut keyed, &mut ties)?;
            }
            h *= 2;
        }
        Ok(order)
    }

    /// Pairs each node of a tie with the rank of what follows its first `h` symbols.
    fn key_by_rest(
        &self,
        tie: Range<usize>,
        h: usize,
        factors: &Factors,
        node_of: &[P],
        keyed: &mut Vec<(P, P)>,
    ) {
        keyed.clear();
        keyed.extend(tie.map(|index| {
            if let Some(ahead) = self.nodes.get(index + LOOKAHEAD) {
                prefetch(node_of, ahead.get() + h);
                prefetch(&self.ranks, ahead.get() + h);
            }
            // Distinct nodes that tie on h symbols are at least that long.
            let (node, rest) = (self.nodes[index], self.nodes[index].get() + h);
            (
                P::new(if factors.is_boundary(rest) {
                    0
                } else {
                    self.ranks[node_of[rest].get()].get() + 1
                }),
                node,
            )
        }));
    }

    /// Sorts the nodes that belong from `start` on by their keys, and adds those still equal to `ties`.
    fn split(
        &mut self,
        mut start: usize,
        keyed: &mut [(P, P)],
        ties: &mut Vec<(P, P)>,
    ) -> Result<(), Error> {
        keyed.sort_unstable_by_key(|&(key, _)| key);
        let mut ahead = keyed.iter().skip(LOOKAHEAD);
        for equal in keyed.chunk_by(|a, b| a.0 == b.0) {
            for (slot, &(_, node)) in self.nodes[start..].iter_mut().zip(equal) {
                ahead.next().into_iter().for_each(|(_, later)| prefetch(&self.ranks, later.get()));
                *slot = node;
                self.ranks[node.get()] = P::new(start);
            }
            if equal.len() > 1 {
                make_room(ties, 1)?;
                ties.push((P::new(start), P::new(start + equal.len())));
            }
            start += equal.len();
        }
        Ok(())
    }
}

/// For each position, as many symbols of its local suffix as fit 32 bits; and how many that is.
fn first_symbols<P: Position>(factors: &Factors) -> Result<(Vec<P>, usize), Error> {
    // Digit 0 is the end of the factor.
    let mut digits = [0u32; 256];
    factors.text.iter().for_each(|&symbol| digits[usize::from(symbol)] = 1);
    let mut base = 1;
    for digit in digits.iter_mut().filter(|digit| **digit > 0) {
        (*digit, base) = (base, base + 1);
    }
    let base = base.max(2);
    let width = u32::MAX.ilog(base);
    let mut keys = zeroed(factors.text.len())?;
    for factor in &factors.ranges {
        let mut key = 0;
        for position in factor.clone().rev() {
            key = digits[usize::from(factors.text[position])] * base.pow(width - 1) + key / base;
            keys[position] = P::new(key as usize);
        }
    }
    Ok((keys, width as usize))
}
