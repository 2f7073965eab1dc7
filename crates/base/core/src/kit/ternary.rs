use std::ops::Range;

use crate::Position;

/// A three-way split around Bentley and McIlroy's pseudo-median: smaller keys, then equal ones, then
/// larger ones. Returns where the equal ones are. `items` is not empty.
#[inline(always)]
pub fn ternary_split<P: Position, K: Ord + Copy>(
    items: &mut [P],
    key: impl Fn(P) -> K,
) -> Range<usize> {
    let median = |a: K, b: K, c: K| a.min(b).max(a.max(b).min(c));
    let len = items.len();
    let of_three = |first: usize, step: usize| {
        median(key(items[first]), key(items[first + step]), key(items[first + 2 * step]))
    };
    let pivot = match len / 9 {
        step @ 5.. => median(of_three(0, step), of_three(3 * step, step), of_three(6 * step, step)),
        _ => of_three(0, (len - 1) / 2),
    };
    let end = to_front(items, |item| key(item) <= pivot);
    to_front(&mut items[..end], |item| key(item) < pivot)..end
}

/// Swaps every item, since which are wanted cannot be predicted. Returns how many are.
#[inline(always)]
fn to_front<P: Position>(items: &mut [P], is_wanted: impl Fn(P) -> bool) -> usize {
    let mut found = 0;
    for i in 0..items.len() {
        let wanted = is_wanted(items[i]);
        items.swap(i, found);
        found += usize::from(wanted);
    }
    found
}
