//! The layout of format version 1, for texts of fewer than 2³² − 1 symbols. It is kept to read and
//! verify the files that have it, so its tables must stay as they are.

mod digits;
mod samples;
mod wavelet;

use std::ops::Range;

use suffixlab_core::kit::{Simd, common_symbols, make_room};
use suffixlab_core::{Error, SuffixArray};
use suffixlab_tables::{Reader, Stored, Table};

use self::samples::{STEP, Samples};
use self::wavelet::Wavelet;
use crate::Bwt;
use crate::column::Column;

/// The q-gram table has at most one entry for this many symbols, which is a fifth of a byte each.
const SYMBOLS_AN_ENTRY: usize = 40;
const BATCH: usize = 128;

pub(crate) struct Layout {
    pub(crate) column: Wavelet,
    samples: Samples,
    common: Table<u8>,
    /// The bounds of the rows of each q-gram over the common symbols, which spare q steps.
    q_grams: Table<[u32; 2]>,
}

/// A backward search in progress.
struct Cursor<'p> {
    number: usize,
    unread: &'p [u8],
    rows: [usize; 2],
}

impl Layout {
    /// Indexes `text`, of fewer than 2³² − 1 symbols, whose suffix array is `sa`.
    pub(crate) fn new(text: &[u8], sa: Vec<u32>) -> Result<Self, Error> {
        let sa = SuffixArray::U32(sa);
        let transform = Bwt::from_suffix_array(text, &sa)?;
        let samples = Samples::new(&sa)?;
        drop(sa);
        let column = Wavelet::new(&transform)?;
        let common = common_symbols(text);
        let mut q_grams = vec![[0, column.rows() as u32]];
        for _ in 0..(text.len() / SYMBOLS_AN_ENTRY).checked_ilog(common.len()).unwrap_or(0) {
            let shorter = std::mem::take(&mut q_grams);
            make_room(&mut q_grams, shorter.len() * common.len())?;
            for &byte in &common {
                let longer = shorter
                    .iter()
                    .filter_map(|rows| column.prepend(byte, rows.map(|row| row as usize)));
                q_grams.extend(longer.map(|rows| rows.map(|row| row as u32)));
            }
        }
        Ok(Self { column, samples, common: common.into(), q_grams: q_grams.into() })
    }

    pub(crate) fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        self.column.store(tables)?;
        self.samples.store(tables)?;
        self.common.store(tables)?;
        self.q_grams.store(tables)
    }

    /// From its first table and those that follow.
    pub(crate) fn load(byte_counts: &[u64; 256], reader: &mut Reader) -> Option<Self> {
        Some(Self {
            column: Wavelet::load(byte_counts, reader)?,
            samples: Stored::load(reader)?,
            common: Stored::load(reader)?,
            q_grams: Stored::load(reader)?,
        })
    }

    /// The rows that start with each pattern, in O(m) time.
    pub(crate) fn search(&self, patterns: &[&[u8]], simd: Simd) -> Option<Vec<Range<usize>>> {
        let common = self.common.window(0, 256)?;
        let all_rows = self.column.rows();
        let q = self.q_grams.len().checked_ilog(common.len()).unwrap_or(0) as usize;
        let mut digits = [None; 256];
        for (&byte, digit) in common.iter().zip(0..=u8::MAX) {
            digits[usize::from(byte)] = Some(digit);
        }
        let q_gram = |last: &[u8]| {
            last.iter().try_fold(0, |code, &byte| {
                Some(code * common.len() + usize::from(digits[usize::from(byte)]?))
            })
        };
        let mut found = vec![0..0; patterns.len()];
        let mut cursors = Vec::new();
        for (patterns, found) in patterns.chunks(BATCH).zip(found.chunks_mut(BATCH)) {
            let mut codes = [None; BATCH];
            for (code, pattern) in codes.iter_mut().zip(patterns) {
                *code = pattern.len().checked_sub(q).and_then(|rest| q_gram(&pattern[rest..]));
                if let Some(code) = *code {
                    self.q_grams.prefetch(code);
                }
            }
            for (number, (&pattern, code)) in patterns.iter().zip(codes).enumerate() {
                let (unread, rows) = match code {
                    Some(code) => (
                        &pattern[..pattern.len() - q],
                        self.q_grams.get(code)?.map(|row| row as usize),
                    ),
                    None => (pattern, [0, all_rows]),
                };
                for row in rows {
                    self.column.prefetch(row);
                }
                cursors.push(Cursor { number, unread, rows });
            }
            simd.up_to_avx2(
                #[inline(always)]
                || self.finish(&mut cursors, found),
            )?;
        }
        found.iter().all(|rows| rows.end <= all_rows).then_some(found)
    }

    /// Takes a step of each cursor in turn until none is left.
    #[inline(always)]
    fn finish(&self, cursors: &mut Vec<Cursor>, found: &mut [Range<usize>]) -> Option<()> {
        while !cursors.is_empty() {
            let mut turn = 0;
            while let Some(Cursor { number, unread, rows }) = cursors.get_mut(turn) {
                if let Some((&byte, rest)) = unread.split_last().filter(|_| rows[0] < rows[1]) {
                    (*unread, *rows) = (rest, self.column.prepend(byte, *rows)?);
                    for &row in rows.iter() {
                        self.column.prefetch(row);
                    }
                    turn += 1;
                } else {
                    found[*number] = rows[0]..rows[1];
                    cursors.swap_remove(turn);
                }
            }
        }
        Some(())
    }

    /// Appends the text position of each row, in no particular order.
    pub(crate) fn positions(
        &self,
        rows: Range<usize>,
        positions: &mut Vec<usize>,
        simd: Simd,
    ) -> Option<()> {
        let mut walking = Vec::new();
        for start in rows.clone().step_by(BATCH) {
            walking.extend(start..rows.end.min(start + BATCH));
            simd.up_to_avx2(
                #[inline(always)]
                || self.walk_to_samples(&mut walking, positions),
            )?;
        }
        Some(())
    }

    #[inline(always)]
    fn walk_to_samples(&self, walking: &mut Vec<usize>, positions: &mut Vec<usize>) -> Option<()> {
        for steps in 0..STEP {
            let mut turn = 0;
            while let Some(row) = walking.get_mut(turn) {
                if let Some(sample) = self.samples.get(*row)? {
                    positions.push(sample + steps);
                    walking.swap_remove(turn);
                } else {
                    (_, *row) = self.column.step_back(*row)?;
                    self.column.prefetch(*row);
                    self.samples.prefetch(*row);
                    turn += 1;
                }
            }
        }
        walking.is_empty().then_some(())
    }

    /// Fills `text` from its end.
    pub(crate) fn restore(&self, text: &mut [u8]) -> Option<()> {
        let mut row = 0;
        for slot in text.iter_mut().rev() {
            let (byte, earlier) = self.column.step_back(row)?;
            (*slot, row) = (byte?, earlier);
        }
        Some(())
    }
}
