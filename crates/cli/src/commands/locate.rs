use anyhow::Result;

use super::Verdict;
use crate::rows::Rows;
use crate::search::{Query, SearchArguments};

/// Find patterns in an index; prints BED: record, start, end, pattern, and with --both-strands 0 and the strand
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab locate genome.idx GAATTC > sites.bed\n  suffixlab locate tokens.idx 12,7,9"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let mut rows = Rows::new();
    if arguments.search.is_of_tokens() {
        arguments.search.with_tokens(|search| search.locate(&mut rows))?;
        rows.finish()?;
        return Ok(Verdict::Passed);
    }
    arguments.search.for_each_batch(|index, queries| {
        let patterns: Vec<&[u8]> = queries.iter().flat_map(Query::strands).collect();
        let mut located = index.locate_many(&patterns);
        for query in queries {
            let mut strands = located.by_ref().take(query.strands().count());
            let mut forward = strands.next().unwrap_or(Ok(Vec::new()))?.into_iter().peekable();
            let mut reverse = strands.next().unwrap_or(Ok(Vec::new()))?.into_iter().peekable();
            loop {
                let is_first =
                    |position: &usize| reverse.peek().is_none_or(|other| position <= other);
                let (position, strand) = match forward.next_if(is_first) {
                    Some(position) => (position, "+"),
                    None if let Some(position) = reverse.next() => (position, "-"),
                    None => break,
                };
                rows.span(index.record_at(position)?, position, query.forward.len())
                    .text(query.label);
                if query.reverse.is_some() {
                    rows.number(0).text(strand);
                }
                rows.end_line()?;
            }
        }
        Ok(())
    })?;
    rows.finish()?;
    Ok(Verdict::Passed)
}
