//! What the shared conformance suite cannot reach: each vector level, tiny parallel blocks, integers.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::{Machine, Simd, Symbol, with_threads};
use suffixlab_core::{Options, Position, verify_suffix_array};
use suffixlab_sais::kit::Step;
use suffixlab_sais::sort_integers;

/// Random symbols, runs and copies of earlier stretches, mixed in proportions that vary by seed.
fn patchwork(seed: u64, max_len: usize, alphabet: usize) -> Vec<u32> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let (n, fresh, longest) = (1 + below(max_len), 1 + below(60), 1 + below(300));
    let mut text = vec![0];
    while text.len() < n {
        let distance = match below(fresh + 2) {
            0 => 1 + below(text.len().min(3)),
            1 => 1 + below(text.len()),
            _ => {
                for _ in 0..5 {
                    text.push(below(alphabet) as u32);
                }
                continue;
            }
        };
        for _ in 0..below(longest) {
            text.push(text[text.len() - distance]);
        }
    }
    text
}

fn sorted_by<S: Symbol, P: Position>(machine: Machine, text: &[S], alphabet: usize) -> Vec<P> {
    let mut sa = vec![P::new(12345); text.len()];

    with_threads(machine.threads, || Step::Sort.run(text, alphabet, &mut sa, &mut [], machine))
        .unwrap()
        .unwrap();
    sa
}

#[test]
fn every_vector_level_and_thread_count_sorts_bytes() {
    for seed in 0..120 {
        let alphabet = [2, 4, 7, 20, 256][seed as usize % 5];
        let text: Vec<u8> =
            patchwork(seed, 30_000, alphabet).iter().map(|&symbol| 255 - symbol as u8).collect();
        for simd in Simd::supported() {
            let machine = Machine { simd, threads: [1, 2, 7, 16][seed as usize % 4], grain: 24 };
            assert_eq!(
                verify_suffix_array(&text, &sorted_by::<_, u32>(machine, &text, 256)),
                Ok(()),
                "{seed} {simd:?}"
            );
            assert_eq!(
                verify_suffix_array(&text, &sorted_by::<_, u64>(machine, &text, 256)),
                Ok(()),
                "{seed} {simd:?}"
            );
        }
    }
}

#[test]
fn integer_texts_match_a_comparison_sort() {
    for seed in 0..120 {
        let alphabet = [1, 3, 300, 5000, 100_000][seed as usize % 5];
        let text = patchwork(seed, 8000, alphabet);
        let mut right: Vec<u32> = (0..text.len() as u32).collect();
        right.sort_by_key(|&start| &text[start as usize..]);
        for simd in Simd::supported() {
            let machine = Machine { simd, threads: [1, 2, 7, 16][seed as usize % 4], grain: 8 };
            assert_eq!(sorted_by::<_, u32>(machine, &text, alphabet), right, "{seed} {simd:?}");
        }
    }
}

#[test]
fn runs_of_every_length_match_a_comparison_sort() {
    let mut rng = ChaCha8Rng::seed_from_u64(9);
    for seed in 0..60 {
        // From runs that all end together to runs that each end alone, and one at the very start.
        let (least, spread) = ([1, 9, 40][seed % 3], [1, 3, 20, 90][seed % 4]);
        let alphabet = [2, 5, 1000][seed / 20];
        let mut text = Vec::new();
        while text.len() < 5000 {
            let len = least + rng.next_u32() as usize % spread;
            text.extend(vec![rng.next_u32() % alphabet as u32; len]);
        }
        let mut right: Vec<u32> = (0..text.len() as u32).collect();
        right.sort_by_key(|&start| &text[start as usize..]);
        for threads in [1, 2, 7, 16] {
            let machine = Machine { threads, grain: 8, ..Machine::new(1).unwrap() };
            assert_eq!(sorted_by::<_, u32>(machine, &text, alphabet), right, "{seed} {threads}");
        }
    }
}

#[test]
fn a_text_with_no_room_to_spare_is_sorted() {
    // Every second position is LMS and the names are many, so the buckets do not fit the array.
    let noise = patchwork(7, 60_000, 1 << 14);
    let text: Vec<u8> = noise.iter().flat_map(|&x| [128 | (x >> 7) as u8, x as u8 & 127]).collect();
    let sa = sorted_by::<_, u32>(Machine::new(1).unwrap(), &text, 256);
    assert_eq!(verify_suffix_array(&text, &sa), Ok(()));
}

#[test]
fn bad_integer_arguments_are_errors() {
    let refusal = |text: &[u32], alphabet, len| {
        sort_integers(text, alphabet, &mut vec![0; len], &Options::default())
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&[1, 5], 5, 2).contains("symbol 5 at position 1"));
    assert!(refusal(&[1, 2], 5, 3).contains("3 entries"));
    assert!(refusal(&[1, 2], usize::MAX, 2).contains("out of memory"));
    assert_eq!(sort_integers::<u32>(&[], 0, &mut [], &Options::default()), Ok(()));
}
