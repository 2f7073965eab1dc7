//! The thesis's model of construction space, in bytes a symbol. It leaves out the text and the
//! finished tree.

use suffixlab_results::Cell;

/// Section 4.1.1: suffix links, type tables and depths come to 7 bytes a node and 11 a master leaf.
pub(crate) fn illi(tree: &Cell) -> Option<f64> {
    per_symbol(7.0 * tree.internal_nodes? as f64 + 11.0 * tree.master_leaves? as f64, tree)
}

/// Section 4.1.2: 4 for the suffix array, 2.25 to build it, 1 for the LCP, and 4 bytes a level.
pub(crate) fn esa(tree: &Cell) -> Option<f64> {
    Some(7.25 + per_symbol(4.0 * tree.tree_height? as f64, tree)?)
}

fn per_symbol(bytes: f64, tree: &Cell) -> Option<f64> {
    Some(bytes / tree.n.filter(|&n| n > 0)? as f64)
}
