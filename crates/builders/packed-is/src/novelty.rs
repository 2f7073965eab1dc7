//! How much a text repeats itself.
//!
//! Places picked at random would seldom meet two copies of a string. These are picked by the pattern
//! of LMS positions around them, so all copies of a string are picked or none. The distinct ones are
//! then counted from those with the smallest hashes.

use suffixlab_core::kit::{BitSet, Symbol, hash_bytes, scramble};

/// Where other LMS positions must follow one for it to be sampled, and how many places should be left.
const DISTANCES: [u32; 4] = [12, 4, 24, 18];
const WANTED_PLACES: usize = 2048;

/// About how many different windows the estimate of novelty rests on.
const KEPT_HASHES: usize = 512;

/// The share of the LMS suffixes whose first `window` symbols are the first of their kind. `None` for
/// a text so regular that hardly a place has the pattern.
pub(crate) fn novelty<S: Symbol>(
    text: &[S],
    lms: &BitSet,
    lms_count: usize,
    window: usize,
) -> Option<f64> {
    // Each distance at which another LMS position must follow leaves about a third of the places.
    let conditions = (lms_count / WANTED_PLACES).max(1).ilog(3) as usize;
    let distances = &DISTANCES[..conditions.min(DISTANCES.len())];
    let picks = lms.words().windows(2).map(|pair| {
        let mut picked = pair[0];
        for distance in distances {
            picked &= pair[0] >> distance | pair[1] << (64 - distance);
        }
        picked
    });
    // A regular text may have the pattern everywhere. Its first symbols then pick one place in 16,
    // and none within a short period.
    let sampled = picks.clone().step_by(61).map(u64::count_ones);
    let is_crowded = text.len() > 32 * WANTED_PLACES
        && sampled.map(u64::from).sum::<u64>() > text.len() as u64 / 61 / 32;

    let mut places = 0;
    let mut last_head = 0;
    let mut kept: Vec<u64> = Vec::new();
    let mut largest_kept = u64::MAX;
    for (number, mut picked) in picks.enumerate() {
        while picked != 0 {
            let start = 64 * number + picked.trailing_zeros() as usize;
            picked &= picked - 1;
            let Some(symbols) = text.get(start..start + window) else { continue };
            let symbols: &[u8] = bytemuck::cast_slice(symbols);
            let head = u64::from_le_bytes(symbols.as_chunks().0[0]);
            let is_periodic = head == std::mem::replace(&mut last_head, head);
            if is_crowded && (is_periodic || scramble(head) >> 60 != 1) {
                continue;
            }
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
    keep_smallest(&mut kept, &mut largest_kept);
    let distinct = kept.len() as f64 * (u64::MAX as f64 / largest_kept as f64);
    (places > lms_count.min(WANTED_PLACES) / 64).then(|| distinct / places as f64)
}

fn keep_smallest(hashes: &mut Vec<u64>, largest: &mut u64) {
    hashes.sort_unstable();
    hashes.dedup();
    if hashes.len() > KEPT_HASHES {
        hashes.truncate(KEPT_HASHES);
        *largest = hashes[KEPT_HASHES - 1];
    }
}
