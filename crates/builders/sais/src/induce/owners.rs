//! A block of a scan on several threads, for a large alphabet.
//!
//! Each bucket has one thread as its owner. Each thread looks up the predecessors in its piece of the
//! block, and hands them to their buckets' owners, who then place them in the order of the scan.
//!
//! A bucket whose cursor is in the block is *near*: what it gets may have to be scanned with the block.
//! Few entries go to near buckets, and one thread places those first, with all that they induce there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::{Machine, SharedSlice, Symbol, prefetch};

use super::Scan;
use super::lists::{Deal, Induced, MOST_OWNERS, Share};
use super::pace::Pace;
use crate::{LOOKAHEAD, top_bit};

/// With more near entries than one in so many, a block is quicker on one thread.
const SLOTS_FOR_ONE_NEAR: usize = 16;

pub(super) struct Owners<P> {
    shares: Vec<Share<P>>,
    block_len: usize,
    pub(super) pace: Pace,
}

impl<P: Position> Owners<P> {
    /// `None` if threads cannot help.
    #[inline(never)]
    pub(super) fn new(machine: Machine, n: usize) -> Option<Self> {
        // Longer blocks have more near entries. The lists stay under half a byte a symbol.
        let block_len = (n / 128).min(4 * machine.grain * machine.threads);
        let threads = machine.threads.min(block_len / (machine.grain / 4).max(1));
        let threads = threads.min(MOST_OWNERS);
        let len = block_len.div_ceil(threads.max(1));
        let share = |_| Share::new(len, threads);
        (threads > 1).then(|| Self {
            shares: (0..threads).map(share).collect(),
            block_len,
            pace: Pace::new(block_len),
        })
    }

    pub(super) fn block_len(&self) -> usize {
        self.block_len
    }
}

/// What the `shares` have for near buckets, unless that is more than `most` entries.
#[inline(never)]
fn near_entries<P: Position>(shares: &[Share<P>], most: usize) -> Option<Vec<Induced<P>>> {
    let mut listed = Vec::new();
    for share in shares {
        listed.extend_from_slice(share.list(shares.len()));
        if listed.len() > most {
            return None;
        }
    }
    Some(listed)
}

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    /// Scans `block`, unless it has too many near entries. Returns whether it did.
    pub(super) fn block_by_owners<P: Position>(
        self,
        block: Range<usize>,
        owners: &mut Owners<P>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> bool {
        let near = if L {
            0..cursors.partition_point(|cursor| cursor.get() < block.end)
        } else {
            cursors.partition_point(|cursor| cursor.get() <= block.start)..cursors.len()
        };
        let threads = owners.shares.len();
        let deal = Deal::new(threads, cursors);
        let piece_len = block.len().div_ceil(threads);
        self.machine.map(owners.shares.iter_mut().enumerate(), |(number, share)| {
            let steps =
                block.len().min(number * piece_len)..block.len().min((number + 1) * piece_len);
            self.hand_over(&sa[block.clone()], steps, &near, deal, share);
        });
        let shares = &owners.shares[..];
        let Some(listed) = near_entries(shares, block.len() / SLOTS_FOR_ONE_NEAR) else {
            return false;
        };
        let late = &self.place_near(listed, &block, &near, cursors, sa);

        let (before, rest) = sa.split_at_mut(block.start);
        let (mut own, after) = rest.split_at_mut(block.len());
        let (ahead, origin) = if L { (after, block.end) } else { (before, 0) };
        let (ahead, cursors) = (&SharedSlice::new(ahead), &SharedSlice::new(cursors));
        // Each thread gets the piece that it has read.
        let jobs = (0..threads).map(|owner| {
            let len = piece_len.min(own.len());
            let piece =
                if L { own.split_off_mut(..len) } else { own.split_off_mut(own.len() - len..) };
            (owner, piece.unwrap_or_default())
        });
        self.machine.map(jobs, |(owner, piece)| {
            self.retire(piece);
            place_own::<P, L>(owner, deal, shares, late, *cursors, *ahead, origin);
        });
        true
    }

    /// Lists what the entries at these `steps` of `block` induce.
    fn hand_over<P: Position>(
        self,
        block: &[P],
        steps: Range<usize>,
        near: &Range<usize>,
        deal: Deal,
        share: &mut Share<P>,
    ) {
        let piece = if L {
            &block[steps.clone()]
        } else {
            &block[block.len() - steps.end..block.len() - steps.start]
        };
        let count = share.list_active::<L>(piece, self.machine.simd);
        let (entries, symbols) =
            (&mut share.entries[..count + LOOKAHEAD], &mut share.symbols[..count]);
        entries[count..].fill(P::new(1));
        for suffix in &entries[..LOOKAHEAD] {
            self.prefetch_before(suffix.get());
        }
        for (i, symbol) in symbols.iter_mut().enumerate() {
            self.prefetch_before(entries[i + LOOKAHEAD].get());
            let (bucket, entry) = self.predecessor(entries[i].get());
            (*symbol, entries[i]) = (P::new(bucket), entry);
        }
        share.deal_out::<L>(count, steps, near, deal, self.machine.simd);
    }

    /// Places the `listed` entries, and those that they lead to in `near` buckets. Returns those that
    /// they lead to in other buckets, in the order of the scan.
    fn place_near<P: Position>(
        self,
        listed: Vec<Induced<P>>,
        block: &Range<usize>,
        near: &Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> Vec<Induced<P>> {
        let mut late = Vec::new();
        let mut landed: BinaryHeap<Reverse<Induced<P>>> = BinaryHeap::new();
        let mut taken = 0;
        loop {
            if let Some(ahead) = listed.get(taken + LOOKAHEAD / 4) {
                prefetch(self.text, (ahead.entry.get() & !top_bit::<P>()).wrapping_sub(1));
            }
            let induced = match (listed.get(taken), landed.peek()) {
                (Some(&next), first) if first.is_none_or(|first| next.step < first.0.step) => {
                    taken += 1;
                    next
                }
                _ => match landed.pop() {
                    Some(Reverse(first)) => first,
                    None => return late,
                },
            };
            if !near.contains(&induced.symbol.get()) {
                late.push(induced);
                continue;
            }
            let slot = self.advance(&mut cursors[induced.symbol.get()]);
            sa[slot] = induced.entry;
            if block.contains(&slot) && Self::is_active(induced.entry) {
                let step = if L { slot - block.start } else { block.end - 1 - slot } as u32;
                let (symbol, entry) = self.predecessor(induced.entry.get() & !top_bit::<P>());
                landed.push(Reverse(Induced { step, symbol: P::new(symbol), entry }));
            }
        }
    }
}

/// Places what the `shares` have for `owner`, and its part of the `late` entries, in the order of the
/// scan. The slots `ahead` are those from `origin` on.
#[inline(never)]
fn place_own<P: Position, const L: bool>(
    owner: usize,
    deal: Deal,
    shares: &[Share<P>],
    late: &[Induced<P>],
    cursors: SharedSlice<P>,
    ahead: SharedSlice<P>,
    origin: usize,
) {
    let place = move |list: &[Induced<P>]| {
        for (i, induced) in list.iter().enumerate() {
            // The list may come from another core.
            prefetch(list, i + 2 * LOOKAHEAD);
            if let Some(later) = list.get(i + LOOKAHEAD / 2) {
                cursors.prefetch(later.symbol.get());
                let sooner = cursors.get(list[i + LOOKAHEAD / 4].symbol.get()).get();
                ahead.prefetch(sooner.wrapping_sub(origin + usize::from(!L)));
            }
            let slot = cursors.get(induced.symbol.get()).get() - usize::from(!L);
            cursors.set(induced.symbol.get(), P::new(slot + usize::from(L)));
            ahead.set(slot - origin, induced.entry);
        }
    };
    let mut late = late.iter().filter(|late| deal.owner_of(late.symbol.get()) == owner).peekable();
    for share in shares {
        let mut rest = share.list(owner);
        while let Some(due) =
            late.next_if(|due| rest.last().is_some_and(|last| due.step < last.step))
        {
            let earlier;
            (earlier, rest) =
                rest.split_at(rest.partition_point(|induced| induced.step < due.step));
            place(earlier);
            place(std::slice::from_ref(due));
        }
        place(rest);
    }
    for due in late {
        place(std::slice::from_ref(due));
    }
}
