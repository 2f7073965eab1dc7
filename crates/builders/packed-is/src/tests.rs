//! Every strategy at every vector level, whatever the sample would have picked.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab_core::kit::{Simd, with_threads};
use suffixlab_core::{Options, verify_suffix_array};

use super::*;

const PACKED: Strategy = Strategy::KeysAndCarry;

fn check<P: Position>(text: &[u8], strategy: Strategy, machine: Machine) {
    // One entry in, the records are not aligned with the array.
    let mut array = vec![P::new(12345); text.len() + 1];
    let sa = &mut array[text.len() % 2..][..text.len()];
    let mut context = Context::new(Options::default());
    with_threads(machine.threads, || packed_is(text, sa, Some(strategy), machine, &mut context))
        .unwrap()
        .unwrap();
    assert_eq!(
        verify_suffix_array(text, sa),
        Ok(()),
        "{strategy:?} {:?}: {:?}",
        machine.simd,
        &text[..text.len().min(60)]
    );
}

/// Mostly `letters`, with runs, tandem repeats, long copies and a few other symbols.
fn genome(seed: u64, letters: &[u8]) -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let (n, fresh, longest) = (1 + below(30_000), below(40), 1 + below(3000));
    let mut text = vec![letters[0]];
    while text.len() < n {
        let distance = match below(fresh + 4) {
            0 => 1 + below(text.len().min(5)),
            1 | 2 => 1 + below(text.len()),
            3 => {
                text.extend(vec![b"$NZ"[below(3)]; 1 + below(2) * below(200)]);
                continue;
            }
            _ => {
                for _ in 0..below(200) {
                    text.push(letters[below(letters.len())]);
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

#[test]
fn all_small_words() {
    for (letters, max_len) in [(&[0, 255][..], 12), (b"$ACGNT", 5)] {
        let base = letters.len();
        for (len, code) in
            (0..=max_len).flat_map(|len| (0..base.pow(len)).map(move |code| (len, code)))
        {
            let word: Vec<u8> = (0..len).map(|i| letters[code / base.pow(i) % base]).collect();
            check::<u32>(&word, PACKED, Machine::new(1).unwrap());
        }
    }
}

#[test]
fn every_strategy_vector_level_and_thread_count() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    for seed in 0..100 {
        let text = genome(
            seed,
            [&b"ACGT"[..], b"AT", b"ACGT", b"ACDEFGHIKLMPQRSTVWY", &all_bytes[..]]
                [seed as usize % 5],
        );
        for simd in Simd::supported() {
            let machine = Machine { simd, threads: 1 + seed as usize % 3, grain: 24 };
            check::<u32>(&text, PACKED, machine);
            check::<u64>(&text, PACKED, machine);
            check::<u32>(&text, [Strategy::Keys, Strategy::Sais][seed as usize % 2], machine);
        }
    }
}

#[test]
fn ties_that_reach_into_long_runs_and_the_end_of_the_text() {
    for run in [0, 1, 20, 21, 500, 20_000] {
        for filler in [b'A', b'N', b'Z'] {
            let piece = [b"TGCAT".repeat(30), vec![filler; run]].concat();
            for text in [piece.repeat(3), [&piece[..], b"C", &piece, b"T", &piece].concat()] {
                check::<u32>(&text, PACKED, Machine::new(1).unwrap());
            }
        }
    }
}

#[test]
fn the_strategy_follows_the_text() {
    let phases = |text: Vec<u8>| {
        let mut context = Context::timed(Options::default());
        PackedIs.sort(&text, &mut vec![0u32; text.len()], &mut context).unwrap();
        context.end_phase();
        context.phases().map(|(name, _)| name).collect::<Vec<_>>().join(", ")
    };
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut random =
        |sigma: u32| (0..50_000).map(|_| (rng.next_u32() % sigma) as u8).collect::<Vec<_>>();
    assert!(phases(random(4)).ends_with("sort keys, induce (carried)"));
    assert!(phases(random(64)).ends_with("sort keys, induce (sais)"));
    assert!(phases(random(4).repeat(3)).ends_with("sort keys, ties (copies), induce (carried)"));
    assert!(phases(b"abaab".repeat(10_000)).ends_with("sort LMS (sais), induce (sais)"));
}
