use std::path::PathBuf;

use anyhow::Result;
use suffixlab::Esa;

use super::Verdict;
use crate::arguments::{FormatArgument, INPUT_HELP};
use crate::indexes::{EsaArguments, SHORTEST_GAP, comparable, load_pair};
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
    let [reference, query] =
        load_pair([&arguments.reference, &arguments.query], &arguments.format)?;
    arguments.esa.note_gaps(&[&reference, &query], SHORTEST_GAP);
    let [indexed, sought] = comparable([&reference, &query]);
    let barriers = arguments.esa.barriers(&[&reference, &query]);
    let esa = Esa::new(indexed, &arguments.esa.options())?.with_barriers(&barriers);
    let mut rows = Rows::new();
    for found in esa.matching_statistics(&sought)?.filter(|found| !query.is_separator(found.second))
    {
        rows.place(query.record_at(found.second)?, found.second).number(found.len);
        match found.len {
            0 => rows.text(".").text("."),
            _ => rows.place(reference.record_at(found.first)?, found.first),
        }
        .end_line()?;
    }
    rows.finish()?;
    Ok(Verdict::Passed)
}
