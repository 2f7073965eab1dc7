//! SA-IS: suffix sorting by induction.
//!
//! A suffix is *S-type* if it is smaller than the next one and *L-type* if larger. An S-type suffix
//! after an L-type one is *LMS*, and the text from one LMS position to the next is an *LMS
//! substring*. Given the LMS suffixes in order, two scans of the array *induce* the order of all
//! the others. The same two scans, seeded in any order, sort the LMS substrings; their names form a
//! text at most half as long, whose suffix array is the order of the LMS suffixes.
//!
//! G. Nong, S. Zhang and W. H. Chan, "Two efficient algorithms for linear time suffix array
//! construction", IEEE Transactions on Computers 60(10), 2011. O(n) time. The reduced problems live
//! inside the output array. Beside it the build needs up to two bits a symbol, and a bucket array
//! when that does not fit in the unused part of the output.
//!
//! Departures from the paper:
//! - There is no array of types. The top bit of an entry holds the type of the suffix before it,
//!   as in Yuta Mori's implementation, so 32-bit positions serve texts below 2 GiB.
//! - The terminator is implicit.
//! - The scans work a block at a time, and leap through runs (module `induce`).
//! - Names that occur once are left out of the reduced text where that pays, an idea that libsais
//!   also uses (module `reduce`).

mod buckets;
mod classify;
mod induce;
mod kernels;
#[doc(hidden)]
pub mod kit;
mod name;
mod reduce;
mod seed;
pub mod walk;

use suffixlab_core::kit::{
    ArrayMut, BitSet, Dense, Machine, Symbol, Tokens, allocate_and_sort_tokens, top_bit,
    with_threads, zeroed,
};
use suffixlab_core::{Context, Error, Info, Options, Position, SuffixSorter, with_tokens};

use buckets::Buckets;
use induce::Goal;

/// How many entries ahead a loop prefetches. On a busy server, reading 64 MB at random takes twice as
/// long from 32 ahead as from 96.
const LOOKAHEAD: usize = 128;

/// The builder `sais`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sais;

impl SuffixSorter for Sais {
    const INFO: Info = Info::new("sais", "induced sorting, tuned", "O(n)")
        .parallel()
        .signed_positions()
        .needing(1.0, 0.25)
        .sorting_tokens(|tokens, context| {
            allocate_and_sort_tokens(&Self::INFO, tokens.as_tokens(), context, sort_tokens)
        });

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        check_lengths(text.len(), sa)?;
        sort_bytes(text, ArrayMut::of(sa), context)
    }
}

#[inline(never)]
fn sort_bytes(text: &[u8], sa: ArrayMut, context: &mut Context) -> Result<(), Error> {
    let machine = Machine::new(context.threads())?;
    match sa {
        ArrayMut::U32(sa) => sais(text, 256, sa, &mut [], machine, context),
        ArrayMut::U64(sa) => sais(text, 256, sa, &mut [], machine, context),
    }
}

fn sort_tokens(tokens: Tokens, sa: ArrayMut, context: &mut Context) -> Result<(), Error> {
    let machine = Machine::new(context.threads())?;
    context.phase("rename");
    let dense = Dense::of(tokens, machine)?;
    let alphabet = dense.alphabet;
    // The spare room holds the buckets' starts and their cursors.
    with_tokens!(dense.symbols(tokens), text => match sa {
        ArrayMut::U32(sa) => sais(text, alphabet, sa, &mut zeroed(2 * alphabet)?, machine, context),
        ArrayMut::U64(sa) => sais(text, alphabet, sa, &mut zeroed(2 * alphabet)?, machine, context),
    })
}

/// Fills `sa` with the suffix array of a text of integers below `alphabet`.
///
/// Time and extra memory are linear in the length of the text plus `alphabet`. Of `options`, only
/// the number of threads matters. For values of any size, there is `tokens::suffix_array`.
///
/// ```
/// let mut sa = [0u32; 4];
/// suffixlab::sort_integers(&[700, 3, 700, 3], 1000, &mut sa, &Default::default())?;
/// assert_eq!(sa, [3, 1, 2, 0]);
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn sort_integers<P: Position>(
    text: &[P],
    alphabet: usize,
    sa: &mut [P],
    options: &Options,
) -> Result<(), Error> {
    options.check()?;
    check_lengths(text.len(), sa)?;
    if let Some(at) = text.iter().position(|&symbol| symbol.into() >= alphabet as u64) {
        let symbol = text[at];
        return Err(Error::Invalid(format!(
            "symbol {symbol:?} at position {at} is outside the alphabet of {alphabet}"
        )));
    }
    let machine = Machine::new(options.threads)?;
    with_threads(options.threads, || kit::Step::Sort.run(text, alphabet, sa, &mut [], machine))?
}

fn check_lengths<P: Position>(n: usize, sa: &[P]) -> Result<(), Error> {
    if sa.len() != n {
        return Err(Error::Invalid(format!(
            "the array has {} entries, and the text {n} symbols",
            sa.len()
        )));
    }
    if n >= top_bit::<P>() {
        return Err(Error::too_long(Sais::INFO.name, n as u64, top_bit::<P>() as u64 - 1));
    }
    Ok(())
}

/// One level of the recursion. `spare` is memory that the levels above do not need meanwhile.
fn sais<S: Symbol, P: Position>(
    text: &[S],
    alphabet: usize,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    if text.is_empty() {
        return Ok(());
    }
    context.phase("classify");
    let lms = classify::lms_positions(text, machine)?;
    let lms_count = lms.count();
    let (buckets, spare) = Buckets::count(text, alphabet, spare, machine)?;
    sort_lms(&buckets, lms, sa, spare, machine, context)?;

    context.phase("induce");
    induce_from_lms(&buckets, lms_count, sa, spare, machine)
}

/// Leaves the sorted LMS suffixes at the start of `sa`.
fn sort_lms<S: Symbol, P: Position>(
    buckets: &Buckets<S, P>,
    lms: BitSet,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
    context: &mut Context,
) -> Result<(), Error> {
    let lms_count = lms.count();
    if lms_count <= 1 {
        lms.for_each(|position| sa[0] = P::new(position));
        return Ok(());
    }
    context.phase("sort LMS substrings");
    let mut cursors = buckets.cursors(spare)?;
    seed::place_in_text_order(buckets, &lms, &mut cursors, sa, machine);
    induce::induce(Goal::LmsSubstrings, buckets, &mut cursors, sa, machine)?;
    drop(cursors);

    context.phase("name");
    let groups = name::mark_groups(buckets.text, &lms, &mut sa[..lms_count], machine);
    reduce::sort_lms_suffixes(lms, &groups, sa, spare, machine, context)
}

fn induce_from_lms<S: Symbol, P: Position>(
    buckets: &Buckets<S, P>,
    lms_count: usize,
    sa: &mut [P],
    spare: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    if sa.is_empty() {
        return Ok(());
    }
    let mut cursors = buckets.cursors(spare)?;
    seed::place_sorted(buckets, lms_count, &mut cursors, sa, machine)?;
    induce::induce(Goal::Suffixes, buckets, &mut cursors, sa, machine)
}
