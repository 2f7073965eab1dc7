//! Picks the two halves of the build from the symbol counts and samples of the text.

use suffixlab_core::kit::{BitSet, hash_bytes, irregular_index};
use suffixlab_packed::Coding;

use crate::induce::dominant_symbols;

/// Suffixes that agree on this many bits of packed text, some five keys, are costly to sort on keys.
const TIE_BITS: usize = 192;

/// The novelty at which two methods take about the same time.
const LEAST_FOR_KEYS: f64 = 0.8;
const LEAST_FOR_PHRASES: f64 = 0.13;

/// Where other LMS positions must follow one for it to be sampled, and how many places should be left.
const DISTANCES: [u32; 4] = [12, 4, 24, 18];
const WANTED_PLACES: usize = 2048;

/// About how many different windows the estimate of novelty rests on.
const KEPT_HASHES: usize = 512;

/// How the LMS suffixes are sorted. A method that finds the text too varied for it gives way to the
/// one before it here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Module `keys`.
    Keys,
    /// Module `phrases`.
    Phrases,
    /// Module `passages`.
    Passages,
}

/// How large a method's dictionary may grow before it gives way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// While the method is the faster one.
    WhilePaying,
    /// While it fits in the array, so that the tests reach every path.
    WhileFitting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
/// The two halves of a build.
pub struct Strategy {
    /// The first method to try.
    pub method: Method,
    /// When it gives way.
    pub budget: Budget,
    /// Whether the induction carries the text along.
    pub carries: bool,
}

impl Strategy {
    pub(crate) fn choose(
        text: &[u8],
        counts: &[usize; 256],
        lms: &BitSet,
        lms_count: usize,
    ) -> Self {
        let symbol_bits = Coding::of(counts).bits() as usize;
        let novelty = novelty(text, lms, lms_count, TIE_BITS / symbol_bits);
        // The carried scans cannot take runs in blocks.
        let carries = !is_sparse(text, lms_count) && is_mostly_dominant(text, counts, lms);
        let method = if novelty >= LEAST_FOR_KEYS {
            Method::Keys
        } else if novelty >= LEAST_FOR_PHRASES || is_sparse(text, lms_count) {
            Method::Phrases
        } else {
            Method::Passages
        };
        Self { method, budget: Budget::WhilePaying, carries }
    }
}

/// Whether the text is mostly runs and slopes, with few LMS suffixes.
fn is_sparse(text: &[u8], lms_count: usize) -> bool {
    lms_count <= text.len() / 16
}

/// The share of the LMS suffixes whose first `window` symbols are the first of their kind.
///
/// Places picked at random would seldom meet two copies of a string. These are picked by the pattern
/// of LMS positions around them, so all copies of a string are picked or none. The distinct ones are
/// then counted from those with the smallest hashes. A text with hardly any such place is periodic,
/// or nearly all runs, and gets 0.
fn novelty(text: &[u8], lms: &BitSet, lms_count: usize, window: usize) -> f64 {
    let words = lms.words();
    let mut places = 0;
    let mut kept: Vec<u64> = Vec::new();
    let mut largest_kept = u64::MAX;
    // Each distance at which another LMS position must follow leaves about a third of the places.
    let conditions = (lms_count / WANTED_PLACES).max(1).ilog(3) as usize;
    let distances = &DISTANCES[..conditions.min(DISTANCES.len())];
    for (number, pair) in words.windows(2).enumerate() {
        let mut picked = pair[0];
        for distance in distances {
            picked &= pair[0] >> distance | pair[1] << (64 - distance);
        }
        while picked != 0 {
            let start = 64 * number + picked.trailing_zeros() as usize;
            picked &= picked - 1;
            let Some(symbols) = text.get(start..start + window) else { continue };
            places += 1;
            let hash = hash_bytes(symbols);
            if hash <= largest_kept {
                kept.push(hash);
            }
            if kept.len() == 4 * KEPT_HASHES {
                keep_smallest(&mut kept, &mut largest_kept);
            }
        }
    }
    if places < lms_count.min(WANTED_PLACES) / 64 + 1 {
        return 0.0;
    }
    keep_smallest(&mut kept, &mut largest_kept);
    kept.len() as f64 * (u64::MAX as f64 / largest_kept as f64) / places as f64
}

fn keep_smallest(hashes: &mut Vec<u64>, largest: &mut u64) {
    hashes.sort_unstable();
    hashes.dedup();
    if hashes.len() > KEPT_HASHES {
        hashes.truncate(KEPT_HASHES);
        *largest = hashes[KEPT_HASHES - 1];
    }
}

/// Whether nine in ten of the places outside runs have only the four commonest symbols around them.
fn is_mostly_dominant(text: &[u8], counts: &[usize; 256], lms: &BitSet) -> bool {
    const SAMPLE_LEN: usize = 32;
    let mut is_dominant = [false; 256];
    for symbol in dominant_symbols(counts) {
        is_dominant[usize::from(symbol)] = true;
    }
    let words = lms.words();
    let stretch_words = (words.len() / 256).max(4);
    let mut samples = 0;
    let mut clean = 0;
    for (number, stretch) in words.chunks(stretch_words).enumerate() {
        // An irregular offset, so that a period of the text does not line up with the stretches.
        let offset = irregular_index(number, stretch.len());
        let start = 64 * (number * stretch_words + offset);
        if stretch[offset] != 0
            && let Some(sample) = text.get(start..start + SAMPLE_LEN)
        {
            samples += 1;
            clean += usize::from(sample.iter().all(|&symbol| is_dominant[usize::from(symbol)]));
        }
    }
    10 * clean > 9 * samples
}
