//! The two scans of induced sorting, with the text carried along.
//!
//! The scans go bucket by bucket, so they know each entry's first symbol and type from where it is.
//! Whether it induces its predecessor then follows from one carried symbol. No position needs a flag
//! bit, no slot needs clearing, and only entries that are known to be filled are read.

mod kernels;
mod neighbours;
mod share;

use std::ops::Range;

use suffixlab_core::kit::Machine;
use suffixlab_core::{Error, Position};
use suffixlab_sais::kit::through_runs;

pub(crate) use neighbours::{Neighbours, REGULAR_LEN, dominant_symbols};
use share::Share;

/// Fewer entries than this, as in a long run of one symbol, are taken one at a time.
const SHORTEST_BLOCK: usize = 16;

/// From the sorted LMS suffixes in `sa[..lms_count]`, sorts all suffixes.
pub(crate) fn induce<P: Position>(
    neighbours: &Neighbours,
    counts: &[usize; 256],
    lms_count: usize,
    sa: &mut [P],
    carried: &mut [u16],
    machine: Machine,
) -> Result<(), Error> {
    let Some(&last_symbol) = neighbours.text.last() else { return Ok(()) };
    let mut starts = [0; 257];
    for symbol in 0..256 {
        starts[symbol + 1] = starts[symbol] + counts[symbol];
    }
    let seeds = place_seeds(neighbours.text, &starts, lms_count, sa, machine);

    let threads = machine.threads.min(sa.len() / 128 / machine.grain).max(1);
    let share_len = if threads > 1 {
        (sa.len() / 128 / threads).min(4 * machine.grain)
    } else {
        (sa.len() / 128).clamp(256, 8192)
    };
    let shares = (0..threads).map(|_| Share::new(share_len)).collect::<Result<_, _>>()?;
    let mut scans = Scans {
        neighbours,
        sa,
        carried,
        cursors: std::array::from_fn(|symbol| starts[symbol]),
        shares,
        share_len,
        machine,
    };
    let buckets = || (0..256).filter(|&symbol| counts[symbol] > 0);

    // The terminator is the smallest suffix, and induces the last symbol.
    scans.place::<true>(last_symbol.into(), P::new(neighbours.text.len() - 1));
    for symbol in buckets() {
        scans.growing_part::<true>(symbol, starts[symbol]);
        let seeds = seeds[symbol]..starts[symbol + 1];
        machine.clear(&mut scans.carried[seeds.clone()]);
        scans.range::<true>(seeds, symbol + 1..256);
    }

    let l_ends =
        std::mem::replace(&mut scans.cursors, std::array::from_fn(|symbol| starts[symbol + 1]));
    for symbol in buckets().rev() {
        scans.growing_part::<false>(symbol, starts[symbol + 1]);
        scans.range::<false>(starts[symbol]..l_ends[symbol], 0..symbol);
    }
    Ok(())
}

/// Moves the LMS suffixes to the ends of their buckets, and returns where each bucket's start.
fn place_seeds<P: Position>(
    text: &[u8],
    starts: &[usize; 257],
    mut unplaced: usize,
    sa: &mut [P],
    machine: Machine,
) -> [usize; 256] {
    let mut seeds: [usize; 256] = std::array::from_fn(|symbol| starts[symbol + 1]);
    while unplaced > 0 {
        let symbol = text[sa[unplaced - 1].get()];
        let first = sa[..unplaced].partition_point(|suffix| text[suffix.get()] < symbol);
        seeds[usize::from(symbol)] -= unplaced - first;
        machine.move_right(sa, first..unplaced, seeds[usize::from(symbol)]);
        unplaced = first;
    }
    seeds
}

/// `L` in the methods is the left-to-right scan, which places the L-type suffixes.
struct Scans<'a, P> {
    neighbours: &'a Neighbours<'a>,
    sa: &'a mut [P],
    /// Beside each entry of `sa`, the symbols to its left.
    carried: &'a mut [u16],
    /// The edge of what is filled in each bucket.
    cursors: [usize; 256],
    shares: Vec<Share<P>>,
    share_len: usize,
    machine: Machine,
}

impl<P: Position> Scans<'_, P> {
    /// Scans the part of a bucket that this scan fills, from `edge`, until it catches up with the cursor.
    fn growing_part<const L: bool>(&mut self, symbol: usize, mut edge: usize) {
        while edge != self.cursors[symbol] {
            edge = self.leap::<L>(symbol, edge);
            let cursor = self.cursors[symbol];
            if L {
                self.range::<L>(edge..cursor, symbol..256);
            } else {
                self.range::<L>(cursor..edge, 0..symbol + 1);
            }
            edge = cursor;
        }
    }

    /// Goes on through runs of `symbol`, such as a genome's gaps, and returns the new edge.
    fn leap<const L: bool>(&mut self, symbol: usize, edge: usize) -> usize {
        let cursor = self.cursors[symbol];
        let generation = edge.min(cursor)..edge.max(cursor);
        let count = through_runs::<P, L>(self.neighbours.text, generation, self.sa);
        self.carried[claim::<L>(&mut self.cursors[symbol], count)].fill(0);
        if L { edge + count } else { edge - count }
    }

    /// Induces the predecessors that start with one of the symbols `wanted`.
    #[inline(always)]
    fn range<const L: bool>(&mut self, mut slots: Range<usize>, wanted: Range<usize>) {
        while slots.len() >= SHORTEST_BLOCK && !wanted.is_empty() {
            let len = slots.len().min(self.share_len * self.shares.len());
            let block = if L { slots.start..slots.start + len } else { slots.end - len..slots.end };
            slots = if L { block.end..slots.end } else { slots.start..block.start };
            self.block::<L>(block, &wanted);
        }
        while let Some(slot) =
            if L { slots.next() } else { slots.next_back() }.filter(|_| !wanted.is_empty())
        {
            if let Some(position) = self.sa[slot].get().checked_sub(1) {
                let symbol = usize::from(self.neighbours.text[position]);
                if wanted.contains(&symbol) {
                    self.place::<L>(symbol, P::new(position));
                }
            }
        }
    }

    /// Places one suffix, with nothing carried.
    #[inline(always)]
    fn place<const L: bool>(&mut self, symbol: usize, position: P) {
        let slot = claim::<L>(&mut self.cursors[symbol], 1).start;
        (self.sa[slot], self.carried[slot]) = (position, 0);
    }

    /// Copies what the first `used` shares have for the dominant symbols to their buckets.
    fn append<const L: bool>(&mut self, used: usize) {
        let shares = &self.shares[..used];
        let mut targets: Vec<Vec<(&mut [P], &mut [u16])>> =
            shares.iter().map(|_| Vec::with_capacity(4)).collect();
        let mut sa = &mut *self.sa;
        let mut carried = &mut *self.carried;
        let mut passed = 0;
        for (code, &symbol) in self.neighbours.dominant.iter().enumerate() {
            let lens = shares.iter().map(|share| share.with_code(code).0.len());
            let slots = claim::<L>(&mut self.cursors[usize::from(symbol)], lens.clone().sum());
            (sa, carried, passed) =
                (&mut sa[slots.start - passed..], &mut carried[slots.start - passed..], slots.end);
            for (own, len) in targets.iter_mut().zip(lens) {
                own.extend(sa.split_off_mut(..len).zip(carried.split_off_mut(..len)));
            }
        }
        self.machine.map(shares.iter().zip(targets), |(share, targets)| {
            for (code, (positions, carried)) in targets.into_iter().enumerate() {
                positions.copy_from_slice(share.with_code(code).0);
                carried.copy_from_slice(share.with_code(code).1);
            }
        });
    }

    /// Each thread sorts its share's predecessors by symbol, and they are appended in the scan's order.
    fn block<const L: bool>(&mut self, block: Range<usize>, wanted: &Range<usize>) {
        let (neighbours, machine) = (self.neighbours, self.machine);
        let len = block.len().div_ceil(self.shares.len()).max(machine.grain.min(self.share_len));
        let used = block.len().div_ceil(len);
        let pieces = self.sa[block.clone()].chunks(len).zip(self.carried[block].chunks_mut(len));
        machine.map(pieces.zip(&mut self.shares), |((positions, carried), share)| {
            machine.simd.vectorize(
                #[inline(always)]
                || share.distribute(positions, carried, wanted, neighbours, machine.simd),
            );
        });

        self.append::<L>(used);
        for step in 0..used {
            let share = &self.shares[if L { step } else { used - 1 - step }];
            let mut rare = share.rare();
            while let Some(position) = if L { rare.next() } else { rare.next_back() } {
                let slot =
                    claim::<L>(&mut self.cursors[usize::from(neighbours.text[position.get()])], 1)
                        .start;
                (self.sa[slot], self.carried[slot]) = (position, 0);
            }
        }
    }
}

/// The next `count` slots of a bucket.
#[inline(always)]
fn claim<const L: bool>(cursor: &mut usize, count: usize) -> Range<usize> {
    let old = *cursor;
    *cursor = if L { old + count } else { old - count };
    old.min(*cursor)..old.max(*cursor)
}
