//! The sampled suffix array: the rows of every `STEP`-th text position.

use suffixlab_core::kit::{make_room, zeroed};
use suffixlab_core::{Error, SuffixArray};
use suffixlab_tables::{Table, stored_fields};

/// No row is more than this many LF steps, less one, from a sampled one.
pub(crate) const STEP: usize = 32;

const WORDS: usize = 7;
const ROWS: usize = 64 * WORDS;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Marks {
    before: u64,
    is_sampled: [u64; WORDS],
}

// SAFETY: its fields are integers, for which all zeros is a value.
unsafe impl bytemuck::Zeroable for Marks {}
// SAFETY: so is any bit pattern, and the fields add up to its 64 bytes, so there is no padding.
unsafe impl bytemuck::Pod for Marks {}
const _: () = assert!(size_of::<Marks>() == 64);

pub(crate) struct Samples {
    marks: Table<Marks>,
    /// By row.
    positions: Table<u32>,
}

stored_fields!(Samples: marks, positions);

impl Samples {
    pub(crate) fn new(sa: &SuffixArray) -> Result<Self, Error> {
        let mut marks = zeroed::<Marks>(sa.len() / ROWS + 1)?;
        let mut positions = Vec::new();
        make_room(&mut positions, sa.len() / STEP + 1)?;
        for (row, position) in [sa.len()].into_iter().chain(sa.iter()).enumerate() {
            if row % ROWS == 0 {
                marks[row / ROWS].before = positions.len() as u64;
            }
            if position % STEP == 0 {
                marks[row / ROWS].is_sampled[row % ROWS / 64] |= 1 << (row % 64);
                positions.push(position as u32);
            }
        }
        Ok(Self { marks: marks.into(), positions: positions.into() })
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, row: usize) {
        self.marks.prefetch(row / ROWS);
    }

    /// The row's text position, if it is sampled.
    #[inline(always)]
    pub(crate) fn get(&self, row: usize) -> Option<Option<usize>> {
        let (marks, word) = (self.marks.at(row / ROWS)?, row % ROWS / 64);
        let up_to_row = marks.is_sampled[word] << (63 - row % 64);
        if up_to_row >> 63 == 0 {
            return Some(None);
        }
        let within: u32 = marks.is_sampled[..word]
            .iter()
            .chain([&(up_to_row << 1)])
            .map(|word| word.count_ones())
            .sum();
        Some(Some(self.positions.get(marks.before.wrapping_add(within.into()) as usize)? as usize))
    }
}
