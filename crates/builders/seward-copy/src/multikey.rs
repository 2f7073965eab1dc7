//! J. Bentley and R. Sedgewick, "Fast algorithms for sorting and searching strings", SODA 1997.

use std::ops::Range;

use suffixlab_core::Position;
use suffixlab_core::kit::ternary_split;

/// The symbols in a key.
const STRIDE: usize = 7;

/// Sorts `sa[part]`, whose suffixes agree on `depth` symbols. A group that agrees on `depth_limit`
/// or more is left to `on_deep`, which gets the array, the group and its depth.
pub fn multikey_quicksort<P: Position>(
    text: &[u8],
    sa: &mut [P],
    part: Range<usize>,
    depth: usize,
    depth_limit: usize,
    mut on_deep: impl FnMut(&mut [P], Range<usize>, usize),
) {
    let mut waiting = vec![(part, depth)];
    while let Some((part, depth)) = waiting.pop() {
        if depth >= depth_limit {
            on_deep(sa, part, depth);
            continue;
        }
        let equal = ternary_split(&mut sa[part.clone()], |suffix| key(text, suffix.get() + depth));
        let equal = part.start + equal.start..part.start + equal.end;
        let parts = [
            (equal.end..part.end, depth),
            (part.start..equal.start, depth),
            (equal, depth + STRIDE),
        ];
        waiting.extend(parts.into_iter().filter(|(part, _)| part.len() > 1));
    }
}

/// Seven symbols, padded with zeros, and then how many of them are real.
#[inline(always)]
fn key(text: &[u8], position: usize) -> u64 {
    let rest = &text[position..];
    let mut bytes = rest
        .first_chunk()
        .copied()
        .unwrap_or_else(|| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)));
    bytes[STRIDE] = rest.len().min(STRIDE) as u8;
    u64::from_be_bytes(bytes)
}
