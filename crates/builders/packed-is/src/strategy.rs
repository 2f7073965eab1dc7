//! Picks the two halves of the build from the symbol counts and a sample of the text.

use suffixlab_core::Position;
use suffixlab_core::kit::BitSet;

use crate::induce::dominant_symbols;

/// Below this length the fixed costs of the packed paths outweigh their gains.
const SHORTEST_PACKED: usize = 2048;

const SAMPLES: usize = 256;
const SAMPLE_LEN: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    /// Sort the LMS suffixes directly, not by induction.
    pub(crate) sort_by_keys: bool,
    /// Carry symbols through the final induction.
    pub(crate) carry: bool,
}

impl Strategy {
    pub(crate) fn choose<P: Position>(
        text: &[u8],
        counts: &[usize; 256],
        lms: &BitSet,
        lms_count: usize,
    ) -> Self {
        let n = text.len();
        // `sais` needs the top bit of a position.
        if size_of::<P>() == 4 && n > i32::MAX as usize {
            return Self { sort_by_keys: true, carry: true };
        }
        if n < SHORTEST_PACKED {
            return Self { sort_by_keys: false, carry: false };
        }
        let mut samples = sample(text, lms, SAMPLES.min(n / 256));
        let dominant = dominant_symbols(counts);
        let clean = samples
            .iter()
            .filter(|sample| sample.iter().all(|symbol| dominant.contains(symbol)))
            .count();
        let taken = samples.len();
        samples.sort_unstable();
        samples.dedup();
        Self {
            // If a small sample repeats itself, nearly every key would tie.
            sort_by_keys: 2 * samples.len() > taken,
            // With few LMS suffixes the text is mostly runs, which the scans cannot take in blocks.
            carry: 10 * clean > 9 * taken && lms_count > n / 16,
        }
    }
}

/// The text at an LMS position in each of `count` equal stretches.
fn sample<'t>(text: &'t [u8], lms: &BitSet, count: usize) -> Vec<&'t [u8]> {
    let words = lms.words().len() / count;
    let from_stretch = |stretch: usize| {
        // An irregular offset, so that a period of the text does not line up with the stretches.
        let skipped = ((stretch as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % words;
        let word = (stretch * words + skipped..(stretch + 1) * words)
            .find(|&word| lms.words()[word] != 0)?;
        text[word * 64 + lms.words()[word].trailing_zeros() as usize..].get(..SAMPLE_LEN)
    };
    (0..count).filter_map(from_stretch).collect()
}
