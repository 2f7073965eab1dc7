//! Between the sorted LMS suffixes and the reduced problem, which numbers its members in text order.

use suffixlab_core::kit::{BitSet, Machine, Ranks, prefetch_ahead};
use suffixlab_core::{Error, Position};

const LOOKAHEAD: usize = 128;

pub(super) struct Members {
    pub(super) len: usize,
    /// In the text.
    pub(super) positions: BitSet,
    /// In the sorted list.
    slots: BitSet,
}

impl Members {
    pub(super) fn of<P: Position>(
        lms: &BitSet,
        tied: &BitSet,
        sorted: &[P],
        machine: Machine,
    ) -> Result<Self, Error> {
        let mut positions = BitSet::new(64 * (lms.words().len() - 2))?;
        tied.for_each(|rank| {
            if let Some(ahead) = sorted.get(rank + LOOKAHEAD) {
                positions.prefetch(ahead.get());
            }
            positions.insert(sorted[rank - 1].get());
            positions.insert(sorted[rank].get());
        });
        // Adding one just after a member carries through the positions that are not LMS, into its successor.
        let (mut shifted_out, mut carry) = (0, false);
        for (word, &is_lms) in positions.words_mut().iter_mut().zip(lms.words()) {
            let sum;
            (sum, carry) = (*word << 1 | shifted_out).carrying_add(!is_lms, carry);
            shifted_out = *word >> 63;
            *word |= sum & is_lms;
        }

        let mut slots = BitSet::new(sorted.len())?;
        machine.for_each_piece(
            &mut slots.words_mut()[..sorted.len().div_ceil(64)],
            |first_word, words| {
                for (word, start) in words.iter_mut().zip((64 * first_word..).step_by(64)) {
                    let (block, later) = sorted[start..].split_at(64.min(sorted.len() - start));
                    for position in later.iter().take(64) {
                        positions.prefetch(position.get());
                    }
                    *word = block.iter().rev().fold(0, |word, position| {
                        word << 1 | u64::from(positions.contains(position.get()))
                    });
                }
            },
        );
        Ok(Self { len: positions.count(), positions, slots })
    }

    /// Visits each member's index in the reduced order with its slot.
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(usize, usize)) {
        let mut index = 0;
        self.slots.for_each(|slot| {
            visit(index, slot);
            index += 1;
        });
    }

    /// Fills `order` with the members' numbers, as far as they are sorted.
    pub(super) fn list<P: Position>(
        &self,
        sorted: &[P],
        order: &mut [P],
        machine: Machine,
    ) -> Result<(), Error> {
        self.for_each(|index, slot| order[index] = sorted[slot]);
        Ranks::<P>::of(&self.positions, machine)?.replace_members(order, machine);
        Ok(())
    }

    /// Returns the text positions in `order` to the members' slots.
    pub(super) fn put_back<P: Position>(&self, order: &[P], sorted: &mut [P]) {
        self.for_each(|index, slot| sorted[slot] = order[index]);
    }

    /// The indices at which a group starts in the reduced order, and its length.
    pub(super) fn heads(&self, tied: &BitSet) -> Result<BitSet, Error> {
        let mut heads = BitSet::new(self.len)?;
        self.for_each(|index, slot| heads.insert_if(!tied.contains(slot), index));
        heads.insert(self.len);
        Ok(heads)
    }
}

/// Gives each member the number of its group.
pub(super) fn name<P: Position>(order: &[P], heads: &BitSet, names: &mut [P]) {
    let mut groups = 0;
    for (index, member) in order.iter().enumerate() {
        prefetch_ahead(names, order, index + LOOKAHEAD);
        groups += usize::from(heads.contains(index));
        names[member.get()] = P::new(groups - 1);
    }
}
