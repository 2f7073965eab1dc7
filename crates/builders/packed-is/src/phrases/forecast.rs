//! Whether a text has few distinct phrases, at a fraction of the cost of collecting them.
//!
//! A hash of each phrase's ends picks a few thousand phrases with all their copies, and the distinct
//! ones among those are counted. The share of distinct phrases falls as more are read. So it is
//! taken from a sixteenth of the text and from a quarter, and is expected to fall as much again.

use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::kit::{BitSet, Machine, hash_pair, prefetch};

use crate::tuning::DISTINCT_FOR_KEYS;

/// The text is read in stretches of this many words of the LMS set, a few of every sixteen.
const STRETCH_WORDS: usize = 4;
const PERIOD_WORDS: usize = 16 * STRETCH_WORDS;

/// How many phrases of the whole text would be picked, and the bits that tell the picked ones apart.
const MOST_PICKED: usize = 1 << 14;
const SEEN_BITS: usize = 1 << 15;

struct Sample {
    read: usize,
    seen: [u64; SEEN_BITS / 64],
}

pub(crate) fn has_few_phrases(
    text: &[u8],
    lms: &BitSet,
    lms_count: usize,
    machine: Machine,
) -> bool {
    let one_in = lms_count.div_ceil(MOST_PICKED).max(1);
    let periods = lms.words().len().div_ceil(PERIOD_WORDS);
    let piece_len = machine.piece_len(text.len()).div_ceil(64 * PERIOD_WORDS).max(1);
    let mut all = Sample { read: 0, seen: [0; _] };
    let mut share_after = |stretches: &[usize]| {
        let samples = machine.map((0..periods).step_by(piece_len), |first| {
            let periods = first..periods.min(first + piece_len);
            sample(text, lms, periods, stretches, u64::MAX / one_in as u64, machine)
        });
        for sample in samples {
            all.read += sample.read;
            for (word, more) in all.seen.iter_mut().zip(sample.seen) {
                *word |= more;
            }
        }
        let picked: u32 = all.seen.iter().map(|word| word.count_ones()).sum();
        f64::from(picked) * one_in as f64 / all.read.max(1) as f64
    };
    let in_sixteenth = share_after(&[0]);
    if in_sixteenth <= 1.5 * DISTINCT_FOR_KEYS {
        return true;
    }
    // With so few repeats nearby, only distant copies could make up for it, and tables lose those.
    if in_sixteenth > 4.0 * DISTINCT_FOR_KEYS {
        return false;
    }
    let in_quarter = share_after(&[4, 8, 12]);
    in_quarter * in_quarter / in_sixteenth <= DISTINCT_FOR_KEYS
}

fn sample(
    text: &[u8],
    lms: &BitSet,
    periods: Range<usize>,
    stretches: &[usize],
    largest_picked: u64,
    machine: Machine,
) -> Sample {
    let mut sample = Sample { read: 0, seen: [0; _] };
    let mut starts = [0; 32 * STRETCH_WORDS];
    let words = lms.words().len();
    for period in periods {
        for stretch in stretches {
            let first = words.min(period * PERIOD_WORDS + stretch * STRETCH_WORDS);
            for word in first..first + STRETCH_WORDS {
                prefetch(text, 64 * (word + PERIOD_WORDS));
            }
            let found =
                lms.list_in(first..words.min(first + STRETCH_WORDS), &mut starts, machine.simd);
            for ends in starts[..found].windows(2) {
                let Some(hash) = hash_ends(text, ends[0], ends[1]) else { continue };
                if hash <= largest_picked {
                    sample.seen[hash as usize % SEEN_BITS / 64] |= 1 << (hash % 64);
                }
            }
            sample.read += found.saturating_sub(1);
        }
    }
    sample
}

/// `None` within a word of either end of the text.
#[inline(always)]
fn hash_ends(text: &[u8], start: usize, end: usize) -> Option<u64> {
    let head = u64::from_le_bytes(*text.get(start..)?.first_chunk()?);
    let tail = u64::from_le_bytes(*text.get(..=end)?.last_chunk()?);
    let len = end - start + 1;
    let head = select_unpredictable(len > 8, head, 0);
    Some(hash_pair(head ^ len as u64, tail >> (64 - 8 * len.min(8))))
}
