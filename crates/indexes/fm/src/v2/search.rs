//! Backward search, for many patterns at a time so that their cache misses overlap.
//!
//! In each round every search takes one edge of the tree, and prefetches the line of its next.
//! Most steps of a long pattern have one row left, and those searches are kept apart: they need one
//! rank and not two.

use std::ops::Range;

use suffixlab_core::kit::Simd;

use super::lines::Ranks;
use super::packed::Packed;
use super::tree::Step;
use super::{Layout, q_grams};
use crate::column::Column;

/// A round of this many searches outlasts a read from memory.
const IN_FLIGHT: usize = 96;

/// A search in progress.
#[derive(Clone, Copy)]
struct Cursor<'p> {
    /// Not empty.
    unread: &'p [u8],
    /// The [`Step::next`] of its last step.
    depth: usize,
    start: usize,
    end: usize,
    number: usize,
}

struct Searches<'a, 'p> {
    column: Ranks<'a>,
    wide: Vec<Cursor<'p>>,
    /// Those with one place, whose `end` is not kept.
    narrow: Vec<Cursor<'p>>,
    found: Vec<Range<usize>>,
}

impl Layout {
    pub(crate) fn search(&self, patterns: &[&[u8]], simd: Simd) -> Option<Vec<Range<usize>>> {
        let alphabet = &self.plan.alphabet;
        let table = Packed { bytes: self.tables.q_grams.view(), bits: self.plan.q_gram_bits() };
        let all_rows = self.plan.tree.rows;
        let room = patterns.len().min(IN_FLIGHT);
        let mut searches = Searches {
            column: self.column(),
            wide: Vec::with_capacity(room),
            narrow: Vec::with_capacity(room),
            found: vec![0..0; patterns.len()],
        };
        let mut codes = Vec::with_capacity(room);
        let mut started = 0;
        while started < patterns.len() || searches.in_flight() > 0 {
            // The new patterns' entries arrive during the round.
            for pattern in patterns[started..].iter().take(IN_FLIGHT - searches.in_flight()) {
                let code = alphabet.code(pattern);
                table.prefetch(code.unwrap_or(0));
                codes.push(code);
            }
            simd.up_to_avx2(
                #[inline(always)]
                || searches.step_narrow(),
            )?;
            simd.up_to_avx2(
                #[inline(always)]
                || searches.step_wide(),
            )?;
            for code in codes.drain(..) {
                let pattern = patterns[started];
                let known = match code {
                    Some(code) => q_grams::rows_of(table, code)?,
                    None => None,
                };
                match known {
                    Some(rows) => {
                        searches.start(started, &pattern[..pattern.len() - alphabet.q], rows)
                    }
                    None => searches.start(started, pattern, [0, all_rows]),
                }
                started += 1;
            }
        }
        let is_sound = |rows: &Range<usize>| rows.start <= rows.end && rows.end <= all_rows;
        searches.found.iter().all(is_sound).then_some(searches.found)
    }
}

impl<'p> Cursor<'p> {
    /// Moves along the pattern by one edge, and gives that.
    #[inline(always)]
    fn advance<'s>(&mut self, steps: &'s [Step]) -> Option<&'s Step> {
        let step = steps.get(self.depth + usize::from(*self.unread.last()?))?;
        self.unread = &self.unread[..self.unread.len() - usize::from(step.bytes_read & 1)];
        self.depth = step.next.into();
        Some(step)
    }
}

impl<'p> Searches<'_, 'p> {
    fn in_flight(&self) -> usize {
        self.wide.len() + self.narrow.len()
    }

    #[inline(always)]
    fn start(&mut self, number: usize, unread: &'p [u8], [start, end]: [usize; 2]) {
        if unread.is_empty() || start >= end {
            self.found[number] = start..end;
        } else {
            self.column.prefetch(start);
            self.column.prefetch(end);
            self.wide.push(Cursor { unread, depth: 0, start, end, number });
        }
    }

    #[inline(always)]
    fn step_wide(&mut self) -> Option<()> {
        let column = self.column;
        let steps = &column.tree.steps[..];
        let mut cursors = &mut self.wide[..];
        let mut turn = 0;
        while let Some(cursor) = cursors.get_mut(turn) {
            let step = cursor.advance(steps)?;
            let start = column.follow(step, cursor.start)?.0;
            let end = column.follow(step, cursor.end)?.0;
            (cursor.start, cursor.end) = (start, end);
            if start.wrapping_add(1) < end && !cursor.unread.is_empty() {
                column.prefetch(start);
                column.prefetch(end);
                turn += 1;
                continue;
            }
            if start < end && !cursor.unread.is_empty() {
                column.prefetch(start);
                self.narrow.push(*cursor);
            } else if start != end {
                self.found[cursor.number] = start..end;
            }
            cursors = swap_remove(cursors, turn);
        }
        self.wide.truncate(turn);
        Some(())
    }

    #[inline(always)]
    fn step_narrow(&mut self) -> Option<()> {
        let column = self.column;
        let steps = &column.tree.steps[..];
        let mut cursors = &mut self.narrow[..];
        let mut turn = 0;
        while let Some(cursor) = cursors.get_mut(turn) {
            let step = cursor.advance(steps)?;
            let (place, occurs) = column.follow(step, cursor.start)?;
            cursor.start = place;
            if occurs && !cursor.unread.is_empty() {
                column.prefetch(place);
                turn += 1;
                continue;
            }
            if occurs {
                self.found[cursor.number] = place..place.wrapping_add(1);
            }
            cursors = swap_remove(cursors, turn);
        }
        self.narrow.truncate(turn);
        Some(())
    }
}

/// As a vector's, on a slice, whose bounds can stay in registers.
#[inline(always)]
fn swap_remove<T: Copy>(items: &mut [T], index: usize) -> &mut [T] {
    let last = items.len() - 1;
    items[index] = items[last];
    &mut items[..last]
}
