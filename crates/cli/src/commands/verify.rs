use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use suffixlab::{Error, Index, Source, TokenIndex};
use suffixlab_blockwise::TextSource;
use suffixlab_disk::least_memory_to_verify;
use suffixlab_input::Input;
use suffixlab_report::printable;
use suffixlab_sequences::{Streamer, Symbols};

use super::Verdict;
use crate::arguments::{
    Encoding, FormatArgument, INPUT_HELP, SymbolsArgument, literal, parse_input, tell_remarks,
};
use crate::array_reader::read_array;
use crate::budget::{Budget, BudgetArguments, PROCESS_MEMORY};
use crate::build_progress::BuildProgress;
use crate::output::print;

const TOKENS_IN_MEMORY: &str = "tokens are verified in memory; leave out --memory";

/// Check a suffix array that any tool wrote, or all of a saved index
#[derive(clap::Args)]
#[command(
    override_usage = "suffixlab verify [OPTIONS] <INPUT> <SA_FILE>\n       suffixlab verify [OPTIONS] --text <STRING> <SA_FILE>\n       suffixlab verify [OPTIONS] <INDEX>",
    after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab verify genome.fa.gz genome.sa\n  suffixlab verify genome.idx")
)]
pub(crate) struct Arguments {
    /// The input, then the file with its n positions, 0-based; or an index alone
    #[arg(required = true, num_args = 1..=2, value_names = ["INPUT", "SA_FILE"])]
    paths: Vec<PathBuf>,
    /// Use this string as the input
    #[arg(long, value_name = "STRING", conflicts_with = "format", allow_hyphen_values = true)]
    text: Option<OsString>,
    #[command(flatten)]
    format: FormatArgument,
    #[command(flatten)]
    symbols: SymbolsArgument,
    /// How the array is stored [default: told from its contents and size]
    #[arg(long = "as", value_enum)]
    encoding: Option<Encoding>,
    #[command(flatten)]
    budget: BudgetArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let (input, array_path) = match (&arguments.text, &arguments.paths[..]) {
        (Some(text), [array]) => (literal(text), array),
        (None, [input, array]) => (parse_input(input)?, array),
        (None, [index]) => return verify_index(index, &arguments.budget),
        _ => bail!("verify takes an input (or --text) and an array file"),
    };
    ensure!(
        input.name() != "-" || array_path.as_os_str() != "-",
        "only one of the two can be standard input"
    );
    let input = input.with_symbols(arguments.symbols.wanted())?;
    let budget = arguments.budget.settle(None)?;
    let (n, outcome) = match input.symbols() {
        Symbols::U8 => check_bytes(arguments, &input, array_path, &budget)?,
        _ => check_tokens(arguments, &input, array_path, &budget)?,
    };
    let (verdict, line) = match outcome {
        Ok(()) => (Verdict::Passed, format!("ok: the suffix array of {}, n = {n}", input.name())),
        Err(reason) => (Verdict::CheckFailed, format!("wrong: {reason}")),
    };
    print(&(printable(&line) + "\n"))?;
    Ok(verdict)
}

/// The length of a text, and why the array is not its suffix array.
type Checked = (u64, Result<(), String>);

fn check_tokens(
    arguments: &Arguments,
    input: &Input,
    array_path: &Path,
    budget: &Budget,
) -> Result<Checked> {
    ensure!(arguments.budget.memory.is_none(), TOKENS_IN_MEMORY);
    let tokens = arguments.format.load_tokens(input)?;
    let n = tokens.as_tokens().len() as u64;
    let most_in_memory = budget.usable() / 8;
    let array = read_array(array_path, arguments.encoding, n, most_in_memory, &budget.scratch)?;
    Ok((n, array.verify_tokens(tokens.as_tokens())?))
}

fn check_bytes(
    arguments: &Arguments,
    input: &Input,
    array_path: &Path,
    budget: &Budget,
) -> Result<Checked> {
    let memory = budget.usable();
    let refuse_small = |n: u64| budget.require(least_memory_to_verify(n));
    refuse_small(input.known_len().unwrap_or(0))?;

    // In memory, the array is there up to three times: as read, as parsed, and as positions.
    let format = arguments.format.format();
    let reading = TextSource::reading_memory(memory);
    let streamer = Streamer { format, memory: reading, scratch: &budget.scratch, records: None };
    let held = arguments.format.source(input).hold(streamer, memory / 32);
    let (text, about) = held.map_err(|error| TextSource::explain(error, PROCESS_MEMORY))?;
    tell_remarks(input, &about.notes);
    let n = text.size();
    refuse_small(n)?;
    let array = read_array(array_path, arguments.encoding, n, memory / 4, &budget.scratch)?;
    Ok((n, array.verify(text, memory, &budget.scratch)?))
}

/// In memory if that is allowed and possible, and else by a build on disk.
fn check_index(path: &Path, budget: &Budget) -> Result<Index, Error> {
    let index = Index::open(path)?;
    let needed = index.text_len() as u64 * (2 + index.kind().bytes_to_build());
    let fits = needed <= budget.usable() && index.text_len() as u64 <= Source::MAX_LEN;
    if index.is_streamed() && !(budget.is_all_memory && fits) {
        Index::verify_file(path, &budget.request(), &mut BuildProgress::new())?;
    } else if budget.is_all_memory {
        index.verify()?;
    } else {
        return Err(Error::Invalid(
            "only lean and fm indexes of format 2 are checked within --memory".into(),
        ));
    }
    Ok(index)
}

fn verify_index(path: &Path, budget: &BudgetArguments) -> Result<Verdict> {
    let checked = if TokenIndex::is_at(path) {
        ensure!(budget.memory.is_none(), TOKENS_IN_MEMORY);
        TokenIndex::open(path)
            .and_then(|index| index.verify().map(|()| (index.kind_name(), index.text_len())))
    } else {
        check_index(path, &budget.settle(None)?)
            .map(|index| (index.kind().name(), index.text_len()))
    };
    let (verdict, line) = match checked {
        Ok((kind, n)) => (Verdict::Passed, format!("ok: an index of the kind {kind}, n = {n}")),
        Err(damage @ Error::Damaged(_)) => (Verdict::CheckFailed, format!("wrong: {damage}")),
        Err(other) if suffixlab_tables::starts_as_index(path) => {
            bail!("cannot verify {}: {other}", path.display())
        }
        Err(other) => bail!(
            "cannot verify {}: {other} (an input needs an array file after it)",
            path.display()
        ),
    };
    print(&(printable(&line) + "\n"))?;
    Ok(verdict)
}
