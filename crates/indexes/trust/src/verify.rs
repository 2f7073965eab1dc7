//! Checks a tree against the definition, and shares nothing with the builders.
//!
//! The tree is right if its leaves are all the positions, the lists are in increasing order of
//! their paths, and two neighbouring lists meet in a node as deep as their common prefix.

use suffixlab_core::Mismatch;
use suffixlab_core::kit::BitSet;

use crate::navigate::{TruncatedTree, Vertex};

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

pub(crate) fn verify(tree: &impl TruncatedTree, text: &[u8]) -> Result<(), Mismatch> {
    let (n, k) = (text.len(), tree.k());
    require!(
        tree.text_len() == n,
        "the tree is of {} symbols, and the text has {n}",
        tree.text_len()
    );
    require!(tree.root().depth() == 0, "the root has a path");
    let mut seen = BitSet::new(n).map_err(|error| Mismatch::new(error.to_string()))?;
    let mut ancestors: Vec<Ancestor> = Vec::new();
    // The last list's path, and the depth of the highest node reached since.
    let mut previous: Option<(&[u8], usize)> = None;

    for (level, vertex) in tree.depth_first(tree.root()) {
        close(&mut ancestors, level)?;
        let (head, depth, path) = (vertex.head(), vertex.depth(), vertex.path(text));
        if let Some(parent) = ancestors.last_mut() {
            let (parent_path, shared) = (parent.vertex.path(text), parent.vertex.depth());
            parent.children += 1;
            require!(
                depth > shared && path.starts_with(parent_path),
                "the path at position {head} does not extend its parent's"
            );
            previous.iter_mut().for_each(|(_, meeting)| *meeting = shared.min(*meeting));
        }
        if !vertex.is_leaf_list() {
            require!(depth < k && path.len() == depth, "the node at position {head} is too deep");
            ancestors.push(Ancestor { vertex, children: 0 });
            continue;
        }
        if let Some((left, meeting)) = previous {
            require!(
                left.get(meeting) < path.get(meeting),
                "the list at position {head} is out of order, or branches off too early"
            );
        }
        for position in tree.leaves(vertex) {
            require!(!seen.contains(position), "position {position} is in the tree twice");
            seen.insert(position);
            let belongs =
                position == head || (path.len() == k && text[position..].starts_with(path));
            require!(
                belongs,
                "position {position} is in the list of position {head}, which starts differently"
            );
        }
        previous = Some((path, usize::MAX));
    }
    close(&mut ancestors, 1)?;
    require!(seen.count() == n + 1, "{} of the {} suffixes are in the tree", seen.count(), n + 1);
    Ok(())
}

/// Leaves the nodes at `level` and below.
fn close(ancestors: &mut Vec<Ancestor>, level: usize) -> Result<(), Mismatch> {
    for Ancestor { vertex, children } in ancestors.drain(level.min(ancestors.len())..) {
        require!(children >= 2, "the node at position {} does not branch", vertex.head());
    }
    Ok(())
}
