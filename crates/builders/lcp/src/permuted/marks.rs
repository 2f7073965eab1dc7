//! A set of positions that counts its members up to any position, with one read.

use std::ops::Range;

use suffixlab_core::kit::{Machine, SharedSlice, prefetch, zeroed};
use suffixlab_core::{Error, Position};

/// The low half of a word has a bit for each of so many positions.
const POSITIONS: usize = 32;

pub(super) struct Marks {
    /// The high half of a word counts the members before it in its window.
    words: Vec<u64>,
}

/// Words whose members are numbered together, from 1.
pub(super) struct Window {
    words: Range<usize>,
    pub(super) members: usize,
}

impl Window {
    pub(super) fn positions(&self) -> Range<usize> {
        POSITIONS * self.words.start..POSITIONS * self.words.end
    }
}

#[derive(Clone, Copy)]
pub(super) struct SharedMarks<'a>(SharedSlice<'a, u64>);

impl SharedMarks<'_> {
    #[inline(always)]
    pub(super) fn prefetch(self, position: usize) {
        self.0.prefetch(position / POSITIONS);
    }

    #[inline(always)]
    pub(super) fn insert(self, position: usize) {
        self.0.set_bits(position / POSITIONS, 1 << (position % POSITIONS));
    }
}

impl Marks {
    pub(super) fn new(len: usize) -> Result<Self, Error> {
        Ok(Self { words: zeroed(len.div_ceil(POSITIONS))? })
    }

    pub(super) fn shared(&mut self) -> SharedMarks<'_> {
        SharedMarks(SharedSlice::new(&mut self.words))
    }

    /// Numbers the members after the window `last`, until there are `most` or a word's worth more.
    pub(super) fn next_window(
        &mut self,
        last: Option<&Window>,
        most: usize,
        machine: Machine,
    ) -> Option<Window> {
        let start = last.map_or(0, |last| last.words.end);
        let most = most.min(u32::MAX as usize - POSITIONS);
        let mut window = Window { words: start..start, members: 0 };
        machine.simd.up_to_avx2(
            #[inline(always)]
            || {
                for word in &mut self.words[start..] {
                    if window.members > most {
                        break;
                    }
                    let own = word.count_ones() as usize;
                    *word |= (window.members as u64) << POSITIONS;
                    window.members += own;
                    window.words.end += 1;
                }
            },
        );
        (!window.words.is_empty()).then_some(window)
    }

    /// Fills `numbers` with that of the last member up to each of `positions` in its window, or with 0
    /// if there is none.
    #[inline(always)]
    pub(super) fn number<P: Position>(&self, positions: &[P], numbers: &mut [u32]) {
        const LOOKAHEAD: usize = 96;
        let words = &self.words[..];
        for (index, (number, position)) in numbers.iter_mut().zip(positions).enumerate() {
            if let Some(ahead) = positions.get(index + LOOKAHEAD) {
                prefetch(words, ahead.get() / POSITIONS);
            }
            let word = words[position.get() / POSITIONS];
            let up_to = (word as u32) << (POSITIONS - 1 - position.get() % POSITIONS);
            *number = (word >> POSITIONS) as u32 + up_to.count_ones();
        }
    }

    /// The members of `window` in increasing order, from the one with this `number` on.
    #[inline(always)]
    pub(super) fn members(&self, window: &Window, number: usize) -> impl Iterator<Item = usize> {
        let words = &self.words[window.words.clone()];
        let first = words.partition_point(|word| ((word >> POSITIONS) as usize) < number) - 1;
        let skipped = number - 1 - (words[first] >> POSITIONS) as usize;
        let starts = (POSITIONS * (window.words.start + first)..).step_by(POSITIONS);
        let members = words[first..].iter().zip(starts).flat_map(|(&word, start)| {
            let mut left = word as u32;
            (0..left.count_ones()).map(move |_| {
                let offset = left.trailing_zeros() as usize;
                left &= left - 1;
                start + offset
            })
        });
        members.skip(skipped)
    }
}
