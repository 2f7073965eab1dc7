//! What the applications of an enhanced suffix array share: their options and tables.

use std::borrow::Cow;
use std::ffi::OsString;

use anyhow::{Context, Result};
use suffixlab::{Esa, Options, Source};

use crate::indexes::Saved;
use crate::output::note;

/// A run of N this long is a gap, where no option gives a length.
pub(crate) const SHORTEST_GAP: usize = 20;

/// The texts of `sources` as they are compared: if all are nucleotides, with T for U.
pub(crate) fn comparable<const N: usize>(sources: [&Source; N]) -> [Cow<'_, [u8]>; N] {
    let are_nucleotides =
        sources.iter().all(|source| source.is_sequences() && !source.is_protein());
    sources.map(|source| {
        if are_nucleotides && source.text().contains(&b'U') {
            source.text().iter().map(|&symbol| if symbol == b'U' { b'T' } else { symbol }).collect()
        } else {
            source.text().into()
        }
    })
}

/// The options of the applications of an enhanced suffix array.
#[derive(clap::Args)]
pub(crate) struct EsaArguments {
    /// Symbols that match nothing, such as N for the gaps of a genome
    #[arg(long, value_name = "SYMBOLS")]
    unmatched: Option<OsString>,
    /// The most threads to sort with
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
}

impl EsaArguments {
    /// The user's, and among sequences the separator.
    fn barriers(&self, sources: &[&Source]) -> Vec<u8> {
        let given = self.unmatched.as_ref().map_or(&[][..], |symbols| symbols.as_encoded_bytes());
        if sources.iter().any(|source| source.is_sequences()) {
            [b"$", &given.to_ascii_uppercase()[..]].concat()
        } else {
            given.into()
        }
    }

    pub(crate) fn build(&self, source: &Source, saved: Option<Saved>) -> Result<Esa> {
        let [text] = comparable([source]);
        self.build_of(text, &[source], saved)
    }

    /// `text` is that of the first of `sources`, from [`comparable`].
    pub(crate) fn build_of(
        &self,
        text: Cow<[u8]>,
        sources: &[&Source],
        saved: Option<Saved>,
    ) -> Result<Esa> {
        let options = Options::default().with_threads(self.threads);
        let stored = match (&text, saved) {
            // An owned text has T for U, so it is not the one that the index has sorted.
            (Cow::Borrowed(_), Some(Saved { index, path })) => index
                .stored_esa(&options)
                .with_context(|| format!("cannot use {}", path.display()))?,
            _ => None,
        };
        let esa = stored.map_or_else(|| Esa::new(text, &options), Ok)?;
        Ok(esa.with_barriers(&self.barriers(sources)))
    }

    /// Says so if every one of `sources` has a run of `len` N or more, and N is not unmatched.
    pub(crate) fn note_gaps(&self, sources: &[&Source], len: usize) {
        let has_gap = |source: &&Source| {
            let mut run = 0;
            !source.is_protein()
                && source.text().iter().any(|&symbol| {
                    run = if symbol == b'N' { run + 1 } else { 0 };
                    run >= len
                })
        };
        if !self.barriers(sources).contains(&b'N') && sources.iter().all(has_gap) {
            note("runs of N match each other; --unmatched N makes them match nothing");
        }
    }
}
