use anyhow::Result;

use super::Verdict;
use crate::indexes::SearchArguments;
use crate::rows::Rows;

/// Count patterns in an index; prints the pattern, a tab and the count
#[derive(clap::Args)]
#[command(after_help = "Example:\n  suffixlab count genome.idx GATC --patterns reads.fq.gz")]
pub(crate) struct Arguments {
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let mut rows = Rows::new();
    arguments.search.for_each_batch(|index, patterns, labels| {
        for (label, count) in labels.iter().zip(index.count(patterns)?) {
            rows.text(label).number(count).end_line()?;
        }
        Ok(())
    })?;
    rows.finish()?;
    Ok(Verdict::Passed)
}
