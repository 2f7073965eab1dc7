use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use suffixlab::{Error, Index, IndexKind, Options, Source};
use suffixlab_disk::{DiskFile, megabytes};
use suffixlab_index::IndexJob;
use suffixlab_sequences::Symbols;

use super::Verdict;
use crate::arguments::{INPUT_HELP, SymbolsArgument, TextArguments};
use crate::budget::{Budget, BudgetArguments, PROCESS_MEMORY};
use crate::build_progress::{BuildProgress, conclude};
use crate::index_input::IndexInput;
use crate::output::Destination;

const EXAMPLES: &str = "\
Example:
  suffixlab index genome.fa.gz -o genome.idx
  suffixlab index human.fa.gz --kind fm --memory 4G -o human.idx
  suffixlab index tokens.bin --symbols u16 -o tokens.idx";

const DEFAULT_K: usize = 12;

/// Build an index and save it, for count, locate and scan
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\n{EXAMPLES}"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    #[command(flatten)]
    symbols: SymbolsArgument,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The kind of index; only lean and fm are built beyond memory [default: esa, or with --k trust]
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    #[arg(long, help = format!("The depth at which a trust index is truncated [default: {DEFAULT_K}]"))]
    k: Option<usize>,
    /// The most threads to use
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    #[command(flatten)]
    budget: BudgetArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// An enhanced suffix array: the largest, with every method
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
    let input = arguments.text.input()?.with_symbols(arguments.symbols.wanted())?;
    let mut destination = Destination::open(Some(&arguments.output), &input.files())?;
    destination.refuse_terminal()?;
    if input.symbols() != Symbols::U8 {
        ensure!(
            arguments.kind.is_none() && arguments.k.is_none() && arguments.budget.memory.is_none(),
            "tokens have one kind of index, which is built in memory; leave out --kind, --k and --memory"
        );
        crate::tokens::index::write(&input, &arguments.text.format, &options, destination)?;
        return Ok(Verdict::Passed);
    }
    let budget = arguments.budget.settle(destination.place())?;
    let input = IndexInput::new(&input, &arguments.text.format, &budget)?;
    if matches!(kind, IndexKind::Lean | IndexKind::Fm) {
        build_within_budget(&input, kind, arguments.threads, &budget, destination)?;
    } else {
        let source =
            input.load(&budget, &|len, record_bytes| admit(kind, len, record_bytes, &budget))?;
        Index::build(source, kind, &options)?.write_to(&mut destination)?;
        destination.finish()?;
    }
    Ok(Verdict::Passed)
}

/// What an esa or a trust index takes to build on the worst text: one whose tables have no small
/// values, or whose tree has most nodes.
const MOST_BYTES_A_SYMBOL: u64 = 31;

/// Refuses a text of at least `len` symbols that is too long for a kind that is built in memory.
fn admit(kind: IndexKind, len: u64, record_bytes: u64, budget: &Budget) -> Result<(), Error> {
    let (name, limit) = match kind {
        IndexKind::Trust => ("a trust index", suffixlab::default_tree_builder().info().max_len),
        _ => ("an esa index", Source::MAX_LEN),
    };
    // A budget is a promise, so it must cover the worst text.
    let bytes_a_symbol =
        if budget.is_all_memory { kind.bytes_to_build() } else { MOST_BYTES_A_SYMBOL };
    let needed = len.saturating_mul(1 + bytes_a_symbol).saturating_add(record_bytes);
    if len <= limit && needed <= budget.usable() {
        return Ok(());
    }
    let others =
        if len <= Source::MAX_LEN { "--kind lean and --kind fm fit" } else { "--kind fm fits" };
    let memory = megabytes(PROCESS_MEMORY + budget.usable());
    Err(if len > limit {
        Error::Invalid(format!("{}; {others}", Error::too_long(name, len, limit)))
    } else {
        let most = budget.usable().saturating_sub(record_bytes) / (1 + bytes_a_symbol);
        Error::OutOfMemory(format!(
            "the text is too large for {name}, which takes {most} symbols in {memory}B; {others}, being built on disk"
        ))
    })
}

fn build_within_budget(
    input: &IndexInput,
    kind: IndexKind,
    threads: usize,
    budget: &Budget,
    mut destination: Destination,
) -> Result<()> {
    let request = budget.request().with_threads(threads);
    let folder = destination.place().and_then(Path::parent).unwrap_or(&budget.scratch);
    let build = IndexJob::open(&request, &input.source(), &input.name, kind, folder)?;
    if let Err(refusal) = input.accept(build.job.about()) {
        build.job.finish();
        return Err(refusal);
    }
    let write = || {
        if let Some(file) = destination.seekable() {
            build.write(file, &mut BuildProgress::new())?;
        } else {
            let copy = DiskFile::unnamed(&budget.scratch)?;
            let mut file = copy.as_file();
            build.write(file, &mut BuildProgress::new())?;
            file.rewind()?;
            io::copy(&mut file, &mut destination)?;
        }
        Ok(destination.finish()?)
    };
    let outcome = write();
    conclude(build.job, &outcome);
    outcome
}
