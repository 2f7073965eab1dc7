//! Texts of 16-bit and 32-bit symbols.

use suffixlab_core::kit::{ArrayMut, Dense, Machine, Tokens, allocate_and_sort_tokens, zeroed};
use suffixlab_core::{Context, Error, Position, SuffixArray, SuffixSorter};

use crate::{PackedIs, integers, packed_is};

/// The suffix array of `tokens`.
pub fn sort_tokens(tokens: Tokens, context: &mut Context) -> Result<SuffixArray, Error> {
    allocate_and_sort_tokens(&PackedIs::INFO, tokens, context, |tokens, sa, context| {
        sort_tokens_into(tokens, sa, Machine::new(context.threads())?, context)
    })
}

/// The same into `sa`. There is at least one token.
pub fn sort_tokens_into(
    tokens: Tokens,
    sa: ArrayMut,
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    match sa {
        ArrayMut::U32(sa) => rename_and_sort(tokens, sa, machine, context),
        ArrayMut::U64(sa) => rename_and_sort(tokens, sa, machine, context),
    }
}

fn rename_and_sort<P: Position>(
    tokens: Tokens,
    sa: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    context.phase("rename");
    let dense = Dense::of(tokens, machine)?;
    machine.touch(sa);
    let alphabet = dense.alphabet;
    // The spare room holds the buckets' starts and their cursors.
    let spare = || zeroed(2 * alphabet);
    match dense.symbols(tokens) {
        Tokens::U8(text) => packed_is(text, sa, None, machine, context),
        Tokens::U16(text) => integers::sort(text, alphabet, sa, &mut spare()?, machine, context),
        Tokens::U32(text) => integers::sort(text, alphabet, sa, &mut spare()?, machine, context),
    }
}
