//! Files of 16-bit and 32-bit tokens.
//!
//! Any bytes can be tokens, so nothing here guesses a format of sequences or an encoding of text.
//! A file that plainly is something else is refused, and `--format raw` overrules that.

mod headers;
mod ids;
mod npy;

use std::io::{self, Read, Write};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
pub use ids::parse_ids;

use crate::budget::Budget;
use crate::compression::Compression;
use crate::examine::Layers;
use crate::format::Format;
use crate::formats::Sink;
use crate::stream::{Unpacked, for_each_block, open};
use crate::streamer::{Streamed, Streamer, sparing_errors_of};

const OVERRULE: &str = "--format raw takes its bytes as they are";

/// What the symbols of a text are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Symbols {
    /// Bytes.
    #[default]
    U8,
    /// Little-endian 16-bit tokens.
    U16,
    /// Little-endian 32-bit tokens.
    U32,
}

impl Symbols {
    /// The word after `--symbols`.
    pub fn name(self) -> &'static str {
        match self {
            Self::U8 => "u8",
            Self::U16 => "u16",
            Self::U32 => "u32",
        }
    }

    /// The bytes of one.
    pub fn width(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }

    /// The greatest value of one.
    pub fn greatest(self) -> u32 {
        u32::MAX >> (32 - 8 * self.width())
    }

    /// Appends `value`, which is at most [`Self::greatest`], as it is stored.
    pub fn push(self, value: u32, bytes: &mut Vec<u8>) {
        match self {
            Self::U8 => bytes.push(value as u8),
            Self::U16 => bytes.extend((value as u16).to_le_bytes()),
            Self::U32 => bytes.extend(value.to_le_bytes()),
        }
    }
}

impl FromStr for Symbols {
    type Err = anyhow::Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = [Self::U8, Self::U16, Self::U32].into_iter().find(|known| known.name() == name);
        known.with_context(|| format!("symbols are u8, u16 or u32, not {name:?}"))
    }
}

impl Streamer<'_> {
    /// Copies the tokens of a file, or of standard input for `None`. Each write is of whole
    /// little-endian tokens, and the length that is returned counts their bytes.
    pub fn copy_tokens(
        self,
        path: Option<&Path>,
        symbols: Symbols,
        sink: &mut dyn Write,
    ) -> Result<Streamed> {
        sparing_errors_of(sink, &mut |sink| match path {
            Some(path) => open(path)
                .and_then(|(mut file, _)| {
                    self.copy_tokens_from(&mut file, &path.to_string_lossy(), symbols, sink)
                })
                .with_context(|| format!("cannot read {}", path.display())),
            None => self
                .copy_tokens_from(&mut io::stdin().lock(), "", symbols, sink)
                .context("cannot read standard input"),
        })
    }

    fn copy_tokens_from(
        self,
        stream: &mut dyn Read,
        name: &str,
        symbols: Symbols,
        sink: Sink,
    ) -> Result<Streamed> {
        if let Some(format) = self.format.filter(|&format| format != Format::Raw) {
            bail!("--format {} is for bytes, not for {} tokens", format.name(), symbols.name());
        }
        let mut notes = Vec::new();
        let mut stream = self.unpack_tokens(Unpacked::of(stream)?, name, &mut notes)?;
        let len = if self.format == Some(Format::Raw) {
            copy_bare(&mut stream, symbols, sink)?
        } else if stream.start().starts_with(npy::MAGIC) {
            npy::copy(&mut stream, symbols, &mut notes, sink)?
        } else if let Some(other) = headers::other_than_tokens(stream.start(), name) {
            bail!("it is {other} ({OVERRULE})");
        } else {
            if headers::is_like_text(stream.start()) {
                notes.push(format!("looks like text, and is read as {} tokens", symbols.name()));
            }
            copy_bare(&mut stream, symbols, sink)?
        };
        if len == 0 {
            notes.push("is empty".into());
        }
        Ok(Streamed { len, notes, ..Streamed::default() })
    }

    fn unpack_tokens<'s>(
        self,
        stream: Unpacked<'s>,
        name: &str,
        notes: &mut Vec<String>,
    ) -> Result<Unpacked<'s>> {
        let layers = Layers::of(stream.start(), name, self.format)?;
        let Some(compression) = Compression::of_start(stream.start()) else { return Ok(stream) };
        if layers == Layers::None {
            return Ok(stream);
        }
        // One layer only: what comes out may start with any bytes.
        let budget = Budget::Strictly(self.memory);
        if Compression::of_name(name).is_some() {
            return stream.unpack(compression, budget);
        }
        // Two common tokens can spell the short mark of gzip.
        if compression == Compression::Gzip && !starts_to_unpack(stream.start(), budget) {
            notes.push("starts as gzip does but cannot be unpacked, so it is read as it is".into());
            return Ok(stream);
        }
        let compression_name = compression.name();
        notes.push(format!("is unpacked as {compression_name}, going by its content; {OVERRULE}"));
        let unpacked = stream.unpack(compression, budget);
        unpacked.with_context(|| format!("it starts as {compression_name} does ({OVERRULE})"))
    }
}

fn starts_to_unpack(start: &[u8], budget: Budget) -> bool {
    let decoder = Compression::Gzip.decode(Box::new(start), budget);
    decoder.is_ok_and(|decoder| io::copy(&mut decoder.take(4096), &mut io::sink()).is_ok())
}

fn copy_bare(stream: &mut dyn Read, symbols: Symbols, sink: Sink) -> Result<u64> {
    let width = symbols.width();
    let len = for_each_block(stream, &mut |block| sink(&block[..block.len() / width * width]))?;
    ensure!(
        len.is_multiple_of(width as u64),
        "its length of {len} bytes is not a multiple of {width}, the width of a {} token",
        symbols.name()
    );
    Ok(len)
}
