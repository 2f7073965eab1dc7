//! A table of where each q-gram starts in the suffix array, which spares a search its first steps.
//!
//! The q-grams are over the common symbols only, so a few `N` cost nothing. Bucket b holds the
//! suffixes that are at or above exactly b of the q-grams, whatever symbols they have.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Runs, counts_to_starts, prefetch, zeroed};
use suffixlab_tables::{Reader, Stored, Table};

use super::Goal;
use crate::Suffixes;

/// The table has at most one entry for this many symbols.
const SYMBOLS_AN_ENTRY: usize = 4;
/// Patterns are searched this many at a time, so that their cache misses overlap.
const BATCH: usize = 512;

/// The bucket table.
pub struct Buckets {
    symbols: Vec<u8>,
    common: Vec<u8>,
    q: u64,
    starts: Table<u32>,
    /// For each byte, the number of smaller common symbols, and whether it is common itself.
    digits: [(u16, bool); 256],
    /// The number of strings of each length up to q.
    powers: Vec<usize>,
}

/// A binary search in progress.
struct Probe {
    pattern: usize,
    goal: Goal,
    ranks: Range<usize>,
    /// Of the suffix in the middle.
    position: usize,
}

impl Probe {
    #[inline(always)]
    fn middle(&self) -> usize {
        (self.ranks.start + self.ranks.end) / 2
    }
}

impl Buckets {
    /// The table for `text`.
    pub fn of(text: &[u8]) -> Result<Self, Error> {
        let mut buckets = Self::without_starts(&Runs::of(text), text.len())?;
        let mut starts: Vec<u32> = zeroed(buckets.entries())?;
        buckets.count(text, text.len(), 0, &mut starts);
        counts_to_starts(&mut starts);
        buckets.starts = starts.into();
        Ok(buckets)
    }

    /// For a text of `len` symbols, all but the last stored table: the buckets' starts.
    pub fn without_starts(runs: &Runs, len: usize) -> Result<Self, Error> {
        let common = runs.common();
        let q = (len / SYMBOLS_AN_ENTRY).checked_ilog(common.len()).unwrap_or(0);
        Self::over(runs.present(), common, q.into(), Vec::new().into())
            .ok_or_else(|| Error::Failed("the bucket table is too large".into()))
    }

    /// The number of starts: one for each bucket, and the end.
    pub fn entries(&self) -> usize {
        self.powers[self.q()] + 2
    }

    /// Counts the first `suffixes` of `piece` into the buckets from `first_bucket` on. The piece
    /// goes on for q more symbols, or to the end of the text.
    pub fn count(&self, piece: &[u8], suffixes: usize, first_bucket: usize, counts: &mut [u32]) {
        let (q, radix) = (self.q(), self.common.len());
        if q == 0 {
            if let Some(count) = counts.get_mut(1usize.wrapping_sub(first_bucket)) {
                *count += suffixes as u32;
            }
            return;
        }
        // The number that the symbols before `end` spell, of which the last `run` are common.
        let (mut code, mut end, mut run) = (0, 0, 0);
        let mut batch = [0; BATCH];
        for first in (0..suffixes).step_by(BATCH) {
            let batch = &mut batch[..BATCH.min(suffixes - first)];
            for (start, slot) in (first..).zip(&mut *batch) {
                while end < piece.len().min(start + q) {
                    let (digit, is_common) = self.digits[usize::from(piece[end])];
                    code = code * radix + usize::from(digit);
                    run = if is_common { run + 1 } else { 0 };
                    end += 1;
                }
                let is_whole = end == start + q && run >= q;
                let bucket =
                    if is_whole { code + 1 } else { self.buckets_of(&piece[start..]).start };
                *slot = bucket.wrapping_sub(first_bucket);
                prefetch(counts, (*slot).min(counts.len()));
                if end == start + q {
                    code -=
                        usize::from(self.digits[usize::from(piece[start])].0) * self.powers[q - 1];
                }
            }
            for &bucket in &*batch {
                if let Some(count) = counts.get_mut(bucket) {
                    *count += 1;
                }
            }
        }
    }

    fn over(symbols: Vec<u8>, common: Vec<u8>, q: u64, starts: Table<u32>) -> Option<Self> {
        let power = |len: u32| {
            u32::try_from(common.len()).ok()?.checked_pow(len).map(|count| count as usize)
        };
        let powers =
            (0..=u32::try_from(q).ok().filter(|&q| q < 32)?).map(power).collect::<Option<_>>()?;
        let digits = std::array::from_fn(|byte| {
            let smaller = common.partition_point(|&symbol| usize::from(symbol) < byte);
            (smaller as u16, common.get(smaller) == Some(&(byte as u8)))
        });
        Some(Self { symbols, common, q, starts, digits, powers })
    }

    /// The length of the q-grams.
    pub fn q(&self) -> usize {
        self.q as usize
    }

    /// The distinct symbols of the text, in increasing order.
    pub fn symbols(&self) -> &[u8] {
        &self.symbols
    }

    /// Whether q-grams have `symbol`.
    #[inline(always)]
    pub fn is_common(&self, symbol: u8) -> bool {
        self.digits[usize::from(symbol)].1
    }

    /// The buckets that can hold a suffix that starts with `prefix`.
    #[inline(always)]
    pub fn buckets_of(&self, prefix: &[u8]) -> Range<usize> {
        let (mut below, mut left) = (0, self.q());
        for &symbol in prefix.iter().take(left) {
            let (smaller, is_common) = self.digits[usize::from(symbol)];
            left -= 1;
            below += usize::from(smaller) * self.powers[left];
            if !is_common {
                return below..below + 1;
            }
        }
        below + usize::from(left == 0)..below + self.powers[left] + 1
    }

    /// Hints that [`Self::ranks`] is called soon.
    #[inline(always)]
    pub fn prefetch(&self, buckets: &Range<usize>) {
        self.starts.prefetch(buckets.start);
    }

    /// The ranks in these buckets.
    #[inline(always)]
    pub fn ranks(&self, buckets: Range<usize>) -> Option<Range<usize>> {
        Some(self.starts.get(buckets.start)? as usize..self.starts.get(buckets.end)? as usize)
    }

    /// The ranks of each pattern, by binary searches within the buckets that advance together.
    pub fn search(&self, suffixes: &Suffixes, patterns: &[&[u8]]) -> Option<Vec<Range<usize>>> {
        let mut found = vec![0..0; patterns.len()];
        let (mut probes, mut next) = (Vec::new(), Vec::new());
        for (patterns, found) in patterns.chunks(BATCH).zip(found.chunks_mut(BATCH)) {
            for (pattern, buckets) in patterns.iter().zip(&mut *found) {
                *buckets = self.buckets_of(pattern);
                self.prefetch(buckets);
            }
            for (pattern, buckets) in found.iter_mut().enumerate() {
                let ranks = self.ranks(std::mem::take(buckets))?;
                enqueue(&mut probes, suffixes, pattern, Goal::Any, ranks);
            }
            while !probes.is_empty() {
                halve_all(suffixes, patterns, &mut probes, &mut next, found)?;
                std::mem::swap(&mut probes, &mut next);
            }
        }
        Some(found)
    }
}

#[inline(always)]
fn enqueue(
    probes: &mut Vec<Probe>,
    suffixes: &Suffixes,
    pattern: usize,
    goal: Goal,
    ranks: Range<usize>,
) {
    if !ranks.is_empty() {
        suffixes.sa.prefetch(probes.push_mut(Probe { pattern, goal, ranks, position: 0 }).middle());
    }
}

/// Takes one step of each probe, and moves what is left of them to `next`.
fn halve_all(
    suffixes: &Suffixes,
    patterns: &[&[u8]],
    probes: &mut Vec<Probe>,
    next: &mut Vec<Probe>,
    found: &mut [Range<usize>],
) -> Option<()> {
    for probe in &mut *probes {
        probe.position = suffixes.position(probe.middle())?;
        suffixes.text.prefetch(probe.position);
        suffixes.text.prefetch(probe.position + patterns[probe.pattern].len().min(32));
    }
    for probe in probes.drain(..) {
        let (middle, Probe { pattern, goal, ranks, position }) = (probe.middle(), probe);
        let (order, _) = suffixes.compare(position, patterns[pattern], 0)?;
        let (before, after) = (ranks.start..middle, middle + 1..ranks.end);
        match goal {
            Goal::Any if order.is_eq() => {
                found[pattern] = middle..middle + 1;
                enqueue(next, suffixes, pattern, Goal::First, before);
                enqueue(next, suffixes, pattern, Goal::Last, after);
                continue;
            }
            Goal::First if order.is_eq() => found[pattern].start = middle,
            Goal::Last if order.is_eq() => found[pattern].end = middle + 1,
            _ => {}
        }
        enqueue(next, suffixes, pattern, goal, if goal.is_after(order) { after } else { before });
    }
    Some(())
}

impl Stored for Buckets {
    fn store<'a>(&'a self, tables: &mut Vec<&'a [u8]>) -> Option<()> {
        tables.extend([&self.symbols[..], &self.common]);
        self.q.store(tables)?;
        self.starts.store(tables)
    }

    fn load(reader: &mut Reader) -> Option<Self> {
        let mut bytes = || Some(Table::<u8>::load(reader)?.window(0, 256)?.to_vec());
        Self::over(bytes()?, bytes()?, u64::load(reader)?, Table::load(reader)?)
    }
}
