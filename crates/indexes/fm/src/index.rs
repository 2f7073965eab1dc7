//! The index, in whichever layout it was stored.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::Simd;
use suffixlab_tables::{Reader, Stored, Table};

use crate::column::Column;
use crate::{v1, v2};

/// An FM-index. It does not hold the text. A query gives `None` if it meets damage.
pub struct FmIndex(Layout);

enum Layout {
    V1(Box<v1::Layout>),
    V2(Box<v2::Layout>),
}

impl FmIndex {
    /// Indexes `text`, whose suffix array is `sa`. The tables are those that an
    /// [`FmWriter`](crate::FmWriter) writes.
    pub fn new(text: &[u8], sa: Vec<u32>) -> Result<Self, Error> {
        Ok(Self(Layout::V2(Box::new(v2::Layout::new(text, &sa)?))))
    }

    /// The same in the layout of format version 1, for a text of fewer than 2³² − 1 symbols.
    pub fn new_version_1(text: &[u8], sa: Vec<u32>) -> Result<Self, Error> {
        Ok(Self(Layout::V1(Box::new(v1::Layout::new(text, sa)?))))
    }

    /// The version of the file format that introduced its layout: 1 or 2.
    pub fn format_version(&self) -> u32 {
        match self.0 {
            Layout::V1(_) => 1,
            Layout::V2(_) => 2,
        }
    }

    /// The length of the text.
    pub fn text_len(&self) -> usize {
        match &self.0 {
            Layout::V1(layout) => layout.column.rows() - 1,
            Layout::V2(layout) => layout.text_len(),
        }
    }

    /// The rows that start with each pattern, in O(m) time.
    pub fn search(&self, patterns: &[&[u8]], simd: Simd) -> Option<Vec<Range<usize>>> {
        match &self.0 {
            Layout::V1(layout) => layout.search(patterns, simd),
            Layout::V2(layout) => layout.search(patterns, simd),
        }
    }

    /// Visits the rows that start with any string that has one symbol from each of `classes`. Only
    /// strings that occur are followed.
    pub fn search_classes(
        &self,
        classes: &[Vec<u8>],
        visit: &mut dyn FnMut(Range<usize>) -> Option<()>,
    ) -> Option<()> {
        match &self.0 {
            Layout::V1(layout) => layout.column.search_classes(classes, visit),
            Layout::V2(layout) => layout.column().search_classes(classes, visit),
        }
    }

    /// Appends the text position of each row, in no particular order. A row takes under 32 steps.
    pub fn positions(
        &self,
        rows: Range<usize>,
        positions: &mut Vec<usize>,
        simd: Simd,
    ) -> Option<()> {
        self.positions_of_each(&[rows], positions, simd)
    }

    /// The same for one range after another. One call with many is the fastest.
    pub fn positions_of_each(
        &self,
        ranges: &[Range<usize>],
        positions: &mut Vec<usize>,
        simd: Simd,
    ) -> Option<()> {
        match &self.0 {
            Layout::V1(layout) => {
                ranges.iter().try_for_each(|rows| layout.positions(rows.clone(), positions, simd))
            }
            Layout::V2(layout) => layout.positions(ranges, positions, simd),
        }
    }

    /// The length of the pieces in which a long text is best restored.
    pub fn piece_len(&self) -> usize {
        match &self.0 {
            Layout::V1(_) => self.text_len().max(1),
            Layout::V2(layout) => layout.piece_len(),
        }
    }

    /// Fills `piece` with the text from `start`. Each end of it is the text's, or a multiple of
    /// [`Self::piece_len`].
    pub fn restore(&self, start: usize, piece: &mut [u8]) -> Option<()> {
        match &self.0 {
            Layout::V1(layout) => layout.restore(piece),
            Layout::V2(layout) => layout.restore(start, piece),
        }
    }
}

impl Stored for FmIndex {
    fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        match &self.0 {
            Layout::V1(layout) => layout.store(tables),
            Layout::V2(layout) => layout.store(tables),
        }
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        // Version 1 starts with a count for each byte, and version 2 with a longer table.
        let first = Table::<u64>::load(reader)?;
        let first = first.window(0, 1024)?;
        Some(Self(match first.try_into() {
            Ok(byte_counts) => Layout::V1(Box::new(v1::Layout::load(byte_counts, reader)?)),
            Err(_) => Layout::V2(Box::new(v2::Layout::load(first, reader)?)),
        }))
    }
}
