//! Ranks the entries by their phrases, on keys of a few symbols at a time.
//!
//! Of two phrases, one that is a prefix of the other is the larger: its last symbol is S-type, and
//! the other's there is L-type. The text's last phrase ends in the terminator, which is smallest.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::kit::{
    BitSet, Machine, SharedSlice, Symbol, post_increment, prefetch, prefetch_ahead,
    shared_counts_to_starts,
};
use suffixlab_core::{Error, Position};
use suffixlab_packed::Sorter;

use super::LOOKAHEAD;

/// The entries are first spread over at most this many buckets, by their first symbols.
const BUCKET_BITS: u32 = 11;

/// Phrases that agree on this many keys are long, and are then compared directly.
const ROUNDS: usize = 8;

/// In a sorted record, beside the entry's number: its phrase equals the one before.
const SAME: u64 = 1 << 63;

pub(super) struct Phrases<'a, S> {
    text: &'a [S],
    lms: &'a BitSet,
    /// The code of a symbol is one more than its number. 0 is the terminator, and all ones the end.
    code_bits: u32,
}

/// A record is a key of `symbols` codes, over the number of an entry.
#[derive(Clone, Copy)]
struct Layout {
    symbols: usize,
    number_mask: u64,
}

impl<'a, S: Symbol> Phrases<'a, S> {
    pub(super) fn new(text: &'a [S], alphabet: usize, lms: &'a BitSet) -> Self {
        Self { text, lms, code_bits: (alphabet + 1).ilog2() + 1 }
    }

    /// Replaces each entry's start by its phrase's rank, and returns how many ranks there are.
    pub(super) fn rank<P: Position>(
        &self,
        entries: &mut [P],
        records: &mut [u64],
        machine: Machine,
    ) -> Result<usize, Error> {
        let number_bits = entries.len().max(1).ilog2() + 1;
        let symbols = ((64 - number_bits) / self.code_bits) as usize;
        let layout = Layout { symbols, number_mask: (1 << number_bits) - 1 };
        let records = &mut records[..entries.len()];
        let buckets = self.scatter(entries, records, layout, machine);
        machine.share_out(
            buckets,
            || Sorter::new(machine.simd, layout.number_mask),
            |sorter, bucket| {
                machine.simd.vectorize(
                    #[inline(always)]
                    || self.sort_bucket(bucket, entries, layout, sorter),
                );
                Ok(())
            },
        )?;
        Ok(write_ranks(records, layout, entries, machine))
    }

    /// Fills `records` with the first keys, and returns it cut into buckets.
    fn scatter<'r, P: Position>(
        &self,
        entries: &[P],
        mut records: &'r mut [u64],
        layout: Layout,
        machine: Machine,
    ) -> Vec<&'r mut [u64]> {
        let bits = BUCKET_BITS.min(self.code_bits).min((entries.len() / 64).max(1).ilog2());
        let bucket_of = |start: P| (self.text[start.get()].index() + 1) >> (self.code_bits - bits);
        let piece_len = machine.piece_len(entries.len());
        let mut tables = machine.map(entries.chunks(piece_len), |piece| {
            let mut counts = vec![P::ZERO; 1 << bits];
            for (i, &start) in piece.iter().enumerate() {
                prefetch_ahead(self.text, piece, i + LOOKAHEAD);
                post_increment(&mut counts[bucket_of(start)]);
            }
            counts
        });
        shared_counts_to_starts(&mut tables);
        let shared = &SharedSlice::new(records);
        machine.map(
            entries.chunks(piece_len).zip(&mut tables).enumerate(),
            |(index, (piece, cursors))| {
                let records = *shared;
                for (i, &start) in piece.iter().enumerate() {
                    prefetch_ahead(self.text, piece, i + LOOKAHEAD);
                    let number = index * piece_len + i;
                    let slot = post_increment(&mut cursors[bucket_of(start)]);
                    records.prefetch(slot + 8);
                    records.set(slot, self.key(start.get(), 0, layout) | number as u64);
                }
            },
        );

        let mut buckets = Vec::new();
        let mut from = 0;
        for end in tables.pop().unwrap_or_default() {
            let bucket;
            (bucket, records) = records.split_at_mut(end.get() - from);
            buckets.push(bucket);
            from = end.get();
        }
        buckets
    }

    /// The codes of the phrase at `start` after its first `depth`, from the top of a word.
    #[inline(always)]
    fn key(&self, start: usize, depth: usize, layout: Layout) -> u64 {
        let reach = depth + layout.symbols;
        let last = self.lms.gap_within(start, reach).unwrap_or(reach);
        let end_code = (1 << self.code_bits) - 1;
        let mut key = 0;
        for offset in depth..reach {
            let code = self.text.get(start + offset).map_or(0, |symbol| symbol.index() as u64 + 1);
            key = key << self.code_bits | select_unpredictable(offset > last, end_code, code);
        }
        key << (64 - layout.symbols as u32 * self.code_bits)
    }

    /// Sorts the records, and leaves of each its number and the flag [`SAME`].
    #[inline(always)]
    fn sort_bucket<P: Position>(
        &self,
        records: &mut [u64],
        entries: &[P],
        layout: Layout,
        sorter: &mut Sorter,
    ) {
        let mask = layout.number_mask;
        let start_of = |record: u64| entries[(record & mask) as usize].get();
        let end_code = ((1 << self.code_bits) - 1) << (64 - layout.symbols as u32 * self.code_bits);
        let whole = 0..records.len();
        let mut groups: Vec<Range<usize>> = vec![whole];
        for round in 1..=ROUNDS {
            for group in std::mem::take(&mut groups) {
                let mut from = group.start;
                sorter.sort(&mut records[group.clone()]);
                for run in records[group].chunk_by_mut(|a, b| a ^ b <= mask) {
                    let has_ended = run[0] & end_code == end_code;
                    run[0] &= mask;
                    if run.len() > 1 && !has_ended {
                        groups.push(from..from + run.len());
                        for &record in &*run {
                            prefetch(entries, (record & mask) as usize);
                        }
                    } else {
                        for record in &mut run[1..] {
                            *record = *record & mask | SAME;
                        }
                    }
                    from += run.len();
                }
            }
            let depth = round * layout.symbols;
            for group in &groups {
                for &record in &records[group.clone()] {
                    prefetch(self.text, start_of(record) + depth);
                    self.lms.prefetch(start_of(record));
                }
            }
            for group in &groups {
                for record in &mut records[group.clone()] {
                    *record = self.key(start_of(*record), depth, layout) | *record & mask;
                }
            }
        }
        for group in groups {
            sort_long(&mut records[group], mask, &|a, b| self.compare(start_of(a), start_of(b)));
        }
    }

    /// Reads no further than the phrases agree, however long one of them is.
    fn compare(&self, a: usize, b: usize) -> Ordering {
        let mut reach = 256;
        loop {
            let [a_len, b_len] =
                [a, b].map(|start| self.lms.gap_within(start, reach).map(|gap| gap + 1));
            let len = a_len.unwrap_or(reach + 1).min(b_len.unwrap_or(reach + 1));
            let symbols = |start: usize| &self.text[start..self.text.len().min(start + len)];
            let order = symbols(a).cmp(symbols(b));
            if order.is_ne() || a == b {
                return order;
            }
            if a_len.is_some() || b_len.is_some() {
                return b_len.unwrap_or(usize::MAX).cmp(&a_len.unwrap_or(usize::MAX));
            }
            reach *= 2;
        }
    }
}

#[cold]
fn sort_long(records: &mut [u64], mask: u64, compare: &dyn Fn(u64, u64) -> Ordering) {
    records.sort_unstable_by(|&a, &b| compare(a, b));
    for i in (0..records.len()).rev() {
        let is_same = i > 0 && compare(records[i - 1], records[i]).is_eq();
        records[i] = records[i] & mask | if is_same { SAME } else { 0 };
    }
}

/// Returns how many ranks there are.
fn write_ranks<P: Position>(
    records: &[u64],
    layout: Layout,
    entries: &mut [P],
    machine: Machine,
) -> usize {
    let number = |record: u64| (record & layout.number_mask) as usize;
    let pieces = records.chunks(machine.piece_len(records.len()));
    let counts = machine
        .map(pieces.clone(), |piece| piece.iter().filter(|&&record| record & SAME == 0).count());
    let entries = &SharedSlice::new(entries);
    machine.map(pieces.enumerate(), |(index, piece)| {
        let entries = *entries;
        let mut ranks: usize = counts[..index].iter().sum();
        for (i, &record) in piece.iter().enumerate() {
            if let Some(&ahead) = piece.get(i + LOOKAHEAD) {
                entries.prefetch(number(ahead));
            }
            ranks += usize::from(record & SAME == 0);
            entries.set(number(record), P::new(ranks - 1));
        }
    });
    counts.iter().sum()
}
