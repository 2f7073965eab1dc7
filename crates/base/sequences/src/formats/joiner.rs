//! Records to one text, in place: the residues in upper case, with `$` between records.

use std::ops::Range;

use anyhow::{Result, bail};

use crate::text::{RecordTable, SEPARATOR, Text};
use crate::unicode::{LineCursor, from_utf16};

/// What becomes of a record without residues.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EmptyRecords {
    Dropped,
    Kept,
}

/// Whether the lines of residues also count them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbers {
    Refused,
    Skipped,
}

/// Writes the text over the part of the file that it has read.
pub(super) struct Joiner {
    pub(super) bytes: Vec<u8>,
    pub(super) lines: LineCursor,
    pub(super) records: usize,
    written: usize,
    table: RecordTable,
    empty: EmptyRecords,
    /// The name of a record that has no residue yet.
    waiting: Option<String>,
}

impl Joiner {
    pub(super) fn new(file: Vec<u8>, empty: EmptyRecords) -> Result<Self> {
        Ok(Self {
            bytes: from_utf16(file)?,
            lines: LineCursor::default(),
            records: 0,
            written: 0,
            table: RecordTable::default(),
            empty,
            waiting: None,
        })
    }

    /// The next line that is not blank, trimmed.
    pub(super) fn next_line(&mut self) -> Option<Range<usize>> {
        self.lines.next(&self.bytes)
    }

    /// Starts a record whose name is the first word in `header`.
    pub(super) fn start_record(&mut self, header: Range<usize>) -> Result<()> {
        let header = String::from_utf8_lossy(&self.bytes[header]);
        let name = header.split_whitespace().next().map(String::from);
        self.start_named(name)
    }

    pub(super) fn start_named(&mut self, name: Option<String>) -> Result<()> {
        self.records += 1;
        self.waiting = Some(name.unwrap_or_else(|| format!("record{}", self.records)));
        if self.empty == EmptyRecords::Kept { self.enter_waiting() } else { Ok(()) }
    }

    /// The separator takes the place of a byte of the header, which has been read.
    fn enter_waiting(&mut self) -> Result<()> {
        let Some(name) = self.waiting.take() else { return Ok(()) };
        if !self.table.is_empty() {
            self.bytes[self.written] = SEPARATOR;
            self.written += 1;
        }
        Ok(self.table.push(&name, self.written)?)
    }

    /// Adds the residues of `line` to the text, and returns how many there were.
    pub(super) fn append(&mut self, line: Range<usize>, numbers: Numbers) -> Result<usize> {
        if numbers == Numbers::Skipped
            && self.bytes[line.clone()].iter().all(|byte| b"0123456789 \t".contains(byte))
        {
            return Ok(0);
        }
        self.enter_waiting()?;
        let before = self.written;
        for index in line {
            match self.bytes[index].to_ascii_uppercase() {
                residue @ (b'A'..=b'Z' | b'*' | b'-' | b'.') => {
                    self.bytes[self.written] = residue;
                    self.written += 1;
                }
                b' ' | b'\t' => {}
                b'0'..=b'9' if numbers == Numbers::Skipped => {}
                other => bail!(
                    "line {}: `{}` is not a residue; a sequence holds letters, `*`, `-` and `.`",
                    self.lines.number,
                    other.escape_ascii()
                ),
            }
        }
        Ok(self.written - before)
    }

    pub(super) fn finish(mut self) -> Text {
        self.bytes.truncate(self.written);
        self.bytes.shrink_to_fit();
        Text::sequences(self.bytes, self.table)
    }
}
