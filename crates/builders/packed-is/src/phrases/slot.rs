//! The slots of the table of phrases: their keys, and the hashes that pick them.

use std::ops::Range;

use suffixlab_core::kit::{Simd, SimdLevel, hash_pair, shared_bytes};

/// A key in seven words, then the number of its entry.
///
/// A key is the bytes of a phrase, padded with ones. No phrase ends with a symbol of all ones, since
/// that follows a larger symbol. So padding is never taken for text.
pub(super) type Slot = [u32; 8];
pub(super) const KEY_WORDS: usize = 7;
pub(super) const KEY_BYTES: usize = 4 * KEY_WORDS;

/// The slot with the first `len` bytes of `window` as its key.
#[inline(always)]
pub(super) fn key_of(window: &[u8; 32], len: usize, number: u32) -> Slot {
    let words: Slot = bytemuck::cast(*window);
    let padding: Slot = bytemuck::cast(*padding(len));
    std::array::from_fn(|word| if word < KEY_WORDS { words[word] | padding[word] } else { number })
}

#[inline(always)]
fn padding(len: usize) -> &'static [u8; 32] {
    static ZEROS_THEN_ONES: [[u8; 32]; 2] = [[0; 32], [0xff; 32]];
    &ZEROS_THEN_ONES.as_flattened()[32 - len..].as_chunks().0[0]
}

/// Whether the key of `slot` is that of the first `len` bytes of `window`.
#[inline(always)]
pub(super) fn holds(slot: &Slot, window: &[u8; 32], len: usize, simd: Simd) -> bool {
    // ARM's chained comparisons of words take no more instructions than NEON would.
    if simd.level() < SimdLevel::Avx2 {
        return slot[..KEY_WORDS] == key_of(window, len, 0)[..KEY_WORDS];
    }
    let mut key = *window;
    for (byte, padding) in key.iter_mut().zip(padding(len)) {
        *byte |= padding;
    }
    shared_bytes(&key, bytemuck::cast_ref(slot), simd) >= KEY_BYTES
}

/// A hash of the first and the last eight of `len` bytes, which for most phrases is all of them.
#[inline(always)]
pub(super) fn hash_ends(window: &[u8; 32], len: usize) -> u64 {
    let word_at = |at: usize| u64::from_le_bytes(bytemuck::pod_read_unaligned(&window[at..at + 8]));
    // A shorter phrase is shifted up, so that what follows it drops out.
    let shift = 64 - 8 * len.min(8);
    // The length tells it from a longer one that starts with zeros.
    hash_pair((word_at(0) << shift) ^ len as u64, word_at(len.saturating_sub(8)) << shift)
}

/// The slot for a longer `phrase`: all ones, which start no phrase, then its length, its start and its hash.
#[inline(always)]
pub(super) fn long_key(hash: u64, phrase: Range<usize>, number: u32) -> Slot {
    let mut slot: Slot = bytemuck::cast([u64::MAX, phrase.len() as u64, phrase.start as u64, 0]);
    (slot[KEY_WORDS - 1], slot[KEY_WORDS]) = (hash as u32, number);
    slot
}

/// Where the phrase of `slot` starts, if it is a longer one with this hash and this length.
#[inline(always)]
pub(super) fn start_of_long(slot: &Slot, hash: u64, len: usize) -> Option<usize> {
    let [ones, known_len, start, _]: [u64; 4] = bytemuck::cast(*slot);
    let is_alike =
        ones == u64::MAX && known_len == len as u64 && slot[KEY_WORDS - 1] == hash as u32;
    is_alike.then_some(start as usize)
}
