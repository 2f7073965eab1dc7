use crate::Error;

/// The integer type of an index's positions.
///
/// ```
/// let options = suffixlab::Options::default().with_width(suffixlab::Width::U64);
/// assert_eq!(suffixlab::default_builder().build(b"banana", &options)?.size_bytes(), 48);
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Width {
    /// Four bytes a position.
    U32,
    /// Eight bytes a position.
    U64,
}

/// How to build. The default is one thread and the narrowest positions that hold the text.
///
/// ```
/// let options = suffixlab::Options::default().with_threads(2).with_k(10);
/// assert!(options.check().is_ok() && options.with_threads(0).check().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The most threads that the build may use.
    pub threads: usize,
    /// The depth at which a tree is truncated. Suffix array builders ignore it.
    pub k: Option<usize>,
    /// Forces the position width of a suffix array. Tree builders ignore it.
    pub width: Option<Width>,
}

impl Default for Options {
    fn default() -> Self {
        Self { threads: 1, k: None, width: None }
    }
}

impl Options {
    /// The most threads that a build accepts.
    pub const MAX_THREADS: usize = 1024;

    /// Allows up to `threads` threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Truncates a tree at depth `k`.
    #[must_use]
    pub fn with_k(self, k: usize) -> Self {
        Self { k: Some(k), ..self }
    }

    /// Forces the position width.
    #[must_use]
    pub fn with_width(self, width: Width) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Refuses values that no builder accepts.
    pub fn check(&self) -> Result<(), Error> {
        if !(1..=Self::MAX_THREADS).contains(&self.threads) {
            return Err(Error::Invalid(format!(
                "the number of threads must be from 1 to {}, not {}",
                Self::MAX_THREADS,
                self.threads
            )));
        }
        if self.k == Some(0) {
            return Err(Error::Invalid("the truncation factor k must be at least 1".into()));
        }
        Ok(())
    }
}
