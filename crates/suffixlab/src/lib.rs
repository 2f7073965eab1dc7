//! Suffix array builders behind one trait.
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
//! A text is any bytes, possibly none. Its terminator is implicit and smaller than every byte.

mod registry;

pub use registry::{builder, builders, default_builder};
pub use suffixlab_core::{
    Builder, Context, Error, Info, Mismatch, Options, Output, Position, SuffixArray, SuffixSorter,
    Width, verify_suffix_array,
};
#[doc(hidden)]
pub use suffixlab_peers::NAMES as PEER_NAMES;
pub use suffixlab_sais::sort_integers;

/// The suffix array of `text`, by the [`default_builder`] on one thread.
pub fn suffix_array(text: &[u8]) -> Result<SuffixArray, Error> {
    let output = default_builder().build(text, &Options::default())?;
    output
        .into_suffix_array()
        .ok_or_else(|| Error::Failed("the default builder gave no suffix array".into()))
}
