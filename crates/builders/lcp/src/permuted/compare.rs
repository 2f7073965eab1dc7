//! Common prefixes of two suffixes.

use suffixlab_core::kit::{Simd, common_prefix, shared_bytes};

/// So many bytes are compared at a time.
pub(super) const DIRECT: usize = 32;

/// The common prefix of the suffixes `a` and `b`, up to `DIRECT`, without a branch on the symbols.
#[inline(always)]
pub(super) fn compare_directly(text: &[u8], a: usize, b: usize, simd: Simd) -> usize {
    let (Some(left), Some(right)) =
        (text[a..].first_chunk::<DIRECT>(), text[b..].first_chunk::<DIRECT>())
    else {
        return common_prefix(&text[a..], &text[b..], DIRECT);
    };
    shared_bytes(left, right, simd)
}

/// The common prefix of the suffixes `a` and `b`, given that it is at least `known`.
#[inline(always)]
pub(super) fn extend(text: &[u8], a: usize, b: usize, mut known: usize, simd: Simd) -> usize {
    loop {
        let more =
            compare_directly(text, text.len().min(a + known), text.len().min(b + known), simd);
        known += more;
        if more < DIRECT {
            return known;
        }
    }
}
