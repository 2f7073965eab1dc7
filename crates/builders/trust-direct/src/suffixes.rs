//! The suffixes of the packed text, cut off at k symbols. Depths here are in bits.
//!
//! Past its end the text reads as zeros, like its smallest symbol. Among equal keys the higher
//! position counts as smaller, which puts a suffix that has ended before those that go on.

use suffixlab_packed::{PackedText, WINDOW_BITS};

#[derive(Clone, Copy)]
pub(crate) struct Suffixes<'a> {
    text: PackedText<'a>,
    /// For dividing a depth by the width of a symbol.
    reciprocal: u64,
    /// The position of the terminator.
    pub(crate) n: u32,
    /// No deeper than the longest suffix with its terminator.
    pub(crate) k: u32,
}

impl<'a> Suffixes<'a> {
    pub(crate) fn new(text: PackedText<'a>, n: usize, k: usize) -> Self {
        Self {
            text,
            reciprocal: (1u64 << 33).div_ceil(text.symbol_bits().into()),
            n: n as u32,
            k: k.min(n + 1) as u32,
        }
    }

    /// The depth of k symbols.
    #[inline(always)]
    pub(crate) fn depth_limit(self) -> u32 {
        self.k * self.text.symbol_bits()
    }

    /// The first `bits` bits of a suffix, as a number.
    #[inline(always)]
    pub(crate) fn prefix(self, position: u32, bits: u32) -> usize {
        (self.text.window(position as usize, 0) >> (64 - bits)) as usize
    }

    /// Up to `width` bits from `depth` on, but none past k symbols, from the top of the word.
    #[inline(always)]
    pub(crate) fn key(self, position: u32, depth: u32, width: u32) -> u64 {
        self.text.window(position as usize, depth.into())
            & !(u64::MAX >> width.min(self.depth_limit() - depth))
    }

    /// How many of their first k symbols the suffixes `a` and `b` share, given their common bits.
    #[inline(always)]
    pub(crate) fn shared_symbols(self, a: u32, b: u32, common_bits: u32) -> u32 {
        let symbols = ((u64::from(common_bits) * self.reciprocal) >> 33) as u32;
        symbols.min(self.k).min(self.n - a.max(b))
    }

    /// The bits that two suffixes have in common, or some number past the depth limit.
    pub(crate) fn common_bits(self, a: u32, b: u32) -> u32 {
        let mut depth = 0;
        loop {
            let [left, right] =
                [a, b].map(|position| self.text.window(position as usize, depth.into()));
            let equal = (left ^ right).leading_zeros().min(WINDOW_BITS);
            depth += equal;
            if equal < WINDOW_BITS || depth >= self.depth_limit() {
                return depth;
            }
        }
    }
}
