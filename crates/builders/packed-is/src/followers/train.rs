//! The flags of an entry, and a train as the kernels list it.

/// The suffix before this one is S-type.
pub(super) const AFTER_S: u32 = 1 << 31;
/// The suffix follows the one in the entry before.
pub(super) const FOLLOWS: u32 = 1 << 30;

/// The longest train.
pub(super) const LANES: usize = 16;

/// A train: its first entry's index in the block, over a bit for each entry from there on that ends a train.
#[derive(Clone, Copy)]
pub(super) struct Train(pub(super) u32);

impl Train {
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        (self.0 >> LANES) as usize
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.0.trailing_zeros() as usize + 1
    }
}

/// From a bit for each entry that moves and each that follows: those that start and that end a train.
#[inline(always)]
pub(super) fn firsts_and_lasts(moves: u32, follows: u32) -> (u32, u32) {
    // Right to left, the followers may arrive before the suffix that they follow.
    let joined = moves & follows & moves << 1;
    (moves & !joined, !(joined >> 1) & 0xffff)
}
