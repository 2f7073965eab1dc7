//! The distinct local suffixes, as the trie of the reversed factors.
//!
//! A node goes by the position of its first occurrence, and the root, the empty suffix, by n. An
//! edge puts one symbol in front of a local suffix. So the failure link of a node, in the sense of
//! Aho and Corasick, is its longest proper prefix that is a node too: its parent in the prefix tree.

use std::collections::HashMap;

use suffixlab_core::kit::{BitSet, zeroed};
use suffixlab_core::{Error, Position};

use crate::factors::Factors;

pub(crate) struct Trie<'a, P> {
    factors: &'a Factors<'a>,
    /// The node of each position's local suffix.
    pub(crate) node_of: Vec<P>,
    /// Most edges lead to the position before. These are the others, at most one for each factor.
    branches: HashMap<(usize, u8), usize>,
    has_branch: BitSet,
    from_root: [Option<usize>; 256],
}

impl<'a, P: Position> Trie<'a, P> {
    pub(crate) fn new(factors: &'a Factors) -> Result<Self, Error> {
        let (text, root) = (factors.text, factors.text.len());
        let mut trie = Self {
            factors,
            node_of: zeroed(root)?,
            branches: HashMap::new(),
            has_branch: BitSet::new(root)?,
            from_root: [None; 256],
        };
        for factor in &factors.ranges {
            let (mut node, mut unread) = (root, factor.clone());
            while let Some(position) = unread.next_back() {
                let Some(known) = trie.step(node, text[position]) else {
                    trie.add_branch(node, text[position], position);
                    for new in factor.start..=position {
                        trie.node_of[new] = P::new(new);
                    }
                    break;
                };
                trie.node_of[position] = P::new(known);
                node = known;
            }
        }
        Ok(trie)
    }

    fn root(&self) -> usize {
        self.factors.text.len()
    }

    fn add_branch(&mut self, node: usize, symbol: u8, child: usize) {
        if node == self.root() {
            self.from_root[usize::from(symbol)] = Some(child);
        } else {
            self.has_branch.insert(node);
            self.branches.insert((node, symbol), child);
        }
    }

    /// The node of `symbol` followed by `node`'s local suffix.
    #[inline]
    fn step(&self, node: usize, symbol: u8) -> Option<usize> {
        if node == self.root() {
            self.from_root[usize::from(symbol)]
        } else if !self.factors.is_boundary(node) && self.factors.text[node - 1] == symbol {
            Some(node - 1)
        } else if self.has_branch.contains(node) {
            self.branches.get(&(node, symbol)).copied()
        } else {
            None
        }
    }

    /// The longest node that is `symbol` followed by a prefix of `node`, or the root.
    #[inline]
    fn longest_step(&self, mut node: usize, symbol: u8, parents: &[P]) -> usize {
        loop {
            match self.step(node, symbol) {
                Some(next) => return next,
                None if node == self.root() => return node,
                None => node = parents[node].get(),
            }
        }
    }

    /// Each node's parent in the prefix tree, found by increasing length as in the thesis's Algorithm 2.
    pub(crate) fn prefix_tree(&self) -> Result<Vec<P>, Error> {
        let mut parents = zeroed(self.root())?;
        let mut unfinished = self.factors.ranges.clone();
        while !unfinished.is_empty() {
            unfinished.retain_mut(|factor| {
                factor.end -= 1;
                let position = factor.end;
                if self.factors.is_boundary(position + 1) {
                    parents[position] = P::new(self.root());
                } else if self.node_of[position].get() == position {
                    let parent_of_tail = parents[self.node_of[position + 1].get()].get();
                    parents[position] = P::new(self.longest_step(
                        parent_of_tail,
                        self.factors.text[position],
                        &parents,
                    ));
                }
                factor.start < factor.end
            });
        }
        Ok(parents)
    }

    /// For each position, the longest local suffix of any factor that the text continues with there.
    /// An occurrence that is handed down from node to node ends up at that one.
    pub(crate) fn deepest_nodes(&self, parents: &[P]) -> Result<Vec<P>, Error> {
        let mut deepest = zeroed(self.root())?;
        let mut node = self.root();
        for (slot, &symbol) in deepest.iter_mut().zip(self.factors.text).rev() {
            node = self.longest_step(node, symbol, parents);
            *slot = P::new(node);
        }
        Ok(deepest)
    }
}
