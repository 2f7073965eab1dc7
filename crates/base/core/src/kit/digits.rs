/// The symbols of a text numbered from 1, so that 0 is left for the terminator.
pub struct Digits {
    of_symbol: [u16; 256],
    base: usize,
}

impl Digits {
    /// The digits of the symbols that occur in `text`.
    pub fn of(text: &[u8]) -> Self {
        let mut of_symbol = [0; 256];
        for &symbol in text {
            of_symbol[usize::from(symbol)] = 1;
        }
        let mut base = 1;
        for digit in of_symbol.iter_mut().filter(|digit| **digit > 0) {
            (*digit, base) = (base, base + 1);
        }
        Self { of_symbol, base: usize::from(base).max(2) }
    }

    /// One more than the largest digit, and at least 2.
    pub fn base(&self) -> usize {
        self.base
    }

    /// The digit at `position`, which is 0 past the end.
    #[inline(always)]
    pub fn at(&self, text: &[u8], position: usize) -> usize {
        text.get(position).map_or(0, |&symbol| self.of_symbol[usize::from(symbol)].into())
    }
}
