use anyhow::Result;

use super::Verdict;
use crate::applications::EsaArguments;
use crate::arguments::{INPUT_HELP, TextArguments};
use crate::indexes::load_source;
use crate::rows::Rows;

/// Find the shortest strings that occur once; prints BED: record, start, end, string
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab unique lambda"))]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    #[command(flatten)]
    esa: EsaArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let (source, saved) = load_source(&arguments.text.input()?, &arguments.text.format)?;
    let mut rows = Rows::new();
    for string in arguments.esa.build(&source, saved)?.shortest_unique()? {
        rows.span(source.record_at(string.start)?, string.start, string.len())
            .text(&source.text()[string])
            .end_line()?;
    }
    rows.finish()?;
    Ok(Verdict::Passed)
}
