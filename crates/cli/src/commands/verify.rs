use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use suffixlab::{Error, Index, Position, SuffixArray};
use suffixlab_report::printable;
use suffixlab_sequences::for_each_line;

use super::Verdict;
use crate::arguments::{Encoding, FormatArgument, INPUT_HELP, literal, parse_input, read_raw};
use crate::output::print;

/// Check a suffix array that any tool wrote, or all of a saved index
#[derive(clap::Args)]
#[command(
    override_usage = "suffixlab verify [OPTIONS] <INPUT> <SA_FILE>\n       suffixlab verify [OPTIONS] --text <STRING> <SA_FILE>\n       suffixlab verify <INDEX>",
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
    /// How the array is stored [default: told from its contents and size]
    #[arg(long = "as", value_enum)]
    encoding: Option<Encoding>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let (input, array_path) = match (&arguments.text, &arguments.paths[..]) {
        (Some(text), [array]) => (literal(text), array),
        (None, [input, array]) => (parse_input(input)?, array),
        (None, [index]) => return verify_index(index),
        _ => bail!("verify takes an input (or --text) and an array file"),
    };
    ensure!(
        input.name() != "-" || array_path.as_os_str() != "-",
        "only one of the two can be standard input"
    );
    // The text, and the array both as read and as parsed.
    let text = arguments.format.load(&input, 9)?;
    let sa = read_array(array_path, arguments.encoding, text.len())?;
    let (verdict, line) = match sa.verify(&text) {
        Ok(()) => (
            Verdict::Passed,
            format!("ok: the suffix array of {}, n = {}", input.name(), text.len()),
        ),
        Err(mismatch) => {
            (Verdict::CheckFailed, format!("wrong: {mismatch}{}", convention_hint(&sa, text.len())))
        }
    };
    print(&(printable(&line) + "\n"))?;
    Ok(verdict)
}

fn verify_index(path: &Path) -> Result<Verdict> {
    let (verdict, line) = match Index::open(path).and_then(|index| index.verify().map(|()| index)) {
        Ok(index) => (
            Verdict::Passed,
            format!("ok: an index of the kind {}, n = {}", index.kind().name(), index.text_len()),
        ),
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

fn read_array(path: &Path, encoding: Option<Encoding>, n: usize) -> Result<SuffixArray> {
    let bytes = read_raw(path, 2)?;
    let parse = || {
        Ok::<_, anyhow::Error>(match encoding.unwrap_or_else(|| guess_encoding(&bytes, n)) {
            Encoding::U32 => SuffixArray::U32(parse_binary(&bytes, u32::from_le_bytes)?),
            Encoding::U64 => SuffixArray::U64(parse_binary(&bytes, u64::from_le_bytes)?),
            Encoding::Text => SuffixArray::U64(parse_decimal(bytes)?),
        })
    };
    parse().with_context(|| format!("cannot read {}", path.display()))
}

/// A binary array holds the entry 0, and no text file has two zero bytes in a row.
fn guess_encoding(bytes: &[u8], n: usize) -> Encoding {
    if !bytes.windows(2).any(|pair| pair == [0, 0]) {
        Encoding::Text
    } else if bytes.len().abs_diff(8 * n) < bytes.len().abs_diff(4 * n)
        && bytes.len().is_multiple_of(8)
    {
        Encoding::U64
    } else {
        Encoding::U32
    }
}

fn parse_binary<P: Position, const WIDTH: usize>(
    bytes: &[u8],
    decode: fn([u8; WIDTH]) -> P,
) -> Result<Vec<P>> {
    let (entries, rest) = bytes.as_chunks();
    ensure!(
        rest.is_empty(),
        "its {} bytes are not a whole number of {WIDTH}-byte entries",
        bytes.len()
    );
    Ok(entries.iter().map(|&entry| decode(entry)).collect())
}

fn parse_decimal(bytes: Vec<u8>) -> Result<Vec<u64>> {
    let mut entries = Vec::new();
    for_each_line(bytes, |number, line| {
        for word in line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
            let entry = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
            let shown = word[..word.len().min(24)].escape_ascii();
            entries.push(
                entry.with_context(|| format!("line {number}: `{shown}` is not a position"))?,
            );
        }
        Ok(())
    })?;
    Ok(entries)
}

/// Names the two conventions in which other tools' arrays usually differ from ours.
fn convention_hint(sa: &SuffixArray, n: usize) -> &'static str {
    if sa.len() == n + 1 {
        " (if the first entry is the terminator's, drop it)"
    } else if sa.len() == n && sa.iter().min() == Some(1) && sa.iter().max() == Some(n) {
        " (the positions seem to count from 1; they must count from 0)"
    } else {
        ""
    }
}
