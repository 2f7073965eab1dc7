//! A parser for each format.

mod factors;
mod fast;
mod flat;
mod joiner;
pub(crate) mod two_bit;

use anyhow::Result;

pub(crate) use fast::is_comment;
pub(crate) use flat::starts_with_word;
pub(crate) use joiner::EmptyRecords;

use crate::format::Format;
use crate::text::Text;
use joiner::Joiner;

/// `check_len` refuses a text that has grown too long.
pub(crate) fn parse(
    format: Format,
    file: Vec<u8>,
    empty: EmptyRecords,
    check_len: &dyn Fn(u64) -> Result<()>,
) -> Result<Text> {
    match format {
        Format::Raw => Ok(file.into()),
        Format::Fasta => fast::from_fasta(Joiner::new(file, empty)?),
        Format::Fastq => fast::from_fastq(Joiner::new(file, empty)?),
        Format::Genbank => flat::parse(Joiner::new(file, empty)?, &flat::GENBANK),
        Format::Embl => flat::parse(Joiner::new(file, empty)?, &flat::EMBL),
        Format::TwoBit => two_bit::parse(&file, check_len),
        Format::Factors => factors::from_factors(file).map(Text::from),
    }
}
