//! The skew algorithm, or DC3: sort two thirds of the suffixes by recursion, and the rest from them.
//!
//! The *sample* is the suffixes at positions 1 and 2 modulo 3. Naming their first three symbols
//! gives a text two thirds as long whose suffix array orders them. Any other suffix is a symbol
//! followed by a sample suffix, so one radix pass sorts those. In the final merge, one or two
//! symbols always lead both sides to sample suffixes, whose ranks are known.
//!
//! J. Kärkkäinen and P. Sanders, "Simple linear work suffix array construction", ICALP 2003.
//! T(n) = T(2n/3) + O(n), which is O(n).
//!
//! Departures: the text is not copied to pad it; while the alphabet is small, a radix pass takes
//! all three symbols as one digit; and the merge fetches its keys a block at a time.

#![forbid(unsafe_code)]

mod merge;
mod radix;
mod sample;

use suffixlab_core::kit::{Symbol, prefetch, zeroed};
use suffixlab_core::{Context, Error, Info, Options, Position, SuffixSorter};

use radix::{LOOKAHEAD, Radix};
use sample::{Padded, Sample};

/// The builder `dc3`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dc3;

impl SuffixSorter for Dc3 {
    const INFO: Info =
        Info::new("dc3", "the skew algorithm: recursion on two thirds, then a merge", "O(n)")
            .limited_to((1 << merge::FIELD_BITS) - 1)
            .needing(5.0, 0.0);

    fn sort<P: Position>(
        &self,
        text: &[u8],
        sa: &mut [P],
        context: &mut Context,
    ) -> Result<(), Error> {
        sort_watching(text, sa, context, &mut |_| {})
    }
}

/// What each level of the recursion shows to whoever watches it.
pub enum Stage<'a, P> {
    /// The triples have their names. If two are equal, the next level follows.
    Named {
        /// The sample's positions, sorted by their triples.
        by_triple: &'a [P],
        /// The reduced text.
        names: &'a [P],
    },
    /// The level is done.
    Merged {
        /// The sorted suffixes of the sample.
        sample: &'a [P],
        /// The other suffixes, sorted.
        rest: &'a [P],
        /// All of them.
        sa: &'a [P],
    },
}

/// The builder's sort, with each stage shown to `watch`.
pub fn sort_watching<P: Position>(
    text: &[u8],
    sa: &mut [P],
    context: &mut Context,
    watch: &mut dyn FnMut(Stage<P>),
) -> Result<(), Error> {
    let alphabet = text.iter().max().map_or(0, |&largest| usize::from(largest) + 1);
    skew(Padded::new(text, alphabet), sa, context, watch)
}

fn skew<S: Symbol, P: Position>(
    text: Padded<S>,
    sa: &mut [P],
    context: &mut Context,
    watch: &mut dyn FnMut(Stage<P>),
) -> Result<(), Error> {
    if sa.len() <= 1 {
        sa.fill(P::ZERO);
        return Ok(());
    }
    let sample = Sample::of(sa.len());

    context.phase("name triples");
    let mut order = zeroed(sample.len())?;
    sort_triples(text, sample, &mut order, &mut sa[..sample.len()])?;
    let mut names = zeroed(sample.len())?;
    let distinct = name_triples(text, sample, &order, &mut names);
    watch(Stage::Named { by_triple: &order, names: &names });

    context.phase("sort sample");
    if distinct < sample.len() {
        skew(
            Padded::new(&names, distinct),
            &mut order,
            &mut Context::new(Options::default()),
            watch,
        )?;
        for entry in &mut order {
            *entry = P::new(sample.position(entry.get()));
        }
    }
    let ranks = rank_sample(&order, names);

    context.phase("sort the rest");
    let rest = sort_rest(text, sample, &order, sa)?;

    context.phase("merge");
    let sample = &order[sample.padding()..];
    merge::merge(text, &ranks, sample, &rest, sa);
    watch(Stage::Merged { sample, rest: &rest, sa });
    Ok(())
}

/// Fills `order` with the sample's positions, sorted by their first three symbols.
fn sort_triples<S: Symbol, P: Position>(
    text: Padded<S>,
    sample: Sample,
    order: &mut [P],
    scratch: &mut [P],
) -> Result<(), Error> {
    for (index, entry) in scratch.iter_mut().enumerate() {
        *entry = P::new(sample.position(index));
    }
    let base = text.digits();
    if let Some(triples) = base.checked_pow(3).filter(|&triples| triples <= sample.len()) {
        let triple = |at| (text.at(at) * base + text.at(at + 1)) * base + text.at(at + 2);
        Radix::new(sample.len(), triples)?.pass(text, scratch, order, triple);
        return Ok(());
    }
    // The three passes share their counters and digits, since fresh memory is slow to touch.
    let mut radix = Radix::new(sample.len(), base)?;
    radix.pass(text, scratch, order, |at| text.at(at + 2));
    radix.pass(text, order, scratch, |at| text.at(at + 1));
    radix.pass(text, scratch, order, |at| text.at(at));
    Ok(())
}

/// Writes the reduced text: each triple's rank among the distinct ones. Returns their number.
fn name_triples<S: Symbol, P: Position>(
    text: Padded<S>,
    sample: Sample,
    order: &[P],
    names: &mut [P],
) -> usize {
    let mut distinct = 0;
    let mut last = [usize::MAX; 3];
    for (i, at) in order.iter().map(|entry| entry.get()).enumerate() {
        if let Some(ahead) = order.get(i + LOOKAHEAD) {
            text.prefetch(ahead.get());
            prefetch(names, sample.index(ahead.get()));
        }
        let triple = [text.at(at), text.at(at + 1), text.at(at + 2)];
        distinct +=
            usize::from((triple[0] != last[0]) | (triple[1] != last[1]) | (triple[2] != last[2]));
        names[sample.index(at)] = P::new(distinct - 1);
        last = triple;
    }
    distinct
}

/// The rank of each sample suffix, from 1, in text order. Reuses the memory of `ranks`.
fn rank_sample<P: Position>(order: &[P], mut ranks: Vec<P>) -> Vec<P> {
    for (i, at) in order.iter().enumerate() {
        if let Some(ahead) = order.get(i + LOOKAHEAD) {
            prefetch(&ranks, Sample::count_before(ahead.get()));
        }
        ranks[Sample::count_before(at.get())] = P::new(i + 1);
    }
    ranks
}

/// Sorts the positions 0 modulo 3: `order` lists their tails, so only the first symbol is left.
fn sort_rest<S: Symbol, P: Position>(
    text: Padded<S>,
    sample: Sample,
    order: &[P],
    scratch: &mut [P],
) -> Result<Vec<P>, Error> {
    let mut found = 0;
    for tail in order.iter().map(|entry| entry.get()) {
        scratch[found] = P::new(tail - 1);
        found += usize::from(tail % 3 == 1);
    }
    let mut rest = zeroed(sample.rest_len())?;
    Radix::new(found, text.digits())?.pass(text, &scratch[..found], &mut rest, |at| text.at(at));
    Ok(rest)
}
