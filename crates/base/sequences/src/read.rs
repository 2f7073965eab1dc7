//! Bytes to a text: gzip, the choice of format, and the size limit.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::stream::{is_gzip, open, read_up_to};
use crate::unicode::BOM;
use crate::{Text, sequence};

/// How a file's bytes become symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Byte for byte.
    Raw,
    /// FASTA records.
    Fasta,
    /// FASTQ records.
    Fastq,
    /// A count, then an ICFL factor a line.
    Factors,
}

impl Format {
    /// The one that a file's name implies.
    pub fn of_name(name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        match without_gzip_suffix(&name)
            .unwrap_or(&name)
            .rsplit_once('.')
            .map(|(_, extension)| extension)
        {
            Some("fa" | "fasta" | "fna" | "faa" | "fas") => Self::Fasta,
            Some("fq" | "fastq") => Self::Fastq,
            _ => Self::Raw,
        }
    }

    pub(crate) fn parse(self, file: Vec<u8>) -> Result<Text> {
        match self {
            Self::Raw => Ok(file.into()),
            Self::Fasta => sequence::from_fasta(file),
            Self::Fastq => sequence::from_fastq(file),
            Self::Factors => crate::factor_file::from_factors(file).map(Text::from),
        }
    }
}

/// Reads texts.
#[derive(Clone, Copy, Debug)]
pub struct Reader {
    /// Overrides the format that a file's name implies.
    pub format: Option<Format>,
    /// The longest text that the caller has memory for.
    pub max_len: u64,
}

impl Reader {
    /// Reads the file at `path`.
    pub fn read_file(self, path: &Path) -> Result<Text> {
        open(path)
            .and_then(|(file, len)| self.read(file, &path.to_string_lossy(), len))
            .with_context(|| format!("cannot read {}", path.display()))
    }

    /// Reads standard input, as raw bytes unless a format is given.
    pub fn read_stdin(self) -> Result<Text> {
        self.read(std::io::stdin().lock(), "", 0).context("cannot read standard input")
    }

    /// Reads a stream of at least `known_len` bytes as if it were a file called `name`.
    pub fn read(self, stream: impl Read, name: &str, known_len: u64) -> Result<Text> {
        let format = self.format.unwrap_or_else(|| Format::of_name(name));
        // Headers and qualities are dropped after reading, so the file may be longer than its text.
        let max_bytes =
            if format == Format::Raw { self.max_len } else { self.max_len.saturating_mul(3) };

        let mut stream = BufReader::with_capacity(1 << 16, stream);
        let is_gzip = is_gzip(stream.fill_buf()?);
        let has_gzip_name = without_gzip_suffix(&name.to_ascii_lowercase()).is_some();
        ensure!(is_gzip || !has_gzip_name, "its name ends in .gz, but it is not gzip");
        let unpack = has_gzip_name || (is_gzip && format != Format::Raw);
        let bytes =
            read_up_to(stream, unpack, known_len, max_bytes)?.with_context(|| self.too_large())?;
        let note = self.format.is_none().then(|| suspicion(&bytes)).flatten();
        let text = format.parse(bytes)?;
        self.check_len(text.bytes.len() as u64)?;
        Ok(Text { note: note.filter(|_| format == Format::Raw), ..text })
    }

    /// Refuses a text of `len` symbols if it is too long.
    pub fn check_len(self, len: u64) -> Result<()> {
        ensure!(len <= self.max_len, self.too_large());
        Ok(())
    }

    fn too_large(self) -> String {
        format!("the text is too large: the available memory allows {} symbols", self.max_len)
    }
}

fn without_gzip_suffix(lower_case_name: &str) -> Option<&str> {
    lower_case_name.strip_suffix(".gz").or(lower_case_name.strip_suffix(".bgz"))
}

fn suspicion(raw: &[u8]) -> Option<&'static str> {
    let start = &raw[..raw.len().min(1 << 16)];
    let lines =
        start.strip_prefix(BOM).unwrap_or(start).split(|&byte| byte == b'\n' || byte == b'\r');
    let first_bytes: Vec<u8> =
        lines.filter_map(|line| line.trim_ascii().first().copied()).take(3).collect();
    match first_bytes[..] {
        _ if is_gzip(raw) => {
            Some("looks like gzip but is read raw; a name that ends in .gz unpacks it")
        }
        [b'>', residue, ..] if residue.is_ascii_alphabetic() => {
            Some("looks like FASTA but is read raw; --format fasta drops headers and line ends")
        }
        [b'@', _, b'+'] => {
            Some("looks like FASTQ but is read raw; --format fastq keeps only the sequences")
        }
        _ => None,
    }
}
