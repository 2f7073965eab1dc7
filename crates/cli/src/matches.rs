//! What `mums` and `mems` share: their options, the two strands and the lines that they print.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail};
use suffixlab::{Esa, Match};
use suffixlab_core::kit::zeroed;
use suffixlab_sequences::complement;

use crate::applications::{EsaArguments, comparable};
use crate::arguments::FormatArgument;
use crate::indexes::load_pair;
use crate::rows::Rows;

#[derive(clap::Args)]
pub(crate) struct MatchArguments {
    /// The first INPUT, which is indexed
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

/// Visits the matches of one strand, given the reference's tables, the strand and the least length.
type Find = fn(&Esa, &[u8], usize, &mut dyn FnMut(Match) -> Result<()>) -> Result<()>;

impl MatchArguments {
    pub(crate) fn print(&self, find: Find) -> Result<()> {
        let ([reference, query], saved) = load_pair([&self.reference, &self.query], &self.format)?;
        self.esa.note_gaps(&[&reference, &query], self.min_length.get());
        let [indexed, forward] = comparable([&reference, &query]);
        let reverse = self.both_strands.then(|| reverse_complement(&forward)).transpose()?;
        let esa = self.esa.build_of(indexed, &[&reference, &query], saved)?;
        let mut rows = Rows::new();
        let mut print = |found: Match, second: usize, strand: &str| -> Result<()> {
            rows.span(reference.record_at(found.first)?, found.first, found.len);
            rows.span(query.record_at(second)?, second, found.len);
            Ok(rows.number(found.len).text(strand).end_line()?)
        };
        find(&esa, &forward, self.min_length.get(), &mut |found| print(found, found.second, "+"))?;
        if let Some(reverse) = reverse {
            find(&esa, &reverse, self.min_length.get(), &mut |found| {
                print(found, reverse.len() - found.second - found.len, "-")
            })?;
        }
        Ok(rows.finish()?)
    }
}

fn reverse_complement(text: &[u8]) -> Result<Vec<u8>> {
    let partner_of_a = if text.contains(&b'U') && !text.contains(&b'T') { b'U' } else { b'T' };
    let partners: [Option<u8>; 256] = std::array::from_fn(|byte| match byte as u8 {
        b'A' => Some(partner_of_a),
        symbol @ (b'$' | b'-' | b'.') => Some(symbol),
        symbol => complement(symbol),
    });
    let mut reverse = zeroed(text.len())?;
    for (slot, &symbol) in reverse.iter_mut().zip(text.iter().rev()) {
        let Some(partner) = partners[usize::from(symbol)] else {
            bail!(
                "--both-strands is for nucleotides, and the query has `{}`",
                symbol.escape_ascii()
            );
        };
        *slot = partner;
    }
    Ok(reverse)
}
