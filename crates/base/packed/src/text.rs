use suffixlab_core::kit::{Machine, prefetch};

/// The bits of a [`PackedText::window`] that are always valid.
pub const WINDOW_BITS: u32 = 57;

/// Up to this many symbols are coded by vector comparisons, and more by table.
const FEW: usize = 8;

/// Symbols are packed this many at a time.
const STRETCH: usize = 512;

/// Codes of one width that keep the order of a set of symbols.
#[derive(Clone, Debug)]
pub struct Coding {
    /// In increasing order.
    symbols: Vec<u8>,
    bits: u32,
}

impl Coding {
    /// The narrowest coding of the symbols that occur.
    pub fn of(counts: &[usize; 256]) -> Self {
        let symbols: Vec<u8> =
            (0..=255).filter(|&symbol| counts[usize::from(symbol)] > 0).collect();
        let bits = symbols.len().next_power_of_two().ilog2().max(1);
        Self { symbols, bits }
    }

    /// A coding of `symbols`, which are in increasing order. Any other gets some symbol's code.
    pub fn with_bits(symbols: &[u8], bits: u32) -> Self {
        assert!(symbols.is_sorted() && symbols.len() <= 1 << bits && (1..=8).contains(&bits));
        Self { symbols: symbols.into(), bits }
    }

    /// The width of a code.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The room that [`Self::pack`] needs for `n` symbols.
    pub fn packed_len(&self, n: usize) -> usize {
        if self.bits == 8 { 0 } else { n.div_ceil(STRETCH) * self.stretch_bytes() + 8 }
    }

    fn stretch_bytes(&self) -> usize {
        STRETCH / 8 * self.bits as usize
    }

    /// Packs `text` into the start of `room`, the first symbol in the highest bits. With codes of
    /// eight bits, the text itself serves.
    pub fn pack<'a>(&self, text: &'a [u8], room: &'a mut [u8], machine: Machine) -> PackedText<'a> {
        if self.bits == 8 {
            return PackedText { bytes: text, symbol_bits: 8 };
        }
        let bytes = &mut room[..self.packed_len(text.len())];
        let (body, padding) = bytes.split_at_mut(bytes.len() - 8);
        padding.fill(0);
        let stretches = machine.piece_len(text.len()).div_ceil(STRETCH);
        let pieces =
            text.chunks(stretches * STRETCH).zip(body.chunks_mut(stretches * self.stretch_bytes()));
        machine.map(pieces, |(symbols, out)| {
            machine.simd.vectorize(
                #[inline(always)]
                || self.pack_piece(symbols, out),
            );
        });
        PackedText { bytes, symbol_bits: self.bits }
    }

    #[inline(always)]
    fn pack_piece(&self, text: &[u8], out: &mut [u8]) {
        let mut table = [0; 256];
        // A code is the number of these that its symbol is above.
        let mut thresholds = [u8::MAX; FEW - 1];
        for (code, &symbol) in self.symbols.iter().enumerate().skip(1) {
            table[usize::from(symbol)] = code as u8;
            if let Some(threshold) = thresholds.get_mut(code - 1) {
                *threshold = symbol - 1;
            }
        }
        let bits = self.bits;
        let mut codes = [0u8; STRETCH];
        let mut staged = [0u8; STRETCH + 8];
        for (symbols, out) in text.chunks(STRETCH).zip(out.chunks_mut(self.stretch_bytes())) {
            if self.symbols.len() <= FEW {
                for (code, &symbol) in codes.iter_mut().zip(symbols) {
                    *code = thresholds
                        .iter()
                        .fold(0, |code, &threshold| code + u8::from(symbol > threshold));
                }
            } else {
                for (code, &symbol) in codes.iter_mut().zip(symbols) {
                    *code = table[usize::from(symbol)];
                }
            }
            codes[symbols.len()..].fill(0);
            for eight in codes.as_chunks_mut::<8>().0 {
                // Neighbours close up in pairs, fours and eights.
                let mut word = u64::from_be_bytes(*eight);
                for (lane, low_halves) in
                    [(1, 0x00ff_00ff_00ff_00ff), (2, 0x0000_ffff_0000_ffff), (4, 0xffff_ffff)]
                {
                    word = word & low_halves | (word >> (8 * lane) & low_halves) << (lane * bits);
                }
                *eight = (word << (64 - 8 * bits)).to_be_bytes();
            }
            for (number, eight) in codes.as_chunks::<8>().0.iter().enumerate() {
                staged[number * bits as usize..][..8].copy_from_slice(eight);
            }
            out.copy_from_slice(&staged[..out.len()]);
        }
    }
}

/// A text as a string of bits. Past its end it reads as zeros, which no symbol is below.
#[derive(Clone, Copy)]
pub struct PackedText<'a> {
    bytes: &'a [u8],
    symbol_bits: u32,
}

impl<'a> PackedText<'a> {
    /// Symbols that the caller has packed, the first in the highest bits and zeros after the last.
    pub fn new(bytes: &'a [u8], symbol_bits: u32) -> Self {
        Self { bytes, symbol_bits }
    }

    /// The same text, with its width as a constant for the optimizer.
    #[inline(always)]
    pub fn with_known_bits(self, symbol_bits: u32) -> Self {
        debug_assert_eq!(self.symbol_bits, symbol_bits);
        Self { symbol_bits, ..self }
    }

    /// The bits of the suffix at `position` after its first `depth`, from the top of the word.
    #[inline(always)]
    pub fn window(self, position: usize, depth: u64) -> u64 {
        let offset = position as u64 * u64::from(self.symbol_bits) + depth;
        let start = (offset / 8) as usize;
        let word = match self.bytes.get(start..start + 8).and_then(|bytes| bytes.first_chunk()) {
            Some(&bytes) => u64::from_be_bytes(bytes),
            None => last_word(self.bytes, start),
        };
        word << (offset % 8)
    }

    /// Hints that this window is read soon.
    #[inline(always)]
    pub fn prefetch(self, position: usize, depth: u64) {
        let offset = (position as u64).wrapping_mul(self.symbol_bits.into()).wrapping_add(depth);
        let start = (offset / 8) as usize;
        prefetch(self.bytes, start);
        prefetch(self.bytes, start + 7);
    }
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> u64 {
    let rest = bytes.get(start..).unwrap_or_default();
    let mut word = [0; 8];
    word[..rest.len()].copy_from_slice(rest);
    u64::from_be_bytes(word)
}

#[cfg(test)]
mod tests {
    use suffixlab_core::kit::Simd;

    use super::*;

    #[test]
    fn every_width_reads_back_at_every_vector_level() {
        for (sigma, simd) in [1, 2, 3, 4, 5, 8, 9, 17, 33, 65, 256]
            .into_iter()
            .flat_map(|sigma| Simd::supported().map(move |simd| (sigma, simd)))
        {
            let codes: Vec<usize> = (0..1500).map(|i| (i + i * i / 300) % sigma).collect();
            let symbol = |code: usize| (code * 255 / (sigma - 1).max(1)) as u8;
            let text: Vec<u8> = codes.iter().map(|&code| symbol(code)).collect();
            let coding = Coding::of(&std::array::from_fn(|byte| {
                (0..sigma).filter(|&code| usize::from(symbol(code)) == byte).count()
            }));
            let mut room = vec![0xff; coding.packed_len(text.len())];
            let packed = coding.pack(&text, &mut room, Machine { simd, threads: 2, grain: 1 });
            for position in 0..5000 {
                let code = packed.window(position, 0) >> (64 - coding.bits());
                assert_eq!(
                    code as usize,
                    codes.get(position).copied().unwrap_or(0),
                    "{sigma} {simd:?} {position}"
                );
            }
        }
    }
}
