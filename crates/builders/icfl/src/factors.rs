use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::BitSet;
use suffixlab_lyndon::inverse_lyndon_factors;

/// A text cut into its ICFL factors.
pub(crate) struct Factors<'t> {
    pub(crate) text: &'t [u8],
    pub(crate) ranges: Vec<Range<usize>>,
    /// Where a factor starts, and n.
    boundaries: BitSet,
}

impl<'t> Factors<'t> {
    pub(crate) fn of(text: &'t [u8]) -> Result<Self, Error> {
        let ranges = inverse_lyndon_factors(text);
        let mut boundaries = BitSet::new(text.len())?;
        for factor in &ranges {
            boundaries.insert(factor.start);
        }
        boundaries.insert(text.len());
        Ok(Self { text, ranges, boundaries })
    }

    #[inline]
    pub(crate) fn is_boundary(&self, position: usize) -> bool {
        self.boundaries.contains(position)
    }

    /// The index of the factor that holds `position`.
    #[inline]
    pub(crate) fn holding(&self, position: usize) -> usize {
        self.ranges.partition_point(|factor| factor.end <= position)
    }

    /// The text from `position` to the end of its factor.
    pub(crate) fn local_suffix(&self, position: usize) -> &'t [u8] {
        &self.text[position..self.ranges[self.holding(position)].end]
    }
}
