//! The text in as few bits a symbol as its alphabet allows. Depths here are in bits.
//!
//! Past its end the text reads as zeros, like its smallest symbol. Among equal keys the higher
//! position counts as smaller, which puts a suffix that has ended before those that go on.

use suffixlab_core::Error;
use suffixlab_core::kit::{prefetch, zeroed};

/// The bits of a [`PackedText::window`] that are always valid.
pub(crate) const WINDOW_BITS: u32 = 57;

pub(crate) struct PackedText {
    bytes: Vec<u8>,
    symbol_bits: u32,
    /// For dividing a depth by `symbol_bits`.
    reciprocal: u64,
    n: u32,
    /// No deeper than the longest suffix with its terminator.
    k: u32,
}

impl PackedText {
    pub(crate) fn new(text: &[u8], k: usize) -> Result<Self, Error> {
        let mut codes = [0u8; 256];
        text.iter().for_each(|&symbol| codes[usize::from(symbol)] = 1);
        let mut sigma = 0u32;
        for code in &mut codes {
            sigma += u32::from(std::mem::replace(code, sigma as u8));
        }
        let symbol_bits = sigma.next_power_of_two().ilog2().max(1);

        // Eight symbols fill a whole number of bytes.
        let stride = symbol_bits as usize;
        let mut bytes: Vec<u8> = zeroed(text.len() / 8 * stride + 16)?;
        let pack = |symbols: &[u8]| {
            let bits = symbols.iter().fold(0, |bits, &symbol| {
                bits << symbol_bits | u64::from(codes[usize::from(symbol)])
            });
            bits.unbounded_shl(64 - symbols.len() as u32 * symbol_bits).to_be_bytes()
        };
        let (groups, tail) = text.as_chunks::<8>();
        for (number, group) in groups.iter().enumerate() {
            bytes[number * stride..][..8].copy_from_slice(&pack(group));
        }
        bytes[groups.len() * stride..][..8].copy_from_slice(&pack(tail));
        let reciprocal = (1u64 << 33).div_ceil(symbol_bits.into());
        Ok(Self {
            bytes,
            symbol_bits,
            reciprocal,
            n: text.len() as u32,
            k: k.min(text.len() + 1) as u32,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.n as usize
    }

    pub(crate) fn k(&self) -> u32 {
        self.k
    }

    /// The depth of k symbols.
    #[inline]
    pub(crate) fn depth_limit(&self) -> u32 {
        self.k * self.symbol_bits
    }

    /// The bits of the suffix at `position` from `depth` on, from the top of the word.
    #[inline(always)]
    pub(crate) fn window(&self, position: u32, depth: u32) -> u64 {
        let offset = position * self.symbol_bits + depth;
        let bytes = self.bytes.get(offset as usize / 8..).and_then(|rest| rest.first_chunk());
        bytes.map_or(0, |&bytes| u64::from_be_bytes(bytes) << (offset % 8))
    }

    /// Up to `width` bits from `depth` on, but none past k symbols, from the top of the word.
    #[inline(always)]
    pub(crate) fn key(&self, position: u32, depth: u32, width: u32) -> u64 {
        self.window(position, depth) & !(u64::MAX >> width.min(self.depth_limit() - depth))
    }

    /// Hints that the suffix at `position` is read soon.
    #[inline(always)]
    pub(crate) fn prefetch(&self, position: u32) {
        prefetch(&self.bytes, (position * self.symbol_bits / 8) as usize + 4);
    }

    /// The whole symbols in `depth` bits, up to k.
    #[inline(always)]
    pub(crate) fn symbols_in(&self, depth: u32) -> u32 {
        self.k.min(((u64::from(depth) * self.reciprocal) >> 33) as u32)
    }

    /// How many of their first k symbols two suffixes share, counting the zeros past the end.
    pub(crate) fn shared_with_padding(&self, a: u32, b: u32) -> u32 {
        let mut depth = 0;
        loop {
            let equal =
                (self.window(a, depth) ^ self.window(b, depth)).leading_zeros().min(WINDOW_BITS);
            depth += equal;
            if equal < WINDOW_BITS || depth >= self.depth_limit() {
                return self.symbols_in(depth);
            }
        }
    }

    /// Takes the zeros past the end out of what the suffixes `a` and `b` share.
    #[inline(always)]
    pub(crate) fn without_padding(&self, shared: u32, a: u32, b: u32) -> u32 {
        shared.min(self.n - a.max(b))
    }

    /// How many of their first k symbols two suffixes share.
    pub(crate) fn shared_symbols(&self, a: u32, b: u32) -> u32 {
        self.without_padding(self.shared_with_padding(a, b), a, b)
    }
}
