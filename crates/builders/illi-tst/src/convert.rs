//! From illi to TruST.

use suffixlab_core::Error;
use suffixlab_core::kit::prefetch;
use suffixlab_trust::TruncatedTree;
use suffixlab_trust::kit::{LeafList, TreeWriter};

use crate::IlliTree;
use crate::tree::Field;

/// Hands the leaf lists to a writer, from the last to the first.
pub(crate) fn write_lists(tree: IlliTree) -> Result<TreeWriter, Error> {
    let mut writer = TreeWriter::new(tree.text_len(), tree.k())?;
    // Each vertex with its parent's depth.
    let mut waiting = vec![(tree.root(), 0)];
    let mut shared = 0;
    while let Some((vertex, parent_depth)) = waiting.pop() {
        shared = shared.min(parent_depth);
        if vertex.is_leaf_list() {
            let mut list = LeafList::single(vertex.head() as u32);
            for next in tree.leaves(vertex).skip(1) {
                writer.links.set(list.master, next as u32);
                list.master = next as u32;
            }
            writer.add(list, shared)?;
            shared = u32::MAX;
        } else {
            for child in tree.children(vertex) {
                // What its own turn reads first is fetched while its siblings are read.
                if child.is_leaf_list() {
                    prefetch(writer.links.slots(), child.head());
                } else {
                    tree.prefetch_child(Field::FirstChildOf(child.reference().number()));
                }
                waiting.push((child, vertex.depth() as u32));
            }
        }
    }
    Ok(writer)
}
