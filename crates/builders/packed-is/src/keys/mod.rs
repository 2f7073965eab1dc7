//! Sorts the LMS suffixes directly, as records of a key and a position.
//!
//! 1. The records are scattered into buckets by their first symbols (module `records`).
//! 2. The threads take a bucket at a time (module `tasks`). They sort it in the cache, and give each
//!    group of equal keys new ones, round after round (modules `ties` and `stage`).
//! 3. Groups that take too long are left to a reduced problem (module `leftover`). Few texts have any.

mod far;
mod leftover;
mod matches;
mod pivot;
mod rations;
mod records;
mod round;
mod stage;
mod tasks;
mod ties;

use suffixlab_core::kit::{BitSet, Machine, Symbol, zeroed};
use suffixlab_core::{Context, Error, Position};
use suffixlab_packed::Coding;

use pivot::Text;
use rations::{MOST_ROUNDS, ROUNDS_FOR_PHRASES};
use records::{Layout, Unpacked, prefix_bits};
use stage::Format;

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
    let layout =
        Layout::for_records(text.len(), lms_count, prefix_bits(counts, coding.bits()), machine);
    let records = &mut records::view(sa)[..lms_count];
    let bucket_ends = records::scatter::<P>(packed, &lms, layout, records, machine)?;
    drop(room);

    context.phase("sort keys");
    let format = Format::of::<u8>(layout, coding.bits());
    tasks::sort_buckets(
        &Text::new(text, &lms, format, MOST_ROUNDS, machine.simd)?,
        records,
        bucket_ends,
        machine,
    )?;
    leftover::settle(lms, layout, lms_count, sa, machine, context)
}

/// Whether a key has room for a symbol of `text`, which are below `alphabet`.
pub(crate) fn fit_symbols<S>(text: &[S], alphabet: usize) -> bool {
    Format::of::<S>(Layout::of(text.len(), 1), symbol_bits(alphabet)).advances()
}

/// As [`sort_lms`], for symbols of any width that [`fit_symbols`].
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
    let bits = symbol_bits(alphabet);
    let layout = Layout::for_records(text.len(), lms_count, bits, machine);
    let records = &mut records::view(sa)[..lms_count];
    let bucket_ends = records::scatter::<P>(Unpacked(text, bits), &lms, layout, records, machine)?;

    context.phase("sort keys");
    let format = Format::of::<S>(layout, bits);
    tasks::sort_buckets(
        &Text::new(text, &lms, format, MOST_ROUNDS, machine.simd)?,
        records,
        bucket_ends,
        machine,
    )?;
    leftover::settle(lms, layout, lms_count, sa, machine, context)
}

/// Fills `records` with the `starts`, which are LMS positions, in the order of their phrases.
pub(crate) fn sort_phrases<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    lms: &BitSet,
    starts: &BitSet,
    records: &mut [u64],
    machine: Machine,
) -> Result<(), Error> {
    let bits = if size_of::<S>() == 1 { 8 } else { symbol_bits(alphabet) };
    let layout = Layout::for_records(text.len(), records.len(), bits.max(16), machine);
    let bucket_ends =
        records::scatter::<P>(Unpacked(text, bits), starts, layout, records, machine)?;
    let format = Format::of::<S>(layout, bits);
    let text = Text::new(text, lms, format, ROUNDS_FOR_PHRASES, machine.simd)?;
    tasks::sort_buckets(&text, records, bucket_ends, machine)?;
    machine.for_bulk().for_each_piece(records, |_, piece| {
        for record in piece {
            *record = layout.position(*record) as u64;
        }
    });
    Ok(())
}

fn symbol_bits(alphabet: usize) -> u32 {
    alphabet.next_power_of_two().ilog2().max(1)
}
