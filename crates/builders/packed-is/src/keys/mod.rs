//! Sorts the LMS suffixes directly, on keys cut from the packed text.
//!
//! A bucket at a time is sorted in the cache, and ties get more keys while that pays. Only what is
//! still tied then becomes a reduced problem.

mod leftover;
mod records;
mod ties;

use suffixlab_core::kit::{BitSet, Machine, zeroed};
use suffixlab_core::{Context, Error, Position};
use suffixlab_packed::Coding;

/// Leaves the sorted LMS suffixes at the start of `sa`.
pub(crate) fn sort_lms<P: Position>(
    text: &[u8],
    counts: &[usize; 256],
    lms: BitSet,
    sa: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("scatter keys");
    let lms_count = lms.count();
    let coding = Coding::of(counts);
    let mut room = zeroed(coding.packed_len(text.len()))?;
    let packed = coding.pack(text, &mut room, machine);
    let layout = records::Layout::new(counts, lms_count, packed.symbol_bits(), machine);
    let records = &mut records::view(sa)[..lms_count];
    let bucket_ends = records::scatter::<P>(packed, &lms, layout, records, machine)?;

    context.phase("sort keys");
    ties::sort_buckets(packed, &lms, layout, records, &bucket_ends, machine)?;
    drop((bucket_ends, room));
    let tied = records::unpack(sa, lms_count, layout)?;

    leftover::settle(lms, tied, lms_count, sa, machine, context)
}
