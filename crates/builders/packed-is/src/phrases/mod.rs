//! Sorts the LMS suffixes of a redundant text through its phrases.
//!
//! A *phrase* is the text from one LMS position to the next, both included. SA-IS sorts all of them
//! with two scans that read the text at random. Here one sequential pass finds the repeated ones by
//! hashing, and only the others are sorted. Their ranks form the reduced text, which is treated alike.

mod dictionary;
mod forecast;
mod parse;
mod short;
mod slot;

use bytemuck::{cast_slice, cast_slice_mut};
use suffixlab_core::kit::{BitSet, Machine, Symbol, prefetch_ahead};
use suffixlab_core::{Context, Error, Position};
use suffixlab_sais::kit as sais;

use crate::followers;
use crate::integers::sort_names;
pub(crate) use forecast::has_few_phrases;

/// The index of a phrase in its stretch.
type Phrase = u16;

const LOOKAHEAD: usize = 96;

/// How the sorted LMS suffixes were left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Seeds {
    Plain,
    /// With their followers marked.
    Marked,
}

/// Leaves the sorted LMS suffixes at the start of `sa`, unless the distinct phrases are more than can
/// be sorted within `sa`. The symbols are below `alphabet`. They are marked if `least_share` are followers.
#[expect(clippy::too_many_arguments, reason = "a level of the recursion, with its memory")]
pub(crate) fn sort_lms<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    lms: &BitSet,
    least_share: Option<f64>,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<Option<Seeds>, Error> {
    context.phase("name phrases");
    let count = lms.count();
    let (free, names) = sa.split_at_mut(text.len() - count);
    let Some(distinct) = name(text, alphabet, lms, names, free, spare, machine)? else {
        return Ok(None);
    };
    context.phase("sort names");
    let (order, free) = free.split_at_mut(count);
    let name_bytes = sort_names(names, distinct, order, sais::larger(free, spare), machine)?;
    // The constant spares compiling this for texts that have no trains.
    if const { size_of::<S>() == 1 && size_of::<P>() == 4 }
        && let Some(least) = least_share
        && followers::sampled_share(cast_slice(names), name_bytes, cast_slice(order)) >= least
    {
        let (names, order) = (cast_slice_mut(names), cast_slice_mut(order));
        followers::mark(lms, names, name_bytes, distinct, order, machine)?;
        return Ok(Some(Seeds::Marked));
    }
    sais::to_positions(lms, names, order, machine);
    Ok(Some(Seeds::Plain))
}

/// Fills `names` with the rank of each phrase, and returns how many ranks there are.
fn name<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    lms: &BitSet,
    mut names: &mut [P],
    free: &mut [P],
    spare: &mut [P],
    machine: Machine,
) -> Result<Option<usize>, Error> {
    let most_entries = bytemuck::pod_align_to::<P, u64>(free).1.len();
    let room = sais::larger(free, spare);
    let Some(parsed) = parse::parse(text, lms, names, most_entries, room, machine)? else {
        return Ok(None);
    };
    let entries = parsed.pieces.iter().map(|piece| piece.entries).sum();
    let records = &mut bytemuck::pod_align_to_mut(free).1[..entries];
    let (ranks, distinct) =
        dictionary::rank::<S, P>(text, alphabet, lms, &parsed.entries, records, machine)?;

    let mut ranks = &ranks[..];
    let mut pieces = Vec::new();
    for piece in &parsed.pieces {
        let own;
        (own, names) = names.split_at_mut(piece.phrases);
        pieces.push((own, ranks));
        ranks = &ranks[piece.entries..];
    }
    machine.map(pieces.into_iter(), |(names, ranks)| {
        for i in 0..names.len() {
            prefetch_ahead(ranks, names, i + LOOKAHEAD);
            names[i] = ranks[names[i].get()];
        }
    });
    Ok(Some(distinct))
}
