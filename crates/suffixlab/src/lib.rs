//! Suffix array and truncated suffix tree builders behind one trait.
//!
//! ```
//! let sa = suffixlab::suffix_array(b"banana")?;
//! assert_eq!(sa.iter().collect::<Vec<_>>(), [5, 3, 1, 0, 4, 2]);
//! # Ok::<(), suffixlab::Error>(())
//! ```
//!
//! To choose the algorithm or use threads, take a [`builder`] by name:
//!
//! ```
//! use suffixlab::Options;
//!
//! let output = suffixlab::builder("sais")?.build(b"banana", &Options::default().with_threads(2))?;
//! assert_eq!(output.size_bytes(), 24);
//! output.verify(b"banana")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Index`] counts, locates and scans for motifs, in memory or from a file. An [`Esa`] has the
//! traversals of a suffix tree, and finds repeats and matches.
//!
//! A text is any bytes, possibly none. Its terminator is implicit and smaller than every byte.

mod registry;

use suffixlab_core::kit::{Machine, with_threads};

pub use registry::{builder, builders, default_builder, default_tree_builder};
pub use suffixlab_core::{
    Builder, Builds, Context, Error, Info, LcpArray, Mismatch, Options, Output, Position,
    SuffixArray, SuffixSorter, TreeIndex, TreeShape, Width, verify_suffix_array,
};
pub use suffixlab_esa::{Esa, Interval, LzFactor, Match, maximal_unique_matches};
pub use suffixlab_fm::{Bwt, bwt, unbwt};
pub use suffixlab_icfl::{FactorBits, LocalSuffix, PrefixTree};
pub use suffixlab_illi_tst::IlliTree;
pub use suffixlab_index::{Index, IndexKind, Record, ScanMethod, SearchMethod, Source};
pub use suffixlab_lyndon::{inverse_lyndon_factors, lyndon_factors};
pub use suffixlab_motif::{Hit, Motif, Profile, Strand, Threshold};
#[doc(hidden)]
pub use suffixlab_peers::NAMES as PEER_NAMES;
pub use suffixlab_sais::sort_integers;
pub use suffixlab_trust::{TruncatedTree, TrustTree, Vertex};

/// The suffix array of `text`, by the [`default_builder`] on one thread.
///
/// ```
/// assert!(suffixlab::suffix_array(b"banana")?.iter().eq([5, 3, 1, 0, 4, 2]));
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn suffix_array(text: &[u8]) -> Result<SuffixArray, Error> {
    let output = default_builder().build(text, &Options::default())?;
    output
        .into_suffix_array()
        .ok_or_else(|| Error::Failed("the default builder gave no suffix array".into()))
}

/// The LCP array of `text`: 0, then what each suffix of `sa` shares with the one before it.
///
/// `sa` is verified first, so a wrong array is an error. Of `options`, only the threads matter.
///
/// ```
/// let lcp = suffixlab::lcp_array(b"banana", &[5u32, 3, 1, 0, 4, 2], &Default::default())?;
/// assert_eq!(lcp, [0, 1, 3, 0, 0, 2]);
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn lcp_array<P: Position>(text: &[u8], sa: &[P], options: &Options) -> Result<Vec<P>, Error> {
    options.check()?;
    verify_suffix_array(text, sa).map_err(|mismatch| Error::Invalid(mismatch.to_string()))?;
    let machine = Machine::new(options.threads)?;
    with_threads(options.threads, || suffixlab_esa::permuted(text, sa, machine))?
}

/// The suffix tree of `text` truncated at depth `k`, by the [`default_tree_builder`] on one thread.
///
/// ```
/// use suffixlab::TruncatedTree;
///
/// let tree = suffixlab::truncated_tree(b"banana", 2)?;
/// assert_eq!(tree.locate(b"banana", b"ana"), [1, 3]);
/// assert_eq!(tree.shape().master_leaves, 5);
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn truncated_tree(text: &[u8], k: usize) -> Result<TrustTree, Error> {
    default_tree_builder().build(text, &Options::default().with_k(k))?.try_into()
}
