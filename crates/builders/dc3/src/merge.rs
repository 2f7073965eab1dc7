//! Merges the sorted sample with the sorted rest, comparing two suffixes in constant time.

use std::hint::select_unpredictable;

use suffixlab_core::Position;
use suffixlab_core::kit::{Symbol, prefetch};

use crate::radix::LOOKAHEAD;
use crate::sample::{Padded, Sample};

const BLOCK: usize = 256;

/// The width of each field of a key.
pub(crate) const FIELD_BITS: u32 = 42;

/// A suffix with what decides its comparisons, as one number for each kind: `(symbol, rank)`
/// against a position 1 modulo 3, and `(symbol, symbol, rank)` against a position 2 modulo 3.
#[derive(Clone, Copy, Default)]
struct Keyed {
    position: usize,
    /// The kind, if this suffix is of the sample.
    kind: usize,
    keys: [u128; 2],
}

/// A sorted list of suffixes whose keys are fetched a block at a time, so that the misses overlap.
struct Queue<'a, P> {
    waiting: &'a [P],
    block: [Keyed; BLOCK],
    next: usize,
    len: usize,
}

impl<'a, P: Position> Queue<'a, P> {
    fn new(waiting: &'a [P]) -> Self {
        Self { waiting, block: [Keyed::default(); BLOCK], next: 0, len: 0 }
    }

    /// Fetches the next block if this one is used up. Returns whether any suffix is left.
    fn refill<S: Symbol>(&mut self, text: Padded<S>, ranks: &[P]) -> bool {
        if self.next == self.len {
            (self.next, self.len) = (0, self.waiting.len().min(BLOCK));
            // Meaningless at a position 0 modulo 3, where no comparison uses it.
            let rank = |at: usize| ranks.get(Sample::count_before(at)).map_or(0, |rank| rank.get());
            for (i, slot) in self.block[..self.len].iter_mut().enumerate() {
                if let Some(ahead) = self.waiting.get(i + LOOKAHEAD) {
                    text.prefetch(ahead.get());
                    prefetch(ranks, Sample::count_before(ahead.get() + 1));
                }
                let at = self.waiting[i].get();
                let first = (text.at(at) as u128) << (2 * FIELD_BITS);
                let second = (text.at(at + 1) as u128) << FIELD_BITS;
                let keys = [first | rank(at + 1) as u128, first | second | rank(at + 2) as u128];
                *slot = Keyed { position: at, kind: usize::from(at % 3 == 2), keys };
            }
            self.waiting = &self.waiting[self.len..];
        }
        self.next < self.len
    }

    fn remaining(&self) -> impl Iterator<Item = P> {
        let fetched = self.block[self.next..self.len].iter().map(|keyed| P::new(keyed.position));
        fetched.chain(self.waiting.iter().copied())
    }
}

pub(crate) fn merge<S: Symbol, P: Position>(
    text: Padded<S>,
    ranks: &[P],
    sample: &[P],
    rest: &[P],
    sa: &mut [P],
) {
    let mut sample = Queue::new(sample);
    let mut rest = Queue::new(rest);
    let mut filled = 0;
    while sample.refill(text, ranks) && rest.refill(text, ranks) {
        let (mut i, mut j) = (sample.next, rest.next);
        while i < sample.len && j < rest.len {
            let (left, right) = (&sample.block[i], &rest.block[j]);
            let sample_first = left.keys[left.kind % 2] < right.keys[left.kind % 2];
            sa[filled] = P::new(select_unpredictable(sample_first, left.position, right.position));
            filled += 1;
            i += usize::from(sample_first);
            j += usize::from(!sample_first);
        }
        (sample.next, rest.next) = (i, j);
    }
    for (slot, position) in sa[filled..].iter_mut().zip(sample.remaining().chain(rest.remaining()))
    {
        *slot = position;
    }
}
