//! E. L. Martin's thesis, University of Milano-Bicocca, 2024, as published. Its construction gives
//! wrong arrays, so it is no builder: it is here to be checked and shown.

mod bitvector;
mod examples;
mod theorems;
mod transcription;

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result};
use suffixlab::{Builder, Options};
use suffixlab_results::stats::median;
use suffixlab_results::{Evidence, Example, TranscriptionTime, WrongWords};

use crate::tally::{Outcome, from_one, record, sorted_suffixes, words};
pub use transcription::{Reading, Transcription};

const EXAMPLE: &str = "aaabaacaabcadcaabca";
const LONGEST_WORD: u32 = 9;
const TIMED_RUNS: usize = 7;

/// The checks whose first counterexample is shown in full.
const SHOWN: [(&str, &str); 3] = [
    ("array-printed", "first wrong as printed"),
    ("array-described", "first wrong as described"),
    ("one-target", "first with no single target"),
];

pub(crate) fn check(evidence: &mut Evidence) -> Result<()> {
    let mended = suffixlab::builder("icfl")?;
    examples::check(&mut evidence.checks);
    for length in 1..=LONGEST_WORD {
        let wrong = check_words(length, mended, evidence)?;
        evidence.wrong_words.push(wrong);
    }

    let worked = example("Martin's example", EXAMPLE, mended)?;
    for (reading, array) in [("printed", &worked.printed), ("described", &worked.described)] {
        record(&mut evidence.checks, "worked-example", *array == worked.sorted, reading);
    }
    evidence.examples.push(worked);
    for (name, role) in SHOWN {
        let failed = evidence.checks.iter().find(|check| check.name == name && check.failures > 0);
        if let Some(check) = failed {
            evidence.examples.push(example(role, &check.first_failure, mended)?);
        }
    }
    Ok(())
}

fn check_words(length: u32, mended: &dyn Builder, evidence: &mut Evidence) -> Result<WrongWords> {
    let mut wrong = WrongWords { length: length as usize, ..WrongWords::default() };
    for word in words(length) {
        let tree = Transcription::new(word.as_bytes());
        for (name, statement) in theorems::STATEMENTS {
            let mut outcome = Outcome::default();
            statement(&tree, &mut outcome);
            if let Some(holds) = outcome.0 {
                record(&mut evidence.checks, name, holds, &word);
            }
        }
        let sorted = sorted_suffixes(word.as_bytes());
        wrong.words += 1;
        for (name, array, count) in [
            ("array-printed", tree.array(Reading::Printed), &mut wrong.printed),
            ("array-described", tree.array(Reading::Described), &mut wrong.described),
            ("array-mended", build(mended, &word)?, &mut wrong.mended),
        ] {
            record(&mut evidence.checks, name, array == sorted, &word);
            *count += u64::from(array != sorted);
        }
    }
    Ok(wrong)
}

fn build(builder: &dyn Builder, word: &str) -> Result<Vec<usize>> {
    let output = builder.build(word.as_bytes(), &Options::default())?;
    Ok(output.into_suffix_array().context("the builder gave no array")?.iter().collect())
}

fn example(role: &str, word: &str, mended: &dyn Builder) -> Result<Example> {
    let tree = Transcription::new(word.as_bytes());
    Ok(Example {
        role: role.into(),
        factors: spaced_factors(word),
        sorted: from_one(&sorted_suffixes(word.as_bytes())),
        printed: from_one(&tree.array(Reading::Printed)),
        described: from_one(&tree.array(Reading::Described)),
        mended: from_one(&build(mended, word)?),
    })
}

fn spaced_factors(word: &str) -> String {
    let factors = suffixlab::inverse_lyndon_factors(word.as_bytes());
    factors.into_iter().map(|factor| &word[factor]).collect::<Vec<_>>().join(" ")
}

/// Times the algorithms as described, in this process: the harness gives no time for a wrong array.
pub fn time(text: &[u8]) -> TranscriptionTime {
    let mut times = Vec::new();
    for _ in 0..TIMED_RUNS {
        let start = Instant::now();
        black_box(Transcription::new(black_box(text)).array(Reading::Described));
        times.push(start.elapsed().as_nanos() as f64);
    }
    TranscriptionTime {
        n: text.len() as u64,
        factors: suffixlab::inverse_lyndon_factors(text).len() as u64,
        median_ns: median(&times).unwrap_or(0.0) as u64,
        samples_ns: times.iter().map(|&ns| ns as u64).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn algorithm_2_makes_the_builders_prefix_tree() {
        for word in (0..=7).flat_map(words) {
            let text = word.as_bytes();
            let (ours, published) =
                (suffixlab::PrefixTree::new(text).unwrap(), Transcription::new(text));
            assert_eq!(ours.nodes().len() + 1, published.nodes.len(), "{word}");
            let name = |index: usize| &text[ours.nodes()[index].range.clone()];
            for (index, node) in ours.nodes().iter().enumerate() {
                let parent = published.node(node.parent.map_or(&[], name)).unwrap();
                let mut children = parent.children.iter().map(|&child| &published.nodes[child]);
                let same = children.find(|child| child.suffix == name(index)).unwrap();
                assert_eq!(same.g_list, node.g_list, "{word}");
                let bits = (1..=ours.factors().len()).map(|i| same.bits.get(i) == 1);
                assert!(bits.eq(ours.factor_bits(node).iter()), "{word}");
            }
        }
    }
}
