use suffixlab_core::Error;

use crate::matrix::{BIT, best_of};
use crate::motif::DNA;
use crate::{Matrix, Motif, Score, Strand, pvalue};

const PSEUDOCOUNT: f64 = 0.1;
const LEAST_FREQUENCY: f64 = 1e-9;

/// The lowest score that makes a hit.
///
/// ```
/// use suffixlab::{Motif, Profile, Threshold};
///
/// let motif = Motif::new("A or G", [[9.0, 0.0, 3.0, 0.0]])?;
/// let profile = Profile::new(&motif, None, Threshold::PValue(0.25))?;
/// assert!(0.0 < profile.threshold() && profile.threshold() < profile.best_score());
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Threshold {
    /// This many bits.
    Bits(f64),
    /// The lowest that a random string of the background reaches with at most this probability.
    PValue(f64),
}

/// A motif's scores and threshold, ready to scan with.
///
/// A cell's score is log2((count + 0.1 b) / (column total + 0.1) / b), for the background b.
///
/// ```
/// use suffixlab::{Motif, Profile, Threshold};
///
/// let motif = Motif::new("AG", [[10.0, 0.0, 0.0, 0.0], [0.0, 0.0, 10.0, 0.0]])?;
/// let profile = Profile::new(&motif, None, Threshold::PValue(0.01))?;
/// assert!(profile.threshold() > profile.best_score(), "even the best string has p = 1/16");
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Profile {
    /// The forward strand's, then for nucleotides the reverse strand's.
    matrices: Vec<Matrix>,
    threshold: Score,
}

impl Profile {
    /// `background` has a weight for each of the motif's letters, and is uniform if absent.
    pub fn new(
        motif: &Motif,
        background: Option<&[f64]>,
        threshold: Threshold,
    ) -> Result<Self, Error> {
        let letters = motif.letters();
        let background = frequencies(letters, background)?;
        let scores = |counts: &Vec<f64>| -> Vec<Score> {
            let total = counts.iter().sum::<f64>() + PSEUDOCOUNT;
            let score = |(count, b): (&f64, &f64)| ((count + PSEUDOCOUNT * b) / total / b).log2();
            counts
                .iter()
                .zip(&background)
                .map(|cell| (score(cell) * BIT).round() as Score)
                .collect()
        };
        let mut columns: Vec<Vec<Score>> = motif.columns.iter().map(scores).collect();
        let best: Score = columns.iter().map(|column| best_of(column)).sum();
        let worst: Score = columns.iter().filter_map(|column| column.iter().min()).sum();
        let lowest = match threshold {
            // Rounding the cells must not lose a string whose score is the threshold itself.
            Threshold::Bits(bits) if !bits.is_nan() => {
                ((bits * BIT) as Score).saturating_sub(columns.len() as Score)
            }
            Threshold::PValue(p) if p > 0.0 && p <= 1.0 => {
                best - pvalue::allowed_loss(&columns, &background, p)
            }
            Threshold::Bits(_) => {
                return Err(Error::Invalid("the threshold must be a number".into()));
            }
            Threshold::PValue(p) => {
                return Err(Error::Invalid(format!(
                    "a p-value must be above 0 and at most 1, not {p}"
                )));
            }
        }
        .clamp(worst, best + BIT as Score);

        let mut matrices = vec![Matrix::new(letters, &columns, lowest)];
        if letters == DNA {
            // ACGT backwards is its complement.
            columns.reverse();
            for column in &mut columns {
                column.reverse();
            }
            matrices.push(Matrix::new(letters, &columns, lowest));
        }
        let profile = Self { matrices, threshold: lowest };
        Ok(if motif.is_forward_only { profile.on_strands(&[Strand::Forward]) } else { profile })
    }

    /// Finds hits on these strands only. By default nucleotides have both, unless their MEME file
    /// says `strands: +`. Amino acids have only the forward one.
    #[must_use]
    pub fn on_strands(mut self, strands: &[Strand]) -> Self {
        for (matrix, strand) in self.matrices.iter_mut().zip([Strand::Forward, Strand::Reverse]) {
            // Every search skips a matrix whose threshold is out of reach.
            matrix.threshold =
                if strands.contains(&strand) { self.threshold } else { matrix.best() + 1 };
        }
        self
    }

    /// The threshold in bits, brought to within a bit of the scores that strings can have.
    pub fn threshold(&self) -> f64 {
        Matrix::bits(self.threshold)
    }

    /// The highest score of any string.
    pub fn best_score(&self) -> f64 {
        Matrix::bits(self.matrices[0].best())
    }

    #[doc(hidden)]
    pub fn matrices(&self) -> &[Matrix] {
        &self.matrices
    }
}

fn frequencies(letters: &[u8], weights: Option<&[f64]>) -> Result<Vec<f64>, Error> {
    let weights = weights.map_or(vec![1.0; letters.len()], <[f64]>::to_vec);
    let total: f64 = weights.iter().sum();
    if weights.len() != letters.len()
        || !weights.iter().all(|weight| *weight > 0.0 && weight / total >= LEAST_FREQUENCY)
    {
        return Err(Error::Invalid(format!(
            "the background must be {} positive numbers, for {}, none below {LEAST_FREQUENCY:e} of their sum",
            letters.len(),
            letters.escape_ascii()
        )));
    }
    Ok(weights.iter().map(|weight| weight / total).collect())
}
