//! The arithmetic of the sample, and the text as the algorithm reads it.

use suffixlab_core::kit::{Symbol, prefetch};

/// A text read as digits from 1, followed by as many zeros as needed.
#[derive(Clone, Copy)]
pub(crate) struct Padded<'a, S> {
    symbols: &'a [S],
    alphabet: usize,
}

impl<'a, S: Symbol> Padded<'a, S> {
    pub(crate) fn new(symbols: &'a [S], alphabet: usize) -> Self {
        Self { symbols, alphabet }
    }

    pub(crate) fn digits(self) -> usize {
        self.alphabet + 1
    }

    #[inline(always)]
    pub(crate) fn at(self, position: usize) -> usize {
        self.symbols.get(position).map_or(0, |symbol| symbol.index() + 1)
    }

    #[inline(always)]
    pub(crate) fn prefetch(self, position: usize) {
        prefetch(self.symbols, position);
    }
}

/// The positions 1 modulo 3 followed by the positions 2 modulo 3, as the reduced text lists them.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    n: usize,
    ones: usize,
}

impl Sample {
    pub(crate) fn of(n: usize) -> Self {
        Self { n, ones: n.div_ceil(3) }
    }

    pub(crate) fn len(self) -> usize {
        self.ones + self.n / 3
    }

    /// The number of positions 0 modulo 3.
    pub(crate) fn rest_len(self) -> usize {
        self.ones
    }

    /// 1 if the sample includes the empty suffix n. That ends the first half of the reduced text
    /// with a unique name, and gives the last position 0 modulo 3 its tail.
    pub(crate) fn padding(self) -> usize {
        usize::from(self.n % 3 == 1)
    }

    /// The text position of an index into the reduced text.
    #[inline(always)]
    pub(crate) fn position(self, index: usize) -> usize {
        let in_first_half = index < self.ones;
        3 * index + std::hint::select_unpredictable(in_first_half, 1 + 3 * self.ones, 2)
            - 3 * self.ones
    }

    /// The inverse of [`Self::position`].
    #[inline(always)]
    pub(crate) fn index(self, position: usize) -> usize {
        position / 3 + (position % 3 - 1) * self.ones
    }

    /// The number of sample positions before the sample position `position`.
    #[inline(always)]
    pub(crate) fn count_before(position: usize) -> usize {
        position - position / 3 - 1
    }
}
