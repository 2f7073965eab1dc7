//! Texts below 32 KiB, against a plain sort of their suffixes.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::Tokens;
use suffixlab_core::{Context, Options, SuffixArray, SuffixSorter};
use suffixlab_packed_is::{PackedIs, sort_tokens};

const LONGEST: usize = (1 << 15) - 1;

fn plain_sort<T: Ord>(text: &[T]) -> Vec<u32> {
    let mut sa: Vec<u32> = (0..text.len() as u32).collect();
    sa.sort_by_key(|&position| &text[position as usize..]);
    sa
}

fn check(text: &[u8]) {
    let context = &mut Context::new(Options::default());
    let (mut narrow, mut wide) = (vec![u32::MAX; text.len()], vec![u64::MAX; text.len()]);
    PackedIs.sort(text, &mut narrow, context).unwrap();
    PackedIs.sort(text, &mut wide, context).unwrap();
    assert!(narrow == plain_sort(text), "{} {:?}", text.len(), &text[..text.len().min(40)]);
    assert!(wide.into_iter().eq(narrow.into_iter().map(u64::from)));
}

#[test]
fn all_small_words() {
    for (letters, max_len) in [(&[0, 255][..], 14), (&[0, 1, 255], 9)] {
        let base = letters.len();
        for len in 0..=max_len {
            for code in 0..base.pow(len) {
                check(&Vec::from_iter((0..len).map(|i| letters[code / base.pow(i) % base])));
            }
        }
    }
}

#[test]
fn the_longest_texts_with_the_most_groups_and_levels() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for len in [LONGEST - 1, LONGEST, LONGEST + 1] {
        for sigma in [1, 2, 4, 256] {
            check(&Vec::from_iter((0..len).map(|_| (rng.next_u32() % sigma) as u8)));
        }
        // Every second position is LMS, and nearly every substring is distinct.
        for parity in [0, 1] {
            let high = |i: usize| if i % 2 == parity { 128 } else { 0 };
            check(&Vec::from_iter((0..len).map(|i| high(i) | (rng.next_u32() % 128) as u8)));
        }
        // So it is at every level.
        check(&Vec::from_iter((1..=len).map(|i| 255 - i.trailing_zeros() as u8)));
    }
}

#[test]
fn tokens_on_either_side_of_the_largest_alphabet() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for alphabet in [300, (1 << 14) - 1, 1 << 14] {
        let mut text: Vec<u32> = (0..alphabet).rev().collect();
        text.resize_with(LONGEST - 100, || rng.next_u32() % alphabet);
        text.extend_from_within(LONGEST - 200..);
        let sa = sort_tokens(Tokens::U32(&text), &mut Context::new(Options::default())).unwrap();
        assert!(matches!(sa, SuffixArray::U32(sa) if sa[..] == plain_sort(&text)), "{alphabet}");
    }
}
