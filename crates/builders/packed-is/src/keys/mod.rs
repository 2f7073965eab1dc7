//! Sorts the LMS suffixes directly, on keys cut from the packed text.
//!
//! A bucket at a time is sorted in the cache, and ties get more keys while that pays. Only what is
//! still tied then becomes a reduced problem.

mod leftover;
mod records;
mod ties;
mod wide;

use suffixlab_core::kit::{BitSet, Machine, Symbol, zeroed};
use suffixlab_core::{Context, Error, Position};
use suffixlab_packed::{Coding, PackedText};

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
    let tied = sort_on_keys(packed, &lms, layout, sa, machine, context)?;
    drop(room);
    leftover::settle(lms, tied, lms_count, sa, machine, context)
}

/// The same for a text of symbols below `alphabet`, which may be wider than bytes.
pub(crate) fn sort_wide_lms<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    lms: BitSet,
    sa: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("scatter keys");
    let lms_count = lms.count();
    let bits = alphabet.next_power_of_two().ilog2().max(1);
    let room = wide::pack(text, bits, machine)?;
    let layout = records::Layout::with_prefix(text.len(), bits, machine);
    let tied = sort_on_keys(PackedText::new(&room, bits), &lms, layout, sa, machine, context)?;
    drop(room);
    leftover::settle(lms, tied, lms_count, sa, machine, context)
}

/// Leaves the LMS suffixes at the start of `sa`, and returns the ranks that equal the rank before.
fn sort_on_keys<P: Position>(
    packed: PackedText,
    lms: &BitSet,
    layout: records::Layout,
    sa: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<BitSet, Error> {
    let lms_count = lms.count();
    let records = &mut records::view(sa)[..lms_count];
    let bucket_ends = records::scatter::<P>(packed, lms, layout, records, machine)?;

    context.phase("sort keys");
    ties::sort_buckets(packed, lms, layout, records, &bucket_ends, machine)?;
    drop(bucket_ends);
    records::unpack(sa, lms_count, layout)
}
