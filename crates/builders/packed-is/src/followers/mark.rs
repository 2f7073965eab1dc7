//! Finds the followers among the sorted LMS suffixes, while their numbers are turned into positions.
//!
//! That reads a table at random anyway. Here an entry has the name of a phrase over the low bits of
//! the position where it ends. The high bits follow from a sample of the positions.

use bytemuck::cast_slice;
use suffixlab_core::Error;
use suffixlab_core::kit::{
    BitSet, Machine, SharedSlice, Symbol, irregular_index, prefetch, zeroed,
};

use super::FOLLOWS;

const SAMPLED_PAIRS: usize = 1024;

const LOOKAHEAD: usize = 224;
const STRETCH_WORDS: usize = 16;

/// On a sample: the next is so far on that the low bits leave the positions between them open.
const IS_FAR: u32 = 1 << 31;

struct Table<'a> {
    lms: &'a BitSet,
    entries: &'a [u32],
    low_bits: u32,
    /// One position in 2^`step_bits` is a sample.
    step_bits: u32,
    samples: Vec<u32>,
}

/// About what share of the suffixes in `order` are followers.
/// `names` has those of the phrases, in `name_bytes` each.
pub(crate) fn sampled_share(names: &[u8], name_bytes: usize, order: &[u32]) -> f64 {
    let name_before = |number: u32| {
        let end = number as usize * name_bytes;
        names.get(end.wrapping_sub(name_bytes)..end)
    };
    let mut sampled = 0;
    let mut followers = 0;
    for (seed, stretch) in order.chunks_exact((order.len() / SAMPLED_PAIRS).max(16)).enumerate() {
        let pair = &stretch[irregular_index(seed, stretch.len() - 1)..];
        sampled += 1;
        followers += usize::from(name_before(pair[0]) == name_before(pair[1]));
    }
    followers as f64 / f64::from(sampled.max(1))
}

/// Replaces each number in `order` by that member of `lms`, marked if it is a follower. `names` are as
/// for [`sampled_share`], below `alphabet`, and are spoiled.
pub(crate) fn mark(
    lms: &BitSet,
    names: &mut [u32],
    name_bytes: usize,
    alphabet: usize,
    order: &mut [u32],
    machine: Machine,
) -> Result<(), Error> {
    match name_bytes {
        1 => widen::<u8>(names, machine),
        2 => widen::<u16>(names, machine),
        _ => {}
    }
    let table = Table::new(lms, names, alphabet, machine)?;
    machine.for_each_piece(order, |_, piece| {
        machine.simd.up_to_avx2(
            #[inline(always)]
            || table.mark(piece),
        );
    });
    Ok(())
}

/// Undoes `sais::narrow`. The later half of what is left goes first, since it lands past the other.
fn widen<S: Symbol>(names: &mut [u32], machine: Machine) {
    let mut end = names.len();
    while end > 1 {
        let start = end.div_ceil(2);
        let (left, right) = names[..end].split_at_mut(start);
        let symbols: &[S] = &cast_slice(left)[start..end];
        machine.for_bulk().for_each_piece(right, |offset, piece| {
            for (name, symbol) in piece.iter_mut().zip(&symbols[offset..]) {
                *name = symbol.index() as u32;
            }
        });
        end = start;
    }
    names[0] = cast_slice::<u32, S>(names)[0].index() as u32;
}

impl<'a> Table<'a> {
    fn new(
        lms: &'a BitSet,
        names: &'a mut [u32],
        alphabet: usize,
        machine: Machine,
    ) -> Result<Self, Error> {
        let low_bits = (alphabet as u32 | 1).leading_zeros();
        let low_mask = (1 << low_bits) - 1;
        // The low bits reach over a step of phrases that are ten times as long as most.
        let step_bits = low_bits.saturating_sub(5).clamp(4, 9);
        let mut samples: Vec<u32> = zeroed(names.len().div_ceil(1 << step_bits))?;

        let mut jobs = Vec::new();
        let (mut rest, mut done) = (&mut *names, 0);
        for (words, members) in lms.pieces(&mut vec![(); rest.len()], machine) {
            // No phrase ends at the first position.
            let own;
            (own, rest) = rest.split_at_mut((done + members.len()).max(1) - done.max(1));
            jobs.push((words, own, done));
            done += members.len();
        }
        let shared = &SharedSlice::new(&mut samples);
        let lasts = machine.map(jobs.into_iter(), |(words, mut names, mut done)| {
            let mut positions = [0; 32 * STRETCH_WORDS];
            let mut last = 0;
            for first in words.clone().step_by(STRETCH_WORDS) {
                let stretch = first..words.end.min(first + STRETCH_WORDS);
                let found = lms.list_in(stretch, &mut positions, machine.simd);
                let ends = &positions[usize::from(done == 0).min(found)..found];
                let own;
                (own, names) = names.split_at_mut(ends.len());
                for (name, &end) in own.iter_mut().zip(ends) {
                    *name = *name << low_bits | end as u32 & low_mask;
                }
                for sample in done.div_ceil(1 << step_bits)..(done + found).div_ceil(1 << step_bits)
                {
                    shared.set(sample, positions[(sample << step_bits) - done] as u32);
                }
                last = ends.last().map_or(last, |&end| end as u32);
                done += found;
            }
            last
        });
        let last = lasts.into_iter().max().unwrap_or(0);
        for i in 0..samples.len() {
            let next = samples.get(i + 1).copied().unwrap_or(last);
            if next.saturating_sub(samples[i]) > low_mask {
                samples[i] |= IS_FAR;
            }
        }
        Ok(Self { lms, entries: names, low_bits, step_bits, samples })
    }

    #[inline(always)]
    fn mark(&self, order: &mut [u32]) {
        let Self { entries, low_bits, step_bits, .. } = *self;
        let (samples, low_mask) = (&self.samples[..], (1 << low_bits) - 1);
        let mut last_name = u32::MAX;
        for i in 0..order.len() {
            if let Some(&ahead) = order.get(i + LOOKAHEAD) {
                prefetch(entries, (ahead as usize).wrapping_sub(1));
                prefetch(samples, ahead as usize >> step_bits);
            }
            let number = order[i] as usize;
            let sample = samples[number >> step_bits];
            let Some(&entry) = entries.get(number.wrapping_sub(1)) else {
                std::hint::cold_path();
                order[i] = sample & !IS_FAR;
                last_name = u32::MAX;
                continue;
            };
            let position = if sample < IS_FAR {
                sample + (entry.wrapping_sub(sample) & low_mask)
            } else {
                member_after(self.lms, sample - IS_FAR, number as u32 % (1 << step_bits))
            };
            let follows = entry >> low_bits == last_name;
            last_name = entry >> low_bits;
            order[i] = position | (u32::from(follows) * FOLLOWS);
        }
    }
}

/// The member of `set` that is so many `steps` after `member`.
#[cold]
#[inline(always)]
fn member_after(set: &BitSet, member: u32, mut steps: u32) -> u32 {
    let mut index = member as usize / 64;
    let mut word = set.words()[index] & u64::MAX << (member % 64);
    while word.count_ones() <= steps {
        steps -= word.count_ones();
        index += 1;
        word = set.words()[index];
    }
    for _ in 0..steps {
        word &= word - 1;
    }
    64 * index as u32 + word.trailing_zeros()
}
