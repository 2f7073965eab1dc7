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

#[test]
fn unique_matches_and_matching_statistics_between_two_halves() {
    for text in texts() {
        let (a, b) = text.split_at(text.len() / 2);
        let mut right = maximal_matches(a, b, 1);
        right.retain(|&[i, _, len]| {
            [a, b].iter().all(|half| occurrences(half, &a[i..i + len]).len() == 1)
        });
        let barriers =
            if text.iter().any(|symbol| BARRIERS.contains(symbol)) { BARRIERS } else { &[] };
        let found = maximal_unique_matches(a, b, 1, barriers, &Default::default()).unwrap();
        assert_eq!(
            found.into_iter().map(fields).collect::<Vec<_>>(),
            right,
            "{}",
            text.escape_ascii()
        );

        for query in [b, &text] {
            let statistics: Vec<_> =
                esa_of(a).matching_statistics(query).unwrap().map(fields).collect();
            assert!(statistics.iter().map(|found| found[1]).eq(0..query.len()));
            for [first, second, len] in statistics {
                let longest =
                    (0..=a.len()).map(|start| shared(&a[start..], &query[second..])).max();
                assert_eq!((Some(len), shared(&a[first..], &query[second..])), (longest, len));
            }
        }
    }
    let all_bytes: Vec<u8> = (0..=255).collect();
    assert!(maximal_unique_matches(&all_bytes, b"a", 1, b"", &Default::default()).is_err());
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
