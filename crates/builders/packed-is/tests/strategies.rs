//! Every strategy, whatever the sample would have picked.

mod common;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use common::{KEYS, PACKED, PASSAGES, PHRASES, THREADS, check, genome, phases_of};
use suffixlab_core::kit::{ArrayMut, Machine, Simd, Tokens, with_threads};
use suffixlab_core::{Context, Options, Position, SuffixSorter};
use suffixlab_packed_is::{Budget, PackedIs, Strategy, sort_tokens_into};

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
fn all_small_words_in_copies_through_phrases_and_passages() {
    let machine = Machine::new(1).unwrap();
    let (mut words, mut by_phrases, mut by_passages) = (0, 0, 0);
    for (letters, len) in [(&[0, 255][..], 9), (&[0, 1, 255], 6)] {
        let base = letters.len();
        for code in 0..base.pow(len) {
            let word: Vec<u8> = (0..len).map(|i| letters[code / base.pow(i) % base]).collect();
            let text = [word.repeat(20), word[code % 5..].into(), word.repeat(19)].concat();
            let text = &text[..text.len() - code % 7];
            words += 1;
            by_phrases += usize::from(check::<u32>(text, PHRASES, machine).contains("sort names"));
            by_passages +=
                usize::from(check::<u32>(text, PASSAGES, machine).contains("write groups"));
        }
    }
    assert!(
        by_phrases > words * 9 / 10 && by_passages > words / 2,
        "{by_phrases} {by_passages} of {words}"
    );
}

#[test]
fn trains_across_a_gap_that_the_low_bits_of_a_position_do_not_span() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    // Some 20,000 names leave 17 bits.
    let once: Vec<u8> = (0..60_000).map(|_| 1 + (rng.next_u32() % 200) as u8).collect();
    for filler in [0, 255] {
        let text = [once.repeat(2), vec![filler; 300_000], once.repeat(3)].concat();
        let phases = check::<u32>(&text, PHRASES, Machine { grain: 8, ..Machine::new(1).unwrap() });
        assert!(phases.ends_with("induce (trains)"));
    }
}

#[test]
fn trains_through_runs() {
    let mut rng = ChaCha8Rng::seed_from_u64(8);
    for threads in THREADS {
        let mut line = Vec::new();
        for _ in 0..30 {
            line.extend(vec![
                [0, b' ', 255][rng.next_u32() as usize % 3];
                9 + rng.next_u32() as usize % 50
            ]);
            line.extend((0..12).map(|_| b'a' + (rng.next_u32() % 20) as u8));
        }
        let mut text = Vec::new();
        for _ in 0..20 {
            line.remove(rng.next_u32() as usize % line.len());
            text.extend(&line);
        }
        for simd in Simd::supported() {
            let phases = check::<u32>(&text, PHRASES, Machine { simd, threads, grain: 8 });
            assert!(phases.ends_with("induce (trains)"), "{phases}");
        }
    }
}

#[test]
fn phrases_give_way_to_keys_if_many_are_distinct() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    let strategy = Strategy { for_phrases: Some(Budget::WhilePaying), ..PHRASES };
    for (words, gives_way) in [(30, false), (100_000, true)] {
        let vocabulary: Vec<[u8; 8]> = (0..words).map(|_| rng.next_u64().to_le_bytes()).collect();
        let text: Vec<u8> =
            (0..30_000).flat_map(|_| vocabulary[rng.next_u32() as usize % words]).collect();
        let phases = check::<u32>(&text, strategy, Machine::new(1).unwrap());
        assert_eq!(phases.contains("sort keys"), gives_way, "{words} words: {phases}");
    }
}

#[test]
fn long_copies_need_no_reduced_problem_and_tandem_repeats_get_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let once: Vec<u8> = (0..30_000).map(|_| rng.next_u32() as u8).collect();
    let copies = [&once[..], &once[500..], &once[..20_000], &once].concat();
    let tandem = [&once[..999], &once[..7].repeat(3000), &once[..7].repeat(20), b"z"].concat();
    // Each round parts only its pivot from the others.
    let growing: Vec<u8> =
        (0..150).flat_map(|len| [b"ba".repeat(25 * len), b"c".into()].concat()).collect();
    for threads in THREADS {
        let machine = Machine { threads, grain: 24, ..Machine::new(1).unwrap() };
        assert!(!check::<u32>(&copies, KEYS, machine).contains("ties"));
        assert!(check::<u32>(&tandem, KEYS, machine).contains("ties"));
        assert!(check::<u64>(&growing, KEYS, machine).contains("ties"));
    }
}

#[test]
fn names_of_every_width() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    // From under 256 distinct phrases to over 65,536.
    for (sigma, len) in [(2, 300), (200, 700), (200, 900), (200, 20_000), (200, 240_000)] {
        let once: Vec<u8> = (0..len).map(|_| (rng.next_u32() % sigma) as u8).collect();
        let text = once.repeat(4);
        let phases = check::<u32>(&text[7..], PHRASES, Machine::new(1).unwrap());
        assert!(phases.contains("sort names"));
    }
}

#[test]
fn long_phrases_that_are_equal_or_prefixes_of_each_other() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for run in [20, 28, 40, 300, 1100] {
        let mut text = Vec::new();
        for _ in 0..60 {
            text.extend(vec![1 + rng.next_u32() as u8 % 2; run + rng.next_u32() as usize % 3]);
            text.extend(
                [&b"\x09"[..], b"\x09\x05", b"\x09\x05\x07", b"\x09\x05\x05"]
                    [rng.next_u32() as usize % 4],
            );
        }
        for threads in [1, 4] {
            let machine = Machine { threads, grain: 24, ..Machine::new(1).unwrap() };
            assert!(check::<u32>(&text, PHRASES, machine).contains("sort names"));
        }
    }
}

#[test]
fn ties_that_reach_into_long_runs_and_the_end_of_the_text() {
    for run in [0, 1, 20, 21, 500, 20_000] {
        for filler in [b'A', b'N', b'Z'] {
            let piece = [b"TGCAT".repeat(30), vec![filler; run]].concat();
            for text in [piece.repeat(3), [&piece[..], b"C", &piece, b"T", &piece].concat()] {
                for strategy in [PACKED, PHRASES, PASSAGES] {
                    check::<u32>(&text, strategy, Machine::new(1).unwrap());
                }
            }
        }
    }
}

#[test]
fn the_strategy_follows_the_text() {
    let phases = |text: Vec<u8>| {
        let mut context = Context::timed(Options::default());
        PackedIs.sort(&text, &mut vec![0u32; text.len()], &mut context).unwrap();
        phases_of(context)
    };
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut random =
        |sigma: u32| (0..400_000).map(|_| (rng.next_u32() % sigma) as u8).collect::<Vec<_>>();
    assert!(phases(random(4)).ends_with("sort keys, induce (carried)"));
    assert!(phases(random(64)).ends_with("sort keys, induce (sais)"));
    assert!(phases(random(4)[..100_000].repeat(13)).ends_with("sort names, induce (trains)"));
    assert!(phases(random(4).repeat(2)).ends_with("sort names, induce (carried)"));
    assert!(phases(random(256).repeat(2)).ends_with("sort keys, induce (sais)"));
    assert!(phases(random(256)[..100_000].repeat(7)).ends_with("varied copies (sais)"));
    assert!(phases(random(4)[..10_000].repeat(40)).ends_with("write groups"));
    let mut gene = random(4);
    for symbol in gene.iter_mut().step_by(500) {
        *symbol = b'N';
    }
    assert!(phases(gene).ends_with("induce (sais)"));
    // No line repeats, but a key holds hardly two of its cells.
    let cells = random(3).into_iter().map(|cell| ["yes,", "no,", "NA,"][usize::from(cell)]);
    let table = [&Vec::from_iter(0..=255), cells.collect::<String>().as_bytes()].concat();
    assert!(phases(table).ends_with("sort names, induce (sais)"));
    assert_eq!(phases(b"abaab".repeat(100)), "short text");
    assert!(phases([[7; 500], [3; 500]].concat().repeat(4)).ends_with("induce (sais)"));
}

/// Returns the phases that ran.
fn check_tokens<P: Position>(text: &[u32], machine: Machine) -> String {
    let mut array = vec![P::new(12345); text.len() + 3];
    let sa = &mut array[text.len() % 4..][..text.len()];
    let mut context = Context::timed(Options::default());
    with_threads(machine.threads, || {
        sort_tokens_into(Tokens::U32(text), ArrayMut::of(sa), machine, &mut context)
    })
    .unwrap()
    .unwrap();
    assert_eq!(suffixlab_core::kit::verify_tokens(text, sa), Ok(()), "{}", text.len());
    phases_of(context)
}

#[test]
fn tokens_of_every_alphabet() {
    let mut phases = String::new();
    for (seed, simd) in (0..18).zip(Simd::supported().collect::<Vec<_>>().into_iter().cycle()) {
        // Repeats, runs and slopes, and at the end so many values that they need 16 or 32 bits.
        let bytes = genome(seed, b"abcdefghijkl");
        let slopes = bytes.iter().flat_map(|&byte| 0..1 + u32::from(byte) % 3 * (seed as u32 % 7));
        let mut text: Vec<u32> = if seed % 2 == 0 {
            slopes.take(30_000).collect()
        } else {
            bytes.iter().map(|&byte| u32::from(byte) * 0x0101_0101).collect()
        };
        text.extend(0..if seed % 6 < 2 { 66_000 } else { 300 });
        text.extend_from_within(..text.len().min(seed as usize * 50));
        text.extend(vec![0; seed as usize % 3 * 5]);
        let machine = Machine { simd, threads: THREADS[seed as usize % 4], grain: 64 };
        phases += &check_tokens::<u32>(&text, machine);
        phases += &check_tokens::<u64>(&text, machine);
    }
    for phase in ["sort keys", "sort names", "induce (sais)"] {
        assert!(phases.contains(phase), "{phase}");
    }
}

#[test]
fn tokens_that_repeat_little_get_keys_and_others_phrases() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let fresh: Vec<u32> = (0..40_000).map(|_| rng.next_u32() % 1000).collect();
    let machine = Machine::new(1).unwrap();
    assert!(check_tokens::<u32>(&fresh, machine).contains("sort keys"));
    assert!(check_tokens::<u32>(&fresh[..5000].repeat(8), machine).contains("sort names"));
}

#[test]
fn tokens_get_phrases_if_most_are_a_few_rows_or_long_runs() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (mut table, mut runs) = (Vec::new(), Vec::new());
    for _ in 0..300 {
        // The common row has LMS positions five apart, and the rare ones have them anywhere.
        table.extend([1, 7, 900, 8, 3].repeat(200));
        table.extend((0..100).map(|_| rng.next_u32() % 1000));
        for _ in 0..10 {
            runs.extend(vec![rng.next_u32() % 1000; 1 + rng.next_u32() as usize % 60]);
        }
    }
    for text in [table, runs] {
        assert!(check_tokens::<u32>(&text, Machine::new(1).unwrap()).contains("sort names"));
    }
}
