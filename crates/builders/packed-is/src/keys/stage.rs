//! What the keys of a round mean.
//!
//! After the first keys, a key says where a suffix parts from one of its group, the *pivot*. Of the
//! suffixes below the pivot, one that parts sooner is smaller; of those above, it is larger. So the
//! length of the match is a key, once it is inverted for those above. However much a group has in
//! common, it comes at once to where it branches.

use super::records::Layout;

/// So many bytes are compared at a time.
pub(super) const COMPARED: usize = 32;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// The first symbols of the suffix.
    #[default]
    First,
    /// The length of a match within one comparison, and the symbols after it.
    Near,
    /// The length of a match that one comparison did not see the end of.
    Far,
}

/// How far a group has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Stage {
    /// The symbols that it shared before its keys; for first keys, those that equal ones stand for.
    pub(super) depth: usize,
    pub(super) rounds: u8,
    pub(super) kind: Kind,
}

/// The fields of the keys, for one width of symbols.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub(super) layout: Layout,
    pub(super) symbol_bits: u32,
    /// The whole symbols in a near key.
    following: usize,
}

/// The length that a near key gives the pivot, and every match that is at least so long.
pub(super) const fn longest_near<S>() -> usize {
    COMPARED / size_of::<S>() - 1
}

/// Those of a near key's length, with the top one for its side.
const fn length_bits<S>() -> u32 {
    (2 * COMPARED / size_of::<S>()).ilog2()
}

impl Format {
    pub(super) fn of<S>(layout: Layout, symbol_bits: u32) -> Self {
        let room = layout.key_bits - length_bits::<S>();
        let following = match size_of::<S>() {
            1 => room / 8,
            8 => (room / symbol_bits).min(1),
            _ => (room / symbol_bits).min(2),
        };
        Self { layout, symbol_bits, following: following as usize }
    }

    /// That of the first keys.
    pub(super) fn first_stage(self) -> Stage {
        let bits = (self.layout.prefix_bits + self.layout.key_bits).min(u64::BITS);
        Stage { depth: (bits / self.symbol_bits) as usize, rounds: 0, kind: Kind::First }
    }

    /// Whether every round gets past at least one symbol.
    pub(super) fn advances(self) -> bool {
        self.following > 0
    }

    /// `following` has the symbols after the match, from its top.
    #[inline(always)]
    pub(super) fn near_key<S>(len: usize, is_above: bool, following: u64) -> u64 {
        let length = len as u64 ^ u64::from(is_above).wrapping_neg();
        length << (64 - length_bits::<S>()) | following >> length_bits::<S>()
    }

    #[inline(always)]
    pub(super) fn far_key(self, len: usize, is_above: bool) -> u64 {
        (len as u64) << (64 - self.layout.key_bits) ^ u64::from(is_above).wrapping_neg()
    }

    /// The greatest length in a far key.
    #[inline(always)]
    pub(super) fn longest_far(self) -> usize {
        (u64::MAX >> (65 - self.layout.key_bits)).min(usize::MAX as u64 >> 4) as usize
    }

    /// The stage of the suffixes that have the key of `record` at `stage`.
    #[inline(always)]
    pub(super) fn after<S>(self, stage: Stage, record: u64) -> Stage {
        let as_below = record ^ (record as i64 >> 63) as u64;
        let (advance, is_far) = match stage.kind {
            Kind::First => (0, false),
            Kind::Near => {
                let len = (as_below >> (64 - length_bits::<S>())) as usize;
                let is_far = len == longest_near::<S>();
                (len + usize::from(!is_far) * self.following, is_far)
            }
            Kind::Far => ((as_below >> (64 - self.layout.key_bits)) as usize, false),
        };
        let kind = if is_far { Kind::Far } else { Kind::Near };
        Stage { depth: stage.depth + advance, rounds: stage.rounds.saturating_add(1), kind }
    }
}
