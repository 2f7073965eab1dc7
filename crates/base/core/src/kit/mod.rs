//! Tools for the crates of this workspace. Not part of the public interface.

mod bits;
mod count;
mod cpu;
mod digits;
mod hash;
mod machine;
mod memory;
mod shared;
mod shown;
mod size;
mod span;
pub(crate) mod stop;
mod ternary;
mod threads;
mod vector;
mod widths;

pub use bits::{BitSet, Ranks};
pub use count::{Runs, common_symbols, symbol_counts};
pub use cpu::{Simd, SimdLevel, prefetch, prefetch_ahead};
pub use digits::Digits;
pub use hash::{hash_bytes, hash_pair};
pub use machine::Machine;
pub use memory::{aligned, check_memory, make_room, zeroed};
pub use shared::SharedSlice;
pub use shown::{printable, thousands};
pub use size::{parse_bytes, parse_size};
pub use span::{WorkAndSpan, clock, work_and_span};
pub use stop::{catching_stop, check_stop, stoppable};
pub use suffixlab_system::memory::advise_huge_pages;
pub use ternary::ternary_split;
pub use threads::with_threads;
pub use vector::{AnyVectors, Plain, Vectors, equal_mask, mask_of, shared_bytes};
pub use widths::{ArrayMut, TextRef, same_width};

use crate::Position;
pub use crate::builder::{allocate_and_sort_tokens, checked_token_width, checked_width, sort_into};
pub use crate::context::phase_starts;
pub use crate::error::{cannot, disk_is_full, in_context, io_error, system_error};
pub use crate::lcp_builder::LcpBuilder;
pub use crate::tokens::{Dense, TokenSorter, TokenVec, Tokens};
pub use crate::verify::{require_suffix_array, verify_tokens};

/// Replaces each count by the sum of those before it.
pub fn counts_to_starts<P: Position>(counts: &mut [P]) {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, P::new(total)).get();
    }
}

/// The same for a table of counts from each thread: in each bucket, the first thread's part is first.
pub fn shared_counts_to_starts<P: Position>(tables: &mut [Vec<P>]) {
    let mut total = 0;
    for bucket in 0..tables.first().map_or(0, Vec::len) {
        for table in tables.iter_mut() {
            total += std::mem::replace(&mut table[bucket], P::new(total)).get();
        }
    }
}

/// Adds one to `counter` and returns its old value.
#[inline(always)]
pub fn post_increment<P: Position>(counter: &mut P) -> usize {
    let old = counter.get();
    *counter = P::new(old + 1);
    old
}

/// The length of the common prefix of `a` and `b`, up to `limit`.
#[inline(always)]
pub fn common_prefix(a: &[u8], b: &[u8], limit: usize) -> usize {
    let mut shared = 0;
    while let (Some(left), Some(right)) = (a[shared..].first_chunk(), b[shared..].first_chunk()) {
        let difference = u64::from_le_bytes(*left) ^ u64::from_le_bytes(*right);
        shared += difference.trailing_zeros() as usize / 8;
        if difference != 0 || shared >= limit {
            return shared.min(limit);
        }
    }
    limit.min(shared + a[shared..].iter().zip(&b[shared..]).take_while(|(x, y)| x == y).count())
}

/// Spreads `value` over the high bits, by 2^64 over the golden ratio.
#[inline(always)]
pub fn scramble(value: u64) -> u64 {
    value.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// An index below `len` that follows from `seed` but from no order or period in a text.
#[inline(always)]
pub fn irregular_index(seed: usize, len: usize) -> usize {
    (scramble(seed as u64) >> 32) as usize % len
}

/// The highest bit of a position, for a builder that keeps it for flags.
pub const fn top_bit<P>() -> usize {
    let bytes =
        if size_of::<P>() < size_of::<usize>() { size_of::<P>() } else { size_of::<usize>() };
    1 << (8 * bytes - 1)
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

impl Symbol for u16 {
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
