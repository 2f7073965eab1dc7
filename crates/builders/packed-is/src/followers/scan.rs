//! The seeding and the two scans, a block at a time.
//!
//! A train that lands in the block itself, and must move again, ends the block before it. Where that
//! leaves blocks very short, as in a run, the entries are taken one at a time.

use suffixlab_core::Error;
use suffixlab_core::kit::Machine;
use suffixlab_sais::kit::{leap, one_by_one, place_by_search};

use super::team::Team;
use super::trains::{LONGEST_BLOCK, Trains};
use super::{AFTER_S, POSITION, unflag};

const SHORTEST_BLOCK: usize = 64;
const MASK: usize = POSITION as usize;

struct Scans<'a> {
    text: &'a [u8],
    trains: Trains,
    longest_block: usize,
    team: Option<Team>,
    machine: Machine,
}

/// Sorts all suffixes. Bucket `i` lies between `bounds[i]` and the next bound.
pub(super) fn induce(
    text: &[u8],
    lms_count: usize,
    bounds: &[u32; 257],
    sa: &mut [u32],
    machine: Machine,
) -> Result<(), Error> {
    let (starts, ends) = (&bounds[..256], &bounds[1..]);
    let cursors = &mut [0; 256];
    let n = text.len();
    let longest_block = (n / 128).clamp(SHORTEST_BLOCK, LONGEST_BLOCK);
    let trains = Trains::new(longest_block, machine.simd)?;
    let mut scans = Scans { text, trains, longest_block, team: Team::new(n, machine)?, machine };

    place_by_search(text, lms_count, ends, MASK, sa, machine);

    cursors.copy_from_slice(starts);
    // The terminator is the smallest suffix, and induces the last symbol.
    let cursor = &mut cursors[usize::from(text[n - 1])];
    sa[*cursor as usize] = (n as u32 - 1) | if text[n - 2] < text[n - 1] { AFTER_S } else { 0 };
    *cursor += 1;
    scans.scan::<true>(cursors, sa);

    cursors.copy_from_slice(ends);
    scans.scan::<false>(cursors, sa);
    Ok(())
}

impl Scans<'_> {
    fn scan<const L: bool>(&mut self, cursors: &mut [u32; 256], sa: &mut [u32]) {
        let (text, n) = (self.text, sa.len());
        let mut block_len = self.longest_block;
        let mut done = 0;
        while done < n {
            let next = move |len: usize| {
                let len = len.min(n - done);
                if L { done..done + len } else { n - done - len..n - done }
            };
            let mut block =
                next(leap::<u8, u32, L>(text, &next(n), MASK, self.machine.threads, cursors, sa));
            if block.is_empty() {
                if let Some(team) = &mut self.team
                    && let Some(len) = team.block_len::<L>(&next(n), cursors)
                {
                    team.step::<L>(text, next(len), cursors, sa);
                    done += len;
                    continue;
                }
                if block_len >= SHORTEST_BLOCK {
                    block = next(block_len);
                    self.trains.step::<L>(text, &mut block, cursors, sa);
                    block_len = (2 * block.len()).max(block_len / 2).min(self.longest_block);
                } else {
                    block = next(4 * SHORTEST_BLOCK);
                    if one_by_one::<u8, u32, L>(
                        text,
                        block.clone(),
                        SHORTEST_BLOCK / 2,
                        MASK,
                        cursors,
                        sa,
                    ) {
                        block_len = SHORTEST_BLOCK;
                    }
                }
            }
            done += block.len();
            unflag::<L>(&mut sa[block]);
        }
    }
}
