//! What the commands on indexes share: reading sources, indexes and patterns.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use suffixlab::{Error, Esa, Index, Options, SearchMethod, Source};
use suffixlab_core::kit::check_memory;
use suffixlab_input::Input;
use suffixlab_sequences::{Format, PatternFormat, Patterns};

use crate::arguments::FormatArgument;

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
    let text = format.load_text(input, bytes_per_symbol)?;

    let file_name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
    Ok(Source::from_text(file_name.as_deref().unwrap_or(input.name()), text)?)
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
        Ok(Esa::new(source.text(), &self.options())?.with_barriers(&self.barriers(&[source])))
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

/// An index, and patterns to look for in it.
#[derive(clap::Args)]
pub(crate) struct SearchArguments {
    /// A file that `suffixlab index` wrote
    index: PathBuf,
    /// A string to look for
    #[arg(value_name = "PATTERN", required_unless_present = "patterns")]
    given: Vec<OsString>,
    /// A file of patterns, or `-`: one a line, FASTA or FASTQ
    #[arg(long, value_name = "FILE")]
    patterns: Option<PathBuf>,
    /// How to read that file, instead of going by its name and its start
    #[arg(long, value_enum, requires = "patterns")]
    format: Option<PatternFile>,
    /// Print a FASTA or FASTQ pattern's name in its place
    #[arg(long)]
    names: bool,
    /// How to search an esa index [default: buckets]
    #[arg(long, value_enum)]
    method: Option<Method>,
}

#[derive(Clone, Copy, ValueEnum)]
enum PatternFile {
    List,
    Fasta,
    Fastq,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Plain binary search
    Binary,
    /// Binary search with LCP tables
    Lcp,
    /// Top-down, with the child table
    Child,
    /// Binary search within a table of q-grams
    Buckets,
}

impl SearchArguments {
    /// Passes the index and the patterns to `visit`, a batch at a time, with how each is printed.
    pub(crate) fn for_each_batch(
        &self,
        mut visit: impl FnMut(&Index, &[&[u8]], &[&[u8]]) -> Result<()>,
    ) -> Result<()> {
        const BATCH: usize = 1 << 14;
        ensure!(self.given.iter().all(|pattern| !pattern.is_empty()), "a pattern is empty");
        let index = self.open()?;
        let format = match self.format {
            Some(PatternFile::List) => PatternFormat::Given(Format::Raw),
            Some(PatternFile::Fasta) => PatternFormat::Given(Format::Fasta),
            Some(PatternFile::Fastq) => PatternFormat::Given(Format::Fastq),
            None if index.is_sequences() => PatternFormat::ByNameOrContent,
            None => PatternFormat::ByName,
        };
        let max_bytes = suffixlab_harness::available_memory() / 4;
        let file = self
            .patterns
            .as_ref()
            .map(|path| Patterns::read(path, format, max_bytes))
            .transpose()?;
        let given = self.given.iter().map(|pattern| (None, pattern.as_encoded_bytes()));
        let mut all = given
            .chain(file.iter().flat_map(Patterns::iter).map(|p| (p.name, p.symbols)))
            .peekable();
        while all.peek().is_some() {
            let labelled = all.by_ref().take(BATCH).map(|(name, pattern): (Option<&[u8]>, _)| {
                (pattern, name.filter(|_| self.names).unwrap_or(pattern))
            });
            let (patterns, labels): (Vec<_>, Vec<_>) = labelled.unzip();
            visit(&index, &patterns, &labels)?;
        }
        Ok(())
    }

    fn open(&self) -> Result<Index> {
        let index = open_index(&self.index)?;
        let Some(method) = self.method else { return Ok(index) };
        Ok(index.with_search_method(match method {
            Method::Binary => SearchMethod::Binary,
            Method::Lcp => SearchMethod::Lcp,
            Method::Child => SearchMethod::Child,
            Method::Buckets => SearchMethod::Buckets,
        })?)
    }
}
