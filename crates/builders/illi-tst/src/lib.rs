//! The truncated suffix tree by Ukkonen's online algorithm, then converted to TruST.
//!
//! The text is read from left to right. After each symbol the tree holds every factor of up to k
//! symbols. A suffix that has matched k symbols goes no deeper: it joins the leaf list that it has
//! reached. The tree is kept in Kurtz's improved linked list encoding, *illi*, with suffix links.
//!
//! G. Pelizzari, thesis, University of Padova, 2013, sections 2.1.1 and 2.1.2, after J. Allali and
//! M.-F. Sagot, "The at-most k-deep factor tree", 2004. O(n) time for a fixed alphabet.
//!
//! Departure: a leaf's depth follows from its position and k, so the thesis's queue of open leaves
//! and its suffix links and depths of master leaves are not stored.

mod convert;
mod tree;
mod ukkonen;

use suffixlab_core::{Builder, Context, Error, Info, Options, Output};
use suffixlab_trust::kit::{MAX_LEN, checked_k};

pub use tree::IlliTree;

/// The builder `illi-tst`.
#[derive(Clone, Copy, Debug, Default)]
pub struct IlliTst;

impl Builder for IlliTst {
    fn info(&self) -> Info {
        Info::new("illi-tst", "truncated tree by Ukkonen's algorithm, converted from illi", "O(n)")
            .truncated_tree()
            .limited_to(MAX_LEN)
            .needing(2.0, 0.0)
    }

    fn build_in(&self, text: &[u8], context: &mut Context) -> Result<Output, Error> {
        let k = checked_k(&self.info(), text, context)?;

        context.phase("Ukkonen");
        let tree = ukkonen::build(text, k)?;

        context.phase("convert");
        let writer = convert::write_lists(tree)?;

        context.phase("pack leaves");
        Ok(writer.finish()?.into())
    }
}

impl IlliTree {
    /// The tree of `text` truncated at depth `k`. With k at least n it is the full suffix tree.
    pub fn new(text: &[u8], k: usize) -> Result<Self, Error> {
        ukkonen::build(
            text,
            checked_k(&IlliTst.info(), text, &Context::new(Options::default().with_k(k)))?,
        )
    }
}
