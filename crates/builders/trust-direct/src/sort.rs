//! Sorts a partition into the writer's order: by decreasing path, then by increasing position.
//!
//! An entry has a position in its low bits. Above it is an inverted key while it is being sorted,
//! and afterwards the number of bits that its suffix has in common with the entry before.

use suffixlab_core::kit::Machine;
use suffixlab_packed::Sorter;
use suffixlab_trust::kit::NUMBER_BITS;

use crate::suffixes::Suffixes;

const KEY_BITS: u32 = 64 - NUMBER_BITS;
const POSITION: u64 = (1 << NUMBER_BITS) - 1;

/// Neighbouring entries that agree on `depth` bits, and are keyed by the bits after those.
#[derive(Clone, Copy)]
pub(crate) struct Group {
    pub(crate) len: usize,
    pub(crate) depth: u32,
    /// With the group before.
    pub(crate) common_bits: u32,
}

#[inline(always)]
pub(crate) fn entry(suffixes: Suffixes, position: u32, depth: u32) -> u64 {
    !suffixes.key(position, depth, KEY_BITS) & !POSITION | u64::from(position)
}

#[inline(always)]
pub(crate) fn position(entry: u64) -> u32 {
    (entry & POSITION) as u32
}

#[inline(always)]
pub(crate) fn common_bits(sorted_entry: u64) -> u32 {
    (sorted_entry >> NUMBER_BITS) as u32
}

pub(crate) fn sort_groups(
    mut entries: &mut [u64],
    mut groups: &[Group],
    suffixes: Suffixes,
    machine: Machine,
) {
    let piece_len = machine.piece_len(entries.len());
    let mut pieces = Vec::new();
    while !groups.is_empty() {
        let (mut count, mut len) = (0, 0);
        while count < groups.len() && len < piece_len {
            (count, len) = (count + 1, len + groups[count].len);
        }
        pieces.extend(entries.split_off_mut(..len).zip(groups.split_off(..count)));
    }
    machine.map(pieces.into_iter(), |(entries, groups)| {
        machine.simd.vectorize(
            #[inline(always)]
            || {
                let mut sorter = Sorter::new(machine.simd, 0);
                let mut waiting = Vec::new();
                let mut start = 0;
                for &group in groups {
                    waiting.push((start, group));
                    start += group.len;
                    while let Some((start, group)) = waiting.pop() {
                        let entries = &mut entries[start..start + group.len];
                        sorter.sort(entries);
                        settle(entries, group, suffixes, |offset, tie| {
                            waiting.push((start + offset, tie))
                        });
                    }
                }
            },
        );
    });
}

/// Replaces a sorted group's keys by common bits. Runs of equal keys get their next keys instead,
/// unless they have reached k symbols, and are passed to `on_tie`.
#[inline(always)]
fn settle(
    entries: &mut [u64],
    group: Group,
    suffixes: Suffixes,
    mut on_tie: impl FnMut(usize, Group),
) {
    let depth = group.depth + KEY_BITS;
    let with_common_bits =
        |entry: u64, bits: u32| u64::from(bits) << NUMBER_BITS | entry & POSITION;
    // Backwards, so that each entry is read before it is changed.
    for i in (1..entries.len()).rev() {
        let equal = ((entries[i] ^ entries[i - 1]) | POSITION).leading_zeros();
        entries[i] = with_common_bits(entries[i], group.depth + equal);
    }
    entries[0] = with_common_bits(entries[0], group.common_bits);
    if depth >= suffixes.depth_limit() {
        return;
    }
    let mut end = 0;
    while let Some(distance) =
        entries.iter().skip(end + 1).position(|&entry| common_bits(entry) == depth)
    {
        let start = end + distance;
        end = start
            + 1
            + entries[start + 1..].iter().take_while(|&&entry| common_bits(entry) == depth).count();
        on_tie(start, Group { len: end - start, depth, common_bits: common_bits(entries[start]) });
        for tied in &mut entries[start..end] {
            *tied = entry(suffixes, position(*tied), depth);
        }
    }
}
