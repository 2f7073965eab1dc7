use std::cmp::Reverse;

use suffixlab::{Error, Esa, Match, maximal_unique_matches};

use crate::{Random, all_words, occurrences};

const BARRIERS: &[u8] = b"$N";

fn texts() -> impl Iterator<Item = Vec<u8>> {
    let mut random = Random::new(3);
    let longer = (0..60)
        .map(move |round| random.text(&b"ACGT"[..1 + round % 4], &BARRIERS[..round % 3], 70));
    all_words(b"AC", 9).chain(all_words(b"AC$", 7)).chain(longer)
}

fn esa_of(text: &[u8]) -> Esa {
    Esa::new(text, &Default::default()).unwrap().with_barriers(BARRIERS)
}

fn shared(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y && !BARRIERS.contains(x)).count()
}

/// The matches that cannot be extended, as first, second and length.
fn maximal_matches(a: &[u8], b: &[u8], min_len: usize) -> Vec<[usize; 3]> {
    let pairs =
        (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| [i, j, shared(&a[i..], &b[j..])]));
    pairs
        .filter(|&[i, j, len]| {
            len >= min_len && (i == 0 || j == 0 || shared(&a[i - 1..], &b[j - 1..]) == 0)
        })
        .collect()
}

fn fields(found: Match) -> [usize; 3] {
    [found.first, found.second, found.len]
}

#[test]
fn maximal_pairs_and_supermaximal_repeats() {
    for text in texts() {
        let esa = esa_of(&text);
        for min_len in [1, 3] {
            let mut right = maximal_matches(&text, &text, min_len);
            right.retain(|[first, second, _]| first < second);
            let mut pairs = Vec::new();
            let collect = |pair| {
                pairs.push(fields(pair));
                Ok::<_, Error>(())
            };
            esa.maximal_pairs(min_len, collect).unwrap();
            pairs.sort();
            assert_eq!(pairs, right, "{}", text.escape_ascii());

            let repeats: Vec<&[u8]> =
                right.iter().map(|&[first, _, len]| &text[first..first + len]).collect();
            let is_inside = |repeat: &[u8]| {
                repeats.iter().any(|other| {
                    other.len() > repeat.len() && !occurrences(other, repeat).is_empty()
                })
            };
            let mut right: Vec<_> = repeats
                .iter()
                .filter(|repeat| !is_inside(repeat))
                .map(|repeat| (repeat.len(), occurrences(&text, repeat)))
                .collect();
            right.sort_by_key(|(_, positions)| positions[0]);
            right.dedup();
            assert_eq!(
                esa.supermaximal_repeats(min_len).unwrap(),
                right,
                "{}",
                text.escape_ascii()
            );
        }
    }
}

/// All that compares `a` with `b`, against the table of what every two suffixes share.
fn check_comparisons(a: &[u8], b: &[u8], min_lens: &[usize]) {
    let case = format!("{} against {}", a.escape_ascii(), b.escape_ascii());
    let mut longest = Vec::new();
    let mut maximal = Vec::new();
    let mut lens = vec![0; a.len() + 1];
    for j in (0..b.len()).rev() {
        for i in 0..a.len() {
            lens[i] = if a[i] == b[j] && !BARRIERS.contains(&b[j]) { lens[i + 1] + 1 } else { 0 };
            let is_long = lens[i] >= min_lens[0].max(1);
            if is_long && (i == 0 || j == 0 || shared(&a[i - 1..i], &b[j - 1..j]) == 0) {
                maximal.push([i, j, lens[i]]);
            }
        }
        let matched = (0..a.len()).filter(|&i| lens[i] > 0);
        let first = matched.min_by_key(|&i| (Reverse(lens[i]), &a[i..])).unwrap_or(0);
        longest.push([first, j, lens[first]]);
    }
    longest.reverse();
    maximal.sort();

    let esa = esa_of(a);
    let statistics: Vec<_> = esa.matching_statistics(b).unwrap().map(fields).collect();
    assert_eq!(statistics, longest, "{case}");
    for &min_len in min_lens {
        maximal.retain(|&[_, _, len]| len >= min_len);
        let mut exact = Vec::new();
        let collect = |found| {
            exact.push(fields(found));
            Ok::<_, Error>(())
        };
        esa.maximal_exact_matches(b, min_len, collect).unwrap();
        assert!(exact.is_sorted_by_key(|&[_, second, _]| second), "{case}");
        exact.sort();
        assert_eq!(exact, maximal, "{case}");

        let is_unique = |&[i, _, len]: &[usize; 3]| {
            let is_match = |window: &&[u8]| *window == &a[i..i + len];
            [a, b].iter().all(|text| text.windows(len).filter(is_match).nth(1).is_none())
        };
        let right: Vec<_> = maximal.iter().copied().filter(is_unique).collect();
        let unique = maximal_unique_matches(a, b, min_len, BARRIERS, &Default::default()).unwrap();
        assert_eq!(unique.into_iter().map(fields).collect::<Vec<_>>(), right, "{case}");
    }
}

#[test]
fn matches_and_matching_statistics_of_short_texts() {
    for text in texts() {
        let (a, b) = text.split_at(text.len() / 2);
        check_comparisons(a, b, &[0, 3]);
        check_comparisons(a, &text, &[1]);
        check_comparisons(&text, a, &[1]);
    }
}

#[test]
fn matches_and_matching_statistics_over_any_alphabet() {
    let mut random = Random::new(4);
    let all_bytes: Vec<u8> = (0..=255).collect();
    for (letters, min_len) in [(2, 12), (4, 6), (20, 3), (40, 2), (100, 2), (256, 2)] {
        let a = random.text(&all_bytes[..letters], b"$N", 1024);
        let mut b = random.text(&all_bytes[256 - letters..], b"N", 700);
        b[100..600].copy_from_slice(&a[524..]);
        b[random.below(700)] = 0;
        check_comparisons(&a, &b, &[min_len, 30]);
    }
    let found = maximal_unique_matches(&all_bytes, b"a", 1, b"", &Default::default()).unwrap();
    assert!(found.into_iter().map(fields).eq([[97, 0, 1]]));
}

#[test]
fn matches_and_matching_statistics_of_repetitive_texts() {
    let mut fibonacci = b"A".to_vec();
    while fibonacci.len() < 600 {
        let image = |&symbol: &u8| if symbol == b'A' { &b"AC"[..] } else { b"A" };
        fibonacci = fibonacci.iter().flat_map(image).copied().collect();
    }
    let tandem = [&b"GATTACA".repeat(40)[..], b"T", &b"GATTACA".repeat(30)].concat();
    let gaps = [&[b'A'; 300][..], &[b'N'; 100], &[b'A'; 40], b"C"].concat();
    let texts = [fibonacci, tandem, gaps, vec![b'A'; 500]];
    for a in &texts {
        for b in &texts {
            check_comparisons(a, &b[5..], &[6]);
        }
    }
}

#[test]
fn a_query_far_longer_than_the_text_is_matched_throughout() {
    let mut random = Random::new(5);
    let a = random.text(b"ACGT", b"", 60);
    let mut b = Vec::new();
    while b.len() < 40_000 {
        b.extend(&a[random.below(20)..40 + random.below(20)]);
    }
    check_comparisons(&a, &b, &[10]);
}

#[test]
fn shortest_unique_strings() {
    for text in texts() {
        let unique_of = |len: usize| -> Vec<_> {
            let is_unique = |&start: &usize| {
                shared(&text[start..], &text[start..]) >= len
                    && occurrences(&text, &text[start..start + len]).len() == 1
            };
            (0..text.len()).filter(is_unique).map(|start| start..start + len).collect()
        };
        let right =
            (1..=text.len()).map(unique_of).find(|found| !found.is_empty()).unwrap_or_default();
        assert_eq!(esa_of(&text).shortest_unique().unwrap(), right, "{}", text.escape_ascii());
    }
}

#[test]
fn ziv_lempel_factors_have_their_leftmost_source() {
    for text in texts() {
        let mut start = 0;
        for factor in esa_of(&text).lz_factors().unwrap() {
            let earlier =
                (0..start).rev().map(|source| (shared(&text[source..], &text[start..]), source));
            let best = earlier.filter(|&(len, _)| len > 0).max_by_key(|&(len, _)| len);
            let right = best.map_or((1, None), |(len, source)| (len, Some(source)));
            assert_eq!(
                (factor.start, (factor.len, factor.source)),
                (start, right),
                "{}",
                text.escape_ascii()
            );
            start += factor.len;
        }
        assert_eq!(start, text.len());
    }
}
