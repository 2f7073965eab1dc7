//! Every registered tree builder, and the illi tree, against a naive trie.

use std::collections::BTreeMap;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use suffixlab::{Builder, Builds, Error, IlliTree, Options, TruncatedTree, TrustTree, builders};

/// A vertex in preorder: its level, its depth, its path and its leaves.
type Listing<'t> = Vec<(usize, usize, &'t [u8], Vec<usize>)>;

#[derive(Default)]
struct Trie {
    /// `None` is the terminator.
    children: BTreeMap<Option<u8>, Trie>,
    leaves: Vec<usize>,
    occurrence: usize,
}

impl Trie {
    fn of(text: &[u8], k: usize) -> Self {
        let mut root = Self::default();
        for start in (0..=text.len()).rev() {
            let mut node = &mut root;
            for position in (start..=text.len()).take(k) {
                node = node.children.entry(text.get(position).copied()).or_default();
                node.occurrence = start;
            }
            node.leaves.push(start);
        }
        root
    }

    fn list<'t>(&self, text: &'t [u8], level: usize, depth: usize, listing: &mut Listing<'t>) {
        let is_vertex = depth == 0 || self.children.len() != 1;
        if is_vertex {
            listing.push((
                level,
                depth,
                &text[self.occurrence..text.len().min(self.occurrence + depth)],
                self.leaves.clone(),
            ));
        }
        for child in self.children.values() {
            child.list(text, level + usize::from(is_vertex), depth + 1, listing);
        }
    }
}

fn listing<'t>(tree: &impl TruncatedTree, text: &'t [u8]) -> Listing<'t> {
    tree.depth_first(tree.root())
        .map(|(level, vertex)| {
            (level, vertex.depth(), vertex.path(text), tree.leaves(vertex).collect())
        })
        .collect()
}

fn tree_builders() -> impl Iterator<Item = &'static dyn Builder> {
    builders().into_iter().filter(|builder| builder.info().builds == Builds::Tree)
}

/// Returns the tree, after checking that every builder gives the same bytes.
fn common_tree(text: &[u8], k: usize, threads: usize) -> TrustTree {
    let options = Options::default().with_k(k).with_threads(threads);
    let mut trees = tree_builders().map(|builder| {
        (builder.info().name, TrustTree::try_from(builder.build(text, &options).unwrap()).unwrap())
    });
    let (_, first) = trees.next().unwrap();
    let start = &text[..text.len().min(80)];
    trees.for_each(|(name, tree)| {
        assert!(tree == first, "{name}, k = {k}, n = {}: {start:?}", text.len())
    });
    assert_eq!(first.verify(text), Ok(()), "k = {k}: {start:?}");
    first
}

fn check(text: &[u8], k: usize) {
    let mut right = Listing::new();
    Trie::of(text, k).list(text, 0, 0, &mut right);
    assert_eq!(listing(&common_tree(text, k, 1), text), right, "k = {k}: {text:?}");

    let illi = IlliTree::new(text, k).unwrap();
    assert_eq!(listing(&illi, text), right, "k = {k}: {text:?}");
    for (level, vertex) in illi.depth_first(illi.root()) {
        let expected = (level > 0 && !vertex.is_leaf_list()).then(|| &vertex.path(text)[1..]);
        assert_eq!(
            illi.suffix_link(vertex).map(|target| target.path(text)),
            expected,
            "k = {k}: {text:?}"
        );
    }
}

fn words(letters: &'static [u8], max_len: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = letters.len();
    (0..=max_len).flat_map(move |len| {
        (0..base.pow(len))
            .map(move |code| (0..len).map(|i| letters[code / base.pow(i) % base]).collect())
    })
}

/// Random pieces, some of them copies of earlier ones.
fn patchwork(rng: &mut ChaCha8Rng, n: usize, sigma: u32) -> Vec<u8> {
    let mut text = vec![0];
    while text.len() < n {
        let (distance, copies) =
            (1 + rng.next_u32() as usize % text.len(), rng.next_u32().is_multiple_of(4));
        for _ in 0..rng.next_u32() % 90 {
            text.push(if copies {
                text[text.len() - distance]
            } else {
                (rng.next_u32() % sigma) as u8
            });
        }
    }
    text
}

#[test]
fn all_small_words_at_every_k() {
    for word in words(&[0, 255], 10).chain(words(b"abc", 6)) {
        for k in (1..=word.len() + 2).chain([usize::MAX]) {
            check(&word, k);
        }
    }
}

#[test]
fn seeded_texts_with_repeats() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for case in 0..60 {
        let text = patchwork(&mut rng, 30 * case, [2, 4, 5, 20, 64, 256][case % 6]);
        for k in [1, 2, 3, 7, 19, 70] {
            check(&text, k);
        }
    }
}

#[test]
fn deep_trees_and_long_lists() {
    let run = vec![b'a'; 300];
    let piece = patchwork(&mut ChaCha8Rng::seed_from_u64(4), 280, 3);
    let all_bytes: Vec<u8> = (0..=255).collect();
    for text in [
        run.clone(),
        [&run[..], b"b", &run].concat(),
        b"abc".repeat(120),
        piece.repeat(2),
        all_bytes.repeat(2),
    ] {
        for k in [5, 58, 255, 256, 257, 270, 1000] {
            check(&text, k);
        }
    }
}

#[test]
fn a_tree_as_deep_as_its_text_needs_no_stack() {
    let text = vec![b'a'; 30_000];
    assert_eq!(common_tree(&text, 30_000, 1).shape().height, 30_000);
}

#[test]
fn long_repeats_at_a_large_k() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    let mut noise = |len: usize, letters: &[u8]| -> Vec<u8> {
        (0..len).map(|_| letters[rng.next_u32() as usize % letters.len()]).collect()
    };
    let (mut shorter, mut fibonacci) = (b"a".to_vec(), b"ab".to_vec());
    while fibonacci.len() < 17_000 {
        (shorter, fibonacci) = (fibonacci.clone(), [fibonacci, shorter].concat());
    }
    let thue_morse = (0..1u32 << 14).map(|i| (i.count_ones() % 2) as u8).collect();
    let mut near_copies = noise(1500, b"ACGT").repeat(12);
    for change in (0..near_copies.len()).step_by(1777) {
        near_copies[change] = b'A';
    }
    let gaps = [
        noise(900, b"ACGT"),
        vec![b'N'; 6000],
        noise(3000, b"ACGT"),
        vec![b'N'; 2500],
        vec![b'A'; 2500],
    ];
    let all_bytes: Vec<u8> = (0..=255).collect();
    let periodic = [noise(5, b"ab").repeat(2000), noise(3000, &all_bytes).repeat(3)];
    for text in [fibonacci, thue_morse, near_copies, gaps.concat(), periodic.concat()] {
        for (k, threads) in [(12, 1), (150, 2), (1000, 1), (2600, 2), (usize::MAX, 1)] {
            common_tree(&text, k, threads);
        }
    }
}

#[test]
fn threads_do_not_change_the_tree() {
    let text = patchwork(&mut ChaCha8Rng::seed_from_u64(5), 220_000, 4);
    for k in [4, 9, 40] {
        assert!(common_tree(&text, k, 3) == suffixlab::truncated_tree(&text, k).unwrap());
    }
}

#[test]
fn search_matches_a_scan_for_patterns_shorter_and_longer_than_k() {
    for text in words(b"ab", 7) {
        for k in [1, 2, 4, 9] {
            let (trust, illi) =
                (suffixlab::truncated_tree(&text, k).unwrap(), IlliTree::new(&text, k).unwrap());
            for pattern in words(b"ab", 5).chain([b"c".to_vec(), b"aaaaaaaa".to_vec()]) {
                let right: Vec<usize> =
                    (0..text.len()).filter(|&start| text[start..].starts_with(&pattern)).collect();
                assert_eq!(trust.locate(&text, &pattern), right, "{text:?} {k} {pattern:?}");
                assert_eq!(
                    (trust.count(&text, &pattern), illi.count(&text, &pattern)),
                    (right.len(), right.len())
                );
            }
        }
    }
}

#[test]
fn a_missing_or_zero_k_and_a_text_past_the_limit_are_errors() {
    let too_long = vec![0; 1 << 27];
    for builder in tree_builders() {
        let refusal = |text: &[u8], options| builder.build(text, &options).unwrap_err();
        assert!(refusal(b"abc", Options::default()).to_string().contains("needs k"));
        assert!(refusal(b"abc", Options::default().with_k(0)).to_string().contains("at least 1"));
        assert!(matches!(refusal(&too_long, Options::default().with_k(4)), Error::TooLong { .. }));
    }
    assert!(IlliTree::new(b"abc", 0).is_err());
}
