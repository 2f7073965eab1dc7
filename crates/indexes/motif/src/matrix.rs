use crate::motif::DNA;

/// Bits in fixed point, so that a sum is the same in any order and on any machine.
pub type Score = i64;

pub(crate) const BIT: f64 = (1u64 << 30) as f64;

/// Of a symbol that is no letter of the motif: lower than the other columns can make up for.
const UNSCORED: Score = -(1 << 49);
const CODES: usize = 32;

/// The scores of one strand, and the threshold.
#[derive(Clone, Debug)]
pub struct Matrix {
    columns: Vec<[Score; CODES]>,
    letters: usize,
    codes: [u8; 256],
    /// The lowest score of a hit.
    pub threshold: Score,
}

impl Matrix {
    /// Letters count in either case, and among nucleotides `U` is `T`.
    pub(crate) fn new(letters: &[u8], columns: &[Vec<Score>], threshold: Score) -> Self {
        let codes = std::array::from_fn(|byte| {
            let letter = (byte as u8).to_ascii_uppercase();
            let letter = if letter == b'U' && letters == DNA { b'T' } else { letter };
            letters.iter().position(|&known| known == letter).unwrap_or(CODES - 1) as u8
        });
        let padded = |column: &Vec<Score>| {
            std::array::from_fn(|code| column.get(code).copied().unwrap_or(UNSCORED))
        };
        Self {
            columns: columns.iter().map(padded).collect(),
            letters: letters.len(),
            codes,
            threshold,
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The scores of the motif's letters in each column.
    pub fn columns(&self) -> impl Iterator<Item = &[Score]> {
        self.columns.iter().map(|column| &column[..self.letters])
    }

    /// The highest score of any string.
    pub fn best(&self) -> Score {
        self.columns().map(best_of).sum()
    }

    /// Whether a hit can cover `symbol`.
    pub fn is_scored(&self, symbol: u8) -> bool {
        self.cell(0, symbol) != UNSCORED
    }

    /// The score of `symbol` in one column.
    #[inline(always)]
    pub fn cell(&self, column: usize, symbol: u8) -> Score {
        self.columns[column][usize::from(self.codes[usize::from(symbol)]) % CODES]
    }

    /// The score of `window`, if it is as wide as the matrix and a hit.
    #[inline(always)]
    pub fn hit(&self, window: &[u8]) -> Option<Score> {
        let window = window.get(..self.width())?;
        let score =
            window.iter().enumerate().map(|(column, &symbol)| self.cell(column, symbol)).sum();
        (score >= self.threshold).then_some(score)
    }

    /// A score in bits.
    pub fn bits(score: Score) -> f64 {
        score as f64 / BIT
    }
}

pub(crate) fn best_of(column: &[Score]) -> Score {
    column.iter().copied().max().unwrap_or(0)
}
