//! Sorts a batch into the writer's order: by decreasing path, then by increasing position.
//!
//! Each group is sorted on its keys. Those that tie get new keys, many groups at a time: usually their
//! next bits. But a small and deep tie, or one that the last keys hardly split, is likely in a repeat.
//! Its keys say how far each member agrees with one of them, the *pivot*, and which way it then turns.
//! So a repeat of any length costs one round.

mod pivots;

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, irregular_index, make_room};
use suffixlab_packed::Sorter;

use crate::ahead::{BURST, bursts};
use crate::entry::{Layout, common_bits};
use crate::repeats::{Comparer, PAIRS, Repeats};
use crate::suffixes::Suffixes;

/// Ties up to this size have a queue for each size.
const SMALL_TIE: u32 = 8;

/// A tie of up to so many suffixes that agree on so many symbols is taken for a repeat.
const REPEAT_COPIES: u32 = 32;
const REPEAT_SYMBOLS: u32 = 20;

/// Neighbouring entries that agree on `depth` bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Group {
    pub(crate) start: u32,
    pub(crate) len: u32,
    pub(crate) depth: u32,
    /// With the entry before.
    pub(crate) common_bits: u32,
}

impl Group {
    #[inline(always)]
    fn of(self, entries: &mut [u64]) -> &mut [u64] {
        &mut entries[self.start as usize..][..self.len as usize]
    }

    /// The same size gives the same place, so that copies meet again at the same distances. The
    /// first or the middle one would be a bad pivot on ordered text.
    #[inline(always)]
    fn pivot(self) -> usize {
        if self.len <= SMALL_TIE {
            0
        } else {
            irregular_index(self.len as usize, self.len as usize)
        }
    }
}

/// Ties wait in a queue for each small size and one for the others, so that the loops over them are
/// predictable. The first this many are for the next bits, and as many more for pivots.
const SIZES: usize = SMALL_TIE as usize + 2;

pub(crate) struct BatchSorter<'a> {
    suffixes: Suffixes<'a>,
    layout: Layout,
    simd: Simd,
    sorter: Sorter,
    /// Leaves equal keys in any order.
    key_sorter: Sorter,
    pub(crate) comparer: Comparer<'a>,
    queues: [Vec<Group>; 2 * SIZES],
    round: Vec<Group>,
}

impl<'a> BatchSorter<'a> {
    pub(crate) fn new(repeats: &'a Repeats, simd: Simd, threads: usize) -> Self {
        Self {
            suffixes: repeats.suffixes,
            layout: Layout::new(repeats.suffixes),
            simd,
            sorter: Sorter::new(simd, 0),
            key_sorter: Sorter::new(simd, u64::MAX >> Layout::new(repeats.suffixes).key_bits),
            comparer: Comparer::new(repeats, simd, threads),
            queues: Default::default(),
            round: Vec::new(),
        }
    }

    /// The entries are positions, and the groups all have one depth.
    pub(crate) fn sort(&mut self, entries: &mut [u64], groups: &[Group]) -> Result<(), Error> {
        let Some(&Group { depth, .. }) = groups.first() else { return Ok(()) };
        self.key_by_bits(entries, depth);
        self.sort_by_bits(entries, groups)?;
        let mut round = std::mem::take(&mut self.round);
        while let Some((number, queue)) =
            self.queues.iter_mut().enumerate().max_by_key(|(_, queue)| queue.len())
            && !queue.is_empty()
        {
            round.clear();
            round.extend(queue.drain(queue.len().saturating_sub(PAIRS)..));
            if number < SIZES {
                self.key_ties_by_bits(entries, &round);
                self.sort_by_bits(entries, &round)?;
            } else if round[0].len == 2 {
                self.sort_pairs(entries, &round)?;
            } else {
                self.key_by_pivots(entries, &round)?;
                self.sort_by_pivots(entries, &round)?;
            }
        }
        self.round = round;
        Ok(())
    }

    #[inline(never)]
    fn key_by_bits(&self, entries: &mut [u64], depth: u32) {
        let (suffixes, layout) = (self.suffixes, self.layout);
        self.simd.up_to_avx2(
            #[inline(always)]
            move || {
                for (ahead, turn) in bursts(entries.len()) {
                    for &entry in &entries[ahead] {
                        suffixes.prefetch(suffixes.offset(layout.position(entry), depth));
                    }
                    for entry in &mut entries[turn] {
                        *entry = layout.at_depth(suffixes, layout.position(*entry), depth);
                    }
                }
            },
        );
    }

    fn key_ties_by_bits(&self, entries: &mut [u64], ties: &[Group]) {
        let (suffixes, layout) = (self.suffixes, self.layout);
        let per_tie = (ties[0].len as usize).min(2 * BURST);
        let lookahead = 4 * BURST / per_tie;
        for i in 0..ties.len() + lookahead {
            if let Some(ahead) = ties.get(i) {
                for &entry in ahead.of(entries).iter().take(2 * BURST) {
                    suffixes.prefetch(suffixes.offset(layout.position(entry), ahead.depth));
                }
            }
            let Some(tie) = i.checked_sub(lookahead).map(|i| ties[i]) else { continue };
            if tie.len as usize > 2 * BURST {
                self.key_by_bits(tie.of(entries), tie.depth);
                continue;
            }
            for entry in tie.of(entries) {
                *entry = layout.at_depth(suffixes, layout.position(*entry), tie.depth);
            }
        }
    }

    #[inline(never)]
    fn sort_by_bits(&mut self, entries: &mut [u64], groups: &[Group]) -> Result<(), Error> {
        let layout = self.layout;
        self.simd.vectorize(
            #[inline(always)]
            || {
                for &group in groups {
                    let is_last_key = group.depth + layout.key_bits >= self.suffixes.depth_limit;
                    let sorter = if is_last_key { &mut self.sorter } else { &mut self.key_sorter };
                    sort_group(group.of(entries), sorter);
                }
                for &group in groups {
                    let depth = group.depth + layout.key_bits;
                    self.settle(
                        entries,
                        group,
                        #[inline(always)]
                        |a, b| {
                            let common = group.depth + layout.equal_key_bits(a, b);
                            (common, common == depth)
                        },
                    )?;
                }
                Ok(())
            },
        )
    }

    /// Replaces a sorted group's keys by common bits, and notes the ties that are short of k symbols.
    /// `compare` gives two neighbours' common bits, and whether their keys are equal.
    #[inline(always)]
    fn settle(
        &mut self,
        entries: &mut [u64],
        group: Group,
        compare: impl Fn(u64, u64) -> (u32, bool),
    ) -> Result<(), Error> {
        let (layout, limit) = (self.layout, self.suffixes.depth_limit);
        let entries = group.of(entries);
        let mut before = entries[0];
        entries[0] = layout.sorted(before, group.common_bits);
        // The tie that reaches the last entry seen, if it is in one.
        let mut tie_start = None;
        for start in (1..entries.len()).step_by(64) {
            let end = entries.len().min(start + 64);
            let mut tied = 0u64;
            for (i, entry) in entries[start..end].iter_mut().enumerate() {
                let (common, is_equal) = compare(before, *entry);
                tied |= u64::from(is_equal & (common < limit)) << i;
                before = *entry;
                *entry = layout.sorted(before, common);
            }
            let mut edges = tied ^ (tied << 1 | u64::from(tie_start.is_some()));
            while edges != 0 {
                let edge = start + edges.trailing_zeros() as usize;
                edges &= edges - 1;
                match tie_start.take() {
                    Some(first) => self.note_tie(entries, group, first, edge)?,
                    None => tie_start = Some(edge - 1),
                }
            }
        }
        match tie_start {
            Some(first) => self.note_tie(entries, group, first, entries.len()),
            None => Ok(()),
        }
    }

    /// `entries` are those of `parent`.
    #[inline(always)]
    fn note_tie(
        &mut self,
        entries: &[u64],
        parent: Group,
        start: usize,
        end: usize,
    ) -> Result<(), Error> {
        let tie = Group {
            start: parent.start + start as u32,
            len: (end - start) as u32,
            depth: common_bits(entries[start + 1]),
            common_bits: common_bits(entries[start]),
        };
        let is_stalled = tie.len > parent.len - parent.len / 8;
        let is_last_key = tie.depth + self.layout.key_bits >= self.suffixes.depth_limit;
        let is_deep =
            (tie.len <= REPEAT_COPIES) & (tie.depth >= REPEAT_SYMBOLS * self.suffixes.symbol_bits);
        let is_repeat = (tie.len == 2) | is_deep | is_stalled;
        let size = tie.len.min(SMALL_TIE + 1) as usize;
        let queue = &mut self.queues[size + SIZES * usize::from(is_repeat & !is_last_key)];
        make_room(queue, 1)?;
        queue.push(tie);
        Ok(())
    }
}

/// The vector sort would have to wait for the stores to a tiny group's neighbours.
#[inline(always)]
fn sort_group(entries: &mut [u64], sorter: &mut Sorter) {
    match entries.len() {
        3 => sort_exactly::<3>(entries),
        4 => sort_exactly::<4>(entries),
        5 => sort_exactly::<5>(entries),
        6 => sort_exactly::<6>(entries),
        _ => sorter.sort(entries),
    }
}

#[inline(always)]
fn sort_exactly<const LEN: usize>(entries: &mut [u64]) {
    for sorted in 1..LEN {
        for i in (0..sorted).rev() {
            let (a, b) = (entries[i], entries[i + 1]);
            (entries[i], entries[i + 1]) = (a.min(b), a.max(b));
        }
    }
}
