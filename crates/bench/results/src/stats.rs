//! Summaries of samples. Each is `None` for no samples.

use statrs::distribution::{Binomial, DiscreteCDF};
use statrs::statistics::{Data, Median, Statistics};

use crate::signed_rank::centre_and_interval;

/// With fewer, nothing is known of a time's noise.
pub(crate) const FEWEST_SAMPLES: usize = 3;

/// The middle value, or the mean of the two middle ones.
pub fn median(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| Data::new(values.to_vec()).median())
}

/// The median absolute deviation from the median, unscaled.
pub fn mad(values: &[f64]) -> Option<f64> {
    let centre = median(values)?;
    median(&values.iter().map(|value| (value - centre).abs()).collect::<Vec<_>>())
}

/// With this many rounds, an interval has a confidence of 95% or more.
pub const ROUNDS_FOR_95: usize = 6;

/// A figure from repeated measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The best guess.
    pub value: f64,
    /// Where the true figure lies, with the [`confidence`] of its rounds. It has `value` in it.
    pub interval: Option<[f64; 2]>,
}

impl Estimate {
    /// A figure that is counted, or whose noise is not known.
    pub fn exact(value: f64) -> Self {
        Self { value, interval: None }
    }

    /// `value` with the interval of `rounds`, which is widened to take it in.
    pub fn within(value: f64, rounds: Option<Self>) -> Self {
        let interval = rounds.and_then(|rounds| rounds.interval);
        Self { value, interval: interval.map(|[low, high]| [low.min(value), high.max(value)]) }
    }

    /// In another unit.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        let interval = self.interval.map(|ends| ends.map(|end| end * factor));
        Self { value: self.value * factor, interval }
    }

    /// Whether its whole interval is above `bound`.
    pub fn is_above(self, bound: f64) -> bool {
        self.interval.is_some_and(|[low, _]| low > bound)
    }

    /// Whether its whole interval is below `bound`.
    pub fn is_below(self, bound: f64) -> bool {
        self.interval.is_some_and(|[_, high]| high < bound)
    }
}

/// The least chance that an interval from so many rounds has the true figure, if they give one.
///
/// A few rounds give only their range, which misses if all fall on one side of the median.
pub fn confidence(rounds: usize) -> Option<f64> {
    match rounds {
        ..FEWEST_SAMPLES => None,
        ROUNDS_FOR_95.. => Some(0.95),
        _ => Some(1.0 - 2.0 * 0.5f64.powi(rounds as i32)),
    }
}

/// The median, with the interval of the sign test, which assumes nothing about the noise's shape.
pub fn estimate_median(values: &[f64]) -> Option<Estimate> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let below_median = Binomial::new(0.5, sorted.len() as u64).ok()?;
    let mut left_out = 0;
    while below_median.cdf(left_out as u64 + 1) <= 0.025 {
        left_out += 1;
    }
    let interval =
        confidence(sorted.len()).map(|_| [sorted[left_out], sorted[sorted.len() - 1 - left_out]]);
    Some(Estimate { value: median(values)?, interval })
}

/// The median of each round's own ratio of `above` to `below`. From seven rounds on, its interval
/// is that of the signed-rank test.
pub fn paired_ratio(above: &[f64], below: &[f64]) -> Option<Estimate> {
    let mut logs: Vec<f64> = above.iter().zip(below).map(|(a, b)| (a / b).ln()).collect();
    logs.sort_by(f64::total_cmp);
    let Estimate { value, mut interval } = estimate_median(&logs)?;
    if logs.len() > ROUNDS_FOR_95 {
        interval = centre_and_interval(&logs, 0.05).map(|(_, ends)| ends);
    }
    let interval = interval.map(|ends| ends.map(f64::exp));
    let value = value.exp();
    Some(Estimate::within(value, Some(Estimate { value, interval })))
}

/// The geometric mean of positive values.
pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.geometric_mean())
}

/// A finite `value`, to two places.
pub(crate) fn hundredths(value: f64) -> Option<f64> {
    value.is_finite().then(|| (value * 100.0).round() / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_of_a_median_has_the_ranks_of_the_sign_tests_table() {
        for (count, ranks) in
            [(3, [1, 3]), (8, [1, 8]), (9, [2, 8]), (20, [6, 15]), (100, [40, 61])]
        {
            let values: Vec<f64> = (1..=count).rev().map(f64::from).collect();
            assert_eq!(estimate_median(&values).unwrap().interval, Some(ranks.map(f64::from)));
        }
        assert_eq!(estimate_median(&[]), None);
    }

    #[test]
    fn intervals_hold_the_truth_as_often_as_they_claim() {
        let mut dice = crate::dice::Dice(1);
        for rounds in [3, 5, 6, 7, 12, 40] {
            let mut misses = [0.0; 2];
            for _ in 0..2000 {
                let plain: Vec<f64> = (0..rounds).map(|_| dice.factor(0.2)).collect();
                let [a, b]: [Vec<f64>; 2] =
                    [(); 2].map(|()| (0..rounds).map(|_| dice.disturbed(0.1)).collect());
                for (count, found) in
                    misses.iter_mut().zip([estimate_median(&plain), paired_ratio(&a, &b)])
                {
                    *count += f64::from(
                        found.is_some_and(|found| found.is_above(1.0) || found.is_below(1.0)),
                    );
                }
            }
            let allowed = 2000.0 * (1.0 - confidence(rounds).unwrap());
            assert!(
                misses.iter().all(|&count| 0.0 < count && count < 1.2 * allowed),
                "{rounds}: {misses:?}"
            );
        }
    }

    #[test]
    fn worked_examples() {
        let near = |found: Option<f64>, right: f64| {
            assert!((found.unwrap() - right).abs() < 1e-9, "{found:?}")
        };
        near(median(&[9.0, 1.0, 2.0]), 2.0);
        near(median(&[100.0, 1.0, 2.0, 4.0]), 3.0);
        near(median(&[7.0]), 7.0);
        near(mad(&[1.0, 1.0, 2.0, 2.0, 4.0, 6.0, 9.0]), 1.0);
        near(mad(&[7.0]), 0.0);
        near(geometric_mean(&[2.0, 8.0, 0.5]), 2.0);
        // The machine slows down from round to round, and the ratios are 2 but for one 4 and one 1.
        let below = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let Estimate { value: ratio, interval } =
            paired_ratio(&[2.0, 8.0, 6.0, 4.0, 10.0, 12.0, 14.0], &below).unwrap();
        near(Some(ratio), 2.0);
        near(interval.map(|ends| ends[0] * ends[1]), 4.0);
        near(interval.map(|ends| ends[1]), 8f64.sqrt());
        assert_eq!(
            paired_ratio(&below[..2], &below),
            Some(Estimate { value: 1.0, interval: None })
        );
        assert_eq!((median(&[]), mad(&[]), geometric_mean(&[])), (None, None, None));
    }
}
