//! Locating many patterns at a time, so that their cache misses overlap.

use std::ops::Range;

use suffixlab_core::Error;

use crate::Index;
use crate::spelling::Spelled;

const BATCH: usize = 1024;
/// A pattern with more places gains nothing from company, and is not held in memory with others.
const MOST_SHARED: usize = 1024;

impl Index {
    /// What [`Self::locate`] gives for each pattern.
    #[doc(hidden)]
    pub fn locate_many<'a>(
        &'a self,
        patterns: &'a [&'a [u8]],
    ) -> Box<dyn Iterator<Item = Result<Vec<usize>, Error>> + 'a> {
        let mut batches = patterns.chunks(BATCH);
        let mut ready = Vec::new().into_iter();
        Box::new(patterns.iter().map(move |pattern| {
            if ready.len() == 0 {
                let batch = batches.next().unwrap_or_default();
                // An error comes again in its own pattern's turn.
                let located = self.locate_rare(batch).unwrap_or_else(|_| vec![None; batch.len()]);
                ready = located.into_iter();
            }
            match ready.next().flatten() {
                Some(positions) => Ok(positions),
                None => self.locate(pattern),
            }
        }))
    }

    /// The positions of each pattern, but for those that are better located alone.
    fn locate_rare(&self, patterns: &[&[u8]]) -> Result<Vec<Option<Vec<usize>>>, Error> {
        let mut located = vec![None; patterns.len()];
        let spelling = self.spelling()?;
        let mut exact = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            if let Spelled::Exact(pattern) = spelling.spell(pattern)? {
                exact.push((number, pattern));
            }
        }
        let spelled: Vec<&[u8]> = exact.iter().map(|(_, pattern)| &pattern[..]).collect();
        let Some(found) = self.search(&spelled)? else { return Ok(located) };
        let (numbers, ranges): (Vec<usize>, Vec<Range<usize>>) = exact
            .iter()
            .map(|&(number, _)| number)
            .zip(found)
            .filter(|(_, range)| range.len() <= MOST_SHARED)
            .unzip();
        let mut all = self.positions_in(&ranges)?.into_iter();
        for (number, range) in numbers.into_iter().zip(ranges) {
            let mut positions: Vec<usize> = all.by_ref().take(range.len()).collect();
            positions.sort_unstable();
            located[number] = Some(positions);
        }
        Ok(located)
    }
}
