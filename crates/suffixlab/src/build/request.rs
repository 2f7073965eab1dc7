//! What is to be built, and within which budget.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use suffixlab_blockwise::Wanted;
use suffixlab_core::kit::stoppable;
use suffixlab_core::{Builder, Error, Observer, Options};
use suffixlab_sequences::SEPARATOR;
use suffixlab_system::memory::{return_code_pages, return_large_blocks};

use crate::{IndexKind, default_builder};

/// One request: how to build the arrays or the index of an [`Input`](crate::Input).
///
/// A text that fits in memory with its arrays is sorted there. A longer one is sorted in blocks,
/// through about six bytes a symbol of scratch files, in time that grows as n² over the memory. The
/// result is the same. After an error or a kill, the same call resumes from what was finished.
///
/// ```
/// use suffixlab::{Build, Input};
///
/// let (mut sa, mut lcp) = (Vec::new(), Vec::new());
/// Build::default().with_memory(50_000_000).with_lcp().run(Input::bytes(b"banana"), |block| {
///     sa.extend_from_slice(block.positions);
///     lcp.extend_from_slice(block.lcp);
///     Ok::<(), suffixlab::Error>(())
/// })?;
/// assert_eq!((sa, lcp), (vec![5, 3, 1, 0, 4, 2], vec![0, 1, 3, 0, 0, 2]));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Build<'a> {
    pub(super) memory: Option<u64>,
    pub(super) scratch: Option<PathBuf>,
    pub(crate) wanted: Wanted,
    /// Whether the text must have records, at whose ends the common prefixes stop.
    pub(super) needs_records: bool,
    pub(super) part: Option<(u64, u64)>,
    /// Any but the default one.
    pub(super) builder: Option<&'a dyn Builder>,
    pub(super) kind: Option<IndexKind>,
    pub(super) k: Option<usize>,
    pub(crate) observer: &'a dyn Observer,
    stop: Option<Arc<AtomicBool>>,
    /// What the rest of the process takes of the memory.
    pub(super) reserved: u64,
    pub(super) forced_block_len: Option<u64>,
}

/// The suffix array alone, by the default builder on one thread, within the memory that is available.
impl Default for Build<'_> {
    fn default() -> Self {
        Self {
            memory: None,
            scratch: None,
            wanted: Wanted { threads: 1, lcp: false, lcp_stop: None, bwt: false },
            needs_records: false,
            part: None,
            builder: None,
            kind: None,
            k: None,
            observer: &(),
            stop: None,
            reserved: 0,
            forced_block_len: None,
        }
    }
}

impl<'a> Build<'a> {
    /// The default [`with_memory`](Self::with_memory) and [`with_scratch`](Self::with_scratch).
    pub fn new(memory: u64, scratch: impl Into<PathBuf>) -> Self {
        Self::default().with_memory(memory).with_scratch(scratch)
    }

    /// Allocates at most `bytes` at a time.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Keeps its scratch files in `folder`, and removes from there what a killed build of another
    /// text has left. The default is the output's folder, or else `$TMPDIR` or `/var/tmp`.
    #[must_use]
    pub fn with_scratch(self, folder: impl Into<PathBuf>) -> Self {
        Self { scratch: Some(folder.into()), ..self }
    }

    /// Allows up to `threads` threads.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.wanted.threads = threads;
        self
    }

    /// Sorts the arrays with `builder`. Only the default one builds beyond memory, so any other
    /// refuses a budget. One that takes only bytes gets tokens if at most 256 of them are distinct.
    #[must_use]
    pub fn with_builder(self, builder: &'a dyn Builder) -> Self {
        let is_default = builder.info().name == default_builder().info().name;
        Self { builder: (!is_default).then_some(builder), ..self }
    }

    /// Also fills [`Block::lcp`](crate::Block::lcp).
    #[must_use]
    pub fn with_lcp(mut self) -> Self {
        self.wanted.lcp = true;
        self
    }

    /// The same, with common prefixes that end before the first `separator`.
    #[must_use]
    pub fn with_lcp_up_to(mut self, separator: u8) -> Self {
        self.wanted.lcp_stop = Some(separator);
        Self { needs_records: false, ..self.with_lcp() }
    }

    /// The same, with common prefixes that end with their records. A raw text is then an error.
    #[must_use]
    pub fn with_lcp_within_records(self) -> Self {
        Self { needs_records: true, ..self.with_lcp_up_to(SEPARATOR) }
    }

    /// Also fills [`Block::bwt`](crate::Block::bwt) and [`Block::bwt_primary`](crate::Block::bwt_primary).
    #[must_use]
    pub fn with_bwt(mut self) -> Self {
        self.wanted.bwt = true;
        self
    }

    /// Hands out only the ranks from `n * (part - 1) / parts` up to `n * part / parts`.
    ///
    /// In a scratch folder that was named, the sorted blocks stay until every part has been built
    /// from them. Parts that run at the same time, on any machines that see it, share the sorting.
    #[must_use]
    pub fn with_part(self, part: u64, parts: u64) -> Self {
        Self { part: Some((part, parts)), ..self }
    }

    /// Builds an index of this kind. The default is `Esa`, or `Trust` if k is given.
    #[must_use]
    pub fn with_kind(self, kind: IndexKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Truncates an [`IndexKind::Trust`] at depth `k`. The default is 12.
    #[must_use]
    pub fn with_k(self, k: usize) -> Self {
        Self { k: Some(k), ..self }
    }

    /// Tells `observer` the progress and the notes.
    #[must_use]
    pub fn with_observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Ends in [`Error::Cancelled`] once `flag` is set, at the latest when the builder's phase ends.
    /// No output is written, and what was finished on disk stays to be resumed.
    #[must_use]
    pub fn with_stop(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Checks the options that no text allows, and runs `work` so that it can be cancelled.
    pub(crate) fn perform<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let options = self.options();
        self.k.map_or(options, |k| options.with_k(k)).check()?;
        if let Some((part, parts)) = self.part.filter(|(part, parts)| !(1..=*parts).contains(part))
        {
            return Err(Error::Invalid(format!(
                "there is no part {part} of {parts}: parts count from 1 up to their number"
            )));
        }
        match &self.stop {
            Some(flag) => stoppable(flag, work),
            None => work(),
        }
    }

    pub(crate) fn options(&self) -> Options {
        Options::default().with_threads(self.wanted.threads)
    }

    pub(crate) fn tell(&self, notes: impl IntoIterator<Item = String>) {
        for note in notes {
            self.observer.note(&note);
        }
    }
}

/// The budget is for the whole process, which takes `bytes` of it for itself. From here on the
/// process gives large blocks back to the system, since they would count as resident.
pub fn reserving(build: Build, bytes: u64) -> Build {
    return_large_blocks();
    if build.memory.is_some() {
        return_code_pages();
    }
    Build { reserved: bytes, ..build }
}

/// For tests: builds on disk, in blocks of at most `len` symbols, whatever the budget.
pub fn with_block_len(build: Build, len: u64) -> Build {
    Build { forced_block_len: Some(len), ..build }
}

// It only calls its builder and its observer, and holds no state of theirs.
impl UnwindSafe for Build<'_> {}
impl RefUnwindSafe for Build<'_> {}

impl fmt::Debug for Build<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Build")
            .field("memory", &self.memory)
            .field("scratch", &self.scratch)
            .field("wanted", &self.wanted)
            .field("part", &self.part)
            .finish_non_exhaustive()
    }
}
