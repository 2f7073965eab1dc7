//! FASTA and FASTQ to one text, in place: the residues in upper case, records joined by `$`.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use crate::text::{RecordTable, SEPARATOR, Text};
use crate::unicode::{LineCursor, from_utf16};

pub(crate) fn from_fasta(file: Vec<u8>) -> Result<Text> {
    let mut parser = Parser::new(file)?;
    while let Some(line) = parser.next_line() {
        match parser.bytes[line.start] {
            b'>' => {
                parser.start_record(line);
            }
            b';' => {}
            _ if parser.records > 0 => drop(parser.append(line)?),
            _ => bail!(
                "line {}: FASTA starts with a `>` header (--format raw reads the bytes as they are)",
                parser.lines.number
            ),
        }
    }
    Ok(parser.finish())
}

pub(crate) fn from_fastq(file: Vec<u8>) -> Result<Text> {
    let mut parser = Parser::new(file)?;
    while let Some(header) = parser.next_line() {
        let header_line = parser.lines.number;
        ensure!(
            parser.bytes[header.start] == b'@',
            "line {header_line}: a FASTQ record starts with `@`"
        );
        parser.start_record(header);
        let mut residues = 0;
        loop {
            match parser.next_line() {
                Some(line) if parser.bytes[line.start] == b'+' => break,
                Some(line) => residues += parser.append(line)?,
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

/// Writes the text over the part of the file that it has read.
struct Parser {
    bytes: Vec<u8>,
    lines: LineCursor,
    written: usize,
    records: usize,
    table: RecordTable,
    /// The name of a record that has no residue yet. An empty record leaves no trace.
    waiting: Option<String>,
}

impl Parser {
    fn new(file: Vec<u8>) -> Result<Self> {
        Ok(Self {
            bytes: from_utf16(file)?,
            lines: LineCursor::default(),
            written: 0,
            records: 0,
            table: RecordTable::default(),
            waiting: None,
        })
    }

    /// The next line that is not blank, trimmed.
    fn next_line(&mut self) -> Option<Range<usize>> {
        self.lines.next(&self.bytes)
    }

    /// A record's name is the first word of its header.
    fn start_record(&mut self, header: Range<usize>) {
        self.records += 1;
        let header = String::from_utf8_lossy(&self.bytes[header][1..]);
        let name = header.split_whitespace().next();
        self.waiting = Some(name.map_or_else(|| format!("record{}", self.records), String::from));
    }

    /// Adds the residues of `line` to the text, and returns how many there were.
    fn append(&mut self, line: Range<usize>) -> Result<usize> {
        if let Some(name) = self.waiting.take() {
            if self.written > 0 {
                self.bytes[self.written] = SEPARATOR;
                self.written += 1;
            }
            self.table.push(&name, self.written)?;
        }
        let before = self.written;
        for index in line {
            match self.bytes[index].to_ascii_uppercase() {
                residue @ (b'A'..=b'Z' | b'*' | b'-' | b'.') => {
                    self.bytes[self.written] = residue;
                    self.written += 1;
                }
                b' ' | b'\t' => {}
                other => bail!(
                    "line {}: `{}` is not a residue; a sequence holds letters, `*`, `-` and `.`",
                    self.lines.number,
                    other.escape_ascii()
                ),
            }
        }
        Ok(self.written - before)
    }

    fn finish(mut self) -> Text {
        self.bytes.truncate(self.written);
        self.bytes.shrink_to_fit();
        Text { bytes: self.bytes, records: Some(self.table), note: None }
    }
}
