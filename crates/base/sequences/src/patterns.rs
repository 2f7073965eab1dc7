//! Files of patterns: a list, FASTA or FASTQ.

use std::path::Path;

use anyhow::{Context, Result};

use crate::stream::read_unpacked;
use crate::unicode::{LineCursor, from_utf16};
use crate::{Format, Text};

/// How a file of patterns is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternFormat {
    /// A pattern a line for [`Format::Raw`], and otherwise a pattern a record.
    Given(Format),
    /// By the file's name.
    ByName,
    /// By its name, or else by a first `>` or `@`, which no pattern of residues has.
    ByNameOrStart,
}

/// The patterns of a file.
#[derive(Debug)]
pub struct Patterns(Text);

impl Patterns {
    /// Reads a file, or standard input for `-`, of at most `max_bytes`.
    pub fn read(path: &Path, format: PatternFormat, max_bytes: u64) -> Result<Self> {
        let file = read_unpacked(path, max_bytes)?;
        let parse = || {
            let file = from_utf16(file)?;
            let first = LineCursor::default().next(&file).map(|line| file[line.start]);
            let format = match (format, Format::of_name(&path.to_string_lossy()), first) {
                (PatternFormat::Given(format), ..) => format,
                (PatternFormat::ByNameOrStart, Format::Raw, Some(b'>')) => Format::Fasta,
                (PatternFormat::ByNameOrStart, Format::Raw, Some(b'@')) => Format::Fastq,
                (_, by_name, _) => by_name,
            };
            format.parse(file)
        };
        parse().map(Self).with_context(|| format!("cannot read {}", path.display()))
    }

    /// Each pattern, after its record's name if it has one. Lines are trimmed, and blank ones skipped.
    pub fn iter(&self) -> Box<dyn Iterator<Item = (Option<&str>, &[u8])> + '_> {
        if let Some(records) = &self.0.records {
            return Box::new(
                records.iter(&self.0.bytes).map(|(name, residues)| (Some(name), residues)),
            );
        }
        let (bytes, mut cursor) = (&self.0.bytes, LineCursor::default());
        Box::new(std::iter::from_fn(move || Some((None, &bytes[cursor.next(bytes)?]))))
    }
}
