//! Picks the two halves of the build from the symbol counts and samples of the text.

use suffixlab_core::kit::{BitSet, Symbol, irregular_index};
use suffixlab_packed::Coding;

use crate::induce::dominant_symbols;
use crate::information::information;
use crate::novelty::novelty;

/// Suffixes that agree on this many bits of packed text, some five keys, are costly to sort on keys.
const TIE_BITS: usize = 192;

/// The novelty at which two methods take about the same time.
const LEAST_FOR_DENSE_KEYS: f64 = 0.8;
const LEAST_FOR_OTHER_KEYS: f64 = 0.86;
const LEAST_FOR_PHRASES: f64 = 0.13;
const LEAST_FOR_TRAINS: f64 = 0.06;

/// For tokens: how many of them are some five keys, and the novelty from which keys are the faster.
const TIE_TOKENS: usize = 10;
const LEAST_FOR_KEYS_OF_TOKENS: f64 = 0.65;

/// The novelty of about four copies, up to which keys settle their ties in one pass.
const FEW_COPIES: f64 = 0.25;

/// The bits of key for a bit of information: below the first, keys also cope with a few copies, and
/// above the second they tie for round after round even with none.
const DENSE_KEYS: f64 = 2.9;
const THIN_KEYS: f64 = 4.3;

/// Up to this length a large dictionary is the rule, and is sorted within the cache.
const LONGEST_CACHED: usize = 4 << 20;

/// The bits of information a symbol, as in compressed data, above which nearly every phrase is new.
const MOST_FOR_PHRASES: f64 = 4.5;

/// How large a method's dictionary may grow before it gives way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// While the method is the faster one.
    WhilePaying,
    /// While it fits in the array.
    WhileFitting,
}

/// The two halves of a build. Keys sort the LMS suffixes where no other method does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    /// Whether passages are tried first, and when they give way.
    pub for_passages: Option<Budget>,
    /// The same for phrases, which come next.
    pub for_phrases: Option<Budget>,
    /// Whether keys would nearly all tie, so that `sais` is the last resort and not they.
    pub has_many_copies: bool,
    /// Whether the induction carries the text along.
    pub carries: bool,
}

impl Strategy {
    pub(crate) fn choose(
        text: &[u8],
        counts: &[usize; 256],
        lms: &BitSet,
        lms_count: usize,
        allows_trains: bool,
    ) -> Self {
        let symbol_bits = Coding::of(counts).bits() as usize;
        let novelty = novelty(text, lms, lms_count, TIE_BITS / symbol_bits);
        // The carried scans cannot take runs in blocks.
        let carries = !is_sparse(text, lms_count) && is_mostly_dominant(text, counts, lms);
        let information = information(text, lms, lms_count);
        let key_bits = information.map(|bits| symbol_bits as f64 / bits);
        let is_thin = key_bits >= Some(THIN_KEYS);
        let is_dense = key_bits < Some(DENSE_KEYS);
        let least = if is_dense { LEAST_FOR_DENSE_KEYS } else { LEAST_FOR_OTHER_KEYS };
        let suits_keys = novelty >= Some(least) || information > Some(MOST_FOR_PHRASES);
        let has_cheap_phrases = text.len() <= LONGEST_CACHED && !is_dense;
        let budget = if has_cheap_phrases { Budget::WhileFitting } else { Budget::WhilePaying };
        let for_phrases = (is_thin || !suits_keys).then_some(budget);
        let has_trains = for_phrases.is_some() && allows_trains;
        let least = if has_trains { LEAST_FOR_TRAINS } else { LEAST_FOR_PHRASES };
        let suits_passages = novelty < Some(least) && !is_sparse(text, lms_count);
        let for_passages = suits_passages.then_some(Budget::WhilePaying);
        // A text that could have few phrases and has many is not copies, though its tables may look so.
        let has_many_copies = for_phrases.is_none()
            && matches!(novelty, Some(..FEW_COPIES))
            && !is_sparse(text, lms_count);
        Self { for_passages, for_phrases, has_many_copies, carries }
    }
}

/// Whether tokens repeat so little that keys are faster than `sais`.
pub(crate) fn tokens_suit_keys<S: Symbol>(text: &[S], lms: &BitSet, lms_count: usize) -> bool {
    matches!(novelty(text, lms, lms_count, TIE_TOKENS), Some(LEAST_FOR_KEYS_OF_TOKENS..))
}

/// Whether the text is mostly runs and slopes, with few LMS suffixes.
fn is_sparse(text: &[u8], lms_count: usize) -> bool {
    lms_count <= text.len() / 16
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
