//! The builder at each vector level. A level that this CPU lacks is listed as ignored.

mod common;

use std::process::ExitCode;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use common::{KEYS, PACKED, PASSAGES, PHRASES, THREADS, check, genome};
use suffixlab_core::kit::{Machine, Simd};
use suffixlab_packed_is::Strategy;

#[path = "../../../base/core/tests/by_level/mod.rs"]
mod by_level;

fn main() -> ExitCode {
    by_level::run(&[
        ("every_strategy_and_thread_count", every_strategy_and_thread_count),
        ("near_copies", near_copies),
        ("trains", trains),
    ])
}

fn every_strategy_and_thread_count(simd: Simd) {
    let all_bytes: Vec<u8> = (0..=255).collect();
    for seed in 0..100 {
        let text = genome(
            seed,
            [&b"ACGT"[..], b"AT", b"ACGT", b"ACDEFGHIKLMPQRSTVWY", &all_bytes[..]]
                [seed as usize % 5],
        );
        let machine = Machine { simd, threads: THREADS[seed as usize / 5 % 4], grain: 24 };
        check::<u32>(&text, PACKED, machine);
        check::<u64>(&text, PACKED, machine);
        check::<u32>(&text, [KEYS, PHRASES][seed as usize % 2], machine);
        let strategy =
            Strategy { carries: seed % 4 == 0, ..[PHRASES, PASSAGES][seed as usize % 2] };
        check::<u64>(&text, strategy, machine);
    }
}

fn near_copies(simd: Simd) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for seed in 0..24 {
        let mut original =
            genome(seed, [&b"ACGT"[..], &[0, 255], b"abcdefghijklmn"][seed as usize % 3]);
        original.truncate(2000);
        let mut text = original.repeat(15);
        for _ in 0..seed {
            let place = rng.next_u32() as usize % text.len();
            text[place] = rng.next_u32() as u8;
        }
        let machine = Machine { simd, threads: 1 + seed as usize % 5, grain: 24 };
        check::<u32>(&text, PASSAGES, machine);
        check::<u64>(&text, PASSAGES, machine);
        check::<u32>(&text, PHRASES, machine);
    }
}

fn trains(simd: Simd) {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let (mut builds, mut by_trains) = (0, 0);
    for seed in 0..36 {
        let mut original = genome(seed, [&b"ACGT"[..], &[0, 255], &all_bytes][seed as usize % 3]);
        original.truncate(3000);
        original.extend(b"cabcab");
        let mut text = Vec::new();
        // From trains of a few suffixes to trains longer than a vector.
        for _ in 0..8 + seed {
            text.extend(&original[rng.next_u32() as usize % 3..]);
            original[rng.next_u32() as usize % 6] = rng.next_u32() as u8;
        }
        let machine = Machine { simd, threads: THREADS[seed as usize % 4], grain: 8 };
        builds += 1;
        by_trains += usize::from(check::<u32>(&text, PHRASES, machine).ends_with("(trains)"));
    }
    assert!(by_trains > builds * 3 / 4, "{by_trains} of {builds}");
}
