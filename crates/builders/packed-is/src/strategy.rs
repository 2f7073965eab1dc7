//! Picks the method for each half of the build, from samples of the text.

use suffixlab_core::kit::{BitSet, Machine, irregular_index};
use suffixlab_packed::Coding;

use crate::induce::dominant_symbols;
use crate::novelty::novelty;
use crate::tuning::{
    CLEAN_SHARE_FOR_CARRYING, NOVELTY_BITS, NOVELTY_FOR_KEYS_OF_GENOMES, NOVELTY_FOR_PASSAGES,
    NOVELTY_OF_COPIES, SHORT_TEXT, SYMBOLS_FOR_ONE_LMS,
};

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
        machine: Machine,
    ) -> Self {
        let by_phrases_alone = Self {
            for_passages: None,
            for_phrases: Some(Budget::WhilePaying),
            has_many_copies: false,
            carries: false,
        };
        // Runs and slopes leave little to sort or to sample, and little for the scans to carry.
        if lms_count <= text.len() / SYMBOLS_FOR_ONE_LMS {
            return by_phrases_alone;
        }
        let carries = clean_share(text, counts, lms) >= CLEAN_SHARE_FOR_CARRYING;
        let is_long = text.len() >= SHORT_TEXT;
        if !is_long && !carries {
            return by_phrases_alone;
        }
        let window = NOVELTY_BITS / Coding::of(counts).bits() as usize;
        let estimate = novelty(text, lms, lms_count, window, machine);
        // A text too regular for an estimate is as good as periodic.
        let novelty = estimate.unwrap_or(0.0);
        let suits_keys = carries && novelty >= NOVELTY_FOR_KEYS_OF_GENOMES;
        Self {
            for_passages: (is_long && novelty < NOVELTY_FOR_PASSAGES)
                .then_some(Budget::WhilePaying),
            for_phrases: (!suits_keys).then_some(Budget::WhilePaying),
            has_many_copies: is_long && matches!(estimate, Some(..NOVELTY_OF_COPIES)),
            carries,
        }
    }
}

/// The share of the places outside runs that have only the four commonest symbols around them.
fn clean_share(text: &[u8], counts: &[usize; 256], lms: &BitSet) -> f64 {
    const SAMPLES: usize = 128;
    let mut is_dominant = [false; 256];
    for symbol in dominant_symbols(counts) {
        is_dominant[usize::from(symbol)] = true;
    }
    let words = lms.words();
    let stretch_words = (words.len() / SAMPLES).max(16);
    let mut samples = 0;
    let mut clean = 0;
    for (number, stretch) in words.chunks(stretch_words).enumerate() {
        // An irregular offset, so that a period of the text does not line up with the stretches.
        let offset = irregular_index(number, stretch.len());
        let start = 64 * (number * stretch_words + offset);
        if stretch[offset] != 0
            && let Some(sample) = text.get(start..start + crate::induce::REGULAR_LEN)
        {
            samples += 1;
            clean += u32::from(sample.iter().all(|&symbol| is_dominant[usize::from(symbol)]));
        }
    }
    f64::from(clean) / f64::from(samples.max(1))
}
