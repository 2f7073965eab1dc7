//! Merges the sorted sample with the sorted rest, comparing two suffixes in constant time.

use std::hint::select_unpredictable;

use suffixlab_core::Position;
use suffixlab_core::kit::{Symbol, prefetch};

use crate::radix::LOOKAHEAD;
use crate::sample::{Padded, Sample};

const BLOCK: usize = 256;

/// What decides a comparison: `(symbol, 0, rank)` against a position 1 modulo 3, and
/// `(symbol, symbol, rank)` against a position 2 modulo 3.
type Key = [usize; 3];

/// A suffix with its key for each of the two kinds of comparison.
#[derive(Clone, Copy, Default)]
struct Keyed {
    position: usize,
    keys: [Key; 2],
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
                let (first, second) = (text.at(at), text.at(at + 1));
                *slot = Keyed {
                    position: at,
                    keys: [[first, 0, rank(at + 1)], [first, second, rank(at + 2)]],
                };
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
    let (mut sample, mut rest) = (Queue::new(sample), Queue::new(rest));
    let mut filled = 0;
    while sample.refill(text, ranks) && rest.refill(text, ranks) {
        while sample.next < sample.len && rest.next < rest.len {
            let (left, right) = (&sample.block[sample.next], &rest.block[rest.next]);
            let kind = usize::from(left.position % 3 == 2);
            let sample_first = is_less(&left.keys[kind], &right.keys[kind]);
            sa[filled] = P::new(select_unpredictable(sample_first, left.position, right.position));
            filled += 1;
            sample.next += usize::from(sample_first);
            rest.next += usize::from(!sample_first);
        }
    }
    for (slot, position) in sa[filled..].iter_mut().zip(sample.remaining().chain(rest.remaining()))
    {
        *slot = position;
    }
}

/// Lexicographic order without branches: the outcome cannot be predicted.
#[inline(always)]
fn is_less(a: &Key, b: &Key) -> bool {
    let from_second = a[1] < b[1] + usize::from(a[2] < b[2]);
    a[0] < b[0] + usize::from(from_second)
}
