//! Moves the trains of one block of the array.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, prefetch, zeroed};

use super::kernels::{add_into, list};
use super::train::{LANES, Train};
use super::{AFTER_S, POSITION};

pub(super) const LONGEST_BLOCK: usize = 1 << 14;
const LOOKAHEAD: usize = 96;

/// A bucket is prefetched so many slots from where it is written.
const STREAM_AHEAD: usize = 48;

/// Added to an entry, these step back by one, and the second also flips the flag for the type.
const SAME_TYPE: u32 = 0u32.wrapping_sub(1);
const OTHER_TYPE: u32 = AFTER_S - 1;

/// With `L`, the entries after an L-type suffix move, and their predecessors go to the fronts of their
/// buckets. Otherwise those after an S-type suffix do, to the ends.
pub(super) struct Trains {
    /// A copy of the block, and room to read a vector from its last entry.
    entries: Vec<u32>,
    trains: Vec<u32>,
    /// The first entry of each train. [`Self::find_buckets`] leaves its bucket and its flag there.
    leaders: Vec<u32>,
    /// How many trains that was.
    found: usize,
    simd: Simd,
}

impl Trains {
    /// A train has no more bits for its index.
    pub(super) const MOST_ENTRIES: usize = 1 << (32 - LANES);

    /// For blocks of up to `len` entries.
    pub(super) fn new(len: usize, simd: Simd) -> Result<Self, Error> {
        let room = || zeroed(len + LANES + LOOKAHEAD);
        Ok(Self { entries: room()?, trains: room()?, leaders: room()?, found: 0, simd })
    }

    /// Moves the trains of `block`, which may be cut short.
    #[inline(never)]
    pub(super) fn step<const L: bool>(
        &mut self,
        text: &[u8],
        block: &mut Range<usize>,
        cursors: &mut [u32; 256],
        sa: &mut [u32],
    ) {
        let origin = block.start;
        let mut count = self.find::<L>(&sa[block.clone()]);
        for &leader in &self.leaders[..count.min(LOOKAHEAD)] {
            prefetch(text, destined(leader));
        }
        let mut done = 0;
        while done < count {
            let cut = self.simd.specialize(
                #[inline(always)]
                |simd| {
                    self.move_until_cut::<L>(done..count, text, block.clone(), cursors, sa, simd)
                },
            );
            let Some((moved, slots)) = cut else { break };
            done += moved;
            *block = if L { block.start..slots.start } else { slots.end..block.end };
            count = self.trains[..count]
                .partition_point(|&train| block.contains(&(origin + Train(train).first())));
        }
    }

    /// Moves the `listed` trains. Stops after one that lands in `block` and must move again in this
    /// pass, and returns how many moved, and its slots.
    #[inline(always)]
    fn move_until_cut<const L: bool>(
        &self,
        listed: Range<usize>,
        text: &[u8],
        block: Range<usize>,
        cursors: &mut [u32; 256],
        sa: &mut [u32],
        simd: Simd,
    ) -> Option<(usize, Range<usize>)> {
        let entries = &self.entries[..];
        let leaders = &self.leaders[listed.start..];
        let trains = self.trains[listed].iter().zip(leaders).zip(&leaders[LOOKAHEAD..]);
        for (i, ((&train, &leader), &ahead)) in trains.enumerate() {
            prefetch(text, destined(ahead));
            let train = Train(train);
            let (symbol, change) = look_up::<L>(text, destined(leader));
            let cursor = cursors[symbol] as usize;
            let slots = if L { cursor..cursor + train.len() } else { cursor - train.len()..cursor };
            cursors[symbol] = if L { slots.end } else { slots.start } as u32;
            prefetch(sa, if L { cursor + STREAM_AHEAD } else { cursor.wrapping_sub(STREAM_AHEAD) });
            let from = &entries[train.first()..train.first() + LANES];
            add_into(&from.as_chunks().0[0], change, &mut sa[slots.clone()], simd);
            let lands_in_block = if L { slots.start < block.end } else { slots.end > block.start };
            if lands_in_block {
                std::hint::cold_path();
                if change == SAME_TYPE {
                    return Some((i + 1, slots));
                }
            }
        }
        None
    }

    /// Looks up the trains of `block`, and returns how many entries each bucket is to get.
    #[inline(never)]
    pub(super) fn find_buckets<const L: bool>(&mut self, text: &[u8], block: &[u32]) -> [u32; 256] {
        self.found = self.find::<L>(block);
        let leaders = &mut self.leaders[..self.found + LOOKAHEAD];
        for &leader in &leaders[..LOOKAHEAD] {
            prefetch(text, destined(leader));
        }
        let mut counts = [0; 256];
        for (i, &train) in self.trains[..self.found].iter().enumerate() {
            prefetch(text, destined(leaders[i + LOOKAHEAD]));
            let (symbol, change) = look_up::<L>(text, destined(leaders[i]));
            counts[symbol] += Train(train).len() as u32;
            leaders[i] = change & AFTER_S | symbol as u32;
        }
        counts
    }

    /// Moves those trains into `slots`, which has just the room for them in each bucket.
    #[inline(never)]
    pub(super) fn move_into<const L: bool>(&self, slots: &mut [&mut [u32]; 256]) {
        let entries = &self.entries[..];
        self.simd.specialize(
            #[inline(always)]
            |simd| {
                for (&train, &leader) in self.trains[..self.found].iter().zip(&self.leaders) {
                    let train = Train(train);
                    let bucket = &mut slots[leader as usize % 256];
                    let room = std::mem::take(bucket);
                    let own;
                    if L {
                        (own, *bucket) = room.split_at_mut(train.len());
                    } else {
                        (*bucket, own) = room.split_at_mut(room.len() - train.len());
                    }
                    prefetch(own, if L { STREAM_AHEAD } else { STREAM_AHEAD.wrapping_neg() });
                    let from = &entries[train.first()..train.first() + LANES];
                    add_into(&from.as_chunks().0[0], leader | OTHER_TYPE, own, simd);
                }
            },
        );
    }

    /// Lists the trains of `block` in the order of the pass, and returns how many they are.
    #[inline(never)]
    fn find<const L: bool>(&mut self, block: &[u32]) -> usize {
        let padded = block.len().next_multiple_of(LANES);
        self.entries[..block.len()].copy_from_slice(block);
        self.entries[block.len()..padded].fill(0);
        let entries = &self.entries[..padded];
        let (trains, leaders) = (&mut self.trains[..], &mut self.leaders[..]);
        self.simd.specialize(
            #[inline(always)]
            move |simd| {
                let mut count = 0;
                for (vector, index) in entries.as_chunks().0.iter().zip((0..).step_by(LANES)) {
                    let trains = &mut trains[count..count + LANES].as_chunks_mut().0[0];
                    let leaders = &mut leaders[count..count + LANES].as_chunks_mut().0[0];
                    count += list::<L>(vector, index, trains, leaders, simd);
                }
                if !L {
                    trains[..count].reverse();
                    leaders[..count].reverse();
                }
                leaders[count..count + LOOKAHEAD].fill(1);
                count
            },
        )
    }
}

/// The position of the suffix that `entry` puts into a bucket.
#[inline(always)]
fn destined(entry: u32) -> usize {
    (entry & POSITION) as usize - 1
}

/// The bucket of the suffix at `position`, and what turns the entry that moves into its entry.
#[inline(always)]
fn look_up<const L: bool>(text: &[u8], position: usize) -> (usize, u32) {
    let Some(&[before, symbol]) = text.get(position.wrapping_sub(1)..position + 1) else {
        std::hint::cold_path();
        return (usize::from(text[position]), if !L { OTHER_TYPE } else { SAME_TYPE });
    };
    let type_changes = if !L { before > symbol } else { before < symbol };
    (usize::from(symbol), std::hint::select_unpredictable(type_changes, OTHER_TYPE, SAME_TYPE))
}
