//! How much a text repeats itself.
//!
//! Places picked at random would seldom meet two copies of a string. These are picked by the pattern
//! of LMS positions around them, so all copies of a string are picked or none. The distinct ones are
//! then counted from those with the smallest hashes.

use suffixlab_core::kit::{BitSet, Machine, hash_bytes, scramble};

/// Where other LMS positions must follow one for it to be sampled.
const DISTANCES: [u32; 5] = [12, 4, 24, 18, 8];

/// About how many different windows the estimate of novelty rests on.
const KEPT_HASHES: usize = 512;

/// The share of the LMS suffixes whose first `window` symbols are the first of their kind. `None` for
/// a text so regular that hardly a place has the pattern.
pub(crate) fn novelty(
    text: &[u8],
    lms: &BitSet,
    lms_count: usize,
    window: usize,
    machine: Machine,
) -> Option<f64> {
    // Each distance at which another LMS position must follow leaves about a third of the places. A
    // short text keeps a few times the square root of them.
    let conditions = (lms_count.isqrt() / 2).max(1).ilog(3) as usize;
    let distances = &DISTANCES[..conditions.min(DISTANCES.len())];
    let pick = |pair: &[u64]| {
        let mut picked = pair[0];
        for distance in distances {
            picked &= pair[0] >> distance | pair[1] << (64 - distance);
        }
        picked
    };
    // A regular text may have the pattern everywhere. Its first symbols then pick one place in 16,
    // and none within a short period.
    let sampled = lms.words().windows(2).step_by(61).map(|pair| pick(pair).count_ones());
    let is_crowded =
        conditions >= 4 && sampled.map(u64::from).sum::<u64>() > text.len() as u64 / 61 / 32;

    let words = lms.words().len();
    let piece_len = machine.for_bulk().piece_len(text.len()).div_ceil(64);
    let sketches = machine.map((0..words).step_by(piece_len), |first| {
        let mut sketch = Sketch::new();
        let mut last_head = 0;
        for (number, pair) in (first..first + piece_len).zip(lms.words()[first..].windows(2)) {
            let mut picked = pick(pair);
            while picked != 0 {
                let start = 64 * number + picked.trailing_zeros() as usize;
                picked &= picked - 1;
                let Some(symbols) = text.get(start..start + window) else { continue };
                let head = u64::from_le_bytes(symbols.as_chunks().0[0]);
                let is_periodic = head == std::mem::replace(&mut last_head, head);
                if !is_crowded || !is_periodic && scramble(head) >> 60 == 1 {
                    sketch.places += 1;
                    sketch.add(hash_bytes(symbols));
                }
            }
        }
        sketch
    });
    let mut all = Sketch::new();
    all.largest = sketches.iter().map(|sketch| sketch.largest).fold(u64::MAX, u64::min);
    for sketch in sketches {
        all.places += sketch.places;
        for hash in sketch.hashes {
            all.add(hash);
        }
    }
    all.keep_smallest();
    let distinct = all.hashes.len() as f64 * (u64::MAX as f64 / all.largest as f64);
    (all.places > (lms_count / 512).min(32)).then(|| distinct / all.places as f64)
}

/// The hashes up to `largest` of the windows at so many `places`.
struct Sketch {
    places: usize,
    hashes: Vec<u64>,
    largest: u64,
}

impl Sketch {
    fn new() -> Self {
        Self { places: 0, hashes: Vec::new(), largest: u64::MAX }
    }

    #[inline(always)]
    fn add(&mut self, hash: u64) {
        if hash <= self.largest {
            self.hashes.push(hash);
            if self.hashes.len() == 4 * KEPT_HASHES {
                self.keep_smallest();
            }
        }
    }

    fn keep_smallest(&mut self) {
        self.hashes.sort_unstable();
        self.hashes.dedup();
        if self.hashes.len() > KEPT_HASHES {
            self.hashes.truncate(KEPT_HASHES);
            self.largest = self.hashes[KEPT_HASHES - 1];
        }
    }
}
