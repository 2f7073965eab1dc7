//! Comparisons against reading the text, with each shortcut in use.

use suffixlab_core::kit::{Machine, irregular_index, symbol_counts};
use suffixlab_packed::Coding;

use super::*;

/// Texts of 12,000 symbols or so, with matches of every length.
fn repetitive_texts() -> Vec<Vec<u8>> {
    let noise = |len: usize, sigma: usize| -> Vec<u8> {
        (0..len).map(|i| irregular_index(i * i + len, sigma) as u8).collect()
    };
    let (mut shorter, mut fibonacci) = (vec![0], vec![0, 1]);
    while fibonacci.len() < 10_000 {
        (shorter, fibonacci) = (fibonacci.clone(), [fibonacci, shorter].concat());
    }
    let mut texts = vec![fibonacci, vec![7; 12_000], noise(3, 200).repeat(4000)];
    for sigma in [4, 5, 256] {
        let mut copies = noise(3000, sigma).repeat(4);
        for change in [4000, 4100, 9000] {
            copies[change] ^= 1;
        }
        texts.push(copies);
    }
    let gaps =
        [noise(50, 4), vec![4; 3000], noise(9, 4), vec![0; 2999], vec![4; 3000], vec![0; 3000]];
    texts.push(gaps.concat());
    texts
}

#[test]
fn every_shortcut_finds_the_mismatch_that_reading_finds() {
    let machine = Machine::new(1).unwrap();
    for text in repetitive_texts() {
        let n = text.len();
        let coding = Coding::of(&symbol_counts(&text, machine));
        let mut room = vec![0; coding.packed_len(n)];
        coding.pack(&text, &mut room, machine);
        let packed = if room.is_empty() { &text } else { &room };
        for (k, allowance) in [(100, 0), (2500, 0), (2500, u64::MAX), (n, 0), (n, u64::MAX)] {
            let suffixes = Suffixes::new(packed, coding.bits(), n, k);
            let repeats = Repeats::new(&text, suffixes).unwrap();
            for simd in Simd::supported() {
                let mut comparer = Comparer { allowance, ..Comparer::new(&repeats, simd, 1) };
                for distance in [1, 3, 987, 3000, 4181, 6000] {
                    let mut pairs: Vec<Pair> = (0..100)
                        .map(|i| {
                            let lower = irregular_index(i + distance, n + 1 - distance) as u32;
                            let ends = [lower, lower + distance as u32];
                            Pair::new(ends[i % 2], ends[1 - i % 2], 0)
                        })
                        .collect();
                    comparer.compare(&mut pairs).unwrap();
                    for pair in pairs {
                        let [a, b] = [pair.a, pair.b].map(|start| &text[start as usize..]);
                        let shared = a.iter().zip(b).take(k).take_while(|(a, b)| a == b).count();
                        assert_eq!(suffixes.symbols(pair.depth) as usize, shared, "{k} {distance}");
                        assert!(shared == k || pair.is_descending(suffixes) == (a > b));
                    }
                }
                if k > 100 {
                    assert!(comparer.blocks_read == 0 || !comparer.matches.is_empty());
                }
            }
            assert!(allowance == 0 || repeats.cover.get().is_none());
        }
    }
}

#[test]
fn the_cover_has_the_common_prefix_of_any_two_positions_after_their_shift() {
    for text in repetitive_texts() {
        let cover = Cover::new(&text).unwrap();
        let last = text.len() as u32 - PERIOD;
        for distance in [1, 3, 610, 1024, 3000, 4181] {
            for lower in (0..last - distance).step_by(97) {
                let shift = Cover::shift(lower, lower + distance);
                let (a, b) = (lower + shift, lower + distance + shift);
                let pairs = text[a as usize..].iter().zip(&text[b as usize..]);
                assert_eq!(cover.shared(a, b) as usize, pairs.take_while(|(a, b)| a == b).count());
            }
        }
    }
}
