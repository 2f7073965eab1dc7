//! The claims of Pelizzari's chapters 1 to 3, on structures.

use suffixlab_results::{Evidence, Status};

use super::gaps::Gaps;
use super::ledger::{Claims, Finding, Verdict, always, range};
use crate::grid::Grid;
use crate::thesis::lookup::cell;
use crate::thesis::other_ways;
use crate::thesis::published::Text;

const METHOD: &str = "A general statement is tried on every word of up to 7 letters over a, b and c. A case is one text at one k. \
    Claims about time and memory are judged on the builders here, since the original program is not to be had. \
    One builder is faster than another if the whole 95% interval of their ratio says so. \
    Not tested: cited results and asymptotic bounds, Table 1.2, the record sizes, which define the encodings, and the remark on differences \
    in a permutation, which names no measure.";

pub(in crate::thesis) fn claims<'a>(
    grid: &Grid,
    texts: &[Text],
    evidence: &'a Evidence,
    gaps: &Gaps,
) -> Claims<'a> {
    let mut claims = Claims::new("Pelizzari", METHOD, evidence);
    structures(&mut claims, grid, texts, gaps);
    super::performance::add(&mut claims, grid, texts, gaps);
    claims
}

fn structures(claims: &mut Claims, grid: &Grid, texts: &[Text], gaps: &Gaps) {
    claims.on_words((
        "1.1",
        "tree-size",
        "The suffix tree of a text of n symbols has n leaves, and fewer internal nodes.",
    ));
    claims.on_examples((
        "1.2",
        "table-1.1",
        "Table 1.1 has the suffix array and the LCP values of YABBADABBADO.",
    ));
    claims.on_words((
        "1.2.2",
        "lms-half",
        "The shorter text on which induced sorting recurses is at most half as long as the text.",
    ));
    claims.on_examples(("2.1", "figures-2", "Figures 2.1 and 2.2 show which suffixes of YABBADABBADO share a leaf at k = 4 and at k = 2."));

    let ways = other_ways::cases(grid, texts);
    let same = ways.iter().map(|case| {
        [case.pruned, case.mccreight]
            .iter()
            .all(|way| way.output_sha256 == case.ukkonen.output_sha256)
    });
    let claim = "Three ways give the same tree of depth k: pruning the full suffix tree, and stopping Ukkonen's algorithm or McCreight's at that depth.";
    claims.add(
        ("2.1.1", "three-ways", claim),
        &gaps.other_ways,
        always("the trees are the same bytes", same.collect()),
    );
    let mut ratios = Vec::new();
    for case in &ways {
        if let [Some(pruned), Some(ukkonen), Some(mccreight)] =
            [case.pruned, case.ukkonen, case.mccreight].map(|cell| cell.peak_heap_bytes)
        {
            ratios.push(pruned as f64 / ukkonen.max(mccreight).max(1) as f64);
        }
    }
    let saving = range(&ratios).and_then(|(least, most)| {
        let grounds =
            format!("pruning needs {least:.2} to {most:.2} times the peak memory of the other two");
        Finding::new(Verdict::of(least > 0.99 && most > 1.01), grounds)
    });
    let claim = "Stopping Ukkonen's or McCreight's algorithm at depth k saves memory over building the full suffix tree and pruning it.";
    claims.add(("2.1.1", "pruning", claim), &gaps.other_ways, saving);

    let counted = claims.evidence.texts.iter();
    let shares: Vec<f64> =
        counted.map(|text| text.trust_bytes as f64 / text.illi_bytes.max(1) as f64).collect();
    let smaller = range(&shares).and_then(|(least, most)| {
        let grounds = format!(
            "TruST takes {least:.2} to {most:.2} of illi's bytes, on {} texts",
            shares.len()
        );
        Finding::settled_by(Verdict::Fails, Verdict::of(most < 1.0), grounds)
    });
    let claim = "A tree is smaller in the TruST encoding than in the illi encoding.";
    claims.add(("2.2", "trust-size", claim), &gaps.counts, smaller);

    let claim = "TruST-ESA and illi-TST build the same tree.";
    claims.add(
        ("3.1", "same-tree", claim),
        &gaps.trees,
        always("the trees are the same bytes", same_trees(grid)),
    );
    claims.on_words((
        "3.1.2",
        "lcp-minimum",
        "The prefix that any two suffixes share is as long as the least LCP value between them.",
    ));
    claims.on_words((
        "3.1.2",
        "kasai",
        "From one position of the text to the next, the LCP value falls by at most 1.",
    ));
    claims.on_words((
        "3.1.3",
        "seventh-node",
        "It is enough to make every seventh node, in depth-first order, a large node.",
    ));
}

/// For each tree that both builders gave, whether it is the same.
fn same_trees(grid: &Grid) -> Vec<bool> {
    let mut same = Vec::new();
    for esa in grid.results.cells.iter().filter(|cell| cell.builder == "trust-esa") {
        if let Some(illi) = cell(grid, "illi-tst", &esa.input, esa.k)
            && matches!(esa.status, Status::Ok | Status::Wrong)
        {
            same.push(esa.status == Status::Ok && illi.output_sha256 == esa.output_sha256);
        }
    }
    same
}
