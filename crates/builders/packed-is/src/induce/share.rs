//! One thread's part of a block: from entries to their predecessors, grouped by first symbol.

use std::ops::Range;

use suffixlab_core::kit::{Simd, zeroed};
use suffixlab_core::{Error, Position};

use super::kernels::{self, FIRST_USEFUL, SLACK};
use super::neighbours::Neighbours;

const LOOKAHEAD: usize = 96;

pub(super) struct Share<P> {
    /// The predecessors, one code after another, and what they carry.
    positions: Vec<P>,
    carried: Vec<u16>,
    code_starts: [usize; 5],
    /// First the indices of the entries that carry nothing; then the predecessors with a rare symbol.
    empty: Vec<P>,
    rare: usize,
}

impl<P: Position> Share<P> {
    pub(super) fn new(len: usize) -> Result<Self, Error> {
        let len = len + SLACK;
        Ok(Self {
            positions: zeroed(len)?,
            carried: zeroed(len)?,
            code_starts: [0; 5],
            empty: zeroed(len)?,
            rare: 0,
        })
    }

    pub(super) fn with_code(&self, code: usize) -> (&[P], &[u16]) {
        let range = self.code_starts[code]..self.code_starts[code + 1];
        (&self.positions[range.clone()], &self.carried[range])
    }

    pub(super) fn rare(&self) -> impl DoubleEndedIterator<Item = P> {
        self.empty[..self.rare].iter().copied()
    }

    #[inline(always)]
    pub(super) fn distribute(
        &mut self,
        positions: &[P],
        carried: &mut [u16],
        wanted: &Range<usize>,
        neighbours: &Neighbours,
        simd: Simd,
    ) {
        self.refill(positions, carried, wanted, neighbours, simd);
        for (code, &symbol) in neighbours.dominant.iter().enumerate() {
            let start = self.code_starts[code];
            let to_positions = &mut self.positions[start..];
            let to_carried = &mut self.carried[start..];
            let is_wanted = wanted.contains(&usize::from(symbol));
            let found = if is_wanted {
                kernels::step_left(positions, carried, code as u16, to_positions, to_carried, simd)
            } else {
                0
            };
            self.code_starts[code + 1] = start + found;
        }
    }

    /// Reads the text for the entries that have used up their symbols.
    #[inline(always)]
    fn refill(
        &mut self,
        positions: &[P],
        carried: &mut [u16],
        wanted: &Range<usize>,
        neighbours: &Neighbours,
        simd: Simd,
    ) {
        let reader = neighbours.reader();
        let count = kernels::find_empty(carried, &mut self.empty, simd);
        let (empty, mut rare) = (&mut self.empty[..count], 0);
        for index in empty.iter().take(LOOKAHEAD) {
            reader.prefetch(positions[index.get()].get());
        }
        for i in 0..count {
            if let Some(ahead) = empty.get(i + LOOKAHEAD) {
                reader.prefetch(positions[ahead.get()].get());
            }
            let index = empty[i].get();
            let position = positions[empty[i].get()].get();
            let bits = reader.left_of(position);
            carried[index] = bits;
            if bits < FIRST_USEFUL
                && position > 0
                && wanted.contains(&usize::from(neighbours.text[position - 1]))
            {
                empty[rare] = P::new(position - 1);
                rare += 1;
            }
        }
        self.rare = rare;
    }
}
