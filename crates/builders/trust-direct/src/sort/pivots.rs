//! Ties in repeats: sorted by where each member parts from one of them.

use std::hint::select_unpredictable;

use suffixlab_core::Error;

use super::{BatchSorter, Group, sort_group};
use crate::repeats::{PAIRS, Pair, REST_BITS};

impl BatchSorter<'_> {
    /// Ties of two need no keys.
    #[inline(never)]
    pub(super) fn sort_pairs(&mut self, entries: &mut [u64], ties: &[Group]) -> Result<(), Error> {
        let (suffixes, layout) = (self.suffixes, self.layout);
        let mut pairs = [Pair::default(); PAIRS];
        for (pair, tie) in pairs.iter_mut().zip(ties) {
            let [a, b] = [0, 1].map(|i| layout.position(entries[tie.start as usize + i]));
            *pair = Pair::new(a.min(b), a.max(b), tie.depth);
        }
        self.comparer.compare(&mut pairs[..ties.len()])?;
        for (pair, tie) in pairs.iter().zip(ties) {
            let stays = (pair.depth == suffixes.depth_limit) | pair.is_descending(suffixes);
            let [first, second] = select_unpredictable(stays, [pair.a, pair.b], [pair.b, pair.a]);
            entries[tie.start as usize] = layout.sorted(first.into(), tie.common_bits);
            entries[tie.start as usize + 1] = layout.sorted(second.into(), pair.depth);
        }
        Ok(())
    }

    /// The bits of a pivot's key that say where a member turns off: at depth d, it is d for one that
    /// is smaller than the pivot, and twice the depth limit less d for one that is larger.
    #[inline(always)]
    fn turn_bits(&self) -> u32 {
        (2 * self.suffixes.depth_limit).ilog2() + 1
    }

    #[inline(never)]
    pub(super) fn key_by_pivots(
        &mut self,
        entries: &mut [u64],
        ties: &[Group],
    ) -> Result<(), Error> {
        let layout = self.layout;
        let at_limit = u64::from(self.suffixes.depth_limit) << (64 - self.turn_bits());
        let mut pairs = [Pair::default(); PAIRS];
        let mut places = [0; PAIRS];
        let mut count = 0;
        for tie in ties {
            let pivot_place = tie.start + tie.pivot() as u32;
            let pivot = layout.position(entries[pivot_place as usize]);
            entries[pivot_place as usize] = layout.with_key(pivot, at_limit);
            for other in tie.start..tie.start + tie.len - 1 {
                let place = other + u32::from(other >= pivot_place);
                let member = layout.position(entries[place as usize]);
                pairs[count] = Pair::new(member, pivot, tie.depth);
                places[count] = place;
                count += 1;
                if count == PAIRS {
                    self.key_members(entries, &mut pairs, &places)?;
                    count = 0;
                }
            }
        }
        self.key_members(entries, &mut pairs[..count], &places)
    }

    /// After the turn, a key has the member's bits from there on.
    fn key_members(
        &mut self,
        entries: &mut [u64],
        pairs: &mut [Pair],
        places: &[u32],
    ) -> Result<(), Error> {
        self.comparer.compare(pairs)?;
        let (suffixes, layout, turn_bits) = (self.suffixes, self.layout, self.turn_bits());
        for (&pair, &place) in pairs.iter().zip(places) {
            let turn = select_unpredictable(
                pair.is_descending(suffixes),
                2 * suffixes.depth_limit - pair.depth,
                pair.depth,
            );
            let within_k = !(u64::MAX >> REST_BITS.min(suffixes.depth_limit - pair.depth));
            let rest = u64::from(pair.rest) << (64 - REST_BITS) & within_k;
            let key = u64::from(turn) << (64 - turn_bits) | rest >> turn_bits;
            entries[place as usize] = layout.with_key(pair.a, key);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn sort_by_pivots(
        &mut self,
        entries: &mut [u64],
        ties: &[Group],
    ) -> Result<(), Error> {
        let (layout, limit, turn_bits) = (self.layout, self.suffixes.depth_limit, self.turn_bits());
        let depth_of = |entry: u64| {
            let turn = (!entry >> (64 - turn_bits)) as u32;
            turn.min(2 * limit - turn)
        };
        self.simd.vectorize(
            #[inline(always)]
            || {
                for &tie in ties {
                    sort_group(tie.of(entries), &mut self.sorter);
                }
                for &tie in ties {
                    self.settle(
                        entries,
                        tie,
                        #[inline(always)]
                        |a, b| {
                            let equal = layout.equal_key_bits(a, b);
                            let at_turn = depth_of(a).min(depth_of(b));
                            let after_turn = equal.saturating_sub(turn_bits).min(REST_BITS);
                            (at_turn + after_turn, equal == layout.key_bits)
                        },
                    )?;
                }
                Ok(())
            },
        )
    }
}
