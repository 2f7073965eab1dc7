//! Whether a text has few distinct phrases, at a fraction of the cost of collecting them.
//!
//! A hash of each phrase's ends picks a few thousand phrases with all their copies, and the distinct
//! ones among those are counted. The share of distinct phrases falls as more are read. So it is
//! taken from a sixteenth of the text and from a quarter, and is expected to fall as much again. In a
//! short text those are a quarter and a half.

use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::kit::{BitSet, Machine, Symbol, hash_pair, prefetch, scramble};

use crate::tuning::{SHORT_TEXT, SURELY_FEW_DISTINCT, SURELY_MANY_TIMES_THE_SHARE};

/// Of every so many words of the LMS set, some stretches are read.
const PERIOD_WORDS: usize = 64;

/// The start and the end of each, for the first reading and for the second.
type Stretches = &'static [[usize; 2]];
const OF_LONG_TEXT: [Stretches; 2] = [&[[0, 4]], &[[16, 20], [32, 36], [48, 52]]];
const OF_SHORT_TEXT: [Stretches; 2] = [&[[0, 16]], &[[32, 48]]];
const LONGEST_STRETCH: usize = 16;

/// How many phrases of the whole text would be picked, and the bits that tell the picked ones apart.
const MOST_PICKED: usize = 1 << 14;
const SEEN_BITS: usize = 1 << 15;

struct Sample {
    read: usize,
    seen: [u64; SEEN_BITS / 64],
}

/// The phrases of a text that were read so far.
struct Census<'a, S> {
    text: &'a [S],
    lms: &'a BitSet,
    /// One hash in so many is picked.
    one_in: usize,
    all: Sample,
    machine: Machine,
}

/// Whether at most this `share` of the phrases are distinct. `lms` has `count` members.
pub(crate) fn has_few_phrases<S: Symbol>(
    text: &[S],
    lms: &BitSet,
    count: usize,
    share: f64,
    machine: Machine,
) -> bool {
    let [first, second] = if text.len() < SHORT_TEXT { OF_SHORT_TEXT } else { OF_LONG_TEXT };
    let mut census = Census::new(text, lms, count, machine);
    let at_first = census.share_after(first);
    if at_first <= share.max(SURELY_FEW_DISTINCT) {
        return true;
    }
    if at_first > SURELY_MANY_TIMES_THE_SHARE * share {
        return false;
    }
    let later = census.share_after(second);
    later * later / at_first <= share
}

impl<'a, S: Symbol> Census<'a, S> {
    fn new(text: &'a [S], lms: &'a BitSet, count: usize, machine: Machine) -> Self {
        let one_in = count.div_ceil(MOST_PICKED).max(1);
        Self { text, lms, one_in, all: Sample { read: 0, seen: [0; _] }, machine }
    }

    /// Reads these `stretches` of each period too.
    fn share_after(&mut self, stretches: Stretches) -> f64 {
        let Self { text, lms, one_in, machine, ref mut all } = *self;
        let periods = lms.words().len().div_ceil(PERIOD_WORDS);
        let piece_len = machine.piece_len(text.len()).div_ceil(64 * PERIOD_WORDS).max(1);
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
        let set: u32 = all.seen.iter().map(|word| word.count_ones()).sum();
        // Some phrases share a bit.
        let picked = -(SEEN_BITS as f64) * (-f64::from(set) / SEEN_BITS as f64).ln_1p();
        picked * one_in as f64 / all.read.max(1) as f64
    }
}

fn sample<S: Symbol>(
    text: &[S],
    lms: &BitSet,
    periods: Range<usize>,
    stretches: Stretches,
    largest_picked: u64,
    machine: Machine,
) -> Sample {
    let mut sample = Sample { read: 0, seen: [0; _] };
    let mut starts = [0; 32 * LONGEST_STRETCH];
    let words = lms.words().len();
    for period in periods {
        for stretch in stretches {
            let [first, end] = stretch.map(|word| words.min(period * PERIOD_WORDS + word));
            for word in first..end {
                prefetch(text, 64 * (word + PERIOD_WORDS));
            }
            let found = lms.list_in(first..end, &mut starts, machine.simd);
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
fn hash_ends<S: Symbol>(text: &[S], start: usize, end: usize) -> Option<u64> {
    let bytes: &[u8] = bytemuck::cast_slice(text);
    // Three common words are often together by chance, and keys soon part those.
    let end = if size_of::<S>() > 1 { end.max(start + 3) } else { end };
    let (first, last) = (start * size_of::<S>(), (end + 1) * size_of::<S>());
    let mut head = u64::from_le_bytes(*bytes.get(first..)?.first_chunk()?);
    let tail = u64::from_le_bytes(*bytes.get(..last)?.last_chunk()?);
    if size_of::<S>() == 8 {
        head ^= scramble(text[start + 1].index() as u64);
    }
    let len = last - first;
    let head = select_unpredictable(len > 8, head, 0);
    Some(hash_pair(head ^ len as u64, tail >> (64 - 8 * len.min(8))))
}
