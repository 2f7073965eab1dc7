use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use suffixlab::maximal_unique_matches;
use suffixlab_sequences::complement;

use super::Verdict;
use crate::arguments::{FormatArgument, INPUT_HELP};
use crate::indexes::{EsaArguments, comparable, load_pair};
use crate::rows::Rows;

/// Find maximal unique matches; prints record, start and end in both inputs, the length and the strand
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab mums ecoli-k12 ecoli-dh1 --both-strands"))]
pub(crate) struct Arguments {
    /// The first INPUT
    reference: PathBuf,
    /// The second INPUT
    query: PathBuf,
    #[command(flatten)]
    format: FormatArgument,
    /// The shortest match
    #[arg(short = 'l', long, value_name = "N", default_value = "20")]
    min_length: NonZeroUsize,
    /// Also match the query's reverse complement, in forward coordinates
    #[arg(long)]
    both_strands: bool,
    #[command(flatten)]
    esa: EsaArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let [reference, query] =
        load_pair([&arguments.reference, &arguments.query], &arguments.format)?;
    arguments.esa.note_gaps(&[&reference, &query], arguments.min_length.get());
    let [indexed, forward] = comparable([&reference, &query]);
    let reverse = arguments.both_strands.then(|| reverse_complement(&forward)).transpose()?;
    let barriers = arguments.esa.barriers(&[&reference, &query]);
    let mut rows = Rows::new();
    for (strand, text) in
        [("+", &*forward)].into_iter().chain(reverse.as_deref().map(|text| ("-", text)))
    {
        for found in maximal_unique_matches(
            &indexed,
            text,
            arguments.min_length.get(),
            &barriers,
            &arguments.esa.options(),
        )? {
            let second =
                if strand == "+" { found.second } else { text.len() - found.second - found.len };
            rows.span(reference.record_at(found.first)?, found.first, found.len);
            rows.span(query.record_at(second)?, second, found.len)
                .number(found.len)
                .text(strand)
                .end_line()?;
        }
    }
    rows.finish()?;
    Ok(Verdict::Passed)
}

fn reverse_complement(text: &[u8]) -> Result<Vec<u8>> {
    let partner_of_a = if text.contains(&b'U') && !text.contains(&b'T') { b'U' } else { b'T' };
    let other = |symbol: &u8| {
        match symbol {
            b'A' => Some(partner_of_a),
            b'$' | b'-' | b'.' => Some(*symbol),
            _ => complement(*symbol),
        }
        .with_context(|| {
            format!(
                "--both-strands is for nucleotides, and the query has `{}`",
                symbol.escape_ascii()
            )
        })
    };
    text.iter().rev().map(other).collect()
}
