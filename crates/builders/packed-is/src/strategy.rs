//! Picks the two halves of the build from the symbol counts and a sample of the text.

use suffixlab_core::Position;
use suffixlab_core::kit::{BitSet, irregular_index, scramble};

use crate::induce::dominant_symbols;

/// Below this length the fixed costs of the packed paths outweigh their gains.
const SHORTEST_PACKED: usize = 2048;

const SAMPLE_LEN: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Both halves are packed.
    KeysAndCarry,
    /// The LMS suffixes are sorted on keys, and `sais` induces the rest.
    Keys,
    /// Both halves are those of `sais`.
    Sais,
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
            return Self::KeysAndCarry;
        }
        if n < SHORTEST_PACKED {
            return Self::Sais;
        }
        let samples = sample(text, lms, (lms_count / 128).clamp(256, 8192).min(n / 256));
        let mut is_dominant = [false; 256];
        for symbol in dominant_symbols(counts) {
            is_dominant[usize::from(symbol)] = true;
        }
        let spread = || samples.iter().step_by(samples.len() / 256 + 1);
        let clean = spread()
            .filter(|sample| sample.iter().all(|&symbol| is_dominant[usize::from(symbol)]))
            .count();
        let hash = |sample: &&[u8; SAMPLE_LEN]| {
            sample.as_chunks().0.iter().fold(0u64, |hash, &eight| {
                scramble(hash.rotate_left(23) ^ u64::from_le_bytes(eight))
            })
        };
        let mut distinct: Vec<u64> = samples.iter().map(hash).collect();
        distinct.sort_unstable();
        distinct.dedup();
        // If a small sample repeats itself, nearly every key would tie.
        if 7 * distinct.len() <= 6 * samples.len() {
            return Self::Sais;
        }
        // With few LMS suffixes the text is mostly runs, which the scans cannot take in blocks.
        if 10 * clean > 9 * spread().count() && lms_count > n / 16 {
            Self::KeysAndCarry
        } else {
            Self::Keys
        }
    }
}

/// The text at an LMS position in each of `count` equal stretches.
fn sample<'t>(text: &'t [u8], lms: &BitSet, count: usize) -> Vec<&'t [u8; SAMPLE_LEN]> {
    let words = lms.words().len() / count;
    let from_stretch = |stretch: usize| {
        // An irregular offset, so that a period of the text does not line up with the stretches.
        let skipped = irregular_index(stretch, words);
        let word = (stretch * words + skipped..(stretch + 1) * words)
            .find(|&word| lms.words()[word] != 0)?;
        text[word * 64 + lms.words()[word].trailing_zeros() as usize..].first_chunk()
    };
    (0..count).filter_map(from_stretch).collect()
}
