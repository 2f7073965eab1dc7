use std::cmp::Ordering;

use suffixlab_core::kit::common_prefix;
use suffixlab_tables::{Table, stored_fields};

/// A text and its suffix array.
pub struct Suffixes {
    /// The symbols.
    pub text: Table<u8>,
    /// The starts of the suffixes, by rank.
    pub sa: Table<u32>,
}

stored_fields!(Suffixes: text, sa);

impl Suffixes {
    /// `sa` is the suffix array of `text`.
    pub fn new(text: Vec<u8>, sa: Vec<u32>) -> Self {
        Self { text: text.into(), sa: sa.into() }
    }

    /// The number of suffixes.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.sa.len()
    }

    /// The start of the suffix of this rank.
    #[inline(always)]
    pub fn position(&self, rank: usize) -> Option<usize> {
        Some(self.sa.get(rank)? as usize).filter(|&position| position < self.text.len())
    }

    /// How the suffix at `position` compares with `pattern`, and how many symbols they share, of
    /// which `known` are not read again. A suffix that starts with the pattern is equal to it.
    #[inline(always)]
    pub(crate) fn compare(
        &self,
        position: usize,
        pattern: &[u8],
        known: usize,
    ) -> Option<(Ordering, usize)> {
        let rest = pattern.get(known..)?;
        let suffix = self.text.window(position + known, rest.len())?;
        let shared = common_prefix(suffix, rest, rest.len());
        Some((suffix.get(shared).cmp(&rest.get(shared)), known + shared))
    }
}
