//! Table 4.3: construction time.

use anyhow::Result;
use serde::Serialize;
use suffixlab_results::stats::geometric_mean;
use suffixlab_results::{Status, to_csv};

use super::published::{self, Source, Text};
use super::{Regenerated, cells, marked_name, rounded, two_places};
use crate::document::Table;
use crate::format::{shown, significant, thousands};
use crate::grid::Grid;

/// The thesis prints hundredths of a second, so below this its ratios are mostly rounding.
const SHORTEST_COMPARED: f64 = 0.04;

#[derive(Default, Serialize)]
struct Row {
    input: String,
    n: u64,
    k: usize,
    published_illi_seconds: f64,
    published_esa_seconds: f64,
    published_ratio: f64,
    measured_illi_ns: Option<u64>,
    measured_esa_ns: Option<u64>,
    measured_ratio: Option<f64>,
    measured_direct_ns: Option<u64>,
    source: Source,
    status: Status,
}

pub(super) fn table(grid: &Grid, texts: &[Text]) -> Result<Regenerated> {
    let mut table = Table::new(&[
        "text",
        ">n",
        ">k",
        ">illi published s",
        ">ESA published s",
        ">ratio published",
        ">ratio measured",
        ">illi ms",
        ">ESA ms",
        ">direct ms",
    ]);
    let mut rows: Vec<Row> = Vec::new();
    for (figures, text) in published::rows(suffixlab_bench_data::THESIS_TABLE_4_3, texts) {
        let (cells, status) = cells(grid, text, figures.k);
        let times = cells.map(|cell| cell?.median_ns);
        let row = Row {
            input: figures.input,
            n: figures.n,
            k: figures.k,
            published_illi_seconds: figures.illi_tst,
            published_esa_seconds: figures.trust_esa,
            published_ratio: rounded(figures.illi_tst / figures.trust_esa),
            measured_illi_ns: times[0],
            measured_esa_ns: times[1],
            measured_ratio: times[0]
                .zip(times[1])
                .map(|(illi, esa)| rounded(illi as f64 / esa.max(1) as f64)),
            measured_direct_ns: times[2],
            source: text.source,
            status,
        };
        let is_new = rows.last().is_none_or(|last| (&last.input, last.n) != (&row.input, row.n));
        let names = if is_new {
            [marked_name(&row.input, row.source), thousands(row.n)]
        } else {
            Default::default()
        };
        let published =
            [row.published_illi_seconds, row.published_esa_seconds, row.published_ratio]
                .map(Some)
                .map(two_places);
        let ratio = row.measured_ratio.map_or(status.name().into(), |ratio| format!("{ratio:.2}"));
        let milliseconds = times.map(|time| shown(time, |ns| significant(ns as f64 / 1e6)));
        table
            .row([&names[..], &[row.k.to_string()], &published, &[ratio], &milliseconds].concat())
            .ruled = is_new;
        rows.push(row);
    }
    Ok(Regenerated {
        name: "table-4.3",
        title: "Table 4.3: construction time",
        method: "The hardware differs, so compare the ratios: illi-TST's time over the ESA's, above 1 where the ESA is faster. \
                 The ESA here also has a more finely tuned SA-IS than was to be had in 2013.",
        findings: findings(&rows),
        table,
        csv: to_csv(&rows)?,
    })
}

fn findings(rows: &[Row]) -> Vec<String> {
    let is_compared = |row: &&Row| {
        row.source != Source::StandIn
            && row.published_illi_seconds.min(row.published_esa_seconds) >= SHORTEST_COMPARED
    };
    let (published, measured): (Vec<f64>, Vec<f64>) = rows
        .iter()
        .filter(is_compared)
        .filter_map(|row| Some((row.published_ratio, row.measured_ratio?)))
        .unzip();
    let Some((then, now)) = geometric_mean(&published).zip(geometric_mean(&measured)) else {
        return Vec::new();
    };
    let same_winner = published
        .iter()
        .zip(&measured)
        .filter(|(then, now)| (**then > 1.0) == (**now > 1.0))
        .count();
    vec![
        format!(
            "Over the {} rows with published times of at least {SHORTEST_COMPARED} s, the geometric mean of the ratio is {then:.2} in the thesis and {now:.2} here.",
            published.len()
        ),
        format!("The two agree on whether the ESA is faster in {same_winner} of them."),
    ]
}
