//! Takes many steps at once through runs of one symbol.
//!
//! The entries between the scan and the cursor of its own bucket are a *generation*. If each of them
//! has more of that symbol to its left, the next generation is the same but a position earlier, and so
//! on until the shortest run ends. The text need not be read for each step.

use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::Symbol;

use super::Scan;
use crate::top_bit;

/// Runs are measured this many symbols at a time at first, and fewer steps are not worth it.
const FEWEST_STEPS: usize = 8;

/// So many entries at most are written at once, and are still in the cache when they are tidied.
const MOST_ENTRIES: usize = 1 << 16;

impl<S: Symbol, const L: bool> Scan<'_, S, L> {
    /// Scans whole generations at the start of `unscanned`, if it can. Returns how many slots that was.
    #[inline(never)]
    pub(super) fn leap<P: Position>(
        self,
        unscanned: &Range<usize>,
        cursors: &mut [P],
        sa: &mut [P],
    ) -> usize {
        let first = sa[if L { unscanned.start } else { unscanned.end - 1 }];
        if !Self::is_active(first) {
            return 0;
        }
        let position_mask = !top_bit::<P>();
        let cursor = &mut cursors[self.text[first.get() & position_mask].index()];
        let generation =
            if L { unscanned.start..cursor.get() } else { cursor.get()..unscanned.end };
        if generation.is_empty() {
            return 0;
        }
        let count = through_runs::<S, P, L>(self.text, generation, position_mask, sa);
        *cursor = P::new(if L { cursor.get() + count } else { cursor.get() - count });
        self.retire(&mut sa[Self::take(&mut unscanned.clone(), count)]);
        count
    }
}

/// Writes the generations that follow `generation` through runs, to its right if `L` and else to its
/// left. Returns how many entries that was. Bits outside `position_mask` go with an entry.
pub fn through_runs<S: Symbol, P: Position, const L: bool>(
    text: &[S],
    generation: Range<usize>,
    position_mask: usize,
    sa: &mut [P],
) -> usize {
    let len = generation.len();
    // It stops a symbol short of a run's end, so that what it writes is as active as what it read.
    let mut steps = 0;
    loop {
        let further = steps + FEWEST_STEPS.max(steps / 2);
        let goes_on = |entry: &P| {
            let position = entry.get() & position_mask;
            let Some(start) = position.checked_sub(further + 1) else { return false };
            let run = &text[start..position - steps];
            run.iter().fold(true, |all, &symbol| all & (symbol == text[position]))
        };
        if further * len > MOST_ENTRIES || !sa[generation.clone()].iter().all(goes_on) {
            break;
        }
        steps = further;
    }

    // What is known doubles each time, so that the copies are long even from a single run.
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
    steps * len
}
