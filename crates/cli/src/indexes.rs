//! What the commands on indexes share: reading sources and indexes.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use suffixlab::{Error, Esa, Index, Options, Source};
use suffixlab_core::kit::check_memory;
use suffixlab_input::Input;

use crate::arguments::{FormatArgument, tell_notes};
use crate::output::note;

/// A run of N this long is a gap, where no option gives a length.
pub(crate) const SHORTEST_GAP: usize = 20;

/// The text, and what an enhanced suffix array and one application need.
pub(crate) const BYTES_FOR_AN_APPLICATION: u64 = 20;

pub(crate) fn open_index(path: &Path) -> Result<Index> {
    Index::open(path).with_context(|| format!("cannot open {}", path.display()))
}

/// The text and records of an input, which may itself be an index.
pub(crate) fn load_source(
    input: &Input,
    format: &FormatArgument,
    bytes_per_symbol: u64,
) -> Result<Source> {
    if let Some(path) = input.path().filter(|path| suffixlab_tables::starts_as_index(path)) {
        let index = open_index(path)?;
        check_memory(input.name(), index.text_len() as u64 * bytes_per_symbol)?;
        return index.source().with_context(|| format!("cannot read {}", path.display()));
    }
    if let Some(len) = input.known_len() {
        ensure!(len <= Source::MAX_LEN, Error::too_long("an index", len, Source::MAX_LEN));
    }
    let text = input.load(format.reader(bytes_per_symbol))?;
    if let Some(container) = text.container {
        bail!("{} is {container} (--format raw takes its bytes as they are)", input.name());
    }
    tell_notes(input, &text);
    if let Some(records) = &text.records {
        note_repeated_names(input, records.iter(&text.bytes).map(|(name, _)| name));
    }

    let file_name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
    Ok(Source::from_text(file_name.as_deref().unwrap_or(input.name()), text)?)
}

fn note_repeated_names<'a>(input: &Input, names: impl Iterator<Item = &'a str>) {
    let mut seen = HashSet::new();
    let mut repeated = names.filter(|name| !seen.insert(*name));
    if let Some(first) = repeated.next() {
        let others = match repeated.count() {
            0 => String::new(),
            more => format!(", and {more} more repeat a name"),
        };
        note(&format!(
            "{} has more than one record called `{first}`{others}; the output cannot tell them apart",
            input.name()
        ));
    }
}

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
    pub(crate) fn options(&self) -> Options {
        Options::default().with_threads(self.threads)
    }

    /// The user's, and among sequences the separator.
    pub(crate) fn barriers(&self, sources: &[&Source]) -> Vec<u8> {
        let given = self.unmatched.as_ref().map_or(&[][..], |symbols| symbols.as_encoded_bytes());
        if sources.iter().any(|source| source.is_sequences()) {
            [b"$", &given.to_ascii_uppercase()[..]].concat()
        } else {
            given.into()
        }
    }

    pub(crate) fn build(&self, source: &Source) -> Result<Esa> {
        let [text] = comparable([source]);
        Ok(Esa::new(text, &self.options())?.with_barriers(&self.barriers(&[source])))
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

/// Two inputs, either of which may be an index.
pub(crate) fn load_pair(specs: [&Path; 2], format: &FormatArgument) -> Result<[Source; 2]> {
    ensure!(specs != [Path::new("-"); 2], "only one of the two can be standard input");
    let [first, second] = specs.map(crate::arguments::parse_input);
    let (first, second) = (first?, second?);
    let load = |input: &Input| load_source(input, format, BYTES_FOR_AN_APPLICATION);
    Ok([load(&first)?, load(&second)?])
}
