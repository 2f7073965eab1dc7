use std::ops::Range;

use suffixlab_array::kit::{sort_narrow, trusting_lcp};
use suffixlab_core::kit::Simd;
use suffixlab_core::{Builder, Error, Info, Options};
use suffixlab_esa::{
    Buckets, ByteTable, ChildTable, IntervalTree, SkipTable, SpanTable, Suffixes, binary_search,
};
use suffixlab_fm::FmIndex;
use suffixlab_motif::{Profile, Scanner, Strand};
use suffixlab_tables::Table;
use suffixlab_trust::{TruncatedTree, TrustTree};
use suffixlab_trust_direct::TrustDirect;

use crate::Build::{self, Counter};
use crate::{Method, unsound};

pub(crate) const METHODS: &[Method] = &[
    Method::new(
        Info::new(
            "search-buckets",
            "binary search within a table of q-grams, in batches",
            "O(m log n)",
        ),
        Counter(|text, _| {
            let (suffixes, lcp) = with_lcp(text)?;
            let buckets = Buckets::new(&suffixes, &lcp)?;
            Ok(Box::new(move |patterns| buckets.search(&suffixes, patterns).map(lengths)))
        }),
    ),
    Method::new(
        Info::new("search-fm", "backward search in an FM-index, in batches", "O(m)"),
        Counter(|text, _| {
            let index = FmIndex::new(text, sort_narrow(text, 1)?)?;
            let simd = Simd::selected()?;
            Ok(Box::new(move |patterns| index.search(patterns, simd).map(lengths)))
        }),
    ),
    Method::new(
        Info::new("search-binary", "plain binary search in a suffix array", "O(m log n)"),
        Counter(|text, _| {
            let suffixes = Suffixes::new(text.into(), sort_narrow(text, 1)?);
            Ok(one_by_one(move |pattern| {
                binary_search(&suffixes, 0..suffixes.count(), pattern, drop)
            }))
        }),
    ),
    Method::new(
        Info::new("search-lcp", "binary search with LCP tables", "O(m + log n)"),
        Counter(|text, _| {
            let (suffixes, lcp) = with_lcp(text)?;
            let (spans, lcp) = (SpanTable::new(&lcp)?, ByteTable::new(&lcp)?);
            Ok(one_by_one(move |pattern| spans.search(&suffixes, &lcp, pattern, drop)))
        }),
    ),
    Method::new(
        Info::new("search-child", "top-down search with the child table", "O(mσ)"),
        Counter(|text, _| {
            let (suffixes, lcp) = with_lcp(text)?;
            let children = ChildTable::new(&lcp)?;
            let lcp = ByteTable::new(&lcp)?;
            Ok(one_by_one(move |pattern| {
                IntervalTree { suffixes: &suffixes, lcp: &lcp, children: &children }.search(pattern)
            }))
        }),
    ),
    Method::new(
        Info::new(
            "search-trust",
            "top-down search in a TruST tree, which visits each occurrence",
            "O(kσ + m occ)",
        ),
        Counter(|text, k| {
            let (tree, text) = (tree(text, k)?, text.to_vec());
            Ok(Box::new(move |patterns| {
                Some(patterns.iter().map(|pattern| tree.count(&text, pattern)).collect())
            }))
        }),
    )
    .truncated(),
    Method::new(
        Info::new(
            "motif-buckets",
            "the suffixes of each q-gram that passes the lookahead",
            "O(nm)",
        ),
        Build::Scanner(|text, _| {
            let (suffixes, lcp) = with_lcp(text)?;
            let buckets = Buckets::new(&suffixes, &lcp)?;
            Ok(Box::new(move |profile| hits(Scanner::Buckets(&suffixes, &buckets), profile)))
        }),
    ),
    Method::new(
        Info::new(
            "motif-skip",
            "the suffixes in order, with lookahead and the skip table",
            "O(nm)",
        ),
        Build::Scanner(|text, _| {
            let (suffixes, lcp) = with_lcp(text)?;
            let (skips, lcp) = (SkipTable::new(&lcp)?, ByteTable::new(&lcp)?);
            Ok(Box::new(move |profile| hits(Scanner::Skip(&suffixes, &lcp, &skips), profile)))
        }),
    ),
    Method::new(
        Info::new("motif-trust", "TruSTsearch: depth first with lookahead", "O(nm)"),
        Build::Scanner(|text, k| {
            let (tree, text) = (tree(text, k)?, Table::from(text.to_vec()));
            Ok(Box::new(move |profile| hits(Scanner::Trust(&text, &tree), profile)))
        }),
    )
    .truncated(),
];

fn with_lcp(text: &[u8]) -> Result<(Suffixes, Vec<u32>), Error> {
    let sa = sort_narrow(text, 1)?;
    let lcp = trusting_lcp(text, &sa, 1)?;
    Ok((Suffixes::new(text.into(), sa), lcp))
}

fn lengths(ranges: Vec<Range<usize>>) -> Vec<usize> {
    ranges.into_iter().map(|range| range.len()).collect()
}

fn one_by_one(search: impl Fn(&[u8]) -> Option<Range<usize>> + 'static) -> crate::Counter {
    Box::new(move |patterns| patterns.iter().map(|pattern| Some(search(pattern)?.len())).collect())
}

fn tree(text: &[u8], k: usize) -> Result<TrustTree, Error> {
    TrustDirect.build(text, &Options::default().with_k(k))?.try_into()
}

fn hits(scanner: Scanner, profile: &Profile) -> Result<Vec<(usize, Strand)>, Error> {
    Ok(scanner.scan(profile)?.ok_or_else(unsound)?.map(|hit| (hit.position, hit.strand)).collect())
}
