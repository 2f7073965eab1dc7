//! Arrays and indexes of tokens, against sorting and scanning.

use std::path::{Path, PathBuf};

use suffixlab::tokens::{self, Token};
use suffixlab::{Context, Error, Index, IndexKind, Options, TokenIndex, Width};
use suffixlab_core::kit::TokenVec;

use crate::{Random, all_words, build, raw};

/// Whose order differs from that of their little-endian bytes, and of signed numbers.
const SHORT: [u16; 3] = [0, 0x0100, u16::MAX];
const LONG: [u32; 3] = [0, 0x0001_0000, u32::MAX];

fn spelled<T: Token>(word: &[u8], letters: [T; 3]) -> Vec<T> {
    word.iter().map(|&letter| letters[usize::from(letter)]).collect()
}

/// Common and rare values below `bound`, times `spread`, with copies and a run.
fn corpus(seed: u64, len: usize, bound: usize, spread: u32) -> Vec<u32> {
    let mut random = Random::new(seed);
    let mut text = Vec::new();
    while text.len() < len {
        if random.below(1 + seed as usize % 2 * 10_000) < 1 && text.len() > 50 {
            let start = random.below(text.len() - 50);
            text.extend_from_within(start..start + random.below(50));
        }
        let rare = [bound.min(4), bound, bound][random.below(3)];
        text.push((random.below(rare) as u32).wrapping_mul(spread));
    }
    text.extend([0; 40]);
    text
}

fn check_arrays<T: Token>(text: &[T], threads: usize) {
    let mut right: Vec<usize> = (0..text.len()).collect();
    right.sort_by_key(|&start| &text[start..]);
    let shared = |rank: usize| {
        let pairs = text[right[rank]..].iter().zip(&text[right[rank - 1]..]);
        pairs.take_while(|(a, b)| a == b).count() as u64
    };
    let lcp: Vec<u64> =
        (0..text.len()).map(|rank| if rank == 0 { 0 } else { shared(rank) }).collect();

    let options = Options::default().with_threads(threads);
    let sa = tokens::suffix_array(text, &options).unwrap().into_u32().unwrap();
    assert!(sa.iter().map(|&start| start as usize).eq(right.iter().copied()));
    let narrow = tokens::lcp_array(text, &sa, &options).unwrap();
    assert!(narrow.into_iter().map(u64::from).eq(lcp.iter().copied()));

    let wide = tokens::suffix_array(text, &options.with_width(Width::U64)).unwrap();
    assert_eq!(tokens::lcp_array(text, wide.as_u64().unwrap(), &options).unwrap(), lcp);

    for builder in suffixlab::builders() {
        let Some(sort) = builder.info().token_sorter() else { continue };
        let mut own = TokenVec::of(text.to_vec());
        let sa = sort(&mut own, &mut Context::new(options)).unwrap();
        assert!(sa.iter().eq(right.iter().copied()), "{}", builder.info().name);
        assert!(own == TokenVec::of(text.to_vec()));
    }
}

#[test]
fn the_arrays_of_all_short_words() {
    for word in all_words(&[0, 1, 2], 5) {
        check_arrays(&spelled(&word, SHORT), 1);
        check_arrays(&spelled(&word, LONG), 1);
    }
}

#[test]
fn the_arrays_of_dense_and_sparse_values() {
    let cases = [(200, 1), (200, 0x9e37_79b9), (900, 1), (900, 0x9e37_79b9), (5000, 70_000)];
    for (seed, (bound, spread)) in (0..).zip(cases.into_iter().flat_map(|case| [case; 2])) {
        let text = corpus(seed, 18_000, bound, spread);
        check_arrays(&text, 1 + seed as usize % 3);
        check_arrays(&text.iter().map(|&id| id as u16).collect::<Vec<_>>(), 1);
    }
    // More distinct values than 16 bits hold: as they stand, and renamed.
    check_arrays(&corpus(1, 300_000, 140_000, 1), 1);
    check_arrays(&corpus(3, 130_000, 1 << 20, 4093), 2);
}

#[test]
fn a_wrong_array_is_refused() {
    let text = [256u16, 1, 256];
    assert!(tokens::verify_suffix_array(&text, &[1u32, 2, 0]).is_ok());
    for sa in [&[2u32, 0, 1][..], &[1, 2], &[1, 2, 3], &[1, 1, 0]] {
        assert!(tokens::verify_suffix_array(&text, sa).is_err());
        assert!(matches!(
            tokens::lcp_array(&text, sa, &Options::default()),
            Err(Error::Invalid(_))
        ));
    }
}

fn check_answers(index: &TokenIndex, text: &[u32], patterns: &[Vec<u32>]) -> Result<(), Error> {
    for (pattern, count) in patterns.iter().zip(index.count(patterns)?) {
        let right: Vec<usize> =
            (0..text.len()).filter(|&start| text[start..].starts_with(pattern)).collect();
        assert_eq!(count, right.len(), "{pattern:?}");
        assert_eq!(index.locate(pattern)?, right, "{pattern:?}");
    }
    Ok(())
}

fn check_index<T: Token>(letters: [T; 3]) {
    let widen = |tokens: &[T]| tokens.iter().map(|&token| token.into()).collect::<Vec<u32>>();
    let words = all_words(&[0, 1, 2], 5).skip(1);
    let mut patterns: Vec<Vec<u32>> = words.map(|word| widen(&spelled(&word, letters))).collect();
    // The last two would be found if they were cut to 16 bits.
    patterns.extend([vec![7], vec![0, 7], vec![0x1_0000], vec![0, 0, 0, 0, 0x1_0000]]);
    let mut random = Random::new(1);
    for len in (0..70).chain([500]) {
        let mut word = random.word([&[0, 1, 2][..], &[0, 0, 0, 2], &[2]][len % 3], len);
        // Short suffixes of zeros have the key of longer ones.
        word.extend(vec![0; len % 5]);
        let text = spelled(&word, letters);
        let index = TokenIndex::build("text", text.clone(), &Options::default()).unwrap();
        check_answers(&index, &widen(&text), &patterns).unwrap();
        index.verify().unwrap();
        assert!(matches!(index.locate(&[]), Err(Error::Invalid(_))));
    }
}

#[test]
fn an_index_finds_what_a_scan_finds() {
    check_index(SHORT);
    check_index(LONG);
}

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)
}

#[test]
fn the_stored_indexes_open_and_are_written_alike() {
    let folder = tempfile::tempdir().unwrap();
    let text: Vec<u32> = (0..40).map(|i| i * i % 7 * 10_000).collect();
    let short = text.iter().map(|&id| id as u16).collect::<Vec<_>>();
    for (name, built) in [
        ("v2.tokens-u16", TokenIndex::build("text", short, &Options::default())),
        ("v2.tokens-u32", TokenIndex::build("text", text.clone(), &Options::default())),
    ] {
        let index = TokenIndex::open(stored(name)).unwrap();
        index.verify().unwrap();
        assert_eq!((index.name(), index.text_len()), (Ok("text"), 40));
        check_answers(&index, &text, &[vec![20_000], vec![10_000, 0, 10_000], vec![1]]).unwrap();
        let path = folder.path().join(name);
        built.unwrap().save(&path).unwrap();
        assert_eq!(std::fs::read(path).unwrap(), std::fs::read(stored(name)).unwrap());
    }
}

#[test]
fn each_type_of_index_refuses_the_file_of_the_other() {
    let refusal = Index::open(stored("v2.tokens-u16")).unwrap_err();
    assert!(matches!(refusal, Error::Invalid(reason) if reason.contains("index of tokens")));
    let file = tempfile::NamedTempFile::new().unwrap();
    build(&raw(b"banana"), IndexKind::Esa, 1).save(&file).unwrap();
    let refusal = TokenIndex::open(&file).unwrap_err();
    assert!(matches!(refusal, Error::Invalid(reason) if reason.contains("index of bytes")));
}

#[test]
fn damage_gives_an_error_and_never_a_wrong_answer() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = corpus(0, 9000, 300, 1);
    TokenIndex::build("text", text.clone(), &Options::default()).unwrap().save(&file).unwrap();
    let sound = std::fs::read(&file).unwrap();
    let patterns: Vec<Vec<u32>> = (0..8).map(|i| text[1000 * i..][..1 + i].to_vec()).collect();
    let mut failed_queries = 0;
    for at in (0..400).step_by(4).chain((400..sound.len()).step_by(1499)) {
        let mut damaged = sound.clone();
        damaged[at] ^= 1;
        std::fs::write(&file, damaged).unwrap();
        if let Ok(index) = TokenIndex::open(&file) {
            failed_queries += usize::from(check_answers(&index, &text, &patterns).is_err());
            assert!(matches!(index.verify(), Err(Error::Damaged(_))), "{at}");
        }
        std::fs::write(&file, &sound[..at]).unwrap();
        assert!(TokenIndex::open(&file).is_err());
    }
    assert!(failed_queries > 10);
}
