use std::iter::Peekable;

use suffixlab_core::Error;
use suffixlab_core::kit::BitSet;
use suffixlab_tables::Table;

use crate::Matrix;

/// The strand on which a motif reads from left to right. See [`Hit`] for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The text itself.
    Forward,
    /// Its reverse complement.
    Reverse,
}

/// A place where a profile reaches its threshold.
///
/// ```
/// use suffixlab::{Index, IndexKind, Motif, Profile, Source, Strand, Threshold};
///
/// let index = Index::build(Source::raw("dna", "GAGC")?, IndexKind::Esa, &Default::default())?;
/// let motif = Motif::new("C", [[0.0, 9.0, 0.0, 0.0]])?;
/// let profile = Profile::new(&motif, None, Threshold::Bits(1.0))?;
/// let hit = index.scan(&profile)?.next().unwrap();
/// assert_eq!((hit.position, hit.score.round(), hit.strand), (0, 2.0, Strand::Reverse));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The first position that it covers, on either strand.
    pub position: usize,
    /// In bits.
    pub score: f64,
    /// Always forward for amino acids.
    pub strand: Strand,
}

/// The positions of one strand's hits: a list, until a bit for each position is smaller.
pub(crate) struct Found {
    listed: Vec<u32>,
    marked: Option<Result<BitSet, Error>>,
    text_len: usize,
}

impl Found {
    pub(crate) fn new(text_len: usize) -> Self {
        Self { listed: Vec::new(), marked: None, text_len }
    }

    /// `position` is within the text.
    pub(crate) fn insert(&mut self, position: usize) {
        match &mut self.marked {
            None if self.listed.len() < self.text_len / 64 => self.listed.push(position as u32),
            marked => {
                let marked = marked.get_or_insert_with(|| BitSet::new(self.text_len));
                if let Ok(marked) = marked {
                    marked.insert(position);
                }
            }
        }
    }

    fn into_sorted(mut self) -> Result<Positions, Error> {
        let Some(mut marked) = self.marked.transpose()? else {
            self.listed.sort_unstable();
            return Ok(Box::new(self.listed.into_iter().map(|position| position as usize)));
        };
        for &position in &self.listed {
            marked.insert(position as usize);
        }
        let first = if marked.contains(0) { Some(0) } else { marked.gap_after(0) };
        Ok(Box::new(std::iter::successors(first, move |&last| {
            Some(last + marked.gap_after(last)?)
        })))
    }
}

type Positions = Box<dyn Iterator<Item = usize> + Send>;

/// A profile's hits in order of position, the forward strand first.
pub struct Hits<'a> {
    text: &'a Table<u8>,
    strands: Vec<(Strand, &'a Matrix, Peekable<Positions>)>,
}

impl<'a> Hits<'a> {
    pub(crate) fn new(text: &'a Table<u8>, found: Vec<(&'a Matrix, Found)>) -> Result<Self, Error> {
        let strands = [Strand::Forward, Strand::Reverse].into_iter().zip(found);
        let sorted = strands
            .map(|(strand, (matrix, found))| Ok((strand, matrix, found.into_sorted()?.peekable())));
        Ok(Self { text, strands: sorted.collect::<Result<_, Error>>()? })
    }
}

impl Iterator for Hits<'_> {
    type Item = Hit;

    fn next(&mut self) -> Option<Hit> {
        let upcoming = self.strands.iter_mut().enumerate();
        let (position, turn) = upcoming
            .filter_map(|(turn, (.., positions))| Some((*positions.peek()?, turn)))
            .min()?;
        let (strand, matrix, positions) = &mut self.strands[turn];
        positions.next();
        // The search has read and scored this window, so neither can fail now.
        let score = matrix.hit(self.text.window(position, matrix.width())?)?;
        Some(Hit { position, score: Matrix::bits(score), strand: *strand })
    }
}
