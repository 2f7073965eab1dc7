//! The suffixes of the packed text, cut off at k symbols. Depths here are in bits.
//!
//! Past its end the text reads as zeros, like its smallest symbol. Among equal keys the higher
//! position counts as smaller, which puts a suffix that has ended before those that go on.

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, prefetch, shared_bytes};

/// The bits that [`Suffixes::equal_in_block`] compares.
pub(crate) const BLOCK_BITS: u32 = 256;

/// A pass over the text prefetches its table this many positions ahead.
const STRIDE: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Suffixes<'a> {
    /// The first symbol is in the highest bits.
    packed: &'a [u8],
    pub(crate) symbol_bits: u32,
    /// For dividing a depth by the width of a symbol.
    reciprocal: u64,
    /// The position of the terminator.
    pub(crate) n: u32,
    /// No deeper than the longest suffix with its terminator.
    pub(crate) k: u32,
    /// The depth of k symbols.
    pub(crate) depth_limit: u32,
}

impl<'a> Suffixes<'a> {
    pub(crate) fn new(packed: &'a [u8], symbol_bits: u32, n: usize, k: usize) -> Self {
        let k = k.min(n + 1) as u32;
        Self {
            packed,
            symbol_bits,
            reciprocal: (1u64 << 33).div_ceil(symbol_bits.into()),
            n: n as u32,
            k,
            depth_limit: k * symbol_bits,
        }
    }

    /// Where in the packed text a suffix is at `depth`.
    #[inline(always)]
    pub(crate) fn offset(self, position: u32, depth: u32) -> u32 {
        position * self.symbol_bits + depth
    }

    /// At least 57 bits from `offset` on, from the top of the word.
    #[inline(always)]
    pub(crate) fn window(self, offset: u32) -> u64 {
        let start = offset as usize / 8;
        let bytes = match self.packed.get(start..start + 8).and_then(|bytes| bytes.first_chunk()) {
            Some(&bytes) => bytes,
            None => padded(self.packed, start),
        };
        u64::from_be_bytes(bytes) << (offset % 8)
    }

    /// Hints that two windows from `offset` on are read soon.
    #[inline(always)]
    pub(crate) fn prefetch(self, offset: u32) {
        prefetch(self.packed, offset as usize / 8);
        prefetch(self.packed, offset as usize / 8 + 19);
    }

    /// The first `bits` bits of a suffix, as a number.
    #[inline(always)]
    pub(crate) fn prefix(self, position: u32, bits: u32) -> usize {
        (self.window(self.offset(position, 0)) >> (64 - bits)) as usize
    }

    /// The first `bits` bits, at most 33, of each suffix from `start` on.
    #[inline(always)]
    fn prefixes(self, start: u32, bits: u32) -> [u32; STRIDE] {
        let mut prefixes = [0; STRIDE];
        for (position, four) in (start..).step_by(4).zip(prefixes.as_chunks_mut::<4>().0) {
            let window = self.window(self.offset(position, 0));
            for (i, prefix) in (0..).zip(four) {
                *prefix = (window << (i * self.symbol_bits) >> (64 - bits)) as u32;
            }
        }
        prefixes
    }

    /// Calls `visit` with each position in turn, its first `bits` bits, and their entry of `table`.
    #[inline(always)]
    pub(crate) fn for_each_in_table<T>(
        self,
        table: &mut [T],
        bits: u32,
        mut visit: impl FnMut(u32, u32, &mut T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut ahead = self.prefixes(0, bits);
        for start in (0..self.n + 1).step_by(STRIDE) {
            let prefixes = ahead;
            ahead = self.prefixes(start + STRIDE as u32, bits);
            for i in 0..STRIDE.min((self.n + 1 - start) as usize) {
                prefetch(table, ahead[i] as usize);
                visit(start + i as u32, prefixes[i], &mut table[prefixes[i] as usize])?;
            }
        }
        Ok(())
    }

    /// Up to `width` bits from `depth` on, but none past k symbols, from the top of the word.
    #[inline(always)]
    pub(crate) fn key(self, position: u32, depth: u32, width: u32) -> u64 {
        self.window(self.offset(position, depth))
            & !(u64::MAX >> width.min(self.depth_limit - depth))
    }

    /// The whole symbols in `bits`.
    #[inline(always)]
    pub(crate) fn symbols(self, bits: u32) -> u32 {
        ((u64::from(bits) * self.reciprocal) >> 33) as u32
    }

    /// How many of their first k symbols the suffixes `a` and `b` share, given their common bits.
    #[inline(always)]
    pub(crate) fn shared_symbols(self, a: u32, b: u32, common_bits: u32) -> u32 {
        self.symbols(common_bits).min(self.k).min(self.n - a.max(b))
    }

    /// The depth at which one of two suffixes ends or is cut off.
    #[inline(always)]
    pub(crate) fn reach(self, a: u32, b: u32) -> u32 {
        self.depth_limit.min((self.n - a.max(b)) * self.symbol_bits)
    }

    /// The bits in the whole bytes that are equal from two offsets on, up to [`BLOCK_BITS`].
    #[inline(always)]
    pub(crate) fn equal_in_block(self, a: u32, b: u32, simd: Simd) -> u32 {
        8 * shared_bytes(&self.block(a), &self.block(b), simd) as u32
    }

    #[inline(always)]
    fn block(self, offset: u32) -> [u8; 32] {
        let (start, shift) = (offset as usize / 8, offset % 8);
        let spare: [u8; 33];
        let bytes = match self.packed.get(start..start + 33).and_then(|bytes| bytes.first_chunk()) {
            Some(bytes) => bytes,
            None => {
                spare = padded(self.packed, start);
                &spare
            }
        };
        // Each byte is shifted up and filled from the next, eight bytes to a word.
        let kept = u64::from_ne_bytes([0xff << shift; 8]);
        let (words, next_words) = (bytes.as_chunks().0, bytes[1..].as_chunks().0);
        let mut block = [0; 32];
        for (i, out) in block.as_chunks_mut().0.iter_mut().enumerate() {
            let own = u64::from_le_bytes(words[i]) << shift;
            let next = u64::from_le_bytes(next_words[i]) >> (8 - shift);
            *out = (own & kept | next & !kept).to_le_bytes();
        }
        block
    }
}

#[cold]
fn padded<const LEN: usize>(bytes: &[u8], start: usize) -> [u8; LEN] {
    let rest = bytes.get(start..).unwrap_or_default();
    let mut padded = [0; LEN];
    padded[..rest.len()].copy_from_slice(rest);
    padded
}
