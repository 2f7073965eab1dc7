//! Backward search, for many patterns at a time so that their cache misses overlap.

use std::ops::Range;

use suffixlab_core::kit::{Simd, common_symbols, make_room};
use suffixlab_core::{Error, SuffixArray};
use suffixlab_tables::{Table, stored_fields};

use crate::Bwt;
use crate::samples::{STEP, Samples};
use crate::wavelet::Wavelet;

/// The q-gram table has at most one entry for this many symbols, which is a fifth of a byte each.
const SYMBOLS_AN_ENTRY: usize = 40;
const BATCH: usize = 128;

/// An FM-index. It does not hold the text. A query gives `None` if it meets damage.
pub struct FmIndex {
    column: Wavelet,
    samples: Samples,
    common: Table<u8>,
    /// The bounds of the rows of each q-gram over the common symbols, which spare q steps.
    q_grams: Table<[u32; 2]>,
}

stored_fields!(FmIndex: column, samples, common, q_grams);

/// A backward search in progress.
struct Cursor<'p> {
    number: usize,
    unread: &'p [u8],
    rows: [usize; 2],
}

impl FmIndex {
    /// Indexes `text`, of fewer than 2³² − 1 symbols, whose suffix array is `sa`.
    pub fn new(text: &[u8], sa: Vec<u32>) -> Result<Self, Error> {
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

    /// The length of the text.
    pub fn text_len(&self) -> usize {
        self.column.rows() - 1
    }

    /// The rows that start with each pattern, in O(m) time.
    pub fn search(&self, patterns: &[&[u8]], simd: Simd) -> Option<Vec<Range<usize>>> {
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
            simd.vectorize(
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

    /// Visits the rows that start with any string that has one symbol from each of `classes`. Only
    /// strings that occur are followed.
    pub fn search_classes(
        &self,
        classes: &[Vec<u8>],
        visit: &mut dyn FnMut(Range<usize>) -> Option<()>,
    ) -> Option<()> {
        let all_rows = self.column.rows();
        let mut waiting = vec![(classes.len(), [0, all_rows])];
        // In a sound index the ranges of one depth do not overlap, which bounds the work.
        let mut steps_left = all_rows.saturating_mul(classes.len() + 1);
        while let Some((unread, rows)) = waiting.pop() {
            steps_left = steps_left.checked_sub(1).filter(|_| rows[1] <= all_rows)?;
            let Some(last) = unread.checked_sub(1) else {
                visit(rows[0]..rows[1])?;
                continue;
            };
            for &symbol in &classes[last] {
                let longer = self.column.prepend(symbol, rows)?;
                if longer[0] < longer[1] {
                    self.column.prefetch(longer[0]);
                    waiting.push((last, longer));
                }
            }
        }
        Some(())
    }

    /// Appends the text position of each row, in no particular order.
    pub fn positions(
        &self,
        rows: Range<usize>,
        positions: &mut Vec<usize>,
        simd: Simd,
    ) -> Option<()> {
        let mut walking = Vec::new();
        for start in rows.clone().step_by(BATCH) {
            walking.extend(start..rows.end.min(start + BATCH));
            simd.vectorize(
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

    /// Fills `text`, of [`Self::text_len`] symbols, from its end.
    pub fn restore(&self, text: &mut [u8]) -> Option<()> {
        let mut row = 0;
        for slot in text.iter_mut().rev() {
            let (byte, earlier) = self.column.step_back(row)?;
            (*slot, row) = (byte?, earlier);
        }
        Some(())
    }
}
