//! Checks a tree against the definition, and shares nothing with the builders.
//!
//! The tree is right if its leaves are all the positions, the lists are in increasing order of
//! their paths, and two neighbouring lists meet in a node as deep as their common prefix.

use suffixlab_core::Mismatch;
use suffixlab_core::kit::BitSet;

use crate::vertex::Vertex;

macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(Mismatch::new(format!($($reason)+)));
        }
    };
}

/// A node on the path from the root.
struct Ancestor {
    vertex: Vertex,
    children: usize,
}

/// Takes the vertices of a tree in preorder.
pub(crate) struct Verifier<'t> {
    text: &'t [u8],
    k: usize,
    seen: BitSet,
    ancestors: Vec<Ancestor>,
    /// The last list's path, and the depth of the highest node reached since.
    previous: Option<(&'t [u8], usize)>,
}

impl<'t> Verifier<'t> {
    pub(crate) fn new(
        text: &'t [u8],
        tree_len: usize,
        k: usize,
        root: Vertex,
    ) -> Result<Self, Mismatch> {
        let n = text.len();
        require!(tree_len == n, "the tree is of {tree_len} symbols, and the text has {n}");
        require!(root.depth() == 0, "the root has a path");
        let seen = BitSet::new(n).map_err(|error| Mismatch::new(error.to_string()))?;
        Ok(Self { text, k, seen, ancestors: Vec::new(), previous: None })
    }

    pub(crate) fn visit<L: Iterator<Item = usize>>(
        &mut self,
        level: usize,
        vertex: Vertex,
        leaves: impl FnOnce() -> L,
    ) -> Result<(), Mismatch> {
        let Self { text, k, ref mut seen, ref mut ancestors, ref mut previous } = *self;
        close(ancestors, level)?;
        let head = vertex.head();
        let depth = vertex.depth();
        let path = vertex.path(text);
        if let Some(parent) = ancestors.last_mut() {
            let parent_path = parent.vertex.path(text);
            let shared = parent.vertex.depth();
            parent.children += 1;
            require!(
                depth > shared && path.starts_with(parent_path),
                "the path at position {head} does not extend its parent's"
            );
            if let Some((_, meeting)) = previous {
                *meeting = shared.min(*meeting);
            }
        }
        if !vertex.is_leaf_list() {
            require!(depth < k && path.len() == depth, "the node at position {head} is too deep");
            ancestors.push(Ancestor { vertex, children: 0 });
            return Ok(());
        }
        if let Some((left, meeting)) = *previous {
            require!(
                left.get(meeting) < path.get(meeting),
                "the list at position {head} is out of order, or branches off too early"
            );
        }
        for position in leaves() {
            require!(!seen.contains(position), "position {position} is in the tree twice");
            seen.insert(position);
            let belongs =
                position == head || (path.len() == k && text[position..].starts_with(path));
            require!(
                belongs,
                "position {position} is in the list of position {head}, which starts differently"
            );
        }
        *previous = Some((path, usize::MAX));
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<(), Mismatch> {
        close(&mut self.ancestors, 1)?;
        let found = self.seen.count();
        let suffixes = self.text.len() + 1;
        require!(found == suffixes, "{found} of the {suffixes} suffixes are in the tree");
        Ok(())
    }
}

/// Leaves the nodes at `level` and below.
fn close(ancestors: &mut Vec<Ancestor>, level: usize) -> Result<(), Mismatch> {
    for Ancestor { vertex, children } in ancestors.drain(level.min(ancestors.len())..) {
        require!(children >= 2, "the node at position {} does not branch", vertex.head());
    }
    Ok(())
}
