//! Bytes to a text: compression, the choice of format, and the size limit.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::compression::Compression;
use crate::container::container;
use crate::format::Format;
use crate::formats::{self, EmptyRecords};
use crate::guess::{Guess, guess};
use crate::stream::{Unpacked, open};
use crate::text::Text;

/// With fewer residues, a file that only its content calls sequences may be a short raw text.
const FEWEST_CONVINCING: usize = 20;

/// Reads texts.
#[derive(Clone, Copy, Debug)]
pub struct Reader {
    /// Overrides the format that a file's name or content implies.
    pub format: Option<Format>,
    /// The longest text that the caller has memory for.
    pub max_len: u64,
}

impl Reader {
    /// Reads the file at `path`.
    pub fn read_file(self, path: &Path) -> Result<Text> {
        open(path)
            .and_then(|(mut file, len)| self.read(&mut file, &path.to_string_lossy(), len))
            .with_context(|| format!("cannot read {}", path.display()))
    }

    /// Reads standard input.
    pub fn read_stdin(self) -> Result<Text> {
        self.read(&mut std::io::stdin().lock(), "", 0).context("cannot read standard input")
    }

    /// Reads a stream of at least `known_len` bytes as if it were a file called `name`.
    pub fn read(self, stream: &mut dyn Read, name: &str, known_len: u64) -> Result<Text> {
        let stream = self.unpack(Unpacked::of(stream)?, name)?;
        let named = Format::of_name(name);
        let guessed = match self.format {
            Some(format) => Guess::Surely(format),
            None => guess(stream.start(), stream.is_long()),
        };
        let format = match guessed {
            Guess::Surely(format) => format,
            _ => named.unwrap_or(Format::Raw),
        };
        let container = container(stream.start()).filter(|_| self.format != Some(Format::Raw));
        if let Some(container) = container.filter(|_| format != Format::Raw) {
            bail!("it is {container}");
        }

        // Headers and qualities are dropped after reading, so the file may be longer than its text.
        let max_bytes =
            if format == Format::Raw { self.max_len } else { self.max_len.saturating_mul(3) };
        let bytes = stream.read_up_to(known_len, max_bytes)?.with_context(|| self.too_large())?;
        let mut text =
            formats::parse(format, bytes, EmptyRecords::Dropped, &|len| self.check_len(len))?;
        self.check_len(text.bytes.len() as u64)?;

        text.container = container;
        text.notes.extend(remarks(&text, format));
        match guessed {
            _ if self.format.is_some() || named.is_some() || container.is_some() => {}
            Guess::Perhaps(format) => text.notes.push(format!(
                "starts as {} does, but may be any text, so it is read raw; --format {} takes only its sequences",
                format.name().to_uppercase(),
                format.name()
            )),
            Guess::Surely(format) if text.bytes.len() < FEWEST_CONVINCING => text.notes.push(format!(
                "is read as {}, going by its content; --format raw takes every byte",
                format.name().to_uppercase()
            )),
            _ => {}
        }
        Ok(text)
    }

    fn unpack<'a>(self, stream: Unpacked<'a>, name: &str) -> Result<Unpacked<'a>> {
        let named = Compression::of_name(name).map(|(compression, _)| compression);
        let is_packed = Compression::of_start(stream.start()).is_some();
        match (self.format, named) {
            // Even a raw text is unpacked from a file that is called gzip.
            (Some(Format::Raw), Some(Compression::Gzip)) if is_packed => {
                return stream.unpack(Compression::Gzip, self.max_len);
            }
            (Some(Format::Raw), named) if named != Some(Compression::Gzip) => return Ok(stream),
            (_, Some(named)) if !is_packed => {
                let extension = name.rsplit('.').next().unwrap_or_default();
                bail!("its name ends in .{extension}, but it is not {}", named.name());
            }
            _ => {}
        }
        stream.unpack_all(self.max_len)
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

fn remarks(text: &Text, format: Format) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(container) = text.container {
        notes.push(format!("is read byte for byte, though it is {container}"));
    }
    if text.bytes.is_empty() {
        notes.push(if format == Format::Raw { "is empty" } else { "holds no sequence" }.into());
    }
    notes
}
