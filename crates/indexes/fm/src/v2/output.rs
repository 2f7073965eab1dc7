//! A stretch of a table that is written from start to end.

use std::ops::Range;

use suffixlab_core::Error;

/// Takes a table's number, an offset in bytes within it, and the bytes that go there.
pub type WriteTable<'a> = dyn FnMut(usize, u64, &[u8]) -> Result<(), Error> + 'a;

/// Only the last piece of a stretch is shorter.
pub(super) const PIECE: usize = 32 << 10;

pub(super) struct Output {
    table: usize,
    unwritten: Range<usize>,
    buffer: Vec<u8>,
}

impl Output {
    pub(super) fn new(table: usize, bytes: Range<usize>) -> Self {
        Self { table, unwritten: bytes, buffer: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// Writes what has been pushed, if that makes a piece or completes the stretch.
    pub(super) fn drain(&mut self, write: &mut WriteTable) -> Result<(), Error> {
        let len = self.buffer.len();
        if len > self.unwritten.len() {
            return Err(not_of_the_text());
        }
        if len > 0 && len >= PIECE.min(self.unwritten.len()) {
            write(self.table, self.unwritten.start as u64, &self.buffer)?;
            self.unwritten.start += len;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes the rest, all of which must have been pushed.
    pub(super) fn finish(&mut self, write: &mut WriteTable) -> Result<(), Error> {
        self.drain(write)?;
        if self.unwritten.is_empty() { Ok(()) } else { Err(not_of_the_text()) }
    }
}

pub(super) fn not_of_the_text() -> Error {
    Error::Invalid("the suffix array and the transform are not those of the text".into())
}
