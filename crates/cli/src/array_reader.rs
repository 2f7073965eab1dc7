//! A suffix array that some tool wrote, in memory or on disk.

use std::io::{BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use suffixlab::{Mismatch, verify_suffix_array};
use suffixlab_blockwise::TextSource;
use suffixlab_disk::{Held, Spool, StoredArray, decode, require_room, verify_within};
use suffixlab_sequences::{Format, Streamer, for_each_word};

use crate::arguments::Encoding;

/// So many bytes are looked at to tell digits from binary numbers.
const START_LEN: u64 = 1 << 16;

/// Little-endian numbers.
pub(crate) struct ArrayFile {
    bytes: Held,
    width: usize,
}

impl ArrayFile {
    /// Reads `path`, or standard input for `-`, which should have `n` entries.
    pub(crate) fn read(
        path: &Path,
        encoding: Option<Encoding>,
        n: u64,
        most_in_memory: u64,
        scratch: &Path,
    ) -> Result<Self> {
        let mut source = TextSource::of_file(path);
        if path.as_os_str() == "-" {
            source.file = None;
            source.copy = Box::new(|streamer, sink| streamer.copy_stdin(sink));
        }
        let streamer =
            Streamer { format: Some(Format::Raw), memory: most_in_memory, scratch, records: None };
        let (bytes, _) = source.hold(streamer, most_in_memory)?;
        let parse = || {
            let encoding = match encoding {
                Some(encoding) => encoding,
                None => guess_encoding(&bytes, n)?,
            };
            let Some(width) = encoding.width() else {
                return Ok(Self {
                    bytes: parse_decimal(&bytes, most_in_memory, scratch)?,
                    width: 8,
                });
            };
            let size = bytes.size();
            ensure!(
                size.is_multiple_of(width as u64),
                "its {size} bytes are not a whole number of {width}-byte entries"
            );
            Ok(Self { bytes, width })
        };
        parse().with_context(|| format!("cannot read {}", path.display()))
    }

    /// Why it is not the suffix array of `text`, with a hint if it follows another convention.
    pub(crate) fn verify(
        self,
        text: Held,
        memory: u64,
        scratch: &Path,
    ) -> Result<Result<(), String>> {
        let (entries, n) = (self.bytes.size() / self.width as u64, text.size());
        if entries != n {
            let hint = " (if the first entry is the terminator's, drop it)";
            let hint = if entries == n + 1 { hint } else { "" };
            return Ok(Err(format!(
                "the array has {entries} entries, and the text {n} symbols{hint}"
            )));
        }
        if let (Held::Memory(text), Held::Memory(bytes)) = (&text, &self.bytes) {
            let mut sa = vec![0; text.len()];
            decode(bytes, self.width, 0, &mut sa);
            let Err(mismatch) = verify_suffix_array(text, &sa) else { return Ok(Ok(())) };
            return Ok(Err(with_hint(&mismatch, extremes(&sa, NO_EXTREMES), n)));
        }

        require_room(&[(scratch, n)])?;
        let text = text.into_file(scratch)?;
        let array = StoredArray { file: self.bytes.into_file(scratch)?, width: self.width };
        let Err(mismatch) = verify_within(&text, &array, memory, scratch)? else {
            return Ok(Ok(()));
        };
        let mut found = NO_EXTREMES;
        array.scan::<suffixlab::Error>(|_, entries| {
            found = extremes(entries, found);
            Ok(())
        })?;
        Ok(Err(with_hint(&mismatch, found, n)))
    }
}

const NO_EXTREMES: (u64, u64) = (u64::MAX, 0);

fn extremes(entries: &[u64], (mut least, mut greatest): (u64, u64)) -> (u64, u64) {
    for &entry in entries {
        least = least.min(entry);
        greatest = greatest.max(entry);
    }
    (least, greatest)
}

fn with_hint(mismatch: &Mismatch, extremes: (u64, u64), n: u64) -> String {
    if extremes == (1, n) {
        format!("{mismatch} (the positions seem to count from 1; they must count from 0)")
    } else {
        mismatch.to_string()
    }
}

/// No text file has two zero bytes in a row, as the entry 0 has. A long array may have that entry
/// later, but not all of its first ones can look like text.
fn guess_encoding(bytes: &Held, n: u64) -> Result<Encoding> {
    let mut start = Vec::new();
    bytes.reader().take(START_LEN).read_to_end(&mut start)?;
    let size = bytes.size();
    let is_binary = start.windows(2).any(|pair| pair == [0, 0])
        || size > START_LEN && start.iter().any(|byte| (1..=8).contains(byte));
    if !is_binary {
        return Ok(Encoding::Text);
    }
    let mut best = (Encoding::U32, size.abs_diff(4 * n));
    for (encoding, width) in [(Encoding::U40, 5), (Encoding::U64, 8)] {
        let distance = size.abs_diff(width * n);
        if size.is_multiple_of(width) && distance < best.1 {
            best = (encoding, distance);
        }
    }
    Ok(best.0)
}

fn parse_decimal(digits: &Held, most_in_memory: u64, scratch: &Path) -> Result<Held> {
    let mut spool = Spool { held: Held::Memory(Vec::new()), most_in_memory, scratch };
    let mut entries = BufWriter::with_capacity(1 << 16, &mut spool);
    for_each_word(&mut digits.reader(), &mut |line, word| {
        let entry: Option<u64> = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        let shown = word[..word.len().min(24)].escape_ascii();
        let entry = entry.with_context(|| format!("line {line}: `{shown}` is not a position"))?;
        Ok(entries.write_all(&entry.to_le_bytes())?)
    })?;
    entries.flush()?;
    drop(entries);
    Ok(spool.held)
}
