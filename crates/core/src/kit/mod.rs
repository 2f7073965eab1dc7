//! Tools for the crates of this workspace. Not part of the public interface.

mod bits;
mod cpu;
mod memory;
mod shared;
mod threads;

pub use bits::BitSet;
pub use cpu::{Simd, SimdLevel, prefetch};
pub use memory::{advise_huge_pages, zeroed};
pub use shared::SharedSlice;
pub use threads::with_threads;

use crate::Position;

/// Replaces each count by the sum of those before it.
pub fn counts_to_starts<P: Position>(counts: &mut [P]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, P::new(total)).get();
    }
}

/// Adds one to `counter` and returns its old value.
#[inline(always)]
pub fn post_increment<P: Position>(counter: &mut P) -> usize {
    let old = counter.get();
    *counter = P::new(old + 1);
    old
}

/// A letter of a text: a byte, or a name in a reduced problem.
pub trait Symbol: bytemuck::Pod + Ord + Send + Sync {
    /// The letter's number in its alphabet.
    fn index(self) -> usize;
}

impl Symbol for u8 {
    #[inline(always)]
    fn index(self) -> usize {
        usize::from(self)
    }
}

impl<P: Position> Symbol for P {
    #[inline(always)]
    fn index(self) -> usize {
        self.get()
    }
}
