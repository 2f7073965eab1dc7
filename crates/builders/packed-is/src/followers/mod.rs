//! Induced sorting that moves suffixes with the same past together.
//!
//! A sorted LMS suffix *follows* the one before it if the phrases that end at them are equal. The
//! two then stay neighbours, and go to the same buckets, all the way back through that phrase. So a
//! suffix and its followers, a *train*, need one look at the text for each step, and move in vectors.
//! In a redundant text, most suffixes are followers.
//!
//! The scans are otherwise those of `sais`. An entry's top bit is set if the suffix before it is
//! S-type, and the next bit if it is a follower.

mod kernels;
mod mark;
mod scan;
mod team;
mod train;
mod trains;

use bytemuck::cast_slice_mut;
use suffixlab_core::kit::{Machine, SimdLevel, counts_to_starts};
use suffixlab_core::{Error, Position};

use crate::tuning::{FOLLOWERS_WITH_AVX512, FOLLOWERS_WITHOUT_AVX512, SYMBOLS_FOR_ONE_LMS};
pub(crate) use mark::{mark, sampled_share};
use train::{AFTER_S, FOLLOWS};

const POSITION: u32 = FOLLOWS - 1;

/// The share of followers from which trains pay on `text`, or `None` if they cannot serve it. They
/// take two bits of a 32-bit position, and are slow in runs.
pub(crate) fn least_share<P>(text: &[u8], lms_count: usize, machine: Machine) -> Option<f64> {
    let leaves_two_bits = size_of::<P>() == 4 && text.len() <= POSITION as usize;
    let has_long_runs = lms_count <= text.len() / SYMBOLS_FOR_ONE_LMS;
    if !leaves_two_bits || has_long_runs {
        return None;
    }
    Some(match machine.simd.level() {
        SimdLevel::Avx512 => FOLLOWERS_WITH_AVX512,
        _ => FOLLOWERS_WITHOUT_AVX512,
    })
}

/// Sorts all suffixes, from `lms_count` marked LMS suffixes at the start of `sa`.
pub(crate) fn induce<P: Position>(
    text: &[u8],
    counts: &[usize; 256],
    lms_count: usize,
    sa: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    let mut bounds = [0; 257];
    bounds[..256].copy_from_slice(&counts.map(|count| count as u32));
    counts_to_starts(&mut bounds);
    scan::induce(text, lms_count, &bounds, cast_slice_mut(sa), machine)
}

/// Leaves only the positions in a `block` that the second scan is done with.
fn unflag<const L: bool>(block: &mut [u32]) {
    if !L {
        for entry in block {
            *entry &= POSITION;
        }
    }
}
