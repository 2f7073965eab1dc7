//! The seeding and the two scans, a block at a time.
//!
//! A train that lands in the block itself, and must move again, ends the block before it. Where that
//! leaves blocks very short, as in a run, the entries are taken one at a time.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Machine, Simd, prefetch};
use suffixlab_sais::kit::place_by_search;

use super::trains::{LONGEST_BLOCK, Trains, look_up};
use super::{AFTER_S, LOOKAHEAD, POSITION};

const SHORTEST_BLOCK: usize = 64;

/// Sorts all suffixes. Bucket `i` lies between `bounds[i]` and the next bound.
pub(super) fn induce(
    text: &[u8],
    lms_count: usize,
    bounds: &[u32; 257],
    sa: &mut [u32],
    simd: Simd,
) -> Result<(), Error> {
    let (starts, ends) = (&bounds[..256], &bounds[1..]);
    let cursors = &mut [0; 256];
    let longest_block = (sa.len() / 128).clamp(SHORTEST_BLOCK, LONGEST_BLOCK);
    let mut trains = Trains::new(longest_block, simd)?;

    place_by_search(text, lms_count, ends, POSITION as usize, sa, Machine::new(1)?);

    cursors.copy_from_slice(starts);
    // The terminator is the smallest suffix, and induces the last symbol.
    let (last, change) = look_up::<true>(text, text.len() - 1);
    sa[cursors[last] as usize] = (text.len() as u32).wrapping_add(change);
    cursors[last] += 1;
    scan::<true>(text, longest_block, &mut trains, cursors, sa);

    cursors.copy_from_slice(ends);
    scan::<false>(text, longest_block, &mut trains, cursors, sa);
    Ok(())
}

fn scan<const L: bool>(
    text: &[u8],
    longest_block: usize,
    trains: &mut Trains,
    cursors: &mut [u32; 256],
    sa: &mut [u32],
) {
    let n = sa.len();
    let mut block_len = longest_block;
    let mut done = 0;
    while done < n {
        let is_cramped = block_len < SHORTEST_BLOCK;
        let len = (n - done).min(if is_cramped { 4 * SHORTEST_BLOCK } else { block_len });
        let mut block = if L { done..done + len } else { n - done - len..n - done };
        if !is_cramped {
            trains.step::<L>(text, &mut block, cursors, sa);
            block_len = (2 * block.len()).max(block_len / 2).min(longest_block);
        } else if one_by_one::<L>(text, block.clone(), cursors, sa) {
            block_len = SHORTEST_BLOCK;
        }
        done += block.len();
        if !L {
            for entry in &mut sa[block] {
                *entry &= POSITION;
            }
        }
    }
}

/// Returns whether no entry landed within a short block's reach.
fn one_by_one<const L: bool>(
    text: &[u8],
    block: Range<usize>,
    cursors: &mut [u32; 256],
    sa: &mut [u32],
) -> bool {
    let index = |step: usize| if L { block.start + step } else { block.end - 1 - step };
    let mut is_calm = true;
    let mut step = 0;
    while step < block.len() {
        let here = index(step);
        let mut entry = sa[here];
        let ahead = if L { here + LOOKAHEAD } else { here.wrapping_sub(LOOKAHEAD) };
        if let Some(ahead) = sa.get(ahead) {
            prefetch(text, (ahead & POSITION) as usize);
        }
        step += 1;
        if entry == 0 || (entry < AFTER_S) != L {
            continue;
        }
        let mut position = (entry & POSITION) as usize - 1;
        let cursor = &mut cursors[usize::from(text[position])];
        let mut slot = *cursor as usize - usize::from(!L);
        // In a run, each entry is the next to be scanned: place them without reading them back.
        while step < block.len()
            && slot == index(step)
            && position > 0
            && text[position - 1] == text[position]
        {
            entry -= 1;
            sa[slot] = entry;
            position -= 1;
            step += 1;
            slot = if L { slot + 1 } else { slot - 1 };
        }
        sa[slot] = entry.wrapping_add(look_up::<L>(text, position).1);
        *cursor = slot as u32 + u32::from(L);
        is_calm &= slot.abs_diff(index(step - 1)) >= SHORTEST_BLOCK / 2;
    }
    is_calm
}
