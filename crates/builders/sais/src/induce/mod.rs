//! The two scans of induced sorting.
//!
//! Left to right, each suffix that follows an L-type suffix puts that one at the front of its
//! bucket. Right to left, each that follows an S-type suffix puts that one at the back. An entry
//! has its top bit set when the suffix before it is S-type, so a scan knows without the text which
//! entries are *active* for it. Zero, an empty slot or the whole text, is never active.

mod counted;
mod lists;
mod owners;
mod pace;
mod runs;
mod serial;
mod single;

use std::ops::Range;

use suffixlab_core::kit::{Machine, Symbol, prefetch};
use suffixlab_core::{Error, Position};

use crate::buckets::Buckets;
use crate::kernels::select;
use crate::top_bit;
pub use counted::clear_of_cursors;
pub use runs::{leap, through_runs};
pub use single::one_by_one;

/// Up to this many buckets, their cursors and the slots that they point at stay in the cache.
pub(crate) const CACHED_BUCKETS: usize = 4096;

/// What the scans leave in the array.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The LMS positions at its start, sorted by their substrings.
    LmsSubstrings,
    /// All suffixes, sorted.
    Suffixes,
}

/// Induces from the LMS suffixes at the ends of their buckets.
pub(crate) fn induce<S: Symbol, P: Position>(
    goal: Goal,
    buckets: &Buckets<S, P>,
    cursors: &mut [P],
    sa: &mut [P],
    machine: Machine,
) -> Result<(), Error> {
    scan_both_ways(goal, buckets, cursors, sa, machine, &mut |_| {})?;
    if goal == Goal::LmsSubstrings {
        pack_survivors(sa, machine);
    }
    Ok(())
}

/// The two scans. `between` sees the array after the first.
pub(crate) fn scan_both_ways<S: Symbol, P: Position>(
    goal: Goal,
    buckets: &Buckets<S, P>,
    cursors: &mut [P],
    sa: &mut [P],
    machine: Machine,
    between: &mut dyn FnMut(&[P]),
) -> Result<(), Error> {
    let text = buckets.text;
    buckets.point_at_starts(cursors);
    let is_scattered = size_of::<S>() > 1 && is_scattered(cursors, text.len());
    let l_scan = Scan::<S, true> { text, goal, is_scattered, machine };
    // The terminator is the smallest suffix, and induces the last symbol.
    let (symbol, entry) = l_scan.predecessor(text.len());
    sa[l_scan.advance(&mut cursors[symbol])] = entry;
    l_scan.run(cursors, sa)?;
    between(sa);

    buckets.point_at_ends(cursors);
    Scan::<S, false> { text, goal, is_scattered, machine }.run(cursors, sa)
}

/// Whether the cursors and their slots miss the cache. With many buckets they still do not if a few
/// have most of the text, as the commonest words do.
fn is_scattered<P: Position>(starts: &[P], n: usize) -> bool {
    if starts.len() <= CACHED_BUCKETS {
        return false;
    }
    let sizes = starts.windows(2).map(|pair| pair[1].get() - pair[0].get());
    let in_large: usize = sizes.filter(|&size| size > n / CACHED_BUCKETS).sum();
    in_large < n / 2
}

/// Moves the entries that are not zero to the start of `sa`.
fn pack_survivors<P: Position>(sa: &mut [P], machine: Machine) {
    let mut buffer = [P::ZERO; 1024];
    let mut packed = 0;
    for start in (0..sa.len()).step_by(buffer.len()) {
        let block = &sa[start..sa.len().min(start + buffer.len())];
        let found = select::<P, false>(block, &mut buffer, machine.simd);
        sa[packed..packed + found].copy_from_slice(&buffer[..found]);
        packed += found;
    }
}

/// One scan: the one that places L-type suffixes if `L`, and the S-type ones otherwise.
#[derive(Clone, Copy)]
struct Scan<'a, S, const L: bool> {
    text: &'a [S],
    goal: Goal,
    is_scattered: bool,
    machine: Machine,
}

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    fn run<P: Position>(self, cursors: &mut [P], sa: &mut [P]) -> Result<(), Error> {
        let mut buffer = serial::Buffer::new(sa.len(), self.is_scattered)?;
        // Bytes have no owners, and a constant below spares compiling that case.
        let is_small = cursors.len() <= 256;
        let mut team = if is_small { counted::Team::new(self.machine, sa.len())? } else { None };
        let mut owners = if is_small { None } else { owners::Owners::new(self.machine, sa.len()) };
        let mut unscanned = 0..sa.len();
        while !unscanned.is_empty() {
            let next = |len: usize| Self::take(&mut unscanned.clone(), len);
            let leapt = leap::<S, P, L>(
                self.text,
                &unscanned,
                !top_bit::<P>(),
                self.machine.threads,
                cursors,
                sa,
            );
            let scanned = if leapt > 0 {
                self.retire(&mut sa[next(leapt)]);
                leapt
            } else if let Some(team) = &mut team
                && let Some(len) = team.block_len::<L>(&unscanned, cursors)
            {
                self.counted_block(next(len), team, cursors, sa);
                len
            } else if const { size_of::<S>() > 1 }
                && let Some(owners) = owners.as_mut().filter(|owners| owners.pace.is_owners_turn())
            {
                let block = next(owners.block_len());
                let has_scanned = self.block_by_owners(block.clone(), owners, cursors, sa);
                owners.pace.after_owners(has_scanned);
                if has_scanned { block.len() } else { 0 }
            } else {
                let len = self.serial_block(next(buffer.block_len()), &mut buffer, cursors, sa);
                if let Some(owners) = &mut owners {
                    owners.pace.after_one_thread(len);
                }
                len
            };
            Self::take(&mut unscanned, scanned);
        }
        Ok(())
    }

    /// Splits off the next `len` slots in the direction of the scan.
    fn take(unscanned: &mut Range<usize>, len: usize) -> Range<usize> {
        let len = len.min(unscanned.len());
        if L {
            unscanned.start += len;
            unscanned.start - len..unscanned.start
        } else {
            unscanned.end -= len;
            unscanned.end..unscanned.end + len
        }
    }

    #[inline(always)]
    fn is_active<P: Position>(entry: P) -> bool {
        single::is_active::<P, L>(entry)
    }

    /// Copies the suffixes of the active entries of `block` to `active`, in the order of the scan.
    #[inline(always)]
    fn gather<P: Position>(self, block: &[P], active: &mut [P]) -> usize {
        let top = top_bit::<P>();
        if L {
            return select::<P, false>(block, active, self.machine.simd);
        }
        let found = select::<P, true>(block, active, self.machine.simd);
        active[..found].reverse();
        for entry in &mut active[..found] {
            *entry = P::new(entry.get() & !top);
        }
        found
    }

    /// Hints at the two symbols that [`Self::predecessor`] reads. Wide ones often lie in two lines.
    #[inline(always)]
    fn prefetch_before(self, suffix: usize) {
        prefetch(self.text, suffix - 1);
        if size_of::<S>() > 1 {
            prefetch(self.text, suffix.wrapping_sub(2));
        }
    }

    /// The bucket and the entry of the suffix before `suffix`.
    #[inline(always)]
    fn predecessor<P: Position>(self, suffix: usize) -> (usize, P) {
        let position = suffix - 1;
        // One bounds check for both symbols, which fails only at the start of the text.
        let (heads, tails) = (&self.text[..self.text.len() - 1], &self.text[1..]);
        let at = suffix.wrapping_sub(2);
        let Some(before) = heads.get(at) else {
            std::hint::cold_path();
            return (self.text[position].index(), P::new(position));
        };
        let (before, symbol) = (before.index(), tails[at].index());
        let follows_s = if L { before < symbol } else { before <= symbol };
        (symbol, P::new(position | (usize::from(follows_s) * top_bit::<P>())))
    }

    /// Claims the next slot of a bucket.
    #[inline(always)]
    fn advance<P: Position>(self, cursor: &mut P) -> usize {
        let old = cursor.get();
        *cursor = P::new(if L { old + 1 } else { old - 1 });
        if L { old } else { old - 1 }
    }

    /// Where a bucket is written some time after `slot`. The hardware cannot follow so many streams.
    #[inline(always)]
    fn later(slot: usize) -> usize {
        if L { slot + 32 } else { slot.wrapping_sub(32) }
    }

    /// Tidies a scanned block. For the substrings, erasing what was active leaves only the LMS.
    #[inline(always)]
    fn retire<P: Position>(self, block: &mut [P]) {
        if self.goal == Goal::LmsSubstrings {
            for entry in block.iter_mut() {
                *entry = if Self::is_active(*entry) { P::ZERO } else { *entry };
            }
        } else if !L {
            for entry in block.iter_mut() {
                *entry = P::new(entry.get() & !top_bit::<P>());
            }
        }
    }
}
