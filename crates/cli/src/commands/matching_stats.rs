use std::path::PathBuf;

use anyhow::{Context, Result};
use suffixlab::Record;

use super::Verdict;
use crate::applications::{EsaArguments, SHORTEST_GAP, comparable};
use crate::arguments::{FormatArgument, INPUT_HELP};
use crate::indexes::load_pair;
use crate::rows::Rows;

/// Print each query position's longest match: record, position, length, then a record and start in the reference
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab matching-stats genome.fa.gz reads.fq"))]
pub(crate) struct Arguments {
    /// The INPUT that is indexed
    reference: PathBuf,
    /// The INPUT that is matched against it
    query: PathBuf,
    #[command(flatten)]
    format: FormatArgument,
    #[command(flatten)]
    esa: EsaArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let ([reference, query], saved) =
        load_pair([&arguments.reference, &arguments.query], &arguments.format)?;
    arguments.esa.note_gaps(&[&reference, &query], SHORTEST_GAP);
    let [indexed, sought] = comparable([&reference, &query]);
    let esa = arguments.esa.build_of(indexed, &[&reference, &query], saved)?;
    // With a line for each symbol, `Source::record_at` would take as long as the search.
    let (references, queries) = (reference.records()?, query.records()?);
    let mut rows = Rows::new();
    for found in esa.matching_statistics(&sought)?.filter(|found| !query.is_separator(found.second))
    {
        rows.place(record_at(&queries, found.second)?, found.second).number(found.len);
        match found.len {
            0 => rows.text(".").text("."),
            _ => rows.place(record_at(&references, found.first)?, found.first),
        }
        .end_line()?;
    }
    rows.finish()?;
    Ok(Verdict::Passed)
}

fn record_at<'a>(records: &[Record<'a>], position: usize) -> Result<Record<'a>> {
    let after = records.partition_point(|record| record.start <= position);
    let record = records[..after].last().filter(|record| record.start <= position);
    record.copied().context("the index is damaged: its records do not cover its text")
}
