use std::any::Any;
use std::fmt::Debug;

use crate::Mismatch;

/// What the harness needs of a truncated suffix tree, whatever its encoding.
///
/// ```
/// let tree: &dyn suffixlab::TreeIndex = &suffixlab::truncated_tree(b"banana", 2)?;
/// assert!(tree.verify(b"banana").is_ok());
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub trait TreeIndex: Any + Debug + Send + Sync {
    /// The bytes that the tree occupies, without the text.
    fn size_bytes(&self) -> usize;

    /// Its counts.
    fn shape(&self) -> TreeShape;

    /// Checks that this is the right tree for `text`.
    fn verify(&self, text: &[u8]) -> Result<(), Mismatch>;

    /// Passes all of the tree's memory to `visit`, piece by piece, for hashing.
    fn visit_bytes(&self, visit: &mut dyn FnMut(&[u8]));
}

/// The counts of a truncated suffix tree of a text and its terminator.
///
/// ```
/// use suffixlab::TruncatedTree;
///
/// let shape = suffixlab::truncated_tree(b"banana", 2)?.shape();
/// assert_eq!((shape.internal_nodes, shape.master_leaves, shape.height), (2, 5, 2));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeShape {
    /// The truncation factor.
    pub k: usize,
    /// The root included.
    pub internal_nodes: usize,
    /// One for each leaf list.
    pub master_leaves: usize,
    /// The most edges from the root to a leaf list.
    pub height: usize,
}

impl TreeShape {
    /// A shape with these counts.
    pub fn new(k: usize, internal_nodes: usize, master_leaves: usize, height: usize) -> Self {
        Self { k, internal_nodes, master_leaves, height }
    }
}
