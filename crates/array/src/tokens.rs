//! The same for texts of `u16` or `u32`, such as the ids of a tokenizer.
//!
//! Tokens may have any values, however sparse, and are ordered as numbers. Positions and common
//! prefixes count tokens.
//!
//! ```
//! use suffixlab_array::{Options, tokens};
//!
//! let text = [70_000u32, 3, 70_000, 3, u32::MAX];
//! let sa = tokens::suffix_array(&text, &Options::default())?.into_u32()?;
//! assert_eq!(sa, [1, 3, 0, 2, 4]);
//! assert_eq!(tokens::lcp_array(&text, &sa, &Options::default())?, [0, 1, 0, 2, 0]);
//! assert!(tokens::verify_suffix_array(&text, &[3u32, 1, 0, 2, 4]).is_err());
//! # Ok::<(), suffixlab_array::Error>(())
//! ```

pub use suffixlab_core::Token;
use suffixlab_core::kit::{Tokens, check_memory, verify_tokens};
use suffixlab_core::{Error, Mismatch, Options, Position, SuffixArray};

use crate::kit;

/// The suffix array of `tokens`, with the threads and the width of `options`.
///
/// O(n log n) time. Positions have 32 bits below 2³¹ tokens.
pub fn suffix_array<T: Token>(tokens: &[T], options: &Options) -> Result<SuffixArray, Error> {
    kit::sort_tokens(Tokens::of(tokens), options)
}

/// The LCP array of `tokens`: 0, then what each suffix of `sa` shares with the one before it.
///
/// `sa` is verified first, so a wrong array is an error. Of `options`, only the threads matter.
pub fn lcp_array<T: Token, P: Position>(
    tokens: &[T],
    sa: &[P],
    options: &Options,
) -> Result<Vec<P>, Error> {
    options.check()?;
    check_memory("the LCP array", (size_of_val(sa) + 2 * sa.len()) as u64)?;
    verify_tokens(tokens, sa).map_err(|mismatch| Error::Invalid(mismatch.to_string()))?;
    kit::trusting_token_lcp(Tokens::of(tokens), sa, options.threads)
}

/// Checks that `sa` is the suffix array of `tokens`, in O(n) time and as much memory as `sa` takes.
pub fn verify_suffix_array<T: Token, P: Position>(tokens: &[T], sa: &[P]) -> Result<(), Mismatch> {
    verify_tokens(tokens, sa)
}
