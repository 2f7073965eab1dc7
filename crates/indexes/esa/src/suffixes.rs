use std::cmp::Ordering;

use suffixlab_core::kit::{Machine, common_prefix, with_threads};
use suffixlab_core::{Builder, Error, Options, SuffixArray, Width};
use suffixlab_packed_is::PackedIs;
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
    /// Sorts the suffixes of `text`.
    pub fn new(text: Vec<u8>, threads: usize) -> Result<Self, Error> {
        let sa = sort(&text, threads)?;
        Ok(Self { text: text.into(), sa: sa.into() })
    }

    /// The same, with the LCP array, from which every other table is made.
    pub fn with_lcp(text: Vec<u8>, threads: usize) -> Result<(Self, Vec<u32>), Error> {
        let (sa, machine) = (sort(&text, threads)?, Machine::new(threads)?);
        let lcp = with_threads(threads, || crate::permuted(&text, &sa, machine))??;
        Ok((Self { text: text.into(), sa: sa.into() }, lcp))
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

fn sort(text: &[u8], threads: usize) -> Result<Vec<u32>, Error> {
    let options = Options::default().with_threads(threads).with_width(Width::U32);
    match PackedIs.build(text, &options)?.into_suffix_array() {
        Some(SuffixArray::U32(sa)) => Ok(sa),
        _ => Err(Error::Failed("the sorter gave no 32-bit suffix array".into())),
    }
}
