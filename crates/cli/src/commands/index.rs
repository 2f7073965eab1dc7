use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use suffixlab::{Error, Index, IndexKind, Options};

use super::Verdict;
use crate::arguments::{INPUT_HELP, TextArguments};
use crate::indexes::load_source;
use crate::output::Destination;

const DEFAULT_K: usize = 12;

/// Build an index and save it, for count, locate and scan
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab index genome.fa.gz --kind fm -o genome.idx"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The kind of index [default: esa, or with --k trust]
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    #[arg(long, help = format!("The depth at which a trust index is truncated [default: {DEFAULT_K}]"))]
    k: Option<usize>,
    /// The most threads to use
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// An enhanced suffix array: the fastest, and the largest
    Esa,
    /// What the default search and scan of esa read: as fast, in half the size
    Lean,
    /// An FM-index: the smallest; it cannot scan for motifs
    Fm,
    /// A truncated suffix tree
    Trust,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let kind = match (arguments.kind, arguments.k) {
        (Some(Kind::Trust), _) | (None, Some(_)) => IndexKind::Trust,
        (Some(Kind::Esa) | None, _) => IndexKind::Esa,
        (Some(Kind::Lean), _) => IndexKind::Lean,
        (Some(Kind::Fm), _) => IndexKind::Fm,
    };
    if arguments.k.is_some() && kind != IndexKind::Trust {
        crate::output::note("only a trust index is truncated; --k has no effect");
    }
    let options =
        Options::default().with_threads(arguments.threads).with_k(arguments.k.unwrap_or(DEFAULT_K));
    options.check()?;
    let input = arguments.text.input()?;
    if let Some(len) = input.known_len().filter(|_| kind == IndexKind::Trust) {
        let limit = suffixlab::default_tree_builder().info().max_len;
        ensure!(len <= limit, Error::too_long("a trust index", len, limit));
    }
    let mut destination = Destination::open(Some(&arguments.output), &input.files())?;
    destination.refuse_terminal()?;
    let source = load_source(&input, &arguments.text.format, 1 + kind.bytes_to_build())?;
    Index::build(source, kind, &options)?.write_to(&mut destination)?;
    destination.finish()?;
    Ok(Verdict::Passed)
}
