//! Texts of 16-bit and 32-bit symbols.
//!
//! Once they are dense, their LMS suffixes are sorted on keys, as those of bytes are. Tokens that repeat
//! much go to `sais`: a key holds so few that ranking their phrases costs what its scans do.

use suffixlab_core::kit::{
    ArrayMut, Dense, Machine, Symbol, TextRef, Tokens, allocate_and_sort_tokens, zeroed,
};
use suffixlab_core::{Context, Error, Position, SuffixArray, SuffixSorter};
use suffixlab_sais::kit::{self as sais, Step};

use crate::strategy::tokens_suit_keys;
use crate::{PackedIs, SHORTEST_SAMPLED, keys, packed_is};

/// The suffix array of `tokens`.
pub fn sort_tokens(tokens: Tokens, context: &mut Context) -> Result<SuffixArray, Error> {
    allocate_and_sort_tokens(&PackedIs::INFO, tokens, context, |tokens, sa, context| {
        sort_tokens_into(tokens, sa, false, Machine::new(context.threads())?, context)
    })
}

/// The tests force keys on every kind of text. There is at least one token.
pub fn sort_tokens_into(
    tokens: Tokens,
    sa: ArrayMut,
    forces_keys: bool,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    match sa {
        ArrayMut::U32(sa) => rename_and_sort(tokens, sa, forces_keys, machine, context),
        ArrayMut::U64(sa) => rename_and_sort(tokens, sa, forces_keys, machine, context),
    }
}

fn rename_and_sort<P: Position>(
    tokens: Tokens,
    sa: &mut [P],
    forces_keys: bool,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("rename");
    let dense = Dense::of(tokens, machine)?;
    match dense.symbols(tokens) {
        Tokens::U8(text) => packed_is(text, sa, None, machine, context),
        Tokens::U16(text) => sort_dense(text, dense.alphabet, sa, forces_keys, machine, context),
        Tokens::U32(text) => sort_dense(text, dense.alphabet, sa, forces_keys, machine, context),
    }
}

fn sort_dense<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    sa: &mut [P],
    forces_keys: bool,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    // The spare room holds the buckets' starts and their cursors.
    let finish = |step: Step, sa: &mut [P]| {
        step.run(text, alphabet, sa, &mut zeroed(2 * alphabet)?, machine)
    };
    if !forces_keys && text.len() < SHORTEST_SAMPLED {
        context.phase("short text (sais)");
        return finish(Step::Sort, sa);
    }
    context.phase("classify");
    let lms = sais::lms_positions(TextRef::of(text), machine)?;
    let lms_count = lms.count();
    if !forces_keys && !tokens_suit_keys(text, &lms, lms_count) {
        drop(lms);
        context.phase("repeated tokens (sais)");
        return finish(Step::Sort, sa);
    }
    keys::sort_wide_lms(text, alphabet, lms, sa, machine, context)?;
    context.phase("induce (sais)");
    finish(Step::Induce(lms_count), sa)
}
