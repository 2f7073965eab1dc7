//! Finds the followers among the sorted LMS suffixes, while their numbers are turned into positions.
//!
//! That reads a table at random anyway. Here an entry has the name of a phrase over the low bits of
//! the position where it ends. The high bits follow from a sample of the positions, which stays in the cache.

use suffixlab_core::Error;
use suffixlab_core::kit::{BitSet, Machine, Symbol, irregular_index, make_room, prefetch};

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
    for (seed, stretch) in order.chunks_exact((order.len() / SAMPLED_PAIRS).max(2)).enumerate() {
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
        1 => widen::<u8>(names),
        2 => widen::<u16>(names),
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

fn widen<S: Symbol>(names: &mut [u32]) {
    let mut block = [S::zeroed(); 256];
    for start in (0..names.len()).step_by(block.len()).rev() {
        let block = &mut block[..256.min(names.len() - start)];
        block.copy_from_slice(&bytemuck::cast_slice(names)[start..][..block.len()]);
        for (name, symbol) in names[start..].iter_mut().zip(block) {
            *name = symbol.index() as u32;
        }
    }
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
        let mut samples: Vec<u32> = Vec::new();
        make_room(&mut samples, (names.len() >> step_bits) + 1)?;

        let mut positions = [0; 32 * STRETCH_WORDS];
        let mut done = 0;
        let mut last = 0;
        for first in (0..lms.words().len()).step_by(STRETCH_WORDS) {
            let words = first..lms.words().len().min(first + STRETCH_WORDS);
            let found = lms.list_in(words, &mut positions, machine.simd);
            // No phrase ends at the first position.
            let ends = &positions[usize::from(done == 0).min(found)..found];
            for (name, &end) in names[done.max(1) - 1..].iter_mut().zip(ends) {
                *name = *name << low_bits | end as u32 & low_mask;
            }
            while samples.len() << step_bits < done + found {
                samples.push(positions[(samples.len() << step_bits) - done] as u32);
            }
            last = ends.last().map_or(last, |&end| end as u32);
            done += found;
        }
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
