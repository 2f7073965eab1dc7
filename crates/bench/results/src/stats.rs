//! Summaries of samples. Each is `None` for no samples.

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

/// The median of each round's own ratio of `above` to `below`, and from seven rounds on, an interval
/// that has the ratio's centre with a chance of 95%.
pub fn paired_ratio(above: &[f64], below: &[f64]) -> Option<(f64, Option<[f64; 2]>)> {
    let mut logs: Vec<f64> = above.iter().zip(below).map(|(a, b)| (a / b).ln()).collect();
    logs.sort_by(f64::total_cmp);
    let interval = centre_and_interval(&logs, 0.05).filter(|_| logs.len() >= 7);
    Some((median(&logs)?.exp(), interval.map(|(_, ends)| ends.map(f64::exp))))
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
        let (ratio, interval) =
            paired_ratio(&[2.0, 8.0, 6.0, 4.0, 10.0, 12.0, 14.0], &below).unwrap();
        near(Some(ratio), 2.0);
        near(interval.map(|ends| ends[0] * ends[1]), 4.0);
        near(interval.map(|ends| ends[1]), 8f64.sqrt());
        assert_eq!(paired_ratio(&below[..6], &below), Some((1.0, None)));
        assert_eq!((median(&[]), mad(&[]), geometric_mean(&[])), (None, None, None));
    }
}
