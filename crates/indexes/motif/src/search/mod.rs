//! The three searches. Each narrows the text down to candidates, which are then scored in full.
//!
//! Departure from the sources: a search starts at the most selective stretch of the motif, not at
//! its first column. An index tells only a dozen symbols apart, and a long motif's first dozen
//! often rule out little.

mod buckets;
mod skip;
mod trust;

use suffixlab_core::Error;
use suffixlab_esa::{Buckets, ByteTable, SkipTable, Suffixes};
use suffixlab_tables::Table;
use suffixlab_trust::TrustTree;

use crate::hits::Found;
use crate::matrix::best_of;
use crate::{Hits, Matrix, Profile, Score};

/// A search, with the tables that it reads.
#[derive(Clone, Copy)]
pub enum Scanner<'a> {
    /// The skip-table search, with the LCP array.
    Skip(&'a Suffixes, &'a ByteTable, &'a SkipTable),
    /// The search through the bucket table.
    Buckets(&'a Suffixes, &'a Buckets),
    /// TruSTsearch, with the text.
    Trust(&'a Table<u8>, &'a TrustTree),
}

impl<'a> Scanner<'a> {
    /// The hits of `profile` on each of its strands. The inner `None` means a damaged index.
    pub fn scan(self, profile: &'a Profile) -> Result<Option<Hits<'a>>, Error> {
        let text = match self {
            Self::Skip(suffixes, ..) | Self::Buckets(suffixes, _) => &suffixes.text,
            Self::Trust(text, _) => text,
        };
        let search = |matrix: &'a Matrix| {
            let mut candidates =
                Candidates { text, matrix, waiting: Vec::new(), found: Found::new(text.len()) };
            match self {
                _ if matrix.threshold > matrix.best() => {}
                Self::Skip(suffixes, lcp, skips) => {
                    skip::search(suffixes, lcp, skips, &mut candidates)?
                }
                Self::Buckets(suffixes, table) => {
                    buckets::search(suffixes, table, &mut candidates)?
                }
                Self::Trust(_, tree) => trust::search(tree, &mut candidates)?,
            }
            candidates.score_waiting()?;
            Some((matrix, candidates.found))
        };
        let found: Option<Vec<_>> = profile.matrices().iter().map(search).collect();
        found.map(|found| Hits::new(text, found)).transpose()
    }
}

/// The columns from `start` to the matrix's end, as they are read along an index.
struct Lookahead<'a> {
    matrix: &'a Matrix,
    start: usize,
    /// The least score with which each column can be left.
    needed: Vec<Score>,
}

impl<'a> Lookahead<'a> {
    /// Starts where the next `reach` columns take the most from a random string.
    fn new(matrix: &'a Matrix, reach: usize) -> Self {
        let mean_loss = |column: &[Score]| {
            best_of(column) - column.iter().sum::<Score>() / column.len() as Score
        };
        let losses: Vec<Score> = matrix.columns().map(mean_loss).collect();
        let stretches = losses.windows(reach.clamp(1, losses.len())).enumerate().rev();
        let start = stretches
            .max_by_key(|(_, stretch)| stretch.iter().sum::<Score>())
            .map_or(0, |(start, _)| start);
        let needed = matrix.columns().skip(start).scan(
            matrix.threshold - matrix.best(),
            |needed, column| {
                *needed += best_of(column);
                Some(*needed)
            },
        );
        Self { matrix, start, needed: needed.collect() }
    }

    /// The same, for as many columns as tell the suffixes of a text apart.
    fn for_text(matrix: &'a Matrix, text_len: usize, depth_limit: usize) -> Self {
        let letters = matrix.columns().next().map_or(2, <[Score]>::len);
        Self::new(matrix, depth_limit.min(text_len.checked_ilog(letters).unwrap_or(0) as usize))
    }

    fn len(&self) -> usize {
        self.needed.len()
    }

    /// The score of a prefix of `depth` symbols after one more, if a hit is still possible.
    #[inline(always)]
    fn extend(&self, depth: usize, score: Score, symbol: u8) -> Option<Score> {
        Some(score + self.matrix.cell(self.start + depth, symbol))
            .filter(|&score| score >= self.needed[depth])
    }
}

/// Windows that may be hits. They wait in a batch, so that their cache misses overlap.
struct Candidates<'a> {
    text: &'a Table<u8>,
    matrix: &'a Matrix,
    waiting: Vec<usize>,
    found: Found,
}

impl Candidates<'_> {
    const BATCH: usize = 64;

    /// Adds the window in which the lookahead's first column is at `position`.
    #[inline(always)]
    fn add(&mut self, lookahead: &Lookahead, position: usize) -> Option<()> {
        if let Some(start) = position.checked_sub(lookahead.start) {
            self.text.prefetch(start);
            self.text.prefetch(start + self.matrix.width() - 1);
            self.waiting.push(start);
        }
        if self.waiting.len() < Self::BATCH { Some(()) } else { self.score_waiting() }
    }

    fn score_waiting(&mut self) -> Option<()> {
        for start in self.waiting.drain(..) {
            if self.matrix.hit(self.text.window(start, self.matrix.width())?).is_some() {
                self.found.insert(start);
            }
        }
        Some(())
    }
}
