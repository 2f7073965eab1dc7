//! The findings in ten lines. A line says what a verdict means only if the run gave that verdict.

use super::ledger::{Claim, Claims, Verdict};

/// A claim's id, a verdict, and what that verdict would mean.
const MEANINGS: [(&str, Verdict, &str); 9] = [
    (
        "array-described",
        Verdict::Fails,
        "Martin's construction is wrong, so a program that follows the thesis gives wrong suffix arrays without warning",
    ),
    (
        "one-target",
        Verdict::Fails,
        "That is more than a slip in the pseudocode. The construction inserts each group of suffixes as one block, and a group does not always stay together",
    ),
    (
        "array-mended",
        Verdict::Holds,
        "Martin's idea survives: with a mended rule, which is the builder icfl, the factorization does give the suffix array",
    ),
    (
        "same-tree",
        Verdict::Holds,
        "Pelizzari's two constructions, illi-TST and TruST-ESA, build the same tree, so only their costs differ",
    ),
    (
        "table-4.1-same",
        Verdict::InPart,
        "Pelizzari's table of memory comes from formulas that leave out the finished tree, so a real build needs more. Some of its rows do not follow from them",
    ),
    (
        "illi-space",
        Verdict::InPart,
        "The formula for illi-TST is only a rough guide to our implementation of it, so measure before you choose a depth k",
    ),
    (
        "esa-late",
        Verdict::Holds,
        "Pelizzari's main advice stands: for trees deeper than k = 10, TruST-ESA needs less memory, unless the text repeats one short period",
    ),
    (
        "esa-always",
        Verdict::InPart,
        "TruST-ESA is the one to choose for speed, though Pelizzari's “always” goes beyond the published table",
    ),
    (
        "seventh-node",
        Verdict::Fails,
        "Pelizzari's rule for which nodes store their full details cannot work as written, so an implementation must choose them another way",
    ),
];

pub(in crate::thesis) fn summary(theses: [&Claims; 2]) -> Vec<String> {
    let tallies = theses.map(|claims| {
        format!("Of {}'s {} claims, {}.", claims.author, claims.rows.len(), claims.tally())
    });
    let mut lines = vec![tallies.join(" ")];
    for (id, verdict, meaning) in MEANINGS {
        let found = theses.iter().flat_map(|claims| &claims.rows).find(|claim| claim.id == id);
        let Some(Claim { number, claim, evidence, verdict: given, .. }) = found else { continue };
        lines.push(match *given {
            given if given == verdict => format!("{meaning} ({number}: {evidence})."),
            Verdict::NotRun => format!("Not run: “{claim}” ({number})"),
            given => format!("Verdict “{}” on “{claim}” ({number}: {evidence}).", given.name()),
        });
    }
    lines
}
