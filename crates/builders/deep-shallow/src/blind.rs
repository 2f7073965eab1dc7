//! Blind sort: a compacted trie that stores only where it branches and on which symbols.
//!
//! A new suffix follows its own symbols down to some leaf without checking those in between. That
//! leaf shares the longest prefix with it, so each insertion compares whole suffixes once.

use suffixlab_core::Position;
use suffixlab_core::kit::common_prefix;

#[derive(Clone, Copy)]
struct Node {
    /// Of the edge from the parent. `None` is the terminator.
    symbol: Option<u8>,
    /// The depth at which the children differ, or a leaf's suffix.
    value: usize,
    first_child: Option<usize>,
    /// The children are in increasing order.
    sibling: Option<usize>,
}

#[derive(Default)]
pub(crate) struct BlindTrie {
    nodes: Vec<Node>,
    path: Vec<usize>,
}

impl BlindTrie {
    /// Sorts `group`, which is not empty, and whose suffixes agree on `depth` symbols.
    pub(crate) fn sort<P: Position>(&mut self, text: &[u8], group: &mut [P], depth: usize) {
        self.nodes.clear();
        self.nodes.push(Node {
            symbol: None,
            value: group[0].get(),
            first_child: None,
            sibling: None,
        });
        for suffix in &group[1..] {
            self.insert(text, suffix.get(), depth);
        }

        let (mut waiting, mut slots) = (vec![0], group.iter_mut());
        while let Some(node) = waiting.pop().map(|index| self.nodes[index]) {
            waiting.extend(node.sibling.into_iter().chain(node.first_child));
            if node.first_child.is_none()
                && let Some(slot) = slots.next()
            {
                *slot = P::new(node.value);
            }
        }
    }

    fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.nodes[parent].first_child, |&child| self.nodes[child].sibling)
    }

    fn insert(&mut self, text: &[u8], suffix: usize, known: usize) {
        let symbol_at = |start: usize, depth: usize| text.get(start + depth).copied();
        self.path.clear();
        let mut node = 0;
        while let Some(first) = self.nodes[node].first_child {
            self.path.push(node);
            let symbol = symbol_at(suffix, self.nodes[node].value);
            node = self
                .children(node)
                .find(|&child| self.nodes[child].symbol == symbol)
                .unwrap_or(first);
        }
        let companion = self.nodes[node].value;
        let depth =
            known + common_prefix(&text[suffix + known..], &text[companion + known..], usize::MAX);

        let parent = self
            .path
            .iter()
            .copied()
            .find(|&inner| self.nodes[inner].value >= depth)
            .unwrap_or(node);
        if parent == node || self.nodes[parent].value > depth {
            // The suffix leaves in the middle of an edge: what was there moves one level down.
            self.nodes.push(Node {
                symbol: symbol_at(companion, depth),
                sibling: None,
                ..self.nodes[parent]
            });
            (self.nodes[parent].value, self.nodes[parent].first_child) =
                (depth, Some(self.nodes.len() - 1));
        }
        let (symbol, leaf) = (symbol_at(suffix, depth), self.nodes.len());
        let link = match self
            .children(parent)
            .take_while(|&child| self.nodes[child].symbol < symbol)
            .last()
        {
            Some(before) => &mut self.nodes[before].sibling,
            None => &mut self.nodes[parent].first_child,
        };
        let sibling = link.replace(leaf);
        self.nodes.push(Node { symbol, value: suffix, first_child: None, sibling });
    }
}
