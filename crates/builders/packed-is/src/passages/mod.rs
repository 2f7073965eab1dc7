//! Sorts the suffixes of a text of near-copies from its distinct passages alone.
//!
//! This is prefix-free parsing: C. Boucher, T. Gagie, A. Kuhnle, B. Langmead, G. Manzini and T. Mun,
//! "Prefix-free parsing for building big BWTs", Algorithms for Molecular Biology 14, 2019.
//!
//! A window of the text whose hash is small is a *trigger*, and a *passage* runs from one trigger
//! to the end of the next. A *tail* is a suffix of a passage that is longer than the trigger. No tail
//! is a proper prefix of another, so two suffixes of the text compare as their tails do, and those
//! with equal tails, a *group*, as the suffixes at their next triggers.
//!
//! Departure: the paper merges lists of occurrences for each group. Here the occurrences are taken
//! once, in order, and each adds its positions to its tails' groups.

mod cut;
mod expand;
mod groups;

use suffixlab_core::kit::{Machine, make_room};
use suffixlab_core::{Context, Error, Position};

use crate::integers::sort_names;
use crate::strategy::Budget;

/// Fills its second argument with the suffix array of its first.
pub(crate) type SortBytes<'a, P> = dyn Fn(&[u8], &mut [P]) -> Result<(), Error> + 'a;

/// Fills `sa` and returns true, unless the text has too many distinct passages.
pub(crate) fn sort<P: Position>(
    text: &[u8],
    sa: &mut [P],
    budget: Budget,
    sort_bytes: &SortBytes<P>,
    machine: Machine,
    context: &mut Context,
) -> Result<bool, Error> {
    context.phase("find passages");
    let Some(parse) = cut::cut::<P>(text, budget, machine)? else { return Ok(false) };
    let cut::Parse { dictionary, mut passages, mut sequence } = parse;

    context.phase("sort tails");
    let (order, rest) = sa.split_at_mut(dictionary.len());
    sort_bytes(&dictionary, order)?;
    let shared = &mut rest[..order.len()];
    shared.copy_from_slice(&suffixlab_lcp::permuted(&dictionary, order, machine.threads)?);
    drop(dictionary);
    let mut groups = groups::find(order, shared, &mut passages)?;

    context.phase("sort passages");
    let count = sequence.len();
    let (names, rest) = sa.split_at_mut(count);
    let (order, spare) = rest.split_at_mut(count);
    for (name, occurrence) in names.iter_mut().zip(&sequence) {
        *name = passages[occurrence.passage.get()].name;
    }
    sort_names(names, groups.names, order, spare, machine)?;
    // Each occurrence takes the rank of the next. The last has none, and tails of its own.
    let mut by_next: Vec<cut::Occurrence<P>> = Vec::new();
    make_room(&mut by_next, count)?;
    for next in order {
        by_next.push(sequence[next.get().checked_sub(1).unwrap_or(count - 1)]);
    }
    sequence = by_next;

    context.phase("write groups");
    expand::expand(&sequence, &passages, &mut groups, sa, machine);
    Ok(true)
}
