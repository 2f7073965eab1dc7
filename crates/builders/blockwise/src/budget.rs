//! What a request's memory and disk allow, and the refusals.

use std::path::{Path, PathBuf};

use suffixlab_core::Error;
use suffixlab_disk::{Folder, megabytes, require_room};

use crate::Blockwise;
use crate::plan::{self, LONGEST_TEXT, Plan};

impl Blockwise {
    /// What is not usable of the budget.
    #[doc(hidden)]
    pub fn overhead(&self) -> u64 {
        self.reserved + plan::fixed_memory(self.threads)
    }

    /// The request once the text's length is known, and so the sink's share.
    pub(crate) fn for_len(&self, len: u64) -> Self {
        Self {
            reserved: self.reserved + (self.sink_memory)(len),
            sink_memory: |_| 0,
            ..self.clone()
        }
    }

    /// What is left for a text and its arrays.
    #[doc(hidden)]
    pub fn usable_memory(&self) -> u64 {
        self.memory.saturating_sub(self.overhead())
    }

    /// The longest text that is built in memory, if any is. Parts share their work on disk.
    pub(crate) fn most_in_memory(&self) -> u64 {
        if self.forced_block_len.is_some() || self.is_shared() {
            return 0;
        }
        plan::longest_in_memory(self.usable_memory(), self.lcp)
    }

    fn memory_on_disk(&self) -> u64 {
        if !self.is_all_memory {
            return self.usable_memory();
        }
        // In coarse steps, so that a resumed build most likely finds its blocks still fitting.
        let share = self.usable_memory() / 4 * 3;
        let step = 1 << share.max(4).ilog2() >> 2;
        share / step * step
    }

    pub(crate) fn longest_block(&self) -> u64 {
        self.forced_block_len.unwrap_or(plan::block_len_within(self.memory_on_disk()))
    }

    /// Refuses a budget that is too small for a text of `len` symbols, or of at least so many.
    pub(crate) fn require_memory(&self, len: u64) -> Result<(), Error> {
        if len > LONGEST_TEXT {
            return Err(Error::too_long("blockwise", len, LONGEST_TEXT));
        }
        let least = plan::least_memory(len);
        if self.memory_on_disk() >= least || self.is_all_memory && len <= self.most_in_memory() {
            return Ok(());
        }
        Err(self.refusal(self.overhead() + least))
    }

    /// The error for work that needs a budget of `needed` bytes.
    #[doc(hidden)]
    pub fn refusal(&self, needed: u64) -> Error {
        let needed = megabytes(needed);
        if self.is_all_memory {
            return Error::OutOfMemory(format!(
                "even on disk, this text needs more than {needed}B"
            ));
        }
        let memory = self.memory;
        Error::Invalid(format!(
            "a memory budget of {memory} bytes is too small: this needs at least {needed}"
        ))
    }

    pub(crate) fn plan(&self, len: u64) -> Plan {
        Plan::new(len, self.longest_block(), self.memory_on_disk())
    }

    /// Refuses too little memory or disk for a text that has no scratch folder yet.
    pub(crate) fn require_room(
        &self,
        len: u64,
        is_copied: bool,
        outputs: &[(PathBuf, u64)],
    ) -> Result<(), Error> {
        self.require_memory(len)?;
        let mut needed = 0;
        if len > self.most_in_memory() {
            needed = self.plan(len).scratch_bytes(self.lcp, self.bwt) + len * u64::from(is_copied);
        }
        // What earlier builds left is either used or removed.
        self.require_disk(needed.saturating_sub(Folder::size_of_all(&self.scratch)), outputs)
    }

    /// Refuses too little disk for `scratch_bytes` more and the `outputs`.
    pub(crate) fn require_disk(
        &self,
        scratch_bytes: u64,
        outputs: &[(PathBuf, u64)],
    ) -> Result<(), Error> {
        let mut needs: Vec<(&Path, u64)> = vec![(&self.scratch, scratch_bytes)];
        needs.extend(outputs.iter().map(|(folder, bytes)| (folder.as_path(), *bytes)));
        require_room(&needs)
    }
}
