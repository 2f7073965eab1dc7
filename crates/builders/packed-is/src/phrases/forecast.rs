//! Whether a text has few distinct phrases, at a fraction of the cost of collecting them.
//!
//! A hash of each phrase's ends picks a few thousand phrases with all their copies, and the distinct
//! ones among those are counted. Phrases that differ only in the middle count once, so the forecast
//! errs towards "few".

use std::hint::select_unpredictable;

use suffixlab_core::kit::{BitSet, Simd, hash_pair, prefetch};

/// Keys are the faster where more than one phrase in this many is distinct.
const PHRASES_FOR_ONE_DISTINCT: usize = 6;

/// The text is read in stretches of this many words of the LMS set, a share of them in each pass.
const STRETCH_WORDS: usize = 16;
const PASSES: usize = 16;

/// How many phrases are picked if all are distinct, and the bits that tell the picked ones apart.
const MOST_PICKED: usize = 1 << 14;
const SEEN_BITS: usize = 1 << 16;

/// The share of distinct phrases falls as more are read, and their number rises. So most texts are
/// decided by the first passes.
pub(super) fn has_few_phrases(text: &[u8], lms: &BitSet, simd: Simd) -> bool {
    let all = lms.count();
    let words = lms.words().len();
    let one_in = all.div_ceil(MOST_PICKED).max(1);
    let largest_picked = u64::MAX / one_in as u64;
    let mut seen = vec![0u64; SEEN_BITS / 64];
    let mut starts = [0; 32 * STRETCH_WORDS];
    let mut read = 0;
    let mut distinct = 0;
    for pass in 0..PASSES {
        for first in (pass * STRETCH_WORDS..words).step_by(PASSES * STRETCH_WORDS) {
            for word in first..first + STRETCH_WORDS {
                prefetch(text, 64 * (word + PASSES * STRETCH_WORDS));
            }
            let found = lms.list_in(first..words.min(first + STRETCH_WORDS), &mut starts, simd);
            for ends in starts[..found].windows(2) {
                let Some(hash) = hash_ends(text, ends[0], ends[1]) else { continue };
                if hash <= largest_picked {
                    let (word, bit) = (hash as usize % SEEN_BITS / 64, 1 << (hash % 64));
                    distinct += one_in * usize::from(seen[word] & bit == 0);
                    seen[word] |= bit;
                }
            }
            read += found;
        }
        if distinct <= read / PHRASES_FOR_ONE_DISTINCT {
            return true;
        }
        if distinct > all / PHRASES_FOR_ONE_DISTINCT {
            break;
        }
    }
    false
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
