use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use suffixlab::{Builds, Options, Position, SuffixArray};

use super::Verdict;
use crate::arguments::{BYTES_TO_BUILD, Encoding, INPUT_HELP, TextArguments};
use crate::output::Destination;
use crate::roster::Roster;

/// Build one array and write it out
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab build genome.fa.gz --as u32 -o genome.sa"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    /// The algorithm; see `suffixlab list`
    #[arg(long, value_name = "NAME", default_value = suffixlab::default_builder().info().name)]
    builder: String,
    /// The most threads to use
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// The array to write
    #[arg(long, value_enum, default_value = "sa")]
    emit: Array,
    /// How to write its numbers
    #[arg(long = "as", value_enum, default_value = "text")]
    encoding: Encoding,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Array {
    /// The suffix array: n positions, 0-based
    Sa,
    /// The LCP array: 0, then what each suffix shares with the one before it
    Lcp,
}

pub(super) fn run(arguments: &Arguments, roster: &Roster) -> Result<Verdict> {
    let (_, builder) = roster.find(&arguments.builder)?;
    ensure!(
        builder.info().builds == Builds::SuffixArray,
        "{} does not build suffix arrays; for a tree use `suffixlab tree`",
        arguments.builder
    );
    let options = Options::default().with_threads(arguments.threads);
    options.check()?;
    let input = arguments.text.input()?;
    let mut destination = Destination::open(arguments.output.as_deref(), &input)?;
    let encoding = arguments.encoding;
    ensure!(
        encoding == Encoding::Text || !destination.is_terminal(),
        "binary output would garble the terminal; use -o FILE or a pipe"
    );

    let text = arguments.text.format.load_for(&input, BYTES_TO_BUILD, builder.info())?;
    ensure!(
        encoding != Encoding::U32 || text.len() as u64 <= 1 << 32,
        "positions in {} symbols need --as u64",
        text.len()
    );
    let sa = builder.build(&text, &options)?.into_suffix_array();
    let sa = sa.with_context(|| format!("{} does not build suffix arrays", arguments.builder))?;
    match arguments.emit {
        Array::Sa => write_numbers(sa.iter(), encoding, &mut destination)?,
        Array::Lcp => match &sa {
            SuffixArray::U32(sa) => write_lcp(&text, sa, &options, encoding, &mut destination)?,
            SuffixArray::U64(sa) => write_lcp(&text, sa, &options, encoding, &mut destination)?,
        },
    }
    destination.finish()?;
    Ok(Verdict::Passed)
}

fn write_lcp<P: Position>(
    text: &[u8],
    sa: &[P],
    options: &Options,
    encoding: Encoding,
    out: &mut impl Write,
) -> Result<()> {
    Ok(write_numbers(
        suffixlab::lcp_array(text, sa, options)?.into_iter().map(P::get),
        encoding,
        out,
    )?)
}

fn write_numbers(
    numbers: impl Iterator<Item = usize>,
    encoding: Encoding,
    out: &mut impl Write,
) -> io::Result<()> {
    const BATCH: usize = 1 << 16;
    let (mut batch, mut digits) = (Vec::with_capacity(BATCH + 32), itoa::Buffer::new());
    for number in numbers {
        match encoding {
            Encoding::U32 => batch.extend((number as u32).to_le_bytes()),
            Encoding::U64 => batch.extend((number as u64).to_le_bytes()),
            Encoding::Text => {
                batch.extend(digits.format(number).as_bytes());
                batch.push(b'\n');
            }
        }
        if batch.len() >= BATCH {
            out.write_all(&batch)?;
            batch.clear();
        }
    }
    out.write_all(&batch)
}
