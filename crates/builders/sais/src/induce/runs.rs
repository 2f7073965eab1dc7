//! Takes many steps at once through runs of one symbol.
//!
//! The entries between the scan and the cursor of its own bucket are a *generation*. The next generation
//! is the same but a position earlier, without those whose runs have ended. So once the runs are
//! measured, the rest of the bucket can be written with no look at the text.

use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::{Symbol, prefetch};

use super::single::{induce_one, is_active, with_type_before};
use crate::LOOKAHEAD;

/// Runs are measured, and generations copied, so many entries at a time.
const CHUNK: usize = 16;

/// So many entries of a generation are sampled, and most of them must have so much of a run ahead.
const SAMPLES: usize = 8;
const SHORTEST_RUN: usize = 8;

/// The lists of one so long stay in the cache. With threads the limit is lower, since they can
/// share an ordinary block and not this work.
const LONGEST_GENERATION: usize = 1 << 16;

/// The runs that have not ended, in the order of the scan.
struct Runs<P> {
    /// Those of the first generation, and how many generations follow each.
    entries: Vec<P>,
    lens: Vec<P>,
    /// The slots of the entries that start their runs.
    ends: Vec<P>,
}

/// Scans the rest of the L-type suffixes of a bucket if `L`, and else of the S-type ones, provided that
/// `unscanned` starts there and with runs. Returns how many slots that was. The bits of an entry outside
/// `position_mask` go with it, but for the top one.
#[inline(never)]
pub fn leap<S: Symbol, P: Position, const L: bool>(
    text: &[S],
    unscanned: &Range<usize>,
    position_mask: usize,
    threads: usize,
    cursors: &mut [P],
    sa: &mut [P],
) -> usize {
    let first = sa[if L { unscanned.start } else { unscanned.end - 1 }].get() & position_mask;
    let bucket = text[first].index();
    let cursor = cursors[bucket].get();
    let generation = if L { unscanned.start..cursor } else { cursor..unscanned.end };
    // The lists stay under half a byte a symbol.
    if first == 0
        || generation.is_empty()
        || generation.len() > (sa.len() / 32).clamp(CHUNK, CHUNK.max(LONGEST_GENERATION / threads))
    {
        return 0;
    }
    if !is_mostly_runs(text, &sa[generation.clone()], position_mask) {
        return 0;
    }

    let mut runs = Runs::measure::<S, L>(text, generation.clone(), position_mask, sa);
    let count = runs.write::<L>(cursor, sa);
    cursors[bucket] = P::new(if L { cursor + count } else { cursor - count });
    for (i, slot) in runs.ends.iter().enumerate() {
        if let Some(ahead) = runs.ends.get(i + LOOKAHEAD / 2) {
            prefetch(text, sa[ahead.get()].get() & position_mask);
        }
        let entry = with_type_before::<S, P, L>(text, sa[slot.get()], position_mask);
        sa[slot.get()] = entry;
        if is_active::<P, L>(entry) {
            induce_one::<S, P, L>(text, entry, position_mask, cursors, sa);
        }
    }
    generation.len() + count
}

#[inline(never)]
fn is_mostly_runs<S: Symbol, P: Position>(
    text: &[S],
    generation: &[P],
    position_mask: usize,
) -> bool {
    let mut in_runs = 0;
    for sample in 0..SAMPLES {
        let position = generation[sample * generation.len() / SAMPLES].get() & position_mask;
        if let Some(start) = position.checked_sub(SHORTEST_RUN) {
            in_runs += usize::from(run_before(&text[start..], SHORTEST_RUN) == SHORTEST_RUN);
        }
    }
    in_runs >= SAMPLES * 3 / 4
}

impl<P: Position> Runs<P> {
    fn measure<S: Symbol, const L: bool>(
        text: &[S],
        generation: Range<usize>,
        position_mask: usize,
        sa: &[P],
    ) -> Self {
        let list = || Vec::with_capacity(generation.len());
        let mut runs = Self { entries: list(), lens: list(), ends: list() };
        for step in 0..generation.len() {
            let slot = if L { generation.start + step } else { generation.end - 1 - step };
            if let Some(ahead) =
                sa.get(if L { slot + LOOKAHEAD / 2 } else { slot.wrapping_sub(LOOKAHEAD / 2) })
            {
                prefetch(text, ahead.get() & position_mask);
                prefetch(text, (ahead.get() & position_mask).wrapping_sub(2 * CHUNK));
            }
            match run_before(text, sa[slot].get() & position_mask) {
                0 => runs.ends.push(P::new(slot)),
                len => {
                    runs.entries.push(sa[slot]);
                    runs.lens.push(P::new(len));
                }
            }
        }
        runs
    }

    /// Writes all generations from `cursor` on, and returns how many entries that was.
    #[inline(never)]
    fn write<const L: bool>(&mut self, cursor: usize, sa: &mut [P]) -> usize {
        let slot_at = |step: usize| if L { cursor + step } else { cursor - 1 - step };
        let (mut written, mut back) = (0, 0);
        while !self.entries.is_empty() {
            back += 1;
            let (entries, lens) = (&mut self.entries[..], &mut self.lens[..]);
            let len = entries.len();
            let slots = if L { slot_at(written) } else { slot_at(written + len - 1) };
            let slots = slots..slots + len;
            if L {
                for (to, entry) in sa[slots.clone()].iter_mut().zip(&*entries) {
                    *to = P::new(entry.get() - back);
                }
            } else {
                for (to, entry) in sa[slots.clone()].iter_mut().rev().zip(&*entries) {
                    *to = P::new(entry.get() - back);
                }
            }

            let mut kept = 0;
            for start in (0..len).step_by(CHUNK) {
                let goes_on = |chunk: &[P; CHUNK]| {
                    chunk.iter().fold(true, |all, &len| all & (len != P::new(back)))
                };
                if lens[start..].first_chunk().is_some_and(goes_on) {
                    entries.copy_within(start..start + CHUNK, kept);
                    lens.copy_within(start..start + CHUNK, kept);
                    kept += CHUNK;
                    continue;
                }
                let mut ends = [P::ZERO; CHUNK];
                let mut ended = 0;
                for i in start..len.min(start + CHUNK) {
                    let is_end = lens[i].get() == back;
                    (entries[kept], lens[kept]) = (entries[i], lens[i]);
                    ends[ended % CHUNK] = P::new(slot_at(written + i));
                    kept += usize::from(!is_end);
                    ended += usize::from(is_end);
                }
                self.ends.extend_from_slice(&ends[..ended]);
            }
            written += len;
            if kept == len {
                let steps =
                    lens.iter().map(|len| len.get()).fold(usize::MAX, usize::min) - back - 1;
                repeat::<P, L>(slots, steps, sa);
                written += steps * len;
                back += steps;
            }
            self.entries.truncate(kept);
            self.lens.truncate(kept);
        }
        written
    }
}

/// How many symbols just before `position` equal the one there.
#[inline(never)]
fn run_before<S: Symbol>(text: &[S], position: usize) -> usize {
    let symbol = text[position];
    let mut rest = &text[..position];
    while let Some((earlier, chunk)) = rest.split_last_chunk::<CHUNK>()
        && chunk.iter().fold(true, |all, &other| all & (other == symbol))
    {
        rest = earlier;
    }
    position - rest.iter().rposition(|&other| other != symbol).map_or(0, |last| last + 1)
}

/// Writes the generations that follow `generation` until a symbol short of the first run's end, to its
/// right if `L` and else to its left. Returns how many entries that was. They have no flags.
pub fn through_runs<P: Position, const L: bool>(
    text: &[u8],
    generation: Range<usize>,
    sa: &mut [P],
) -> usize {
    // No run is measured much further than the shortest.
    let mut steps = 0;
    loop {
        let further = steps + CHUNK.max(steps / 2);
        let goes_on = |entry: &P| {
            let Some(start) = entry.get().checked_sub(further + 1) else { return false };
            let run = &text[start..entry.get() - steps];
            run.iter().fold(true, |all, &symbol| all & (symbol == text[entry.get()]))
        };
        if !sa[generation.clone()].iter().all(goes_on) {
            break;
        }
        steps = further;
    }
    repeat::<P, L>(generation.clone(), steps, sa);
    steps * generation.len()
}

/// Writes so many `steps` of generations after `generation`. What is known doubles each time, so that
/// the copies are long even from a single run.
#[inline(never)]
fn repeat<P: Position, const L: bool>(generation: Range<usize>, steps: usize, sa: &mut [P]) {
    let len = generation.len();
    let mut known = len;
    while known <= steps * len {
        let more = known.min((steps + 1) * len - known);
        let (from, to) = if L {
            let (from, to) = sa[generation.start..].split_at_mut(known);
            (&from[..more], &mut to[..more])
        } else {
            let (to, from) = sa[generation.end - known - more..generation.end].split_at_mut(more);
            (&from[known - more..], to)
        };
        let back = known / len;
        for (to, from) in to.iter_mut().zip(from) {
            *to = P::new(from.get() - back);
        }
        known += more;
    }
}
