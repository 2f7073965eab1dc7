//! The symbols to the left of a position, as the 16 bits that an entry carries.
//!
//! The four commonest symbols have two-bit codes. From the low end, the bits are the codes of up to
//! seven of them, nearest first, and then a one. They stop short at any other symbol, so `N` and `$`
//! cost nothing away from where they stand.

use suffixlab_core::Error;
use suffixlab_core::kit::{BitSet, Machine, zeroed};
use suffixlab_packed::{Coding, PackedText};

const CARRIED: usize = 7;

/// The text is checked for rare symbols in blocks of this length.
const BLOCK: usize = 256;

/// A rare symbol makes the reads in so much of the text slow.
pub(crate) const REGULAR_LEN: usize = 2 * BLOCK;

/// The four commonest symbols, or all if there are fewer, in increasing order.
pub(crate) fn dominant_symbols(counts: &[usize; 256]) -> Vec<u8> {
    let mut symbols: Vec<u8> =
        (0..=255).filter(|&symbol| counts[usize::from(symbol)] > 0).collect();
    symbols.sort_by_key(|&symbol| std::cmp::Reverse(counts[usize::from(symbol)]));
    symbols.truncate(4);
    symbols.sort_unstable();
    symbols
}

pub(crate) struct Neighbours<'a> {
    pub(super) text: &'a [u8],
    /// By code.
    pub(super) dominant: Vec<u8>,
    codes: [Option<u8>; 256],
    two_bit: PackedText<'a>,
    /// The blocks from whose positions the text's start or a rare symbol may be in reach.
    irregular: BitSet,
}

impl<'a> Neighbours<'a> {
    pub(crate) fn new(
        text: &'a [u8],
        counts: &[usize; 256],
        room: &'a mut Vec<u8>,
        machine: Machine,
    ) -> Result<Self, Error> {
        let dominant = dominant_symbols(counts);
        let mut codes = [None; 256];
        for (&symbol, code) in dominant.iter().zip(0..) {
            codes[usize::from(symbol)] = Some(code);
        }
        let coding = Coding::with_bits(&dominant, 2);
        *room = zeroed(coding.packed_len(text.len()))?;

        let mut irregular = BitSet::new(text.len() / BLOCK + 1)?;
        if let Ok(four) = <[u8; 4]>::try_from(&dominant[..])
            && four.iter().map(|&symbol| counts[usize::from(symbol)]).sum::<usize>() < text.len()
        {
            mark_irregular(text, four, &mut irregular, machine);
        }
        irregular.insert(0);
        Ok(Self { text, dominant, codes, two_bit: coding.pack(text, room, machine), irregular })
    }

    /// What a tight loop needs, by value so that it stays in registers.
    #[inline(always)]
    pub(super) fn reader(&self) -> Reader<'_> {
        Reader {
            two_bit: self.two_bit.with_known_bits(2),
            irregular: self.irregular.words(),
            neighbours: self,
        }
    }

    #[cold]
    fn left_of_irregular(&self, position: usize) -> u16 {
        let codes = self.text[..position]
            .iter()
            .rev()
            .take(CARRIED)
            .map_while(|&symbol| self.codes[usize::from(symbol)]);
        let (bits, end) =
            codes.fold((0, 1), |(bits, end), code| (bits | (u16::from(code) * end), end << 2));
        bits | end
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    two_bit: PackedText<'a>,
    irregular: &'a [u64],
    neighbours: &'a Neighbours<'a>,
}

impl Reader<'_> {
    #[inline(always)]
    pub(super) fn prefetch(self, position: usize) {
        self.two_bit.prefetch(position.wrapping_sub(CARRIED), 0);
    }

    /// The bits to carry with the suffix at `position`.
    #[inline(always)]
    pub(super) fn left_of(self, position: usize) -> u16 {
        if self.irregular[position / BLOCK / 64] >> (position / BLOCK % 64) & 1 == 1 {
            return self.neighbours.left_of_irregular(position);
        }
        (self.two_bit.window(position - CARRIED, 0) >> (64 - 2 * CARRIED)) as u16
            | 1 << (2 * CARRIED)
    }
}

fn mark_irregular(text: &[u8], dominant: [u8; 4], irregular: &mut BitSet, machine: Machine) {
    let words = irregular.words_mut();
    machine.for_each_piece(words, |first_word, words| {
        machine.simd.vectorize(
            #[inline(always)]
            || {
                let is_rare = |symbol: u8| {
                    dominant.iter().fold(true, |rare, &other| rare & (symbol != other))
                };
                let blocks =
                    text.get(first_word * 64 * BLOCK..).unwrap_or_default().as_chunks::<BLOCK>().0;
                for (word, blocks) in words.iter_mut().zip(blocks.chunks(64)) {
                    for (number, block) in blocks.iter().enumerate() {
                        *word |= u64::from(
                            block.iter().fold(false, |any, &symbol| any | is_rare(symbol)),
                        ) << number;
                    }
                }
            },
        );
    });
    let mut shifted_out = 0;
    for word in words {
        (*word, shifted_out) = (*word | *word << 1 | shifted_out, *word >> 63);
    }
    // The last block is not a whole one, and was not looked at.
    irregular.insert(text.len() / BLOCK);
}
