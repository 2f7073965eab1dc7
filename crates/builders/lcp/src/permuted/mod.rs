//! J. Kärkkäinen, G. Manzini and S. J. Puglisi, "Permuted longest-common-prefix array", CPM 2009.
//!
//! The *permuted* array, PLCP, has the values in text order, where they fall by at most one a step.
//! If a suffix and the one before it in the array follow equal symbols, its value falls by exactly one,
//! and is *reducible*. So only the irreducible values need comparisons.
//!
//! Departures from the paper's algorithm for those:
//! - The read that tells whether a value is reducible also compares the first symbols. Most values are
//!   short, and are then done (module `direct`).
//! - Of the long values, only the irreducible ones are stored. They are compared in text order, as in
//!   the paper's Φ algorithm, so the time is O(n) and not O(n log n) (module `long`).

mod compare;
mod direct;
mod long;
mod marks;

use suffixlab_core::kit::{ArrayMut, Machine, Simd, Symbol, Tokens, mask_of, same_width, zeroed};
use suffixlab_core::{Error, Position, with_tokens};

use compare::DIRECT;
use marks::Marks;

/// So many values are listed at a time.
const BLOCK: usize = 1024;

/// The LCP array of `text`, whose suffix array is `sa`. Call it in a pool of `threads` threads.
pub fn permuted<P: Position>(text: &[u8], sa: &[P], threads: usize) -> Result<Vec<P>, Error> {
    permuted_of_tokens(Tokens::U8(text), sa, threads)
}

/// The same for tokens.
pub fn permuted_of_tokens<P: Position>(
    tokens: Tokens,
    sa: &[P],
    threads: usize,
) -> Result<Vec<P>, Error> {
    let machine = Machine::new(threads)?;
    let mut lcp: Vec<P> = zeroed(sa.len())?;
    match ArrayMut::of(&mut lcp) {
        ArrayMut::U32(lcp) => narrow(tokens, same_width(sa), lcp, machine)?,
        ArrayMut::U64(lcp) => wide(tokens, same_width(sa), lcp, machine)?,
    }
    Ok(lcp)
}

#[inline(never)]
fn narrow(tokens: Tokens, sa: &[u32], lcp: &mut [u32], machine: Machine) -> Result<(), Error> {
    with_tokens!(tokens, text => compute(text, sa, lcp, machine))
}

#[inline(never)]
fn wide(tokens: Tokens, sa: &[u64], lcp: &mut [u64], machine: Machine) -> Result<(), Error> {
    with_tokens!(tokens, text => compute(text, sa, lcp, machine))
}

fn compute<S: Symbol, P: Position>(
    text: &[S],
    sa: &[P],
    lcp: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    let mut marks = Marks::new(text.len())?;
    direct::compare(text, sa, lcp, marks.shared(), machine);
    long::finish(text, sa, lcp, marks, machine)
}

/// What stands in for a value that a direct comparison does not see the end of.
fn long<S, P: Position>() -> P {
    P::new(DIRECT / size_of::<S>())
}

/// What stands in for such a value if it is irreducible.
fn irreducible<S, P: Position>() -> P {
    P::new(DIRECT / size_of::<S>() + 1)
}

/// The indices of the values of `block` that are at least `least`.
#[inline(always)]
fn list_from<'l, P: Position>(
    least: P,
    block: &[P],
    list: &'l mut [u16; BLOCK],
    simd: Simd,
) -> &'l [u16] {
    let mut count = 0;
    for (values, start) in block.chunks(64).zip((0..).step_by(64)) {
        let mut flags = [0; 64];
        for (flag, &value) in flags.iter_mut().zip(values) {
            *flag = u8::from(value >= least).wrapping_neg();
        }
        let mut left = mask_of(&flags, simd);
        if left == u64::MAX {
            for (index, offset) in list[count..count + 64].iter_mut().zip(0..) {
                *index = start + offset;
            }
            count += 64;
            continue;
        }
        while left != 0 {
            list[count % BLOCK] = start + left.trailing_zeros() as u16;
            count += 1;
            left &= left - 1;
        }
    }
    &list[..count]
}

#[cfg(test)]
mod tests {
    use suffixlab_core::kit::{scramble, with_threads};

    use super::*;

    /// Two tokens in random order have the most long, irreducible values: enough for several windows.
    #[test]
    fn every_window_vector_level_and_thread_count_agrees_with_plain_comparisons() {
        for (len, sigma) in [(0, 1), (1, 1), (300, 1), (9000, 2), (9000, 3), (9000, 200)] {
            let coin = |seed: u64| (scramble(scramble(seed) >> 20) >> 40) as u32 % sigma;
            let mut text: Vec<u32> = (0..len).map(coin).collect();
            text.extend_from_within(..text.len() / 10);
            let mut sa: Vec<u32> = (0..text.len() as u32).collect();
            sa.sort_by_key(|&position| &text[position as usize..]);
            let mut right = vec![0; sa.len()];
            for rank in 1..sa.len() {
                let [a, b] = [sa[rank - 1], sa[rank]].map(|position| &text[position as usize..]);
                right[rank] = a.iter().zip(b).take_while(|(x, y)| x == y).count() as u32;
            }
            for (simd, threads) in
                Simd::supported().flat_map(|simd| [1, 2, 7, 16].map(|n| (simd, n)))
            {
                let mut lcp = vec![0; sa.len()];
                let machine = Machine { simd, threads, grain: 24 };
                with_threads(threads, || compute(&text, &sa, &mut lcp, machine)).unwrap().unwrap();
                assert_eq!(lcp, right, "{len} {sigma} {simd:?} {threads}");
            }
        }
    }
}
