//! The claims of Martin's thesis.

use suffixlab_results::Evidence;
use suffixlab_results::stats::Estimate;

use super::gaps::{Gaps, either};
use super::ledger::{Claims, Finding, Statement, Verdict};
use crate::format::{significant, thousands, with_interval};
use crate::grid::Grid;
use crate::thesis::martin::Timing;

/// The growth from the fewest factors to the most that counts as marked.
const MARKED_GROWTH: f64 = 1.5;

const METHOD: &str = "A general statement is tried on every word of up to 9 letters over a, b and c to which it applies, and judged against plain sorting. \
    So “holds” is the outcome of a test, and no proof. Time grows markedly if it grows at least 1.5-fold. \
    Not tested: the cited bound for search, and the account of the C++ program.";

/// The claims about words. An id with "example" in it is of printed values.
const STATEMENTS: [Statement; 22] = [
    (
        "1",
        "examples-1",
        "The printed examples of a suffix array, of inverse Lyndon words and of ICFL factors are right.",
    ),
    (
        "1.2",
        "cfl-order",
        "In the Lyndon factorization, each factor is smaller than the one before it, and is not a prefix of it.",
    ),
    (
        "1.2",
        "icfl",
        "Each ICFL factor is an inverse Lyndon word that is smaller than the next factor, and neither it nor a border of it is a prefix of that.",
    ),
    (
        "1.3",
        "compatibility",
        "The local suffixes of one ICFL factor are in the same order as the global suffixes of their positions.",
    ),
    (
        "1.3",
        "general-compatibility",
        "Cut the text off after any ICFL factor but the last. Its suffixes keep the order that they have in the whole text, except that one which is a prefix of another belongs after it. After the last factor there is no exception.",
    ),
    (
        "1.3",
        "theorem-1.1",
        "Theorem 1.1: if a string ends several ICFL factors, its occurrence in the last factor of the text sorts first.",
    ),
    (
        "1.3",
        "theorem-1.2",
        "Theorem 1.2: outside the last ICFL factor, a string's occurrence in an earlier factor sorts before its occurrence in a later one.",
    ),
    (
        "1.3",
        "theorem-1.3",
        "Theorem 1.3: if a string x and a longer string z that starts with x both end the last ICFL factor, the occurrence of x there sorts first.",
    ),
    (
        "1.3",
        "theorem-1.4",
        "Theorem 1.4: let a string z start with a shorter string x, and let z end an ICFL factor. From that factor up to the last but one, each occurrence of z sorts before each occurrence of x.",
    ),
    (
        "1.3",
        "corollary-4",
        "Corollary 4: let a string z start with a shorter string x. From the first ICFL factor that z ends up to the last but one, an occurrence of x sorts after all occurrences of z.",
    ),
    (
        "1.3",
        "theorem-1.5",
        "Theorem 1.5: let a string z be x followed by y, and let z first end an ICFL factor that is not the last. Of the earlier occurrences of x, take the first whose next factor starts with something larger than y. It sorts after all occurrences of z.",
    ),
    (
        "1.3",
        "theorem-1.6",
        "Theorem 1.6: let a string z be x followed by y, and let z first end an ICFL factor that is not the last. Of the earlier occurrences of x, take the last whose next factor starts with something no larger than y. It sorts before all occurrences of z.",
    ),
    (
        "2.1",
        "examples-2.1",
        "The printed examples of g-lists, and of rank and select on a vector of bits, are right.",
    ),
    (
        "2.2",
        "target-printed",
        "Algorithm 1, as printed in pseudocode, finds the insertion target of each child in the prefix tree.",
    ),
    (
        "2.2",
        "target-described",
        "Algorithm 1, as the prose describes it, finds the insertion target of each child in the prefix tree.",
    ),
    ("2.3", "examples-2.3", "The printed examples of prefix chains and their g-lists are right."),
    (
        "2.3",
        "one-target",
        "In the prefix tree, a child and all nodes below it share one insertion target, so they can be inserted as one block.",
    ),
    (
        "2.3",
        "sibling-order",
        "Of two children of a node in the prefix tree, each position in or below the smaller sorts before each in or below the larger.",
    ),
    (
        "2.5",
        "worked-example",
        "Algorithms 1 to 4 give the suffix array of Martin's running example, aaabaacaabcadcaabca, both as printed and as described.",
    ),
    (
        "2.5",
        "array-printed",
        "Algorithms 1 to 4, as printed in pseudocode, give the suffix array of any text.",
    ),
    (
        "2.5",
        "array-described",
        "Algorithms 1 to 4, as the prose describes them, give the suffix array of any text.",
    ),
    (
        "4",
        "array-mended",
        "The approach is valid: the suffix array can be read from the prefix tree. This is tested with our mended rule, which is the builder icfl.",
    ),
];

pub(in crate::thesis) fn claims<'a>(
    grid: &Grid,
    evidence: &'a Evidence,
    gaps: &Gaps,
) -> Claims<'a> {
    let mut claims = Claims::new("Martin", METHOD, evidence);
    for statement in STATEMENTS {
        if statement.1.contains("example") {
            claims.on_examples(statement);
        } else {
            claims.on_words(statement);
        }
    }
    claims.add(
        ("4", "growth-described", "On texts of one length, the time of Algorithms 1 to 4 grows markedly with the number of ICFL factors."),
        &gaps.transcription,
        growth(&Timing::of_transcription(evidence)),
    );
    claims.add(
        ("4", "growth-mended", "On texts of one length, the time of our mended builder, icfl, grows markedly with the number of ICFL factors."),
        &either(&gaps.factors, &gaps.timing),
        growth(&Timing::of_builder(grid, "icfl")),
    );
    claims
}

fn growth(timing: &Timing) -> Option<Finding> {
    let [(fewest, first), .., (most, last)] = timing.points[..] else { return None };
    // The two texts are not measured in turns, so each time is taken at its worst.
    let both = first.interval.zip(last.interval);
    let interval =
        both.map(|([first_low, first_high], [low, high])| [low / first_high, high / first_low]);
    let ratio = Estimate { value: last.value / first.value, interval };
    let grounds = format!(
        "from {} to {} factors in {} symbols, the time goes from {} to {} ns a symbol, a ratio of {}",
        thousands(fewest as u64),
        thousands(most as u64),
        thousands(timing.n),
        significant(first.value),
        significant(last.value),
        with_interval(ratio),
    );
    if ratio.is_above(MARKED_GROWTH) || ratio.is_below(MARKED_GROWTH) {
        Finding::new(Verdict::of(ratio.value > MARKED_GROWTH), grounds)
    } else {
        Finding::within_noise(&grounds)
    }
}
