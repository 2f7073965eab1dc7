use suffixlab_core::kit::{Symbol, counts_to_starts, post_increment, prefetch, zeroed};
use suffixlab_core::{Error, Position};

use crate::sample::Padded;

/// How many entries ahead a pass prefetches.
pub(crate) const LOOKAHEAD: usize = 48;

/// The memory for stable counting sorts of text positions.
pub(crate) struct Radix<P> {
    /// Kept, so that the text is read at random once and not twice.
    digits: Vec<P>,
    next_free: Vec<P>,
}

impl<P: Position> Radix<P> {
    /// For `len` positions, and digits below `base`.
    pub(crate) fn new(len: usize, base: usize) -> Result<Self, Error> {
        Ok(Self { digits: zeroed(len)?, next_free: zeroed(base)? })
    }

    pub(crate) fn pass<S: Symbol>(
        &mut self,
        text: Padded<S>,
        from: &[P],
        to: &mut [P],
        digit: impl Fn(usize) -> usize,
    ) {
        let digits = &mut self.digits[..];
        let next_free = &mut self.next_free[..];
        for (i, (slot, at)) in digits.iter_mut().zip(from).enumerate() {
            if let Some(ahead) = from.get(i + LOOKAHEAD) {
                text.prefetch(ahead.get());
            }
            *slot = P::new(digit(at.get()));
        }
        next_free.fill(P::ZERO);
        for (i, digit) in digits.iter().enumerate() {
            if let Some(ahead) = digits.get(i + LOOKAHEAD) {
                prefetch(next_free, ahead.get());
            }
            post_increment(&mut next_free[digit.get()]);
        }
        counts_to_starts(next_free);
        for (i, (digit, &at)) in digits.iter().zip(from).enumerate() {
            if let Some(far) = digits.get(i + 2 * LOOKAHEAD) {
                prefetch(next_free, far.get());
                prefetch(to, next_free[digits[i + LOOKAHEAD].get()].get());
            }
            to[post_increment(&mut next_free[digit.get()])] = at;
        }
    }
}
