use suffixlab_core::kit::{Symbol, counts_to_starts, post_increment, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use crate::sample::Padded;

/// How many entries ahead a pass prefetches.
pub(crate) const LOOKAHEAD: usize = 32;

/// A stable counting sort of text positions by `digit`, which is below `base`.
pub(crate) fn radix_pass<S: Symbol, P: Position>(
    text: Padded<S>,
    from: &[P],
    to: &mut [P],
    base: usize,
    digit: impl Fn(usize) -> usize,
) -> Result<(), Error> {
    // Kept, so that the text is read at random once and not twice.
    let mut digits: Vec<P> = zeroed(from.len())?;
    for (i, (slot, at)) in digits.iter_mut().zip(from).enumerate() {
        if let Some(ahead) = from.get(i + LOOKAHEAD) {
            text.prefetch(ahead.get());
        }
        *slot = P::new(digit(at.get()));
    }
    let mut next_free: Vec<P> = zeroed(base)?;
    for digit in &digits {
        post_increment(&mut next_free[digit.get()]);
    }
    counts_to_starts(&mut next_free);
    for (i, (digit, &at)) in digits.iter().zip(from).enumerate() {
        if let Some(far) = digits.get(i + 2 * LOOKAHEAD) {
            prefetch(&next_free, far.get());
            prefetch(to, next_free[digits[i + LOOKAHEAD].get()].get());
        }
        to[post_increment(&mut next_free[digit.get()])] = at;
    }
    Ok(())
}
