//! Against the definitions, by trying every cut of every small word.

use super::*;

fn is_lyndon(word: &[u8]) -> bool {
    (1..word.len()).all(|start| word < &word[start..])
}

fn is_inverse_lyndon(word: &[u8]) -> bool {
    (1..word.len()).all(|start| word > &word[start..])
}

fn is_cfl(factors: &[&[u8]]) -> bool {
    factors.iter().all(|factor| is_lyndon(factor)) && factors.is_sorted_by(|a, b| a >= b)
}

fn is_icfl(factors: &[&[u8]]) -> bool {
    let may_precede = |a: &&[u8], b: &&[u8]| {
        a < b
            && !b.starts_with(a)
            && (1..a.len()).all(|len| !(a.ends_with(&a[..len]) && b.starts_with(&a[..len])))
    };
    factors.iter().all(|factor| is_inverse_lyndon(factor)) && factors.is_sorted_by(may_precede)
}

fn cuts(word: &[u8]) -> impl Iterator<Item = Vec<&[u8]>> {
    (0..1usize << word.len().saturating_sub(1)).map(move |mask| {
        let ends = (1..=word.len()).filter(|end| *end == word.len() || mask >> (end - 1) & 1 == 1);
        ends.scan(0, |start, end| Some(&word[std::mem::replace(start, end)..end])).collect()
    })
}

fn pieces(word: &[u8], ranges: impl IntoIterator<Item = Range<usize>>) -> Vec<&[u8]> {
    ranges.into_iter().map(|range| &word[range]).collect()
}

#[test]
fn each_factorization_is_the_only_cut_that_meets_its_definition() {
    for (base, max_len) in [(2usize, 10), (3, 7)] {
        for len in 0..=max_len {
            for code in 0..base.pow(len) {
                let word: Vec<u8> = (0..len).map(|i| (code / base.pow(i) % base) as u8).collect();
                assert_eq!(
                    cuts(&word).filter(|cut| is_cfl(cut)).collect::<Vec<_>>(),
                    [pieces(&word, lyndon_factors(&word))]
                );
                assert_eq!(
                    cuts(&word).filter(|cut| is_icfl(cut)).collect::<Vec<_>>(),
                    [pieces(&word, inverse_lyndon_factors(&word))]
                );
                for cut in cuts(&word) {
                    assert_eq!(first_violation(&cut).is_none(), is_icfl(&cut), "{cut:?}")
                }
            }
        }
    }
}

#[test]
fn the_examples_of_the_thesis() {
    assert_eq!(lyndon_factors(b"abac").count(), 1);
    assert_eq!(lyndon_factors(b"aa").count(), 2);
    assert!(is_far_below(b"abcc", b"abcd") && !is_far_below(b"abcc", b"abccdef"));
    assert_eq!(inverse_lyndon_factors(b"aaba").len(), 2);
    let single = ["a", "b", "aaaaa", "bbba", "baaab", "bbaba", "bbababbaa"];
    let several = [
        "aaa baa caabca dcaabca",
        "aaaaaaaaaaaa bbab",
        "aaa baa caabcaaa dcaabca",
        "aaa baaba cbaabac dcaabacb",
    ];
    for factors in single.into_iter().chain(several) {
        let text = factors.replace(' ', "").into_bytes();
        assert_eq!(pieces(&text, inverse_lyndon_factors(&text)).join(&b' '), factors.as_bytes());
    }
}

#[test]
fn a_violation_names_the_first_bad_factor() {
    let violation = |factors: &str| {
        first_violation(&factors.split(' ').map(str::as_bytes).collect::<Vec<_>>()).unwrap()
    };
    assert!(matches!(violation("a bc ab"), (1, reason) if reason.contains("inverse Lyndon")));
    assert!(matches!(violation("a b ba"), (1, reason) if reason.contains("≪")));
    assert!(matches!(violation("bab bb"), (0, reason) if reason.contains("border")));
}
