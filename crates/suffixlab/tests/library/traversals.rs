use std::collections::BTreeSet;

use suffixlab::{Esa, Interval};

use crate::{Random, all_words, occurrences};

fn after_children(esa: &Esa, interval: Interval, listing: &mut Vec<Interval>) {
    let children: Vec<_> = esa.children(interval).unwrap().collect();
    assert!(children.iter().flat_map(Interval::ranks).eq(interval.ranks()));
    assert!(children.is_sorted_by(|a, b| esa.label(*a) < esa.label(*b)));
    for &child in children.iter().filter(|child| !child.is_leaf()) {
        after_children(esa, child, listing);
    }
    listing.push(interval);
}

/// Returns the labels of the lcp-intervals.
fn check_intervals(text: &[u8]) -> BTreeSet<Vec<u8>> {
    let esa = Esa::new(text, &Default::default()).unwrap();
    let mut top_down = Vec::new();
    after_children(&esa, esa.root().unwrap(), &mut top_down);
    assert_eq!(esa.bottom_up().collect::<Vec<_>>(), top_down, "{text:?}");
    for &interval in &top_down {
        let (label, mut positions) =
            (esa.label(interval), esa.positions(interval).collect::<Vec<_>>());
        positions.sort();
        assert_eq!(positions, occurrences(text, label));
        let shorter = top_down.iter().find(|other| Some(esa.label(**other)) == label.get(1..));
        assert_eq!(esa.suffix_link(interval).unwrap().as_ref(), shorter, "{text:?}");
    }
    top_down.iter().map(|&interval| esa.label(interval).to_vec()).collect()
}

#[test]
fn the_intervals_of_small_words_are_their_branching_strings() {
    for text in all_words(b"ab", 10).chain(all_words(b"abc", 6)) {
        let strings =
            (0..text.len()).flat_map(|start| (start..text.len()).map(move |last| start..=last));
        let branches = |string: &&[u8]| {
            let following =
                occurrences(&text, string).into_iter().map(|start| text.get(start + string.len()));
            following.collect::<BTreeSet<_>>().len() > 1
        };
        let right = strings.map(|string| &text[string]).filter(branches).chain([&[][..]]);
        assert_eq!(check_intervals(&text), right.map(<[u8]>::to_vec).collect());
    }
}

#[test]
fn values_past_a_byte_are_kept() {
    let mut text = Random::new(2).text(b"ab", b"c", 900);
    text.extend_from_within(100..500);
    assert!(check_intervals(&text).iter().any(|label| label.len() > 300));
}
