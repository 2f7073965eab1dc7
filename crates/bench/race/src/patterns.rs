//! The patterns that the search methods are given.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::Error;
use suffixlab_core::kit::make_room;

use crate::oracle;

/// Strings of one length. None has a `$`, or in DNA an `N`.
#[derive(Debug)]
pub struct Patterns {
    /// All of them, one after another.
    pub(crate) symbols: Vec<u8>,
    pub(crate) len: usize,
}

impl Patterns {
    /// `count` strings of `len` symbols from seeded random places in `text`.
    pub fn present(text: &[u8], count: usize, len: usize) -> Result<Self, Error> {
        Ok(Self { symbols: Drawer::new(text).strings(count, len)?, len })
    }

    /// Such strings that do not occur, since one symbol at a random place was replaced by one drawn
    /// from the text, as an error in a read would.
    pub fn absent(text: &[u8], count: usize, len: usize) -> Result<Self, Error> {
        /// Each takes a pass over the text.
        const ROUNDS: usize = 16;
        let too_few =
            || Error::Invalid(format!("too few strings of {len} symbols are absent from the text"));
        let mut drawer = Drawer::new(text);
        let mut symbols = Vec::new();
        let wanted = count.saturating_mul(len);
        make_room(&mut symbols, wanted)?;
        for _ in 0..ROUNDS {
            // With some to spare, so that one round is enough for long patterns.
            let mut candidates = drawer.strings(count.saturating_add(count / 2 + 16), len)?;
            for candidate in candidates.chunks_mut(len) {
                let place = drawer.rng.next_u64() as usize % len;
                let other = drawer.string(1, &|symbol| symbol[0] != candidate[place]);
                candidate[place] = other.map_err(|_| too_few())?[0];
            }
            let counts = oracle::counts(text, &candidates, len);
            for (candidate, _) in candidates.chunks(len).zip(counts).filter(|(_, n)| *n == 0) {
                symbols.extend(candidate);
                if symbols.len() == wanted {
                    return Ok(Self { symbols, len });
                }
            }
        }
        Err(too_few())
    }

    pub(crate) fn each(&self) -> Vec<&[u8]> {
        self.symbols.chunks(self.len).collect()
    }
}

pub(crate) fn is_dna(text: &[u8]) -> bool {
    text.iter().all(|symbol| b"ACGTN$".contains(symbol))
}

struct Drawer<'t> {
    text: &'t [u8],
    is_dna: bool,
    rng: ChaCha8Rng,
}

impl<'t> Drawer<'t> {
    fn new(text: &'t [u8]) -> Self {
        Self { text, is_dna: is_dna(text), rng: ChaCha8Rng::seed_from_u64(1) }
    }

    fn strings(&mut self, count: usize, len: usize) -> Result<Vec<u8>, Error> {
        let mut symbols = Vec::new();
        make_room(&mut symbols, count.saturating_mul(len))?;
        for _ in 0..count {
            symbols.extend(self.string(len, &|_| true)?);
        }
        Ok(symbols)
    }

    fn string(&mut self, len: usize, suits: &dyn Fn(&[u8]) -> bool) -> Result<&'t [u8], Error> {
        const DRAWS: usize = 1000;
        let places = (self.text.len() + 1).saturating_sub(len) as u64;
        for _ in 0..DRAWS {
            let Some(start) = self.rng.next_u64().checked_rem(places) else { break };
            let string = &self.text[start as usize..][..len];
            let is_barred = |&symbol: &u8| symbol == b'$' || (self.is_dna && symbol == b'N');
            if !string.iter().any(is_barred) && suits(string) {
                return Ok(string);
            }
        }
        Err(Error::Invalid(format!(
            "the text has too few strings of {len} symbols to draw patterns from"
        )))
    }
}
