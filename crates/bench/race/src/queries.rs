use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::make_room;
use suffixlab_core::{Error, Mismatch};
use suffixlab_motif::{Motif, Profile, Strand, Threshold};

use crate::oracle;

/// One batch of queries.
#[derive(Debug)]
pub enum Queries {
    /// Patterns to count.
    Patterns {
        /// All of them, one after another.
        symbols: Vec<u8>,
        /// The length of each.
        len: usize,
    },
    /// Profiles to scan with.
    Profiles(Vec<Profile>),
}

/// The answer to each query.
#[derive(Debug, PartialEq, Eq)]
pub enum Answers {
    /// Of patterns.
    Counts(Vec<usize>),
    /// Of profiles, each in order.
    Hits(Vec<Vec<(usize, Strand)>>),
}

impl Queries {
    /// `count` strings of `len` symbols from seeded random places in `text`. None has a `$`, or in
    /// DNA an `N`.
    pub fn patterns(text: &[u8], count: usize, len: usize) -> Result<Self, Error> {
        const DRAWS: usize = 1000;
        let is_dna = text.iter().all(|symbol| b"ACGTN$".contains(symbol));
        let is_fit = |window: &&[u8]| {
            !window.iter().any(|&symbol| symbol == b'$' || (is_dna && symbol == b'N'))
        };
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut symbols = Vec::new();
        make_room(&mut symbols, count.saturating_mul(len))?;
        let places = (text.len() + 1).saturating_sub(len) as u64;
        let mut draw =
            || text.get(rng.next_u64().checked_rem(places)? as usize..)?.get(..len).filter(is_fit);
        for _ in 0..count {
            let too_few = || {
                Error::Invalid(format!(
                    "the text has too few strings of {len} symbols to draw patterns from"
                ))
            };
            symbols.extend((0..DRAWS).find_map(|_| draw()).ok_or_else(too_few)?);
        }
        Ok(Self::Patterns { symbols, len })
    }

    /// The motifs of a file, with the uniform background.
    pub fn profiles(file: &str, pvalue: f64) -> Result<Self, Error> {
        let profile = |motif: &Motif| Profile::new(motif, None, Threshold::PValue(pvalue));
        Motif::parse(file, "motif")?
            .iter()
            .map(profile)
            .collect::<Result<_, _>>()
            .map(Self::Profiles)
    }

    /// Checks `answers` by a pass over `text`, without an index.
    pub fn verify(&self, text: &[u8], answers: &Answers) -> Result<(), Mismatch> {
        let right = match self {
            Self::Patterns { symbols, len } => Answers::Counts(oracle::counts(text, symbols, *len)),
            Self::Profiles(profiles) => Answers::Hits(oracle::hits(text, profiles)),
        };
        if *answers == right {
            return Ok(());
        }
        let (found, right) = (answers.sizes(), right.sizes());
        Err(Mismatch::new(
            match found.iter().zip(&right).position(|(found, right)| found != right) {
                Some(query) => format!(
                    "query {} has {} matches, not {}",
                    query + 1,
                    right[query],
                    found[query]
                ),
                None => "the matches are not at the right places".into(),
            },
        ))
    }
}

impl Answers {
    /// The number of matches of each query.
    pub fn sizes(&self) -> Vec<usize> {
        match self {
            Self::Counts(counts) => counts.clone(),
            Self::Hits(hits) => hits.iter().map(Vec::len).collect(),
        }
    }

    /// Passes all of it to `visit`, for hashing.
    pub fn visit_numbers(&self, mut visit: impl FnMut(u64)) {
        for size in self.sizes() {
            visit(size as u64);
        }
        if let Self::Hits(hits) = self {
            for &(position, strand) in hits.iter().flatten() {
                visit(2 * position as u64 + strand as u64);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_passes_the_oracle_and_a_changed_answer_does_not() {
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        let mut text: Vec<u8> = (0..20_000).map(|_| b"ACGT"[rng.next_u32() as usize % 4]).collect();
        text[500..600].fill(b'N');
        text[9000] = b'$';
        let motifs = format!(
            ">a\n9 0 1\n0 9 1\n0 0 1\n0 0 6\n>b\n{}",
            "1 5 0 3\n7 1 1 0\n0 1 1 7\n".repeat(5)
        );
        for method in crate::methods() {
            let queries = if method.scans() {
                Queries::profiles(&motifs, 0.02)
            } else {
                Queries::patterns(&text, 300, 6)
            }
            .unwrap();
            let mut answers = method.index(&text, Some(4)).unwrap().answer(&queries).unwrap();
            assert_eq!(queries.verify(&text, &answers), Ok(()), "{}", method.info.name);
            assert!(answers.sizes().iter().all(|&size| size > 0));
            match &mut answers {
                Answers::Counts(counts) => counts[7] += 1,
                Answers::Hits(hits) => hits[1][0].0 += 1,
            }
            assert!(queries.verify(&text, &answers).is_err());
        }
        assert!(
            Queries::patterns(b"AC$GT", 1, 3).is_err() && Queries::patterns(b"AC", 1, 9).is_err()
        );
    }
}
