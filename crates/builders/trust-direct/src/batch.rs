//! Some neighbouring chains, few enough to stay in the cache from their gathering to their writing.

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, make_room, prefetch};
use suffixlab_trust::kit::Links;

use crate::ahead::BURST;
use crate::repeats::{Comparer, Repeats};
use crate::sort::{BatchSorter, Group};

/// The pieces that are followed side by side.
const LANES: usize = 96;

/// The members of a chain from `position` on, which go to the entries `start..end`, the last first.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) position: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

pub(crate) struct Batch<'a> {
    /// All of one depth.
    groups: Vec<Group>,
    pieces: Vec<Piece>,
    entries: Vec<u64>,
    pub(crate) sorter: BatchSorter<'a>,
}

impl<'a> Batch<'a> {
    /// One for each of `threads` threads.
    pub(crate) fn new(repeats: &'a Repeats, simd: Simd, threads: usize) -> Self {
        Self {
            groups: Vec::new(),
            pieces: Vec::new(),
            entries: Vec::new(),
            sorter: BatchSorter::new(repeats, simd, threads),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.groups.last().map_or(0, |group| group.start + group.len)
    }

    /// Adds a group after the others, and returns its start. Its pieces must follow.
    #[inline]
    pub(crate) fn add_group(
        &mut self,
        len: u32,
        depth: u32,
        common_bits: u32,
    ) -> Result<u32, Error> {
        let start = self.len();
        make_room(&mut self.groups, 1)?;
        self.groups.push(Group { start, len, depth, common_bits });
        Ok(start)
    }

    #[inline]
    pub(crate) fn add_piece(&mut self, piece: Piece) -> Result<(), Error> {
        make_room(&mut self.pieces, 1)?;
        self.pieces.push(piece);
        Ok(())
    }

    /// Fills the entries with positions. The pieces are followed side by side, so that their cache misses overlap.
    pub(crate) fn gather(&mut self, links: &Links) -> Result<(), Error> {
        let len = self.len() as usize;
        if let Some(more) = len.checked_sub(self.entries.len()) {
            make_room(&mut self.entries, more)?;
            self.entries.resize(len, 0);
        }
        let (entries, pieces) = (&mut self.entries[..], &mut self.pieces[..]);
        let (mut active, mut started) = (0, 0);
        while active > 0 || started < pieces.len() {
            let round = std::mem::take(&mut active);
            for burst in (0..round).step_by(BURST) {
                let moved = active;
                for turn in burst..round.min(burst + BURST) {
                    let Piece { position, start, end } = pieces[turn];
                    entries[end as usize - 1] = position.into();
                    pieces[active] = Piece { position: links.get(position), start, end: end - 1 };
                    active += usize::from(end - 1 > start);
                }
                for piece in &pieces[moved..active] {
                    prefetch(links.slots(), piece.position as usize);
                }
            }
            while active < LANES && started < pieces.len() {
                pieces[active] = pieces[started];
                prefetch(links.slots(), pieces[active].position as usize);
                (active, started) = (active + 1, started + 1);
            }
        }
        self.pieces.clear();
        Ok(())
    }

    pub(crate) fn sort(&mut self) -> Result<(), Error> {
        let len = self.len() as usize;
        self.sorter.sort(&mut self.entries[..len], &self.groups)
    }

    /// Empties the batch, and returns its sorted entries.
    pub(crate) fn take(&mut self) -> (&mut [u64], &mut Comparer<'a>) {
        let len = self.len() as usize;
        self.groups.clear();
        (&mut self.entries[..len], &mut self.sorter.comparer)
    }
}
