//! FASTA and FASTQ.

use anyhow::{Result, bail, ensure};

use super::joiner::{Joiner, Numbers};
use crate::text::Text;

/// Whether a line that is not blank is a comment in FASTA.
pub(crate) fn is_comment(line: &[u8]) -> bool {
    matches!(line[0], b';' | b'#')
}

pub(super) fn from_fasta(mut parser: Joiner) -> Result<Text> {
    while let Some(line) = parser.next_line() {
        match parser.bytes[line.start] {
            b'>' => parser.start_record(line.start + 1..line.end)?,
            _ if is_comment(&parser.bytes[line.clone()]) => {}
            _ if parser.records > 0 => drop(parser.append(line, Numbers::Refused)?),
            _ => bail!(
                "line {}: FASTA starts with a `>` header (--format raw reads the bytes as they are)",
                parser.lines.number
            ),
        }
    }
    Ok(parser.finish())
}

pub(super) fn from_fastq(mut parser: Joiner) -> Result<Text> {
    while let Some(header) = parser.next_line() {
        let header_line = parser.lines.number;
        ensure!(
            parser.bytes[header.start] == b'@',
            "line {header_line}: a FASTQ record starts with `@`"
        );
        parser.start_record(header.start + 1..header.end)?;
        let mut residues = 0;
        loop {
            match parser.next_line() {
                Some(line) if parser.bytes[line.start] == b'+' => break,
                Some(line) => residues += parser.append(line, Numbers::Refused)?,
                None => bail!("line {header_line}: the file ends before this record's `+` line"),
            }
        }
        // A quality line may start with `@`, so only its length tells where the record ends.
        let mut qualities = 0;
        while qualities < residues
            && let Some(line) = parser.next_line()
        {
            qualities += line.len();
        }
        ensure!(
            qualities == residues,
            "line {header_line}: this record has {residues} residues and {qualities} quality values"
        );
    }
    Ok(parser.finish())
}
