/// Why there is no index, or no answer from one.
///
/// ```
/// let error = suffixlab::truncated_tree(b"banana", 0).unwrap_err();
/// assert!(matches!(error, suffixlab::Error::Invalid(_)));
/// assert_eq!(error.to_string(), "the truncation factor k must be at least 1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is past the builder's limit for the position width.
    #[error("the text has {len} symbols, and {builder} takes at most {limit}")]
    #[non_exhaustive]
    TooLong {
        /// The builder's name.
        builder: &'static str,
        /// The length of the text.
        len: u64,
        /// The longest text that it takes.
        limit: u64,
    },
    /// The system refused memory.
    #[error("out of memory: {0}")]
    OutOfMemory(String),
    /// An option or argument has a value that is not allowed.
    #[error("{0}")]
    Invalid(String),
    /// A saved index is cut off or changed.
    #[error("the index is damaged: {0}")]
    Damaged(String),
    /// Anything else, such as an error code from a library.
    #[error("{0}")]
    Failed(String),
}

impl Error {
    /// The refusal of a text of `len` symbols by a builder that takes at most `limit`.
    pub fn too_long(builder: &'static str, len: u64, limit: u64) -> Self {
        Self::TooLong { builder, len, limit }
    }
}
