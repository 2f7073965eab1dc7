//! Wall time. Each sample is divided by the reference builder's from the same round, so that the
//! speed of the machine cancels. Welch's test on the logarithms then asks whether the slowdown is
//! beyond the threshold, with Bonferroni's correction for the number of cells.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;
use suffixlab_results::stats::median;
use suffixlab_results::{Cell, Stored};

use crate::{Comparison, Pair, Rules, Value, Verdict};

const FEWEST_SAMPLES: usize = 3;

pub(crate) fn check(
    comparison: &mut Comparison,
    pairs: &[Pair],
    (base, new): (&Stored, &Stored),
    threshold: f64,
    rules: &Rules,
) {
    let mut tested = Vec::new();
    for pair in pairs {
        let on_same_input = |name: &String| {
            pairs
                .iter()
                .filter(|other| other.new.builder == *name && other.new.input == pair.new.input)
                .min_by_key(|other| other.new.threads)
        };
        let reference =
            rules.references.iter().find_map(on_same_input).map(|reference| reference.new);
        match reference {
            None if !rules.references.is_empty() => {
                let names = rules.references.join(" or ");
                comparison.note(format!("Times are not compared on inputs where the two runs lack a reference builder ({names}); see --reference."));
                continue;
            }
            Some(reference) => comparison.note(format!(
                "Times are scaled by {}, whose own time is therefore not gated.",
                reference.builder
            )),
            None => {}
        }
        if reference.is_some_and(|reference| reference.key() == pair.new.key()) {
            continue;
        }
        let logs = [base, new].map(|run| scaled_logs(run, pair.new, reference));
        if logs.iter().any(|logs| logs.len() < FEWEST_SAMPLES) {
            comparison.note(format!("Times are not compared where samples.csv has fewer than {FEWEST_SAMPLES} samples of a cell."));
        } else {
            tested.push((pair, logs));
        }
    }

    let margin = (threshold / 100.0).ln_1p();
    let level = rules.significance / tested.len() as f64;
    for (pair, [before, after]) in tested {
        *comparison.measures_compared.entry("median_ns").or_default() += 1;
        let shift =
            median(&after).zip(median(&before)).map_or(0.0, |(after, before)| after - before);
        let verdict = match shift.abs() > margin {
            false => continue,
            true if shift > 0.0 && chance_if_within(&before, &after, margin) < level => {
                Verdict::Regression
            }
            true if shift < 0.0 && chance_if_within(&after, &before, margin) < level => {
                Verdict::Improvement
            }
            true => Verdict::Inconclusive,
        };
        let time = |cell: &Cell| Value::Number(cell.median_ns.unwrap_or(0));
        comparison.record(
            pair.new,
            "median_ns",
            (time(pair.base), time(pair.new)),
            Some(100.0 * shift.exp_m1()),
            verdict,
        );
    }
}

fn scaled_logs(run: &Stored, cell: &Cell, reference: Option<&Cell>) -> Vec<f64> {
    let logs_of = |cell: &Cell| -> Vec<(usize, f64)> {
        run.samples
            .iter()
            .filter(|sample| sample.key() == cell.key())
            .map(|sample| (sample.run, (sample.ns.max(1) as f64).ln()))
            .collect()
    };
    let scales = reference.map(logs_of);
    let scale_in = |round: usize| {
        scales
            .as_ref()
            .map_or(Some(0.0), |scales| Some(scales.iter().find(|scale| scale.0 == round)?.1))
    };
    logs_of(cell).into_iter().filter_map(|(round, log)| Some(log - scale_in(round)?)).collect()
}

/// The one-sided p-value of "the mean of `high` is at most `margin` above that of `low`".
pub(crate) fn chance_if_within(low: &[f64], high: &[f64], margin: f64) -> f64 {
    let [(a, a_freedom), (b, b_freedom)] = [low, high]
        .map(|values| (values.variance() / values.len() as f64, values.len() as f64 - 1.0));
    let excess = high.mean() - low.mean() - margin;
    match StudentsT::new(0.0, 1.0, (a + b).powi(2) / (a * a / a_freedom + b * b / b_freedom)) {
        Ok(distribution) => distribution.sf(excess / (a + b).sqrt()),
        // The samples do not vary at all.
        Err(_) => f64::from(excess <= 0.0),
    }
}
