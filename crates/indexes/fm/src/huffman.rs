//! The shape of a wavelet tree in which frequent symbols are near the root.

use std::cmp::Reverse;

/// The most children of a node.
pub(crate) const RADIX: usize = 8;

/// The children of each node over these leaves, the root last. Leaves and nodes are numbered by
/// their place in `weights`, to which the nodes are appended.
pub(crate) fn huffman_groups(leaves: Vec<usize>, weights: &mut Vec<usize>) -> Vec<Vec<usize>> {
    let mut unjoined = leaves;
    let mut groups = Vec::new();
    while unjoined.len() > 1 || groups.is_empty() {
        unjoined.sort_by_key(|&item| Reverse((weights[item], item)));
        // Only the first group can be short, so that the root is full.
        let size = unjoined.len().checked_sub(2).map_or(1, |extra| 2 + extra % (RADIX - 1));
        let group = unjoined.split_off(unjoined.len() - size);
        unjoined.push(weights.len());
        weights.push(group.iter().map(|&item| weights[item]).sum());
        groups.push(group);
    }
    groups
}
