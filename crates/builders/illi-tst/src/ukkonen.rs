//! Ukkonen's phases and extensions, stopped at depth k.

use suffixlab_core::Error;
use suffixlab_trust::kit::Reference;

use crate::tree::{Field, IlliTree, ROOT};

/// A tree of up to this many suffixes is a megabyte or two, and prefetching in it only costs.
const CACHED_SUFFIXES: u32 = 1 << 17;

struct Construction<'t> {
    text: &'t [u8],
    k: usize,
    tree: IlliTree,
    /// The first suffix that has no leaf yet.
    suffix: u32,
    /// A node on that suffix's path, and its depth.
    node: u32,
    depth: u32,
}

/// An edge below the active node, or the place for one.
struct Edge {
    field: Field,
    child: Option<Reference>,
}

pub(crate) fn build(text: &[u8], k: usize) -> Result<IlliTree, Error> {
    let mut tree = IlliTree::empty(text.len(), k)?;
    // A node always has a child. The terminator's leaf is the root's first whatever the text.
    let terminator = Reference::leaf(text.len() as u32);
    tree.set(Field::FirstChildOf(ROOT), terminator);
    tree.set(Field::SiblingOf(terminator), Reference::NONE);
    tree.set(Field::SiblingOf(Reference::node(ROOT)), Reference::NONE);

    let mut construction = Construction { text, k, tree, suffix: 0, node: ROOT, depth: 0 };
    for end in 0..=text.len() as u32 {
        construction.phase(end)?;
    }
    construction.tree.seal();
    Ok(construction.tree)
}

impl Construction<'_> {
    /// `None` is the terminator.
    #[inline]
    fn symbol(&self, position: u32) -> Option<u8> {
        self.text.get(position as usize).copied()
    }

    /// Extends the suffixes that have no leaf yet by the symbol at `end`.
    fn phase(&mut self, end: u32) -> Result<(), Error> {
        // The node that the last extension made: it waits for its suffix link.
        let mut unlinked: Option<u32> = None;
        while self.suffix <= end && (self.suffix as usize) < self.text.len() {
            let matched = end - self.suffix;
            let edge = self.walk_down(matched);
            if matched == self.depth
                && let Some(waiting) = unlinked.take()
            {
                self.tree.set_link(waiting, self.node);
            }
            match edge.child {
                None => self.insert_leaf(edge.field),
                Some(child) if self.symbol(self.head(child) + matched) != self.symbol(end) => {
                    unlinked = Some(self.split(edge.field, child, matched, unlinked.is_some())?);
                }
                // The symbol is there already, and so it is for all shorter suffixes.
                Some(_) => {
                    if matched as usize + 1 == self.k {
                        self.tree.join_list(edge.field, self.suffix);
                        self.follow_link();
                    }
                    break;
                }
            }
            self.follow_link();
        }
        Ok(())
    }

    /// Moves to the deepest node within the suffix's first `matched` symbols, reading one symbol an edge.
    #[inline]
    fn walk_down(&mut self, matched: u32) -> Edge {
        loop {
            let edge = self.find_edge(self.symbol(self.suffix + self.depth));
            let Some(child) = edge.child.filter(|child| child.is_node()) else { return edge };
            let (_, depth) = self.tree.label(child.number());
            if depth > matched {
                return edge;
            }
            (self.node, self.depth) = (child.number(), depth);
        }
    }

    /// Children are kept in increasing order.
    #[inline]
    fn find_edge(&self, symbol: Option<u8>) -> Edge {
        let mut field = Field::FirstChildOf(self.node);
        // The next suffix will read much the same children at this node's link. Walking those in
        // step lets the cache misses of the two lists overlap.
        let link =
            (self.node != ROOT && self.suffix > CACHED_SUFFIXES).then(|| self.tree.link(self.node));
        if let Some(link) = link {
            self.tree.prefetch(Reference::node(link));
        }
        let mut at_link = link.map(Field::FirstChildOf);
        loop {
            let child = self.tree.get(field);
            if child.is_none() {
                return Edge { field, child: None };
            }
            let first = self.symbol(self.head(child) + self.depth);
            at_link = at_link.and_then(|field| self.tree.prefetch_child(field));
            if first >= symbol {
                return Edge { field, child: (first == symbol).then_some(child) };
            }
            field = self.tree.sibling_field(child);
        }
    }

    #[inline]
    fn head(&self, child: Reference) -> u32 {
        if child.is_node() { self.tree.label(child.number()).0 } else { child.number() }
    }

    fn insert_leaf(&mut self, field: Field) {
        let leaf = Reference::leaf(self.suffix);
        self.tree.set(Field::SiblingOf(leaf), self.tree.get(field));
        self.tree.set(field, leaf);
    }

    /// Cuts the edge to `child` at `depth` with a new node, and hangs the suffix's leaf from it.
    fn split(
        &mut self,
        field: Field,
        child: Reference,
        depth: u32,
        is_link_of_newest: bool,
    ) -> Result<u32, Error> {
        let node = self.tree.add_node(self.suffix, depth, is_link_of_newest)?;
        let after_child = self.tree.sibling_field(child);
        self.tree.set(Field::SiblingOf(Reference::node(node)), self.tree.get(after_child));
        self.tree.set(field, Reference::node(node));
        self.tree.set(Field::FirstChildOf(node), child);
        self.tree.set(after_child, Reference::NONE);
        let leaf_is_first =
            self.symbol(self.suffix + depth) < self.symbol(self.head(child) + depth);
        self.insert_leaf(if leaf_is_first { Field::FirstChildOf(node) } else { after_child });
        Ok(node)
    }

    #[inline]
    fn follow_link(&mut self) {
        self.suffix += 1;
        if self.node != ROOT {
            (self.node, self.depth) = (self.tree.link(self.node), self.depth - 1);
        }
    }
}
