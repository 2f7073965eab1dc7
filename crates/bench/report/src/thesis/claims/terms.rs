//! The terms of the theses, so that each claim can be read alone.

/// Words that a claim may have, and what they mean.
type Glossary = [(&'static str, &'static str)];

const MARTIN: &Glossary = &[
    (
        "Lyndon factorization",
        "The Lyndon factorization cuts a text into the fewest words that are each smaller than all their proper suffixes.",
    ),
    ("inverse Lyndon word", "An inverse Lyndon word is larger than each of its proper suffixes."),
    ("border", "A border is a proper prefix that is also a suffix."),
    (
        "ICFL factor",
        "The ICFL factors are the inverse Lyndon words into which Martin cuts the text.",
    ),
    ("local suffix", "A local suffix runs from a position to the end of its factor."),
    ("global suffix", "A position's global suffix runs to the end of the text."),
    ("sorts", "A position sorts as the suffix of the text that starts there."),
    ("occurrence", "Only occurrences at the very end of a factor count."),
    (
        "g-list",
        "A string's g-list has the positions of its occurrences at the ends of factors, in sorted order.",
    ),
    (
        "prefix tree",
        "The prefix tree has a node for each string that ends a factor, below the longest of them that is its prefix.",
    ),
    (
        "prefix chain",
        "A prefix chain is a series of strings that end factors, each a prefix of the next.",
    ),
    (
        "insertion target",
        "A child's insertion target is the place in its parent's sorted positions where its own belong.",
    ),
    (
        "rank",
        "rank1(B, i) counts the ones among the first i bits of B, and select finds the ith one.",
    ),
];

const PELIZZARI: &Glossary = &[
    (
        "LCP",
        "A suffix's LCP value is the length of the prefix that it shares with its neighbour in sorted order.",
    ),
    ("k", "A tree that is truncated at k has only the first k symbols of each suffix."),
    (
        "illi-TST",
        "illi-TST builds the tree by Ukkonen's algorithm, and then converts it to the compact encoding TruST.",
    ),
    ("TruST-ESA", "TruST-ESA writes the TruST tree from a suffix array and its LCP values."),
    ("illi encoding", "The illi encoding has linked records that can grow; TruST is written once."),
    (
        "master lea",
        "Suffixes with the same first k symbols share a list of leaves, whose first is the master leaf.",
    ),
    (
        "large node",
        "A large node stores its depth and its place in the text. A small one derives both, along suffix links to a large one.",
    ),
    (
        "repeated text",
        "The repeated texts are aaa, which is one letter, and alphabet, which is a to z again and again.",
    ),
    ("working space", "Working space is memory beyond the text and the finished tree."),
];

/// The definitions of the terms that `claim` uses.
pub(super) fn terms_in(author: &str, claim: &str) -> String {
    let glossary = if author == "Martin" { MARTIN } else { PELIZZARI };
    let is_used = |term: &str| match term {
        "k" => claim.split([' ', ',', '.']).any(|word| word == "k"),
        _ => claim.contains(term),
    };
    let used: Vec<&str> =
        glossary.iter().filter(|(term, _)| is_used(term)).map(|(_, meaning)| *meaning).collect();
    used.join(" ")
}
