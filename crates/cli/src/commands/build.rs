use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use suffixlab::{Builds, Bwt, Options, Position, SuffixArray};
use suffixlab_array::kit::trusting_lcp;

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
    /// How to write the numbers of sa or lcp
    #[arg(long = "as", value_enum, default_value = "text")]
    encoding: Encoding,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Array {
    /// The suffix array: n positions, 0-based
    Sa,
    /// The LCP array: 0, then what each suffix shares with the one before it
    Lcp,
    /// The Burrows-Wheeler transform: an 8-byte little-endian primary index, then n bytes
    Bwt,
}

pub(super) fn run(arguments: &Arguments, roster: &Roster) -> Result<Verdict> {
    let builder = roster.find(&arguments.builder)?;
    ensure!(
        builder.info().builds == Builds::SuffixArray,
        "{} does not build suffix arrays; for a tree use `suffixlab tree`",
        arguments.builder
    );
    let options = Options::default().with_threads(arguments.threads);
    options.check()?;
    let input = arguments.text.input()?;
    let mut destination = Destination::open(arguments.output.as_deref(), &input.files())?;
    let encoding = arguments.encoding;
    if encoding != Encoding::Text || arguments.emit == Array::Bwt {
        destination.refuse_terminal()?;
    }

    let text = arguments.text.format.load_for(&input, BYTES_TO_BUILD, builder.info())?;
    ensure!(
        encoding != Encoding::U32 || text.len() as u64 <= 1 << 32,
        "positions in {} symbols need --as u64",
        text.len()
    );
    let sa = builder.build(&text, &options)?.into_suffix_array();
    let sa = sa.with_context(|| format!("{} does not build suffix arrays", arguments.builder))?;
    // The other arrays are made on trust from this one, and a builder from outside may be wrong.
    if arguments.emit != Array::Sa && suffixlab::builder(&arguments.builder).is_err() {
        sa.verify(&text)?;
    }
    match arguments.emit {
        Array::Bwt => {
            let transform = Bwt::from_suffix_array(&text, &sa)?;
            destination.write_all(&(transform.primary as u64).to_le_bytes())?;
            destination.write_all(&transform.bytes)?;
        }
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
    let lcp = trusting_lcp(text, sa, options.threads)?;
    Ok(write_numbers(lcp.into_iter().map(P::get), encoding, out)?)
}

fn write_numbers(
    numbers: impl Iterator<Item = usize>,
    encoding: Encoding,
    out: &mut impl Write,
) -> io::Result<()> {
    const BATCH: usize = 1 << 16;
    let mut batch = Vec::with_capacity(BATCH + 32);
    let mut digits = itoa::Buffer::new();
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
