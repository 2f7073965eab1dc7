//! Common prefixes of any length in bounded time, from the sorted suffixes of a difference cover.
//!
//! Any two positions are both in the sample after the same shift of less than a period. The idea is
//! that of S. Burkhardt and J. Kärkkäinen, "Fast lightweight suffix array construction and checking",
//! CPM 2003. This cover is the plain one: the first `SIDE` residues, and the multiples of `SIDE`.

use suffixlab_core::Error;
use suffixlab_core::kit::{common_prefix, make_room, zeroed};
use suffixlab_trust::kit::RangeMin;

const SIDE: u32 = 32;
pub(super) const PERIOD: u32 = SIDE * SIDE;
/// The samples in a period.
const SAMPLES: u32 = 2 * SIDE - 1;

pub(super) struct Cover {
    ranks: Vec<u32>,
    /// By rank: the symbols that a sample shares with the one before.
    shared: RangeMin,
}

impl Cover {
    pub(super) fn new(text: &[u8]) -> Result<Self, Error> {
        let (order, ranks) = sort_samples(text)?;
        let mut shared: Vec<u32> = zeroed(order.len())?;
        // As in Kasai's algorithm, a sample shares at most a period less than the one a period before.
        let mut known = [0; SAMPLES as usize];
        for (sample, &rank) in (0..).zip(&ranks) {
            let known = &mut known[(sample % SAMPLES) as usize];
            if let Some(before) = (rank as usize).checked_sub(1) {
                let [own, other] =
                    [sample, order[before]].map(|sample| &text[position_of(sample) + *known..]);
                *known += common_prefix(own, other, usize::MAX);
                shared[rank as usize] = *known as u32;
            }
            *known = known.saturating_sub(PERIOD as usize);
        }
        drop(order);
        Ok(Self { ranks, shared: RangeMin::new(shared)? })
    }

    /// A shift below the period that takes both positions into the sample.
    #[inline(always)]
    pub(super) fn shift(a: u32, b: u32) -> u32 {
        (a.wrapping_sub(b) % SIDE).wrapping_sub(a) % PERIOD
    }

    /// The symbols that the suffixes at two sampled positions share.
    pub(super) fn shared(&self, a: u32, b: u32) -> u32 {
        self.shared.between(self.ranks[sample_at(a)], self.ranks[sample_at(b)])
    }
}

fn sample_at(position: u32) -> usize {
    let residue = position % PERIOD;
    let within = if residue < SIDE { residue } else { SIDE - 1 + residue / SIDE };
    (position / PERIOD * SAMPLES + within) as usize
}

fn position_of(sample: u32) -> usize {
    let within = sample % SAMPLES;
    let residue = if within < SIDE { within } else { (within + 1 - SIDE) * SIDE };
    (sample / SAMPLES * PERIOD + residue) as usize
}

/// The samples in order and the rank of each: sorted on a period's symbols, then by prefix doubling.
fn sort_samples(text: &[u8]) -> Result<(Vec<u32>, Vec<u32>), Error> {
    let count = (0..).take_while(|&sample| position_of(sample) <= text.len()).count();
    let mut order: Vec<u32> = zeroed(count)?;
    for (sample, slot) in (0..).zip(&mut order) {
        *slot = sample;
    }
    let start_of = |sample: u32| {
        let suffix = &text[position_of(sample)..];
        &suffix[..suffix.len().min(PERIOD as usize)]
    };
    order.sort_unstable_by_key(|&sample| start_of(sample));

    // Tied samples all have the rank of the first of them.
    let mut ranks: Vec<u32> = zeroed(count)?;
    let mut rank = 0;
    for tie in order.chunk_by(|&a, &b| start_of(a) == start_of(b)) {
        for &sample in tie {
            ranks[sample as usize] = rank;
        }
        rank += tie.len() as u32;
    }
    let mut keyed: Vec<u64> = Vec::new();
    let mut step = SAMPLES as usize;
    let mut has_ties = true;
    while std::mem::take(&mut has_ties) {
        let mut start = 0;
        while start < count {
            let is_tied = |&&sample: &&u32| ranks[sample as usize] as usize == start;
            let len = order[start..].iter().take_while(is_tied).count();
            if len > 1 {
                has_ties = true;
                keyed.clear();
                make_room(&mut keyed, len)?;
                // Tied samples go on for the whole step, so there is a sample at its end.
                for &sample in &order[start..start + len] {
                    keyed.push(u64::from(ranks[sample as usize + step]) << 32 | u64::from(sample));
                }
                keyed.sort_unstable();
                let mut rank = start;
                for (i, &entry) in keyed.iter().enumerate() {
                    if i > 0 && entry >> 32 != keyed[i - 1] >> 32 {
                        rank = start + i;
                    }
                    order[start + i] = entry as u32;
                    ranks[entry as u32 as usize] = rank as u32;
                }
            }
            start += len;
        }
        step *= 2;
    }
    Ok((order, ranks))
}
