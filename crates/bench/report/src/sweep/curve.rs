//! A quantity against k, and where two such curves cross.

use suffixlab_results::stats::Estimate;

use crate::grid::Entrant;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Reading {
    pub(super) k: usize,
    pub(super) value: f64,
    /// Two readings differ only if these do not overlap. A count has itself at both ends.
    pub(super) interval: Option<[f64; 2]>,
}

impl Reading {
    pub(super) fn is_clearly_below(self, other: Self) -> bool {
        self.interval.zip(other.interval).is_some_and(|([_, high], [low, _])| high < low)
    }

    pub(super) fn estimate(self) -> Estimate {
        Estimate { value: self.value, interval: self.interval.filter(|[low, high]| low < high) }
    }
}

pub(super) struct Curve<'a> {
    pub(super) name: String,
    pub(super) entrant: Entrant<'a>,
    /// By increasing k.
    pub(super) readings: Vec<Reading>,
}

impl Curve<'_> {
    pub(super) fn at(&self, k: usize) -> Option<Reading> {
        self.readings.iter().copied().find(|reading| reading.k == k)
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Crossover {
    /// The last k at which one curve was clearly lower, and the first at which the other is.
    pub(super) between: (usize, usize),
    pub(super) first_is_now_lower: bool,
    /// Where the plotted lines meet.
    pub(super) point: (f64, f64),
}

pub(super) fn crossovers(first: &Curve, second: &Curve) -> Vec<Crossover> {
    let pairs: Vec<(Reading, Reading)> =
        first.readings.iter().filter_map(|&own| Some((own, second.at(own.k)?))).collect();
    let is_clear = |&index: &usize| {
        pairs[index].0.is_clearly_below(pairs[index].1)
            || pairs[index].1.is_clearly_below(pairs[index].0)
    };
    let gap = |index: usize| pairs[index].0.value - pairs[index].1.value;
    let clear: Vec<usize> = (0..pairs.len()).filter(is_clear).collect();
    let crossing = |from: usize, to: usize| {
        let step = (from..to).find(|&step| gap(step + 1) * gap(from) <= 0.0).unwrap_or(from);
        let left = pairs[step].0;
        let right = pairs[step + 1].0;
        let share = gap(step) / (gap(step) - gap(step + 1));
        let point = (
            left.k as f64 + share * (right.k - left.k) as f64,
            left.value + share * (right.value - left.value),
        );
        Crossover {
            between: (pairs[from].0.k, pairs[to].0.k),
            first_is_now_lower: gap(to) < 0.0,
            point,
        }
    };
    clear
        .windows(2)
        .filter(|ends| gap(ends[0]) * gap(ends[1]) < 0.0)
        .map(|ends| crossing(ends[0], ends[1]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(values: &[f64], doubt: f64) -> Curve<'static> {
        let entrant = Entrant { threads: 1, ..Entrant::default() };
        let readings = values
            .iter()
            .zip(1..)
            .map(|(&value, k)| Reading { k, value, interval: Some([value - doubt, value + doubt]) })
            .collect();
        Curve { name: String::new(), entrant, readings }
    }

    #[test]
    fn a_crossing_is_found_where_the_lines_meet() {
        let found = crossovers(&curve(&[1.0, 4.0, 8.0, 9.0], 0.0), &curve(&[5.0; 4], 0.0));
        assert_eq!(
            found,
            [Crossover { between: (2, 3), first_is_now_lower: false, point: (2.25, 5.0) }]
        );
    }

    #[test]
    fn noise_is_no_crossing() {
        assert_eq!(crossovers(&curve(&[1.0, 5.1, 4.9, 5.1, 2.0], 0.1), &curve(&[5.0; 5], 0.1)), []);
    }
}
