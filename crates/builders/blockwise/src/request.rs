//! The public interface: what is to be built, and within which budget.

use std::ops::Range;
use std::path::{Path, PathBuf};

use suffixlab_core::{Error, Options};

use crate::{Block, Job, TextSource};

/// Builds a suffix array within a memory budget, and hands it to a sink in blocks, in order.
///
/// A text that fits the budget with its arrays is sorted in memory. A longer one is sorted in blocks,
/// through about six bytes a symbol of scratch files, in time that grows as n² over the budget. The
/// array is the same. After an error or a kill, the same call resumes from what was finished.
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// let mut sa = Vec::new();
/// let mut lcp = Vec::new();
/// suffixlab::Blockwise::new(50_000_000, scratch.path()).with_lcp().build(b"banana", |block| {
///     sa.extend_from_slice(block.positions);
///     lcp.extend_from_slice(block.lcp);
///     Ok::<(), suffixlab::Error>(())
/// })?;
/// assert_eq!((sa, lcp), (vec![5, 3, 1, 0, 4, 2], vec![0, 1, 3, 0, 0, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Blockwise {
    pub(crate) memory: u64,
    pub(crate) scratch: PathBuf,
    pub(crate) threads: usize,
    pub(crate) lcp: bool,
    pub(crate) lcp_stop: Option<u8>,
    pub(crate) bwt: bool,
    pub(crate) part: (u64, u64),
    /// What the rest of the process takes of `memory`.
    pub(crate) reserved: u64,
    /// What the sink takes of it, for a text's length.
    pub(crate) sink_memory: fn(u64) -> u64,
    /// Whether `memory` is all that the machine has left, and not a user's budget.
    pub(crate) is_all_memory: bool,
    pub(crate) shares_work: bool,
    pub(crate) forced_block_len: Option<u64>,
}

impl Blockwise {
    /// A build on one thread that allocates at most `memory` bytes at a time, and keeps its files in
    /// the folder `scratch`. It removes from there what a killed build of another text has left.
    pub fn new(memory: u64, scratch: impl Into<PathBuf>) -> Self {
        Self {
            memory,
            scratch: scratch.into(),
            threads: 1,
            lcp: false,
            lcp_stop: None,
            bwt: false,
            part: (1, 1),
            reserved: 0,
            sink_memory: |_| 0,
            is_all_memory: false,
            shares_work: true,
            forced_block_len: None,
        }
    }

    /// Allows up to `threads` threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Also fills [`Block::lcp`].
    #[must_use]
    pub fn with_lcp(self) -> Self {
        Self { lcp: true, ..self }
    }

    /// Also fills [`Block::lcp`], with common prefixes that end before the first `separator`. That
    /// between the records of a sequence file is `$`.
    #[must_use]
    pub fn with_lcp_up_to(self, separator: u8) -> Self {
        Self { lcp: true, lcp_stop: Some(separator), ..self }
    }

    /// Also fills [`Block::bwt`] and [`Block::bwt_primary`].
    #[must_use]
    pub fn with_bwt(self) -> Self {
        Self { bwt: true, ..self }
    }

    /// Hands out only the ranks from `n * (part - 1) / parts` up to `n * part / parts`.
    ///
    /// The sorted blocks stay in the scratch folder until every part has been built from it. Parts
    /// that run at the same time, on any machines that see that folder, share the sorting.
    #[must_use]
    pub fn with_part(self, part: u64, parts: u64) -> Self {
        Self { part: (part, parts), ..self }
    }

    /// Builds the arrays of `text`, which does not count toward the budget.
    pub fn build<E: From<Error>>(
        &self,
        text: &[u8],
        sink: impl FnMut(&Block) -> Result<(), E>,
    ) -> Result<(), E> {
        self.build_from(&TextSource::of_bytes(text), sink)
    }

    /// Builds the arrays of the text in a file of any format that `Source::read` takes.
    pub fn build_file<E: From<Error>>(
        &self,
        path: impl AsRef<Path>,
        sink: impl FnMut(&Block) -> Result<(), E>,
    ) -> Result<(), E> {
        self.build_from(&TextSource::of_file(path.as_ref()), sink)
    }

    fn build_from<E: From<Error>>(
        &self,
        source: &TextSource,
        mut sink: impl FnMut(&Block) -> Result<(), E>,
    ) -> Result<(), E> {
        let job = Job::open(self, source, &|_| Ok(Vec::new()))?;
        job.run(&mut (), &mut sink)?;
        job.finish();
        Ok(())
    }

    /// The ranks that are handed out for a text of `len` symbols.
    #[doc(hidden)]
    pub fn ranks(&self, len: u64) -> Range<u64> {
        let (part, parts) = self.part;
        let end = |part: u64| (u128::from(len) * u128::from(part) / u128::from(parts)) as u64;
        end(part - 1)..end(part)
    }

    /// Refuses options that no text allows.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        Options::default().with_threads(self.threads).check()?;
        let (part, parts) = self.part;
        if !(1..=parts).contains(&part) {
            return Err(Error::Invalid(format!(
                "there is no part {part} of {parts}: parts count from 1 up to their number"
            )));
        }
        Ok(())
    }

    pub(crate) fn is_shared(&self) -> bool {
        self.shares_work && self.part.1 > 1
    }
}

/// For the command and the tests.
#[doc(hidden)]
impl Blockwise {
    /// The rest of the process takes `reserved` bytes of the budget.
    #[must_use]
    pub fn reserving(self, reserved: u64) -> Self {
        Self { reserved, ..self }
    }

    /// The sink takes so much of the budget, for a text's length.
    #[must_use]
    pub fn with_sink_memory(self, sink_memory: fn(u64) -> u64) -> Self {
        Self { sink_memory, ..self }
    }

    /// The same budget and threads, for the whole suffix array alone.
    #[must_use]
    pub fn plain(&self) -> Self {
        Self { lcp: false, lcp_stop: None, bwt: false, part: (1, 1), ..self.clone() }
    }

    /// The folder for its files.
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// The budget is all that is available, so a build on disk leaves some to the system.
    #[must_use]
    pub fn of_all_memory(self) -> Self {
        Self { is_all_memory: true, ..self }
    }

    /// A part keeps nothing for the others.
    #[must_use]
    pub fn unshared(self) -> Self {
        Self { shares_work: false, ..self }
    }

    /// Builds on disk, in blocks of at most `len` symbols, whatever the budget.
    #[must_use]
    pub fn with_block_len(self, len: u64) -> Self {
        Self { forced_block_len: Some(len), ..self }
    }
}
