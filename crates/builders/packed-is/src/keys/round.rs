//! One round of a group on its own: a large one, or one that is stalled.

use suffixlab_core::kit::Symbol;

use super::far::FarKeys;
use super::pivot::{Text, UNLIMITED};
use super::stage::{Kind, Stage};

/// The keys that a group is to get.
#[derive(Clone, Copy)]
pub(super) struct Round {
    stage: Stage,
    pivot: usize,
    /// For far keys of a stalled group: how many symbols to follow, whatever that costs.
    limit: Option<usize>,
}

/// Gives `group` the keys of `stage` through `rekey`, which calls [`give_keys`] on all of it. Returns
/// the stage that it is then at, or `None` if it was flagged as tied instead.
#[inline(never)]
pub(super) fn next_round<S: Symbol>(
    text: &Text<S>,
    group: &mut [u64],
    stage: Stage,
    rekey: &mut dyn FnMut(&mut [u64], Round) -> bool,
) -> Option<Stage> {
    let layout = text.format.layout;
    let pivot = layout.position(group[0]);
    if stage.rounds <= text.most_rounds && rekey(group, Round { stage, pivot, limit: None }) {
        return Some(stage);
    }
    if text.settling_depth(pivot, stage.depth).is_some() {
        for record in &mut group[1..] {
            *record |= layout.tied;
        }
        return None;
    }
    let settling = text.settling_depth(pivot, usize::MAX).unwrap_or(usize::MAX);
    let limit = Some((settling - stage.depth).min(text.format.longest_far()));
    rekey(group, Round { stage, pivot, limit });
    Some(Stage { rounds: u8::MAX, ..stage })
}

/// Gives some `records` of a group their keys. Returns false if that took more than `ration`.
#[inline(never)]
pub(super) fn give_keys<S: Symbol>(
    text: &Text<S>,
    records: &mut [u64],
    Round { stage, pivot, limit }: Round,
    ration: &mut usize,
) -> bool {
    if stage.kind == Kind::Near {
        text.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| text.key_near::<true>(records, pivot, stage.depth, simd),
        );
        return true;
    }
    let format = text.format;
    let mut far = FarKeys::new(text, if limit.is_some() { UNLIMITED } else { *ration });
    let longest = limit.unwrap_or(format.longest_far());
    let mut others = records;
    // The pivot is the first of its group, and is not compared with itself.
    if let Some(first) = others.first_mut().filter(|first| format.layout.position(**first) == pivot)
    {
        *first = format.layout.record(format.far_key(longest, false), pivot);
        others = &mut others[1..];
    }
    let is_complete = others.chunks_mut(256).all(|chunk| {
        far.add(chunk, 0..chunk.len(), pivot, stage.depth);
        far.give(chunk, longest)
    });
    *ration = far.ration.min(*ration);
    is_complete
}
