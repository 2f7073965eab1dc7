use anyhow::Result;

use super::Verdict;
use crate::applications::{EsaArguments, SHORTEST_GAP};
use crate::arguments::{INPUT_HELP, TextArguments};
use crate::indexes::load_source;
use crate::rows::Rows;

/// Print the Ziv-Lempel factors: record, start, end, then the record and start of the leftmost copy
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab lz --text abababb"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    #[command(flatten)]
    esa: EsaArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let (source, saved) = load_source(&arguments.text.input()?, &arguments.text.format)?;
    arguments.esa.note_gaps(&[&source], SHORTEST_GAP);
    let factors = arguments.esa.build(&source, saved)?.lz_factors()?;
    let mut rows = Rows::new();
    for factor in factors.filter(|factor| !source.is_separator(factor.start)) {
        rows.span(source.record_at(factor.start)?, factor.start, factor.len);
        match factor.source {
            Some(copy) => rows.place(source.record_at(copy)?, copy),
            None => rows.text(".").text("."),
        }
        .end_line()?;
    }
    rows.finish()?;
    Ok(Verdict::Passed)
}
