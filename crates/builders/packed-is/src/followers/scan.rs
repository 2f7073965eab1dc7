//! The seeding and the two scans, a block at a time.
//!
//! A train that lands in the block itself, and must move again, ends the block before it. Where that
//! leaves blocks very short, as in a run, the entries are taken one at a time.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{Simd, Symbol, prefetch};
use suffixlab_sais::kit::place_by_search;

use super::trains::{L_SCAN, LONGEST_BLOCK, Pass, S_SCAN, SEED, Trains, look_up};
use super::{AFTER_S, LOOKAHEAD, POSITION};

const SHORTEST_BLOCK: usize = 64;

/// Sorts all suffixes. Bucket `i` lies between `bounds[i]` and the next bound.
pub(super) fn induce<S: Symbol>(
    text: &[S],
    lms_count: usize,
    bounds: &[u32],
    cursors: &mut [u32],
    sa: &mut [u32],
    simd: Simd,
) -> Result<(), Error> {
    let (starts, ends) = (&bounds[..cursors.len()], &bounds[1..]);
    let longest_block = (sa.len() / 128).clamp(SHORTEST_BLOCK, LONGEST_BLOCK);
    let mut trains = Trains::new(longest_block, simd)?;

    if size_of::<S>() == 1 {
        place_by_search(text, lms_count, ends, POSITION as usize, sa);
    } else {
        cursors.copy_from_slice(ends);
        sa[lms_count..].fill(0);
        for start in (0..lms_count).step_by(longest_block).rev() {
            let block = &mut (start..lms_count.min(start + longest_block));
            trains.step::<S, SEED>(text, block, cursors, sa);
        }
    }

    cursors.copy_from_slice(starts);
    // The terminator is the smallest suffix, and induces the last symbol.
    let (last, change) = look_up::<S, L_SCAN>(text, text.len() - 1);
    sa[cursors[last] as usize] = (text.len() as u32).wrapping_add(change);
    cursors[last] += 1;
    scan::<S, L_SCAN>(text, longest_block, &mut trains, cursors, sa);

    cursors.copy_from_slice(ends);
    scan::<S, S_SCAN>(text, longest_block, &mut trains, cursors, sa);
    Ok(())
}

fn scan<S: Symbol, const PASS: Pass>(
    text: &[S],
    longest_block: usize,
    trains: &mut Trains,
    cursors: &mut [u32],
    sa: &mut [u32],
) {
    let n = sa.len();
    let mut block_len = longest_block;
    let mut done = 0;
    while done < n {
        let is_cramped = block_len < SHORTEST_BLOCK;
        let len = (n - done).min(if is_cramped { 4 * SHORTEST_BLOCK } else { block_len });
        let mut block = if PASS == L_SCAN { done..done + len } else { n - done - len..n - done };
        if !is_cramped {
            trains.step::<S, PASS>(text, &mut block, cursors, sa);
            block_len = (2 * block.len()).max(block_len / 2).min(longest_block);
        } else if one_by_one::<S, PASS>(text, block.clone(), cursors, sa) {
            block_len = SHORTEST_BLOCK;
        }
        done += block.len();
        if PASS == S_SCAN {
            for entry in &mut sa[block] {
                *entry &= POSITION;
            }
        }
    }
}

/// Returns whether no entry landed within a short block's reach.
fn one_by_one<S: Symbol, const PASS: Pass>(
    text: &[S],
    block: Range<usize>,
    cursors: &mut [u32],
    sa: &mut [u32],
) -> bool {
    let goes_right = PASS == L_SCAN;
    let index = |step: usize| if goes_right { block.start + step } else { block.end - 1 - step };
    let mut is_calm = true;
    let mut step = 0;
    while step < block.len() {
        let here = index(step);
        let mut entry = sa[here];
        let ahead = if goes_right { here + LOOKAHEAD } else { here.wrapping_sub(LOOKAHEAD) };
        if let Some(ahead) = sa.get(ahead) {
            prefetch(text, (ahead & POSITION) as usize);
        }
        step += 1;
        if entry == 0 || (entry < AFTER_S) != goes_right {
            continue;
        }
        let mut position = (entry & POSITION) as usize - 1;
        let cursor = &mut cursors[text[position].index()];
        let mut slot = *cursor as usize - usize::from(!goes_right);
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
            slot = if goes_right { slot + 1 } else { slot - 1 };
        }
        sa[slot] = entry.wrapping_add(look_up::<S, PASS>(text, position).1);
        *cursor = slot as u32 + u32::from(goes_right);
        is_calm &= slot.abs_diff(index(step - 1)) >= SHORTEST_BLOCK / 2;
    }
    is_calm
}
