use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use suffixlab::{Blockwise, Builder, Builds, Options};
use suffixlab_blockwise::Job;
use suffixlab_input::Input;
use suffixlab_sequences::{SEPARATOR, Symbols};

use super::Verdict;
use crate::arguments::{
    BYTES_TO_BUILD, Encoding, INPUT_HELP, SymbolsArgument, TextArguments, tell_remarks,
};
use crate::array_writer::{Array, ArrayWriter};
use crate::budget::BudgetArguments;
use crate::build_progress::{BuildProgress, conclude};
use crate::output::note;
use crate::roster::Roster;
use crate::tokens;

const EXAMPLES: &str = "\
Example:
  suffixlab build genome.fa.gz --as u32 -o genome.sa --lcp genome.lcp
  suffixlab build tokens.bin --symbols u16 --as u32 -o tokens.sa
  suffixlab build corpus.txt --memory 4Gi --as u40 -o corpus.sa5
  suffixlab build corpus.txt --memory 4Gi --scratch shared --part 3/16 --as u40 -o part03";

/// Build a suffix array, its LCP array or the BWT, in memory or beyond it
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\n{EXAMPLES}"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    #[command(flatten)]
    symbols: SymbolsArgument,
    /// The algorithm; see `suffixlab list`. Only the default builds beyond memory
    #[arg(long, value_name = "NAME", default_value = suffixlab::default_builder().info().name)]
    builder: String,
    /// The most threads to use
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// The array to write
    #[arg(long, value_enum, default_value = "sa")]
    emit: Array,
    /// How to write the numbers of sa or lcp
    #[arg(long = "as", value_enum, default_value = "text")]
    encoding: Encoding,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the LCP array, from the same sort
    #[arg(long, value_name = "FILE")]
    lcp: Option<PathBuf>,
    /// End common prefixes at the ends of `records`, or before a symbol such as `$`, `\n` or `\0`
    #[arg(long, value_name = "WHERE", value_parser = parse_stop)]
    lcp_stop: Option<Stop>,
    /// Also write the Burrows-Wheeler transform, from the same sort
    #[arg(long, value_name = "FILE")]
    bwt: Option<PathBuf>,
    #[command(flatten)]
    budget: BudgetArguments,
    /// Write only the I-th of N consecutive pieces, from 1; `cat` joins them. Parts with the same --scratch share their work
    #[arg(long, value_name = "I/N", value_parser = parse_part)]
    part: Option<(u64, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Records,
    Symbol(u8),
}

fn parse_stop(text: &str) -> Result<Stop> {
    Ok(match text.as_bytes() {
        b"records" => Stop::Records,
        &[symbol] => Stop::Symbol(symbol),
        br"\n" => Stop::Symbol(b'\n'),
        br"\t" => Stop::Symbol(b'\t'),
        br"\0" => Stop::Symbol(0),
        [b'\\' | b'0', b'x', _, _] => Stop::Symbol(u8::from_str_radix(&text[2..], 16)?),
        _ => {
            bail!(r"it must be `records`, one ASCII character, \n, \t, \0, or a byte such as \xff")
        }
    })
}

fn parse_part(text: &str) -> Result<(u64, u64)> {
    let number = |digits: &str| digits.trim().parse().ok();
    let numbers = text.split_once('/').and_then(|(part, parts)| number(part).zip(number(parts)));
    numbers.context("it must be two whole numbers, such as 3/16")
}

pub(super) fn run(arguments: &Arguments, roster: &Roster) -> Result<Verdict> {
    let builder = roster.find(&arguments.builder)?;
    ensure!(
        builder.info().builds == Builds::SuffixArray,
        "{} does not build suffix arrays; for a tree use `suffixlab tree`",
        arguments.builder
    );
    let input = arguments.text.input()?.with_symbols(arguments.symbols.wanted())?;
    let is_tokens = input.symbols() != Symbols::U8;
    if is_tokens {
        arguments.refuse_what_is_for_bytes()?;
    }
    let mut writer = ArrayWriter::new(arguments.encoding);
    writer.add(arguments.emit, arguments.output.as_deref(), &input.files())?;
    for (array, path) in [(Array::Lcp, &arguments.lcp), (Array::Bwt, &arguments.bwt)] {
        if let Some(path) = path {
            writer.add(array, Some(path), &input.files())?;
        }
    }
    let request = request(arguments, &writer)?;
    let name = builder.info().name;
    let is_default = name == suffixlab::default_builder().info().name;
    let has_budget = arguments.budget.memory.is_some();
    ensure!(
        is_default || !has_budget,
        "{name} builds in memory and keeps to no budget; leave out --builder or --memory"
    );
    let format = &arguments.text.format;
    if is_tokens && has_budget {
        tokens::build::within_budget(&request, &input, format, writer)?;
    } else if is_tokens {
        tokens::build::in_memory(builder.info(), &input, format, arguments.threads, writer)?;
    } else if is_default {
        build_within_budget(arguments, &input, &request, writer)?;
    } else {
        build_in_memory(arguments, builder, &input, &request, writer)?;
    }
    Ok(Verdict::Passed)
}

fn request(arguments: &Arguments, writer: &ArrayWriter) -> Result<Blockwise> {
    let budget = arguments.budget.settle(writer.first_file())?;
    let mut request = budget.request().with_threads(arguments.threads);
    request = match (writer.writes(Array::Lcp), arguments.lcp_stop) {
        (false, None) => request,
        (false, Some(_)) => bail!("--lcp-stop needs --lcp FILE or --emit lcp"),
        (true, None) => request.with_lcp(),
        (true, Some(Stop::Records)) => request.with_lcp_up_to(SEPARATOR),
        (true, Some(Stop::Symbol(symbol))) => request.with_lcp_up_to(symbol),
    };
    if writer.writes(Array::Bwt) {
        request = request.with_bwt();
    }
    if let Some((part, parts)) = arguments.part {
        request = request.with_part(part, parts);
    }
    // Nobody would look for shared work in a folder that they did not name.
    if arguments.budget.scratch.is_none() {
        request = request.unshared();
    }
    request.check()?;
    Ok(request)
}

fn build_within_budget(
    arguments: &Arguments,
    input: &Input,
    request: &Blockwise,
    mut writer: ArrayWriter,
) -> Result<()> {
    let source = arguments.text.format.source(input);
    let job = Job::open(request, &source, &|n| writer.needs(n, request.ranks(n)))?;
    let about = job.about();
    tell_remarks(input, &about.notes);
    arguments.require_records(input, about.has_records)?;
    if arguments.part.is_some_and(|(_, parts)| parts > 1) && arguments.budget.scratch.is_none() {
        note(
            "this part sorts the whole text; parts with the same --scratch DIR do that once for all",
        );
    }

    let build = || {
        job.run::<anyhow::Error>(&mut BuildProgress::new(), &mut |block| Ok(writer.write(block)?))?;
        arguments.finish(writer, about.len)
    };
    let outcome = build();
    let folder = job.folder();
    conclude(job, &outcome);
    if let Some(folder) = folder.filter(|folder| outcome.is_ok() && folder.exists())
        && let Some((_, parts)) = arguments.part
    {
        note(&format!(
            "the shared work stays in {} until all {parts} parts are built",
            folder.display()
        ));
    }
    outcome
}

fn build_in_memory(
    arguments: &Arguments,
    builder: &dyn Builder,
    input: &Input,
    request: &Blockwise,
    mut writer: ArrayWriter,
) -> Result<()> {
    let name = builder.info().name;
    let text = arguments.text.format.load_for(input, BYTES_TO_BUILD, builder.info())?;
    arguments.require_records(input, text.records.is_some())?;
    let text = text.bytes;
    let n = text.len() as u64;
    writer.needs(n, request.ranks(n))?;

    let options = Options::default().with_threads(arguments.threads);
    let sa = builder.build(&text, &options)?.into_suffix_array();
    let sa = sa.with_context(|| format!("{name} does not build suffix arrays"))?;
    // The other arrays are made on trust from this one, and a builder from outside may be wrong.
    let is_trusted = writer.writes(Array::Lcp) || writer.writes(Array::Bwt);
    if (is_trusted || sa.len() != text.len()) && suffixlab::builder(name).is_err() {
        sa.verify(&text)?;
    }
    request.hand_out::<anyhow::Error>(&text, &sa, &mut |block| Ok(writer.write(block)?))?;
    arguments.finish(writer, n)
}

impl Arguments {
    fn refuse_what_is_for_bytes(&self) -> Result<()> {
        let for_bytes = [
            ("--bwt", self.bwt.is_some()),
            ("--emit bwt", self.emit == Array::Bwt),
            ("--lcp-stop", self.lcp_stop.is_some()),
            ("--part", self.part.is_some()),
        ];
        match for_bytes.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) => {
                bail!("{flag} is for texts of bytes, and does not go with --symbols")
            }
            None => Ok(()),
        }
    }

    fn require_records(&self, input: &Input, has_records: bool) -> Result<()> {
        ensure!(
            has_records || self.lcp_stop != Some(Stop::Records),
            r"{} is read raw and has no records; name the symbol between them, as in --lcp-stop '\n'",
            input.name()
        );
        Ok(())
    }

    fn finish(&self, mut writer: ArrayWriter, n: u64) -> Result<()> {
        if n == 0 && self.part.is_none_or(|(part, _)| part == 1) {
            writer.write_empty_text()?;
        }
        Ok(writer.finish()?)
    }
}
