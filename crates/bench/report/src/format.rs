//! Numbers and names for people to read.

pub use suffixlab_core::kit::{printable, thousands};
use suffixlab_results::stats::Estimate;

/// At most `max` characters of `text`: both ends, since paths and generators differ at either.
pub(crate) fn shortened(text: &str, max: usize) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    if characters.len() <= max {
        return characters.into_iter().collect();
    }
    let (head, tail) = (max / 3, max - max / 3 - 1);
    characters[..head].iter().chain(&['…']).chain(&characters[characters.len() - tail..]).collect()
}

/// Three significant digits, and every digit before the point.
pub(crate) fn significant(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => thousands(value.round() as u64),
    }
}

fn unit_of(ns: f64) -> (f64, &'static str) {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    units.into_iter().find(|(unit, _)| ns >= unit * 0.9995).unwrap_or((1.0, "ns"))
}

/// `12.3 ms`.
pub(crate) fn duration(ns: f64) -> String {
    let (unit, name) = unit_of(ns);
    format!("{} {name}", significant(ns / unit))
}

/// A round number for an axis: `0.5`, `20`, `100k`, `3M`.
pub(crate) fn tick(value: f64) -> String {
    let (unit, suffix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(unit, _)| value >= unit * 0.9999)
        .unwrap_or((1.0, ""));
    let digits = format!("{:.5}", value / unit);
    format!("{}{suffix}", digits.trim_end_matches('0').trim_end_matches('.'))
}

/// An absent value is an empty cell.
pub(crate) fn shown<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

/// ` (1.20 to 1.31)`, or nothing.
fn bracketed_interval(estimate: Estimate) -> String {
    shown(estimate.interval, |[low, high]| {
        format!(" ({} to {})", significant(low), significant(high))
    })
}

/// `1.25 (1.20 to 1.31)`, or without an interval `1.25`.
pub(crate) fn with_interval(estimate: Estimate) -> String {
    format!("{}{}", significant(estimate.value), bracketed_interval(estimate))
}

/// `12.3 ms (12.1 to 12.9)`, all in the unit of the first.
pub(crate) fn duration_with_interval(ns: Estimate) -> String {
    let (unit, name) = unit_of(ns.value);
    let interval = bracketed_interval(ns.times(1.0 / unit));
    format!("{} {name}{interval}", significant(ns.value / unit))
}

pub(crate) fn megabytes(bytes: u64) -> String {
    format!("{} MB", significant(bytes as f64 / 1e6))
}

/// As the command line takes it: `50M`, `4Gi`, `1234`.
pub(crate) fn exact_size(bytes: u64) -> String {
    const UNITS: [(u64, &str); 6] = [
        (1_000_000_000, "G"),
        (1 << 30, "Gi"),
        (1_000_000, "M"),
        (1 << 20, "Mi"),
        (1000, "k"),
        (1 << 10, "Ki"),
    ];
    match UNITS.into_iter().find(|&(unit, _)| bytes >= unit && bytes.is_multiple_of(unit)) {
        Some((unit, suffix)) => format!("{}{suffix}", bytes / unit),
        None => bytes.to_string(),
    }
}

/// `1 thread`, `2 threads`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_round_across_their_boundaries() {
        assert_eq!([9.996, 0.5, 1234.5].map(significant), ["10.0", "0.50", "1,235"]);
        assert_eq!([999.0, 999_900.0, 2.5e9].map(duration), ["999 ns", "1.00 ms", "2.50 s"]);
        assert_eq!([0.0, 0.2, 100.0, 1e5].map(tick), ["0", "0.2", "100", "100k"]);
        assert_eq!(thousands(1_000_007), "1,000,007");
        assert_eq!([50_000_000, 4 << 30, 1234].map(exact_size), ["50M", "4Gi", "1234"]);
    }

    #[test]
    fn names_cannot_steer_a_terminal() {
        assert_eq!(printable("é\x1b[2J\n\u{202e}"), "é\\u{1b}[2J\\n\\u{202e}");
        assert_eq!(shortened("ααααββββγγγγ", 6), "αα…γγγ");
    }
}
