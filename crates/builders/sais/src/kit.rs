//! The steps of SA-IS one by one, for `packed-is`. Not part of the public interface.

use suffixlab_core::kit::{BitSet, Machine};
use suffixlab_core::{Context, Error, Options, Position};

use crate::buckets::Buckets;
pub use crate::classify::lms_positions;
pub use crate::reduce::{sort_reduced, to_positions};

/// Leaves the sorted LMS suffixes at the start of `sa`.
pub fn sort_lms<P: Position>(
    text: &[u8],
    counts: &[usize; 256],
    lms: BitSet,
    sa: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    let buckets = Buckets::from_counts(text, counts, machine);
    crate::sort_lms(&buckets, lms, sa, &mut [], machine, &mut Context::new(Options::default()))
}

/// From the sorted LMS suffixes in `sa[..lms_count]`, sorts all suffixes.
pub fn induce_from_lms<P: Position>(
    text: &[u8],
    counts: &[usize; 256],
    lms_count: usize,
    sa: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    crate::induce_from_lms(
        &Buckets::from_counts(text, counts, machine),
        lms_count,
        sa,
        &mut [],
        machine,
    )
}
