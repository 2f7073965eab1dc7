//! Text files as editors save them: with a byte-order mark, in UTF-16, with any line ends.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};

use crate::stream::read_unpacked;

const BOM: &[u8] = "\u{feff}".as_bytes();

/// How a file with this start makes a unit of UTF-16, if it is that. Without a mark, its first
/// characters must all be in ASCII or Latin-1: a single zero may be a symbol of a raw text.
fn utf16_unit(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    // After `>` or `#` comes free text, in any script.
    let is_plain = |low: usize| {
        let mut first = bytes.as_chunks::<2>().0.iter().take(8);
        b">@#;".contains(&bytes[low]) || first.all(|pair| pair[low] != 0 && pair[1 - low] == 0)
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        [1..=127, 0, ..] if is_plain(0) => Some(u16::from_le_bytes),
        [0, 1..=127, ..] if is_plain(1) => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// The start of a file, recoded if it is UTF-16. It may end in the middle of a character.
pub(crate) fn start_as_utf8(start: &[u8]) -> Cow<'_, [u8]> {
    let Some(unit) = utf16_unit(start) else { return start.into() };
    let units: Vec<u16> = start.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).into_bytes().into()
}

/// Recodes UTF-16 as UTF-8 and leaves anything else alone.
pub(crate) fn from_utf16(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let Some(unit) = utf16_unit(&bytes) else { return Ok(bytes) };
    let (pairs, odd) = bytes.as_chunks();
    ensure!(odd.is_empty(), "it starts as UTF-16 but ends in the middle of a character");
    let decoded: Result<String, _> =
        char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect();
    Ok(decoded.context("it starts as UTF-16 but is not valid UTF-16")?.into_bytes())
}

/// Finds the lines that are not blank, whatever ends them.
#[derive(Default)]
pub(crate) struct LineCursor {
    offset: usize,
    /// Of the line last found, from 1.
    pub(crate) number: usize,
    pub(crate) is_indented: bool,
}

impl LineCursor {
    /// The next line of `bytes`, trimmed.
    pub(crate) fn next(&mut self, bytes: &[u8]) -> Option<Range<usize>> {
        while self.offset < bytes.len() {
            let (start, rest) = (self.offset, &bytes[self.offset..]);
            let len = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            self.offset += len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 };
            self.number += 1;
            // Joined files carry a mark each.
            let line = rest[..len].strip_prefix(BOM).unwrap_or(&rest[..len]);
            self.is_indented = line.first().is_some_and(u8::is_ascii_whitespace);
            let line = line.trim_ascii_start();
            let start = start + len - line.len();
            let line = line.trim_ascii_end();
            if !line.is_empty() {
                return Some(start..start + line.len());
            }
        }
        None
    }
}

/// Passes each line of `file` that is not blank to `visit`, trimmed and with its number.
pub fn for_each_line(
    file: Vec<u8>,
    mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    let bytes = from_utf16(file)?;
    let mut cursor = LineCursor::default();
    while let Some(line) = cursor.next(&bytes) {
        visit(cursor.number, &bytes[line])?;
    }
    Ok(())
}

/// Reads a motif, settings or result file, or standard input for `-`, as UTF-8 with `\n` line ends
/// and no byte-order mark.
pub fn read_text_file(path: &Path) -> Result<String> {
    let bytes = read_unpacked(path, 256 << 20)?;
    let decode = || {
        let text = String::from_utf8(from_utf16(bytes)?).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            anyhow!(
                "line {} is not UTF-8; save the file as UTF-8",
                1 + memchr::memchr_iter(b'\n', valid).count()
            )
        })?;
        Ok::<_, anyhow::Error>(
            text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"),
        )
    };
    decode().with_context(|| format!("cannot read {}", path.display()))
}
