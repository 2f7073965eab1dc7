//! Worked examples in the textbook's form: positions from 1, and `$` for the terminator.

mod backward;
mod bwt;
mod dc3;
mod doubling;
mod drawing;
mod icfl;
mod kasai;
mod sa;
mod sais;
mod search;
mod tree;

use std::ffi::OsString;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::arguments::{TextArguments, load};
use crate::output::{note, print};
use crate::verdict::Verdict;

const MAX_LEN: usize = 100;

/// Print a worked example from the real data structures, with positions from 1
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab explain tree --text YABBADABBADO --k 4\n  suffixlab explain sais --text yabbadabbado"
)]
pub(crate) struct Arguments {
    #[arg(value_enum)]
    topic: Topic,
    #[command(flatten)]
    text: TextArguments,
    /// Truncate the tree at this depth
    #[arg(long)]
    k: Option<usize>,
    /// The string to search for [default: the first two symbols]
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    pattern: Option<OsString>,
    /// Print the tree for Graphviz
    #[arg(long)]
    dot: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Topic {
    /// The sorted suffixes, with the suffix array and the LCP array
    Sa,
    /// The inverse Lyndon factors, prefix chains, g-lists and insertion targets, beside those of Martin's thesis
    Icfl,
    /// The suffix tree with its links, or with --k the truncated one with its leaf lists
    Tree,
    /// The sorted rotations, with the columns F and B
    Bwt,
    /// Each step of binary search for --pattern, plain and with LCP tables
    Search,
    /// Each round of prefix doubling, from the builder manber-myers
    Doubling,
    /// Each level of the skew algorithm, from the builder dc3
    Dc3,
    /// Each pass of induced sorting, from the builder sais
    #[value(alias = "sa-is")]
    Sais,
    /// Each step of Kasai's algorithm for the LCP array
    Kasai,
    /// Each step of an FM-index's backward search for --pattern
    Backward,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Verdict> {
    let (topic, dot) = (arguments.topic, arguments.dot);
    ensure!(arguments.k.is_none() || topic == Topic::Tree, "--k is for the topic `tree`");
    ensure!(
        !dot || matches!(topic, Topic::Tree | Topic::Icfl),
        "--dot is for the topics `tree` and `icfl`"
    );
    ensure!(
        arguments.pattern.is_none() || matches!(topic, Topic::Search | Topic::Backward),
        "--pattern is for the topics `search` and `backward`"
    );
    let reader = arguments.text.reader()?;
    let check_len = |n: u64| {
        ensure!(
            n <= MAX_LEN as u64,
            "{n} symbols are too many to read: explain takes up to {MAX_LEN}; `build`, `tree` and `factorize` take long texts"
        );
        Ok(())
    };
    if let Some(len) = reader.known_len() {
        check_len(len)?;
    }
    let mut text = load(reader, 2)?;
    if text.pop_if(|last| *last == b'$').is_some() {
        note("the final $ is taken as the terminator");
    }
    check_len(text.len() as u64)?;
    let pattern = || {
        let given = arguments.pattern.as_ref().map(|pattern| pattern.as_encoded_bytes());
        let pattern = given.unwrap_or(&text[..text.len().min(2)]);
        ensure!(
            (1..=MAX_LEN).contains(&pattern.len()),
            "the pattern must have from 1 to {MAX_LEN} symbols"
        );
        Ok(pattern)
    };
    let is_builder = matches!(topic, Topic::Doubling | Topic::Dc3 | Topic::Sais | Topic::Kasai);
    ensure!(!is_builder || !text.is_empty(), "the text is empty, so there is no step to show");
    print(&match topic {
        Topic::Sa => sa::explain(&text)?,
        Topic::Bwt => bwt::explain(&text)?,
        Topic::Search => search::explain(&text, pattern()?)?,
        Topic::Backward => backward::explain(&text, pattern()?)?,
        Topic::Doubling => doubling::explain(&text)?,
        Topic::Dc3 => dc3::explain(&text)?,
        Topic::Sais => sais::explain(&text)?,
        Topic::Kasai => kasai::explain(&text)?,
        Topic::Icfl => icfl::explain(&text, dot)?,
        Topic::Tree => tree::explain(&text, arguments.k, dot)?,
    })?;
    Ok(Verdict::Passed)
}

/// Symbols as visible ASCII. A `$` or a space in the text is written out, so that it is not misread.
fn spell(symbols: &[u8]) -> String {
    let spell_one = |&symbol: &u8| match symbol {
        b' ' => "␣".into(),
        b'\\' => r"\\".into(),
        b'!'..=b'~' if symbol != b'$' => char::from(symbol).to_string(),
        _ => format!("\\x{symbol:02x}"),
    };
    symbols.iter().map(spell_one).collect()
}

/// Up to `len` symbols from `start` on, the terminator among them.
fn prefix(text: &[u8], start: usize, len: usize) -> String {
    let end = start + len;
    spell(&text[start..end.min(text.len())]) + if end > text.len() { "$" } else { "" }
}

/// The text with a real terminator, so that code takes the textbook's steps, and the pattern in the same symbols.
fn terminated(text: &[u8], pattern: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let mut symbols = [text, pattern].concat();
    symbols.sort_unstable();
    let renamed = |symbol: &u8| 1 + symbols.partition_point(|other| other < symbol) as u8;
    (text.iter().map(renamed).chain([0]).collect(), pattern.iter().map(renamed).collect())
}

/// 0-based positions as the sources number them.
fn from_one(positions: impl IntoIterator<Item = usize>, separator: &str) -> String {
    positions
        .into_iter()
        .map(|position| (position + 1).to_string())
        .collect::<Vec<_>>()
        .join(separator)
}
