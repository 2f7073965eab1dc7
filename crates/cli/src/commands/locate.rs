use anyhow::Result;

use super::Verdict;
use crate::indexes::SearchArguments;
use crate::rows::Rows;

/// Find patterns in an index; prints BED: record, start, end, pattern
#[derive(clap::Args)]
#[command(after_help = "Example:\n  suffixlab locate genome.idx GAATTC > sites.bed")]
pub(crate) struct Arguments {
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let mut rows = Rows::new();
    arguments.search.for_each_batch(|index, patterns, labels| {
        for (pattern, label) in patterns.iter().zip(labels) {
            for position in index.locate(pattern)? {
                rows.span(index.record_at(position)?, position, pattern.len())
                    .text(label)
                    .end_line()?;
            }
        }
        Ok(())
    })?;
    rows.finish()?;
    Ok(Verdict::Passed)
}
