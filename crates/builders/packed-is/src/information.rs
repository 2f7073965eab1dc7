//! How much a symbol tells about where its suffix belongs.
//!
//! Sorting s suffixes takes log s bits of each. The symbols that tell neighbours in a sorted sample
//! apart hold those bits. So few suffixes seldom include two copies, which novelty is there to see.

use suffixlab_core::kit::{BitSet, common_prefix, irregular_index};

const MOST_SAMPLES: usize = 512;

/// No suffix counts for more symbols, so that a few long runs do not decide.
const DEEPEST: usize = 32;

/// In bits a symbol, over the first symbols of the LMS suffixes. `None` if those are too rare to find.
pub(crate) fn information(text: &[u8], lms: &BitSet, lms_count: usize) -> Option<f64> {
    let wanted = (lms_count / 256).clamp(16, MOST_SAMPLES);
    let mut samples: Vec<&[u8]> = Vec::with_capacity(wanted);
    for attempt in 0..16 * wanted {
        // Squares, since the multiples of one number could fall in step with a period of the text.
        let position = irregular_index(attempt * attempt, text.len());
        if lms.contains(position) {
            samples.push(&text[position..text.len().min(position + DEEPEST)]);
        }
        if samples.len() == wanted {
            break;
        }
    }
    samples.sort_unstable();
    let mut symbols = 0;
    for pair in samples.windows(2) {
        symbols += 1 + common_prefix(pair[0], pair[1], DEEPEST);
    }
    let count = samples.len() as f64;
    (samples.len() >= 8).then(|| count.log2() * (count - 1.0) / symbols as f64)
}
