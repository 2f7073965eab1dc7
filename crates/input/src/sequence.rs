//! FASTA and FASTQ to one text, in place: the residues in upper case, records joined by `$`.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use crate::unicode::{LineCursor, from_utf16};

const SEPARATOR: u8 = b'$';

pub(crate) fn from_fasta(file: Vec<u8>) -> Result<Vec<u8>> {
    let mut parser = Parser::new(file)?;
    let mut in_record = false;
    while let Some(line) = parser.next_line() {
        match parser.bytes[line.start] {
            b'>' => {
                parser.start_record();
                in_record = true;
            }
            b';' => {}
            _ if in_record => drop(parser.append(line)?),
            _ => bail!(
                "line {}: FASTA starts with a `>` header (--format raw reads the bytes as they are)",
                parser.lines.number
            ),
        }
    }
    Ok(parser.finish())
}

pub(crate) fn from_fastq(file: Vec<u8>) -> Result<Vec<u8>> {
    let mut parser = Parser::new(file)?;
    while let Some(header) = parser.next_line() {
        let header_line = parser.lines.number;
        ensure!(
            parser.bytes[header.start] == b'@',
            "line {header_line}: a FASTQ record starts with `@`"
        );
        parser.start_record();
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
    /// Written with the record's first residue, so that an empty record leaves no trace.
    separator_due: bool,
}

impl Parser {
    fn new(file: Vec<u8>) -> Result<Self> {
        Ok(Self {
            bytes: from_utf16(file)?,
            lines: LineCursor::default(),
            written: 0,
            separator_due: false,
        })
    }

    /// The next line that is not blank, trimmed.
    fn next_line(&mut self) -> Option<Range<usize>> {
        self.lines.next(&self.bytes)
    }

    fn start_record(&mut self) {
        self.separator_due = self.written > 0;
    }

    /// Adds the residues of `line` to the text, and returns how many there were.
    fn append(&mut self, line: Range<usize>) -> Result<usize> {
        if std::mem::take(&mut self.separator_due) {
            self.bytes[self.written] = SEPARATOR;
            self.written += 1;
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

    fn finish(mut self) -> Vec<u8> {
        self.bytes.truncate(self.written);
        self.bytes.shrink_to_fit();
        self.bytes
    }
}
