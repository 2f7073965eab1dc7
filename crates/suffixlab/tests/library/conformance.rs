//! One table of cases, run through every builder of suffix or LCP arrays at both position widths.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab::{Builds, Error, Options, Output, Width, builder, builders};

fn oracle(text: &[u8]) -> Vec<usize> {
    let mut sa: Vec<usize> = (0..text.len()).collect();
    sa.sort_by_key(|&start| &text[start..]);
    sa
}

fn check_with(text: &[u8], threads: usize) {
    let right = oracle(text);
    let shared = |pair: &[usize]| {
        text[pair[0]..].iter().zip(&text[pair[1]..]).take_while(|(a, b)| a == b).count()
    };
    let right_lcp: Vec<usize> =
        right.first().map(|_| 0).into_iter().chain(right.windows(2).map(shared)).collect();
    for builder in builders().into_iter().filter(|builder| builder.info().builds != Builds::Tree) {
        for (width, bytes) in [(Width::U32, 4), (Width::U64, 8)] {
            let options = Options::default().with_width(width).with_threads(threads);
            let output = builder.build(text, &options).unwrap();
            let is_right = match &output {
                Output::SuffixArray(sa) => sa.iter().eq(right.iter().copied()),
                Output::Lcp(lcp) => lcp.iter().eq(right_lcp.iter().copied()),
                _ => false,
            };
            let (name, n, start) = (builder.info().name, text.len(), &text[..text.len().min(80)]);
            assert!(is_right, "{name}, {options:?}, n = {n}: {start:?}");
            assert_eq!(output.size_bytes(), bytes * n);
        }
    }
}

fn check(text: &[u8]) {
    check_with(text, 1);
}

fn check_all_words(letters: &[u8], max_len: u32) {
    let base = letters.len();
    for len in 0..=max_len {
        for code in 0..base.pow(len) {
            check(&(0..len).map(|i| letters[code / base.pow(i) % base]).collect::<Vec<_>>());
        }
    }
}

fn check_prefixes(text: &[u8]) {
    for len in 0..=text.len() {
        check(&text[..len]);
    }
}

fn random(rng: &mut ChaCha8Rng, n: usize, sigma: u32) -> Vec<u8> {
    (0..n).map(|_| (rng.next_u32() % sigma) as u8).collect()
}

#[test]
fn all_binary_words() {
    check_all_words(&[0, 255], 12);
}

#[test]
fn all_words_over_three_and_four_letters() {
    check_all_words(b"abc", 7);
    check_all_words(&[0, 1, 127, 128], 5);
}

#[test]
fn the_empty_text() {
    check(b"");
    check_with(b"", 2);
}

#[test]
fn all_256_bytes() {
    let up: Vec<u8> = (0..=255).collect();
    let down: Vec<u8> = (0..=255).rev().collect();
    for text in [up.clone(), down.clone(), up.repeat(3), [&up[..], &down, &up].concat()] {
        check(&text);
    }
    for &byte in &up {
        check(&[byte]);
    }
}

#[test]
fn runs_at_every_length() {
    for len in 0..=200 {
        for (run, other) in [(0, 1), (255, 0)] {
            let run = vec![run; len];
            check(&run);
            check(&[&run[..], &[other]].concat());
            check(&[&[other], &run[..], &[other], &run, &[other]].concat());
        }
    }
}

#[test]
fn periodic_words_at_every_length() {
    for period in ["ab", "ba", "aab", "abc", "cba", "abaab", "abcdefghijklmnopqrstuvwxyz"] {
        check_prefixes(&period.bytes().cycle().take(200).collect::<Vec<_>>());
    }
}

#[test]
fn fibonacci_and_thue_morse_words_at_every_length() {
    let (mut shorter, mut word) = (b"a".to_vec(), b"ab".to_vec());
    while word.len() < 5000 {
        (shorter, word) = (word.clone(), [word, shorter].concat());
    }
    check_prefixes(&word[..620]);
    check(&word);
    check_prefixes(&(0..300u32).map(|i| i.count_ones() as u8 % 2).collect::<Vec<_>>());
}

#[test]
fn seeded_random_texts_with_and_without_repeats() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for case in 0..150 {
        let n = 1 + rng.next_u32() as usize % 2000;
        let once = random(&mut rng, n, [2, 3, 4, 20, 256][case % 5]);
        let mut copies = once.repeat(3);
        copies[rng.next_u32() as usize % (3 * n)] ^= 1;
        check(&once);
        check(&copies);
    }
}

#[test]
fn threads_do_not_change_the_array() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    check_with(b"mississippi", 4);
    check_with(&random(&mut rng, 600_000, 4), 2);
    check_with(&random(&mut rng, 100_000, 256), 3);
}

#[test]
fn lcp_values_that_jump_by_more_than_a_byte() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut text = random(&mut rng, 60_000, 4).repeat(4);
    for _ in 0..400 {
        let place = rng.next_u32() as usize % text.len();
        text[place] ^= 1;
    }
    for (width, threads) in [(Width::U32, 1), (Width::U32, 3), (Width::U64, 2)] {
        let options = Options::default().with_width(width).with_threads(threads);
        let output = builder("lcp-permuted").unwrap().build(&text, &options).unwrap();
        assert_eq!(output.verify(&text), Ok(()));
    }
}

#[test]
fn zero_threads_are_refused() {
    for builder in builders() {
        let result = builder.build(b"abc", &Options::default().with_threads(0));
        assert!(matches!(result, Err(Error::Invalid(_))), "{}", builder.info().name);
    }
}

#[test]
fn each_name_finds_its_builder() {
    for name in builders().iter().map(|builder| builder.info().name) {
        assert_eq!(builders().iter().filter(|other| other.info().name == name).count(), 1);
        assert_eq!(builder(name).unwrap().info().name, name);
    }
    assert!(builder("sias").err().unwrap().to_string().contains("did you mean sais?"));
    match builder("libsais") {
        Ok(peer) => assert!(peer.info().library_version().is_some()),
        Err(error) => assert!(error.to_string().contains("--features peers")),
    }
}
