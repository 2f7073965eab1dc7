//! Two suffixes under comparison, and the steps that move them on.

use suffixlab_core::kit::Simd;
use suffixlab_packed::WINDOW_BITS;

use crate::ahead::bursts;
use crate::suffixes::{BLOCK_BITS, Suffixes};

/// The most pairs that are compared side by side.
pub(crate) const PAIRS: usize = 256;

/// The bits of [`Pair::rest`].
pub(crate) const REST_BITS: u32 = u16::BITS;

/// Two suffixes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pair {
    pub(crate) a: u32,
    pub(crate) b: u32,
    /// Bits on which they are known to agree.
    pub(crate) depth: u32,
    /// Once they are compared, and if they differ within k symbols: the bits of `a` from `depth` on.
    pub(crate) rest: u16,
}

impl Pair {
    #[inline(always)]
    pub(crate) fn new(a: u32, b: u32, depth: u32) -> Self {
        Self { a, b, depth, rest: 0 }
    }

    /// Whether `a` is the larger, once they are compared and differ within k symbols.
    #[inline(always)]
    pub(crate) fn is_descending(self, suffixes: Suffixes) -> bool {
        let b_has_ended = suffixes.offset(self.b, self.depth) == suffixes.offset(suffixes.n, 0);
        (self.rest >> (REST_BITS - 1) == 1) | b_has_ended
    }

    /// Where the lower of the two has got to in the packed text.
    #[inline(always)]
    pub(super) fn lower_offset(self, suffixes: Suffixes) -> u32 {
        suffixes.offset(self.a.min(self.b), self.depth)
    }

    #[inline(always)]
    pub(super) fn prefetch(self, further: u32, suffixes: Suffixes) {
        suffixes.prefetch(suffixes.offset(self.a, self.depth + further));
        suffixes.prefetch(suffixes.offset(self.b, self.depth + further));
    }

    /// Moves on by `equal` bits of the `compared`, and returns whether they may agree further.
    #[inline(always)]
    fn advance(&mut self, equal: u32, compared: u32, suffixes: Suffixes) -> bool {
        let reach = suffixes.reach(self.a, self.b);
        self.depth = reach.min(self.depth + equal.min(compared));
        (equal >= compared) & (self.depth < reach)
    }

    #[inline(always)]
    pub(super) fn compare_window(&mut self, suffixes: Suffixes) -> bool {
        let left = suffixes.window(suffixes.offset(self.a, self.depth));
        let right = suffixes.window(suffixes.offset(self.b, self.depth));
        let goes_on = self.advance((left ^ right).leading_zeros(), WINDOW_BITS, suffixes);
        self.rest = rest_at(suffixes.offset(self.a, self.depth), suffixes);
        goes_on
    }

    /// Stops up to seven bits short of a mismatch.
    #[inline(always)]
    pub(super) fn compare_block(&mut self, suffixes: Suffixes, simd: Simd) -> bool {
        let left = suffixes.offset(self.a, self.depth);
        let right = suffixes.offset(self.b, self.depth);
        self.advance(suffixes.equal_in_block(left, right, simd), BLOCK_BITS, suffixes)
    }
}

#[inline(always)]
pub(super) fn rest_at(offset: u32, suffixes: Suffixes) -> u16 {
    (suffixes.window(offset) >> (64 - REST_BITS)) as u16
}

/// The pairs that a stage has left undecided.
#[derive(Clone)]
pub(super) struct Open {
    indices: [u8; PAIRS],
    len: usize,
}

impl Open {
    #[inline(always)]
    pub(super) fn all(len: usize) -> Self {
        Self { indices: std::array::from_fn(|i| i as u8), len }
    }

    #[inline(always)]
    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        self.indices[..self.len].iter().map(|&i| usize::from(i))
    }

    /// Keeps those for which `step` returns true, without a branch on that.
    #[inline(always)]
    pub(super) fn retain(
        &mut self,
        pairs: &mut [Pair],
        prefetch: impl Fn(Pair),
        mut step: impl FnMut(&mut Pair) -> bool,
    ) {
        let mut kept = 0;
        for (ahead, turns) in bursts(self.len) {
            for &i in &self.indices[ahead] {
                prefetch(pairs[usize::from(i)]);
            }
            for turn in turns {
                let i = self.indices[turn];
                self.indices[kept % PAIRS] = i;
                kept += usize::from(step(&mut pairs[usize::from(i)]));
            }
        }
        self.len = kept;
    }
}
