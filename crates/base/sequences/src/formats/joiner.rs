//! Records to one text: the residues in upper case, with `$` between records.

use std::fmt::Write;

use anyhow::{Error, Result, anyhow};
use suffixlab_core::kit::make_room;

use super::output::Output;
use crate::lines::{FORM_FEED, Lines};

/// So many residues are checked at once.
const LANES: usize = 16;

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

pub(super) struct Joiner<'a, 'sink> {
    pub(super) lines: Lines<'a>,
    pub(super) records: u64,
    output: &'a mut Output<'sink>,
    empty: EmptyRecords,
    /// Of the last record, if the output keeps names.
    name: String,
    /// Whether that record has no residue yet.
    is_waiting: bool,
}

impl<'a, 'sink> Joiner<'a, 'sink> {
    pub(super) fn new(
        lines: Lines<'a>,
        output: &'a mut Output<'sink>,
        empty: EmptyRecords,
    ) -> Self {
        Self { lines, records: 0, output, empty, name: String::new(), is_waiting: false }
    }

    /// Starts a record whose name is the first word after the first byte of this line.
    pub(super) fn start_record(&mut self) -> Result<()> {
        if !self.output.keeps_names() {
            return self.start_named(None);
        }
        let mut header = self.lines.piece()[1..].to_vec();
        while self.lines.next_piece()? {
            make_room(&mut header, 1 + self.lines.piece().len())?;
            if self.lines.gap.len > 0 {
                if !String::from_utf8_lossy(&header).trim().is_empty() {
                    break;
                }
                header.push(b' ');
            }
            header.extend_from_slice(self.lines.piece());
        }
        self.start_named(String::from_utf8_lossy(&header).split_whitespace().next())
    }

    pub(super) fn start_named(&mut self, name: Option<&str>) -> Result<()> {
        self.records += 1;
        if self.output.keeps_names() {
            self.name.clear();
            match name {
                Some(name) => self.name.push_str(name),
                None => write!(self.name, "record{}", self.records)?,
            }
        }
        self.is_waiting = true;
        if self.empty == EmptyRecords::Kept { self.enter_waiting() } else { Ok(()) }
    }

    fn enter_waiting(&mut self) -> Result<()> {
        if self.is_waiting {
            self.is_waiting = false;
            self.output.start_record(&self.name)?;
        }
        Ok(())
    }

    /// Adds the residues of this line to the text, and returns how many there were.
    pub(super) fn append(&mut self, numbers: Numbers) -> Result<u64> {
        let mut count = self.append_piece(numbers)?;
        while self.lines.next_piece()? {
            if self.lines.gap.has_form_feed {
                return Err(self.not_a_residue(FORM_FEED));
            }
            count += self.append_piece(numbers)?;
        }
        Ok(count)
    }

    fn append_piece(&mut self, numbers: Numbers) -> Result<u64> {
        let is_skipped = |byte: &u8| {
            matches!(byte, b' ' | b'\t') || (numbers == Numbers::Skipped && byte.is_ascii_digit())
        };
        if self.lines.piece().iter().all(is_skipped) {
            return Ok(0);
        }
        self.enter_waiting()?;
        let piece = self.lines.piece();
        let room = self.output.room(piece.len());
        let mut len = 0;
        if numbers == Numbers::Refused && copy_if_residues(piece, room) {
            len = piece.len();
        } else {
            for &byte in piece {
                if is_residue(byte) {
                    room[len] = byte.to_ascii_uppercase();
                    len += 1;
                } else if !is_skipped(&byte) {
                    return Err(self.not_a_residue(byte));
                }
            }
        }
        self.output.advance(len)?;
        Ok(len as u64)
    }

    pub(super) fn not_a_residue(&self, byte: u8) -> Error {
        anyhow!(
            "line {}: `{}` is not a residue; a sequence holds letters, `*`, `-` and `.`",
            self.lines.number,
            byte.escape_ascii()
        )
    }
}

/// Without branches, so that loops over it are vectorized.
#[inline(always)]
fn is_residue(byte: u8) -> bool {
    ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte == b'*') | (byte.wrapping_sub(b'-') < 2)
}

/// Copies `piece` in upper case. False if it holds anything but residues, or is too short to gain.
fn copy_if_residues(piece: &[u8], room: &mut [u8]) -> bool {
    let mut faults = [0; LANES];
    let mut copy = |from: [u8; LANES], to: &mut [u8; LANES]| {
        for lane in 0..LANES {
            faults[lane] |= u8::from(!is_residue(from[lane]));
            // Of the residues, only letters have bit 6, and bit 5 is their case.
            to[lane] = from[lane] & !((from[lane] & 0x40) >> 1);
        }
    };
    // The last lanes overlap those before, which spares a loop over the remainder.
    let (Some(from), Some(to)) = (piece.last_chunk(), room.last_chunk_mut()) else { return false };
    copy(*from, to);
    for (from, to) in piece.as_chunks().0.iter().zip(room.as_chunks_mut().0) {
        copy(*from, to);
    }
    faults == [0; LANES]
}
