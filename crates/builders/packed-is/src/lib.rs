//! Induced sorting on packed text: suffixlab's own builder, and its fastest.
//!
//! SA-IS spends its time waiting for the text: every step of every scan reads it at a random place.
//! This builder replaces both halves of SA-IS where the text allows.
//!
//! 1. **The LMS suffixes are sorted directly**, on keys cut from the packed text, a bucket at a time
//!    in the cache. Ties get more keys while that pays. Only what is still tied then becomes a
//!    reduced problem: one pass settles long copies, and `sais` solves the rest.
//! 2. **The induction carries the text along.** Each entry has the seven symbols to its left beside
//!    it, so both scans are sequential and run in vectors. This needs four symbols to dominate.
//!
//! A sample of the text picks the strategy, and the phases of a report show the choice: a wide
//! alphabet takes the second half from `sais`, and highly repetitive text takes both. O(n log n)
//! time. About 6.4 bytes a symbol with 32-bit positions, which serve texts below 4 GiB.

mod induce;
mod leftover;
mod records;
mod strategy;
#[cfg(test)]
mod tests;
mod ties;

use suffixlab_core::kit::{ArrayMut, BitSet, Machine, symbol_counts, zeroed};
use suffixlab_core::{Context, Error, Info, Position, SuffixSorter};
use suffixlab_packed::Coding;
use suffixlab_sais::kit as sais;

use induce::Neighbours;
use strategy::Strategy;

/// The builder `packed-is`.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackedIs;

impl SuffixSorter for PackedIs {
    const INFO: Info = Info::new(
        "packed-is",
        "direct LMS sort and induction on packed text; the default",
        "O(n log n)",
    )
    .parallel()
    .limited_to(1 << 40)
    .needing(1.25, 1.5);

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        if sa.len() != text.len() {
            return Err(Error::Invalid("the array must be as long as the text".into()));
        }
        sort_either_width(text, ArrayMut::of(sa), context)
    }
}

#[inline(never)]
fn sort_either_width(text: &[u8], sa: ArrayMut, context: &mut Context) -> Result<(), Error> {
    let machine = Machine::new(context.threads())?;
    match sa {
        ArrayMut::U32(sa) => packed_is(text, sa, None, machine, context),
        ArrayMut::U64(sa) => packed_is(text, sa, None, machine, context),
    }
}

/// The tests force each strategy on every kind of text.
fn packed_is<P: Position>(
    text: &[u8],
    sa: &mut [P],
    forced: Option<Strategy>,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("classify");
    let lms = sais::lms_positions(text, machine)?;
    let lms_count = lms.count();
    let counts = symbol_counts(text, machine);
    let strategy = forced.unwrap_or_else(|| Strategy::choose::<P>(text, &counts, &lms, lms_count));

    let mut scratch: Vec<P> = Vec::new();
    if strategy == Strategy::Sais {
        context.phase("sort LMS (sais)");
        sais::sort_lms(text, &counts, lms, sa, machine)?;
    } else {
        // Two bytes a symbol: first the packed text, then the reduced text, then the carried symbols.
        let room = Coding::of(&counts).packed_len(text.len()).max(2 * text.len());
        scratch = zeroed(room.div_ceil(size_of::<P>()).max(lms_count))?;
        sort_lms_by_keys(text, &counts, (lms, lms_count), sa, &mut scratch, machine, context)?;
    }

    if strategy != Strategy::KeysAndCarry {
        drop(scratch);
        context.phase("induce (sais)");
        return sais::induce_from_lms(text, &counts, lms_count, sa, machine);
    }
    context.phase("induce (carried)");
    let mut two_bit_room = Vec::new();
    let neighbours = Neighbours::new(text, &counts, &mut two_bit_room, machine)?;
    induce::induce(
        &neighbours,
        &counts,
        lms_count,
        sa,
        bytemuck::cast_slice_mut(&mut scratch),
        machine,
    )
}

/// Leaves the sorted LMS suffixes at the start of `sa`.
fn sort_lms_by_keys<P: Position>(
    text: &[u8],
    counts: &[usize; 256],
    (lms, lms_count): (BitSet, usize),
    sa: &mut [P],
    scratch: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("scatter keys");
    let packed = Coding::of(counts).pack(text, bytemuck::cast_slice_mut(scratch), machine);
    let layout = records::Layout::new(counts, lms_count, packed.symbol_bits(), machine);
    let records = &mut records::view(sa)[..lms_count];
    let bucket_ends = records::scatter::<P>(packed, &lms, layout, records, machine)?;

    context.phase("sort keys");
    ties::sort_buckets(packed, &lms, layout, records, &bucket_ends, machine)?;
    drop(bucket_ends);
    let tied = records::unpack(sa, lms_count, layout)?;

    leftover::settle(lms, tied, lms_count, sa, scratch, machine, context)
}
