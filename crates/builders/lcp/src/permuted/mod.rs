//! J. Kärkkäinen, G. Manzini and S. J. Puglisi, "Permuted longest-common-prefix array", CPM 2009.
//!
//! The *permuted* array, PLCP, has the values in text order, where they fall by at most one a step.
//! The paper computes all of it or a sample. A look at a few values tells which is faster.

mod compare;
mod full;
mod sparse;

use suffixlab_core::kit::{ArrayMut, Machine, Simd, Tokens, irregular_index, same_width, zeroed};
use suffixlab_core::{Error, Position, with_tokens};

use compare::{DIRECT, compare_directly};

/// The LCP array of `text`, whose suffix array is `sa`. Call it in a pool of `threads` threads.
pub fn permuted<P: Position>(text: &[u8], sa: &[P], threads: usize) -> Result<Vec<P>, Error> {
    let machine = Machine::new(threads)?;
    let mut lcp: Vec<P> = zeroed(sa.len())?;
    match ArrayMut::of(&mut lcp) {
        ArrayMut::U32(lcp) => narrow(text, same_width(sa), lcp, machine)?,
        ArrayMut::U64(lcp) => wide(text, same_width(sa), lcp, machine)?,
    }
    Ok(lcp)
}

/// The same for tokens, always in the full form: a direct comparison reaches only a few of them.
pub fn permuted_of_tokens<P: Position>(
    tokens: Tokens,
    sa: &[P],
    threads: usize,
) -> Result<Vec<P>, Error> {
    let machine = Machine::new(threads)?;
    let mut lcp: Vec<P> = zeroed(sa.len())?;
    match ArrayMut::of(&mut lcp) {
        ArrayMut::U32(lcp) => narrow_of_tokens(tokens, same_width(sa), lcp, machine)?,
        ArrayMut::U64(lcp) => wide_of_tokens(tokens, same_width(sa), lcp, machine)?,
    }
    Ok(lcp)
}

#[inline(never)]
fn narrow_of_tokens(
    tokens: Tokens,
    sa: &[u32],
    lcp: &mut [u32],
    machine: Machine,
) -> Result<(), Error> {
    with_tokens!(tokens, text => full::compute(text, sa, lcp, machine))
}

#[inline(never)]
fn wide_of_tokens(
    tokens: Tokens,
    sa: &[u64],
    lcp: &mut [u64],
    machine: Machine,
) -> Result<(), Error> {
    with_tokens!(tokens, text => full::compute(text, sa, lcp, machine))
}

#[inline(never)]
fn narrow(text: &[u8], sa: &[u32], lcp: &mut [u32], machine: Machine) -> Result<(), Error> {
    compute(text, sa, lcp, machine)
}

#[inline(never)]
fn wide(text: &[u8], sa: &[u64], lcp: &mut [u64], machine: Machine) -> Result<(), Error> {
    compute(text, sa, lcp, machine)
}

fn compute<P: Position>(
    text: &[u8],
    sa: &[P],
    lcp: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    if has_many_long_values(text, sa, machine.simd) {
        full::compute(text, sa, lcp, machine)
    } else {
        sparse::compute(text, sa, lcp, machine)
    }
}

/// The sparse form pays three more cache misses for each value that it cannot compare directly.
fn has_many_long_values<P: Position>(text: &[u8], sa: &[P], simd: Simd) -> bool {
    let mut samples = 0;
    let mut long = 0;
    for (number, stretch) in sa.chunks((sa.len() / 512).max(64)).enumerate() {
        if let Some(pair) = stretch[irregular_index(number, stretch.len())..].first_chunk::<2>() {
            samples += 1;
            long +=
                usize::from(compare_directly(text, pair[0].get(), pair[1].get(), simd) == DIRECT);
        }
    }
    6 * long > samples
}
