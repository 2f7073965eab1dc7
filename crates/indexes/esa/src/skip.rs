//! M. Beckstette, R. Homann, R. Giegerich and S. Kurtz, "Fast index based algorithms and software
//! for matching position specific scoring matrices", BMC Bioinformatics 7, 2006.

use suffixlab_core::Error;
use suffixlab_core::kit::zeroed;
use suffixlab_tables::stored_fields;

use crate::ByteTable;

/// For each rank, the next one with a smaller LCP value, or n. Stored as distances.
pub struct SkipTable {
    distances: ByteTable,
}

stored_fields!(SkipTable: distances);

impl SkipTable {
    /// The table for this LCP array, in linear time.
    pub fn new(lcp: &[u32]) -> Result<Self, Error> {
        let mut distances: Vec<u32> = zeroed(lcp.len())?;
        for rank in (0..lcp.len()).rev() {
            let mut next = rank + 1;
            while lcp.get(next).is_some_and(|&value| value >= lcp[rank]) {
                next += distances[next] as usize;
            }
            distances[rank] = (next - rank) as u32;
        }
        Ok(Self { distances: ByteTable::new(&distances)? })
    }

    /// The next rank after `rank` whose LCP value is smaller.
    #[inline(always)]
    pub fn next_smaller(&self, rank: usize) -> Option<usize> {
        Some(rank + self.distances.get(rank).filter(|&distance| distance > 0)?)
    }
}
