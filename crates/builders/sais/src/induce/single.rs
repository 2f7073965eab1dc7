//! The scan as the paper has it, an entry at a time.
//!
//! The bits of an entry outside `position_mask` go with it, but for the top one.

use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::{Symbol, prefetch, top_bit};

const LOOKAHEAD: usize = 48;

/// Scans `block`. Returns whether no entry landed within `reach` of the one that induced it.
#[inline(never)]
pub fn one_by_one<S: Symbol, P: Position, const L: bool>(
    text: &[S],
    block: Range<usize>,
    reach: usize,
    position_mask: usize,
    cursors: &mut [P],
    sa: &mut [P],
) -> bool {
    let index = |step: usize| if L { block.start + step } else { block.end - 1 - step };
    let mut is_calm = true;
    let mut step = 0;
    while step < block.len() {
        let here = index(step);
        if let Some(ahead) = sa.get(if L { here + LOOKAHEAD } else { here.wrapping_sub(LOOKAHEAD) })
        {
            prefetch(text, ahead.get() & position_mask);
        }
        step += 1;
        let mut entry = sa[here];
        if !is_active::<P, L>(entry) {
            continue;
        }
        let mut position = (entry.get() & position_mask) - 1;
        let symbol = text[position];
        let cursor = &mut cursors[symbol.index()];
        // In a run, each entry is the next to be scanned: place them without reading them back.
        if cursor.get() == here + usize::from(L) {
            while step < block.len() && position > 0 && text[position - 1] == symbol {
                entry = P::new(entry.get() - 1);
                sa[index(step)] = entry;
                position -= 1;
                step += 1;
            }
            *cursor = P::new(index(step - 1) + usize::from(L));
        }
        let slot = induce_one::<S, P, L>(text, entry, position_mask, cursors, sa);
        is_calm &= slot.abs_diff(index(step - 1)) >= reach;
    }
    is_calm
}

#[inline(always)]
pub(super) fn is_active<P: Position, const L: bool>(entry: P) -> bool {
    if L { (1..top_bit::<P>()).contains(&entry.get()) } else { entry.get() >= top_bit::<P>() }
}

/// Places the suffix before that of `entry`, and returns its slot.
#[inline(always)]
pub(super) fn induce_one<S: Symbol, P: Position, const L: bool>(
    text: &[S],
    entry: P,
    position_mask: usize,
    cursors: &mut [P],
    sa: &mut [P],
) -> usize {
    let entry = P::new(entry.get() - 1);
    let cursor = &mut cursors[text[entry.get() & position_mask].index()];
    let slot = cursor.get() - usize::from(!L);
    *cursor = P::new(slot + usize::from(L));
    sa[slot] = with_type_before::<S, P, L>(text, entry, position_mask);
    slot
}

/// `entry`, which is L-type if `L` and else S-type, with the top bit for the suffix before it.
#[inline(always)]
pub(super) fn with_type_before<S: Symbol, P: Position, const L: bool>(
    text: &[S],
    entry: P,
    position_mask: usize,
) -> P {
    let position = entry.get() & position_mask;
    let Some(&[before, symbol]) = text.get(position.wrapping_sub(1)..position + 1) else {
        std::hint::cold_path();
        return P::ZERO;
    };
    let follows_s = if L { before < symbol } else { before <= symbol };
    P::new(entry.get() & !top_bit::<P>() | (usize::from(follows_s) * top_bit::<P>()))
}
