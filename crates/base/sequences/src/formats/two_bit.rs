//! UCSC's 2bit: an index of names, then for each sequence its runs of N, its masked runs, and four
//! bases a byte. It comes in either byte order, and in version 1 with offsets of 64 bits.

use anyhow::{Context, Result, ensure};
use suffixlab_core::kit::make_room;

use crate::text::{RecordTable, SEPARATOR, Text};

const SIGNATURE: u32 = 0x1a41_2743;

pub(crate) fn has_signature(start: &[u8]) -> bool {
    start.starts_with(&SIGNATURE.to_le_bytes()) || start.starts_with(&SIGNATURE.to_be_bytes())
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
}

impl<'a> Cursor<'a> {
    fn bytes(&mut self, len: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..len).context("the 2bit data is damaged or cut off")
    }

    fn number(&mut self, width: usize) -> Result<usize> {
        let bytes = self.bytes(width)?.iter();
        let add = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        let number =
            if self.is_little_endian { bytes.rev().fold(0, add) } else { bytes.fold(0, add) };
        Ok(usize::try_from(number)?)
    }

    /// A count of runs, and cursors for their starts and their lengths.
    fn runs(&mut self) -> Result<(usize, Self, Self)> {
        let count = self.number(4)?;
        let starts = Self { rest: self.bytes(count.saturating_mul(4))?, ..*self };
        let lengths = Self { rest: self.bytes(count.saturating_mul(4))?, ..*self };
        Ok((count, starts, lengths))
    }
}

/// `check_len` refuses a text that has grown too long: many names may point at one sequence.
pub(super) fn parse(file: &[u8], check_len: &dyn Fn(u64) -> Result<()>) -> Result<Text> {
    ensure!(has_signature(file), "it does not start with the signature of 2bit");
    let whole = Cursor { rest: file, is_little_endian: file.starts_with(&SIGNATURE.to_le_bytes()) };
    let mut index = Cursor { rest: &file[4..], ..whole };
    let version = index.number(4)?;
    ensure!(version <= 1, "it is 2bit of version {version}, and only 0 and 1 are known");
    let count = index.number(4)?;
    index.bytes(4)?;

    let mut text = Vec::new();
    let mut table = RecordTable::default();
    for _ in 0..count {
        let name_len = index.number(1)?;
        let name = String::from_utf8_lossy(index.bytes(name_len)?);
        let mut record = whole;
        record.bytes(index.number(4 << version)?)?;
        let len = record.number(4)?;
        let unknown = record.runs()?;
        // Masked runs are lower case, which a text does not keep.
        record.runs()?;
        record.bytes(4)?;
        let packed = record.bytes(len.div_ceil(4))?;
        if len == 0 {
            continue;
        }
        check_len((text.len() + len) as u64)?;
        make_room(&mut text, len + 4)?;
        if !table.is_empty() {
            text.push(SEPARATOR);
        }
        let start = text.len();
        table.push(&name, start)?;
        for &four in packed {
            text.extend([6, 4, 2, 0].map(|shift| b"TCAG"[usize::from(four >> shift & 3)]));
        }
        text.truncate(start + len);
        mark_unknown(&mut text[start..], unknown).with_context(|| format!("in sequence {name}"))?;
    }
    text.shrink_to_fit();
    Ok(Text::sequences(text, table))
}

fn mark_unknown(
    bases: &mut [u8],
    (count, mut starts, mut lengths): (usize, Cursor, Cursor),
) -> Result<()> {
    ensure!(count <= bases.len(), "there are more runs of N than bases");
    let mut total = 0;
    for _ in 0..count {
        let start = starts.number(4)?;
        let len = lengths.number(4)?;
        total += len;
        ensure!(total <= bases.len(), "the runs of N are longer than the sequence");
        bases
            .get_mut(start..start.saturating_add(len))
            .context("a run of N lies outside the sequence")?
            .fill(b'N');
    }
    Ok(())
}
