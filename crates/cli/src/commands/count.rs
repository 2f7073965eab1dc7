use anyhow::Result;

use super::Verdict;
use crate::rows::Rows;
use crate::search::{Query, SearchArguments};

/// Count patterns in an index; prints the pattern, a tab and the count
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab count genome.idx GATC --patterns reads.fq.gz\n  suffixlab count tokens.idx '12 7 9' --patterns ngrams.txt"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let mut rows = Rows::new();
    if arguments.search.is_of_tokens() {
        arguments.search.with_tokens(|search| search.count(&mut rows))?;
        rows.finish()?;
        return Ok(Verdict::Passed);
    }
    arguments.search.for_each_batch(|index, queries| {
        let patterns: Vec<&[u8]> = queries.iter().flat_map(Query::strands).collect();
        let mut counts = index.count(&patterns)?.into_iter();
        for query in queries {
            let count = counts.by_ref().take(query.strands().count()).sum();
            rows.text(query.label).number(count).end_line()?;
        }
        Ok(())
    })?;
    rows.finish()?;
    Ok(Verdict::Passed)
}
