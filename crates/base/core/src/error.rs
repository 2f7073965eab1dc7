use std::{fmt, io};

/// Why there is no index, or no answer from one.
///
/// ```
/// let error = suffixlab::truncated_tree(b"banana", 0).unwrap_err();
/// assert!(matches!(error, suffixlab::Error::Invalid(_)));
/// assert_eq!(error.to_string(), "the truncation factor k must be at least 1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text is past the builder's limit for the position width.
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
    OutOfMemory(String),
    /// An option or argument has a value that is not allowed.
    Invalid(String),
    /// A saved index is cut off or changed.
    Damaged(String),
    /// Anything else, such as an error code from a library.
    Failed(String),
}

impl Error {
    /// The refusal of a text of `len` symbols by a builder that takes at most `limit`.
    pub fn too_long(builder: &'static str, len: u64, limit: u64) -> Self {
        Self::TooLong { builder, len, limit }
    }

    /// What the operating system said, if it refused to open or read a file.
    ///
    /// ```
    /// let error = suffixlab::Index::open("absent.idx").unwrap_err();
    /// assert_eq!(error.io_kind(), Some(std::io::ErrorKind::NotFound));
    /// ```
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        // Programs match such errors as `Failed`, so the code has no place but the message's end.
        let Self::Failed(message) = self else { return None };
        let (_, code) = message.strip_suffix(')')?.rsplit_once("(os error ")?;
        Some(io::Error::from_raw_os_error(code.parse().ok()?).kind())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TooLong { builder, len, limit } => {
                write!(out, "the text has {len} symbols, and {builder} takes at most {limit}")
            }
            Self::OutOfMemory(cause) => write!(out, "out of memory: {cause}"),
            Self::Damaged(cause) => write!(out, "the index is damaged: {cause}"),
            Self::Invalid(cause) | Self::Failed(cause) => out.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}
