//! Sorts a text that fits the first caches, where a wrong guess at a branch costs more than a read.
//!
//! This is SA-IS with scans that need no guess. Each position has a *class*: its symbol, its type and
//! the type before it. Every class has a queue, and the queues lie so that a scan meets only the
//! suffixes that induce another. The first scan takes those after an L-type suffix, whose queues come
//! first, and the second takes the others.
//!
//! Positions count from 1 here. Position 0 has a class whose slots are past all others, and is dropped.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use suffixlab_core::Position;
use suffixlab_core::kit::Symbol;

use crate::tuning::TINY_TEXT;

/// A class is four times its symbol, plus one of these.
const L_AFTER_L: usize = 0;
const L_AFTER_S: usize = 1;
const LMS: usize = 2;
const S_AFTER_S: usize = 3;

const PAST_ALL: u16 = 0xff00;

/// Whether the positions and the classes have room in 16 bits, also those of the shorter texts, and at
/// most half of the text is runs. There each step waits for the last, where other scans leap.
pub(crate) fn suits<S: Symbol>(text: &[S], alphabet: usize) -> bool {
    if text.len() >= 1 << 15 || alphabet >= 1 << 14 {
        return false;
    }
    let repeats: u16 = text.windows(2).map(|pair| u16::from(pair[0] == pair[1])).sum();
    text.len() < TINY_TEXT || usize::from(repeats) <= text.len() / 2
}

/// Fills `sa` with the suffix array of `text`, which [`suits`].
pub(crate) fn sort<S: Symbol, P: Position>(text: &[S], alphabet: usize, sa: &mut [P]) {
    if text.is_empty() {
        return;
    }
    let mut symbols = vec![0; text.len() + 1];
    for (own, symbol) in symbols[1..].iter_mut().zip(text) {
        *own = symbol.index() as u16;
    }
    sort_level(&mut symbols, alphabet, &mut cast_slice_mut(sa)[..text.len()]);
    symbols[1..].copy_from_slice(&cast_slice(sa)[..text.len()]);
    for (entry, &position) in sa.iter_mut().zip(&symbols[1..]) {
        *entry = P::new(usize::from(position) - 1);
    }
}

/// Leaves the sorted positions of `symbols` in the first half of `room`, which has a word for each.
#[inline(never)]
fn sort_level(symbols: &mut [u16], alphabet: usize, room: &mut [u32]) {
    classify(symbols, alphabet);
    let (queues, mut lms) = Queues::count(symbols, alphabet, cast_slice_mut(room));
    if lms.len() > 1 {
        queues.sort_substrings(&lms, room);
        sort_lms(symbols, &mut lms, room);
    }
    let (sa, slots) = cast_slice_mut::<u32, u16>(room).split_at_mut(symbols.len() - 1);
    queues.induce(&lms, sa, slots);
}

/// Sorts the `lms` positions as suffixes. `room` starts with them in the order of their substrings.
fn sort_lms(classes: &[u16], lms: &mut [u16], room: &mut [u32]) {
    let count = lms.len();
    let distinct = name(classes, count, room);
    if distinct == count {
        for (position, &entry) in lms.iter_mut().zip(&*room) {
            *position = entry as u16;
        }
        return;
    }
    let by_position: &[u16] = cast_slice(&room[count..]);
    let mut names = vec![0; count + 1];
    for (name, &position) in names[1..].iter_mut().zip(&*lms) {
        *name = by_position[usize::from(position) / 2];
    }
    sort_level(&mut names, distinct, &mut room[..count]);
    let order = &mut cast_slice_mut::<u32, u16>(room)[..count];
    for entry in order.iter_mut() {
        *entry = lms[usize::from(*entry) - 1];
    }
    lms.copy_from_slice(order);
}

/// Turns the `symbols` into classes.
#[inline(never)]
fn classify(symbols: &mut [u16], alphabet: usize) {
    // The first position gets its own type before it, and is then never LMS.
    symbols[0] = symbols[1];
    let mut is_s = false;
    for position in (1..symbols.len()).rev() {
        let (before, symbol) = (symbols[position - 1], symbols[position]);
        let follows_s = (before < symbol) | (before == symbol) & is_s;
        symbols[position] = 4 * symbol + 2 * u16::from(is_s) + u16::from(follows_s);
        is_s = follows_s;
    }
    symbols[0] = 4 * alphabet as u16;
}

struct Queues<'a> {
    classes: &'a [u16],
    counts: Vec<[u16; 4]>,
    /// The slots of each scan.
    after_l: Range<usize>,
    after_s: Range<usize>,
}

impl<'a> Queues<'a> {
    /// Also lists the LMS positions.
    #[inline(never)]
    fn count(classes: &'a [u16], alphabet: usize, room: &mut [u16]) -> (Self, Vec<u16>) {
        let mut counts = vec![[0; 4]; alphabet + 1];
        let by_class = counts.as_flattened_mut();
        let mut found = 0;
        for (&class, position) in classes[1..].iter().zip(1..) {
            by_class[usize::from(class)] += 1;
            room[found] = position;
            found += usize::from(usize::from(class) % 4 == LMS);
        }
        let middle = found + usize::from(counts.iter().map(|count| count[L_AFTER_L]).sum::<u16>());
        let (after_l, after_s) = (0..middle, middle..classes.len() - 1);
        (Self { classes, counts, after_l, after_s }, room[..found].into())
    }

    /// Where each queue is first written.
    fn cursors(&self) -> Vec<[u16; 4]> {
        let mut cursors = vec![[0; 4]; self.counts.len()];
        let (mut front, mut back) = (0, self.after_s.start as u16);
        for (cursor, count) in cursors.iter_mut().zip(&self.counts) {
            cursor[L_AFTER_L] = front;
            cursor[LMS] = front + count[L_AFTER_L];
            front = cursor[LMS] + count[LMS];
            cursor[L_AFTER_S] = back;
            back += count[L_AFTER_S] + count[S_AFTER_S];
            cursor[S_AFTER_S] = back;
        }
        cursors[self.counts.len() - 1] = [PAST_ALL; 4];
        cursors
    }

    /// Leaves the `lms` positions at the start of `slots`, in the order of their substrings. Over its
    /// position, an entry has the group of the suffix that induced it.
    fn sort_substrings(&self, lms: &[u16], slots: &mut [u32]) {
        let mut table = self.cursors();
        let cursors = table.as_flattened_mut();
        let last = slots.len() as u16;
        for &position in lms.iter().chain([&last]) {
            let class = usize::from(self.classes[usize::from(position)]);
            put::<true, u32>(&mut cursors[class], position.into(), slots);
        }
        scan_groups::<true>(self.classes, self.after_l.clone(), cursors, slots);
        let mut end = 0;
        for (cursor, count) in table.iter_mut().zip(&self.counts) {
            end += count[LMS];
            cursor[LMS] = end;
        }
        scan_groups::<false>(self.classes, self.after_s.clone(), table.as_flattened_mut(), slots);
    }

    /// Fills `sa` from the sorted `lms` positions.
    fn induce(mut self, lms: &[u16], sa: &mut [u16], slots: &mut [u16]) {
        let mut cursors = self.cursors();
        // The counts give way to the cursors of the array, and to how far each LMS suffix moves.
        let (mut end, mut smaller_lms) = (0, 0);
        for (count, cursor) in self.counts.iter_mut().zip(&mut cursors) {
            let (start, shift) = (end, cursor[LMS] - smaller_lms);
            end += count.iter().sum::<u16>();
            smaller_lms += count[LMS];
            // The second scan writes them again, from the end.
            cursor[LMS] += count[LMS];
            *count = [start, start, end, shift];
        }
        for (rank, &position) in lms.iter().enumerate() {
            let symbol = usize::from(self.classes[usize::from(position)]) / 4;
            slots[rank + usize::from(self.counts[symbol][3])] = position;
        }
        self.counts[cursors.len() - 1] = [PAST_ALL; 4];

        let (cursors, buckets) = (cursors.as_flattened_mut(), self.counts.as_flattened_mut());
        let class = usize::from(self.classes[sa.len()]);
        put::<true, u16>(&mut cursors[class], sa.len() as u16, slots);
        put::<true, u16>(&mut buckets[class & !1], sa.len() as u16, sa);
        scan::<true>(self.classes, self.after_l, cursors, slots, buckets, sa);
        scan::<false>(self.classes, self.after_s, cursors, slots, buckets, sa);
    }
}

/// Induces from the entries in `range`: from the left if `L`, and else from the right.
#[inline(never)]
fn scan_groups<const L: bool>(
    classes: &[u16],
    range: Range<usize>,
    cursors: &mut [u16],
    slots: &mut [u32],
) {
    assert!(range.end <= slots.len());
    let (mut group, mut last) = (1, 0);
    let mut steps = range;
    while let Some(slot) = if L { steps.next() } else { steps.next_back() } {
        let entry = slots[slot];
        let before = usize::from((entry as u16).wrapping_sub(1));
        let pair = &classes[before..before + 2];
        let own = group_key(entry, pair[1]);
        group += u32::from(own != last);
        last = own;
        put::<L, u32>(&mut cursors[usize::from(pair[0])], group << 16 | before as u32, slots);
    }
}

/// Neighbours are one group if they have the same class, and were induced by one group.
#[inline(always)]
fn group_key(entry: u32, class: u16) -> u32 {
    entry & !0xffff | u32::from(class)
}

/// Ranks the `count` sorted substrings at the start of `slots`, and returns how many ranks there are.
/// The ranks follow them, by half their positions, which are at least two apart.
#[inline(never)]
fn name(classes: &[u16], count: usize, slots: &mut [u32]) -> usize {
    let (sorted, free) = slots.split_at_mut(count);
    let by_position: &mut [u16] = cast_slice_mut(free);
    let (mut distinct, mut last) = (0, 0);
    for &entry in &*sorted {
        let position = usize::from(entry as u16);
        let own = group_key(entry, classes[position]);
        distinct += u16::from(own != last);
        last = own;
        by_position[position / 2] = distinct - 1;
    }
    distinct.into()
}

/// As [`scan_groups`], but each suffix goes to its bucket in `sa` too.
#[inline(never)]
fn scan<const L: bool>(
    classes: &[u16],
    range: Range<usize>,
    cursors: &mut [u16],
    slots: &mut [u16],
    buckets: &mut [u16],
    sa: &mut [u16],
) {
    assert!(range.end <= slots.len() && sa.len() == slots.len() && buckets.len() == cursors.len());
    let mut steps = range;
    while let Some(slot) = if L { steps.next() } else { steps.next_back() } {
        let before = slots[slot] - 1;
        let class = usize::from(classes[usize::from(before)]);
        put::<L, u16>(&mut cursors[class], before, slots);
        put::<L, u16>(&mut buckets[class & !1], before, sa);
    }
}

/// Writes `entry` at `cursor`, which moves to the right if `L`. Past the `slots`, it is dropped.
#[inline(always)]
fn put<const L: bool, T>(cursor: &mut u16, entry: T, slots: &mut [T]) {
    let slot = *cursor - u16::from(!L);
    *cursor = slot + u16::from(L);
    match slots.get_mut(usize::from(slot)) {
        Some(slot) => *slot = entry,
        None => std::hint::cold_path(),
    }
}
