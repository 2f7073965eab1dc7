//! Table 4.3: construction time.

use anyhow::Result;
use serde::Serialize;
use suffixlab_results::stats::{Estimate, geometric_mean};
use suffixlab_results::{Cell, Status, to_csv};

use super::lookup::cells;
use super::published::{self, Source, Text};
use super::regenerated::{Regenerated, marked_name, rounded, two_places};
use crate::document::Table;
use crate::format::{shown, significant, thousands, with_interval};
use crate::grid::Grid;

/// Pelizzari prints hundredths of a second, so below this its ratios are mostly rounding.
const SHORTEST_COMPARED: f64 = 0.04;

#[derive(Default, Serialize)]
pub(super) struct Row {
    input: String,
    n: u64,
    k: usize,
    published_illi_seconds: f64,
    published_esa_seconds: f64,
    pub(super) published_ratio: f64,
    measured_illi_ns: Option<u64>,
    measured_esa_ns: Option<u64>,
    measured_ratio: Option<f64>,
    measured_direct_ns: Option<u64>,
    source: Source,
    status: Status,
    /// The part of `measured_illi_ns` before the conversion, and the rest.
    measured_ukkonen_ns: Option<u64>,
    measured_conversion_ns: Option<u64>,
    ratio_without_conversion: Option<f64>,
    measured_ratio_low: Option<f64>,
    measured_ratio_high: Option<f64>,
}

pub(super) fn rows(grid: &Grid, texts: &[Text]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (figures, text) in published::rows(suffixlab_bench_data::THESIS_TABLE_4_3, texts) {
        let (cells, status) = cells(grid, text, figures.k);
        let [illi, esa, direct] = cells.map(|cell| cell?.median_ns);
        let ukkonen = cells[0].and_then(|cell| ukkonen_ns(grid, cell));
        let over_esa = |ns: Option<u64>| Some(rounded(ns? as f64 / esa?.max(1) as f64));
        let ratio = cells[0].zip(cells[1]).and_then(|(illi, esa)| grid.ratio(illi, esa));
        let ends = ratio.and_then(|ratio| ratio.interval);
        rows.push(Row {
            measured_ratio_low: ends.map(|[low, _]| rounded(low)),
            measured_ratio_high: ends.map(|[_, high]| rounded(high)),
            input: figures.input,
            n: figures.n,
            k: figures.k,
            published_illi_seconds: figures.illi_tst,
            published_esa_seconds: figures.trust_esa,
            published_ratio: rounded(figures.illi_tst / figures.trust_esa),
            measured_illi_ns: illi,
            measured_esa_ns: esa,
            measured_ratio: over_esa(illi),
            measured_direct_ns: direct,
            source: text.source,
            status,
            measured_ukkonen_ns: ukkonen,
            measured_conversion_ns: illi.zip(ukkonen).map(|(all, part)| all.saturating_sub(part)),
            ratio_without_conversion: over_esa(ukkonen),
        });
    }
    rows
}

/// The medians of the phases do not add up to that of the build, so it is divided in their proportion.
fn ukkonen_ns(grid: &Grid, illi: &Cell) -> Option<u64> {
    let phases = || grid.results.phases.iter().filter(|phase| phase.key() == illi.key());
    let ukkonen = phases().find(|phase| phase.phase == "Ukkonen")?.median_ns as f64;
    let all: f64 = phases().map(|phase| phase.median_ns as f64).sum();
    Some((illi.median_ns? as f64 * ukkonen / all.max(1.0)) as u64)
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
        ">ratio Ukkonen alone",
        ">illi Ukkonen ms",
        ">illi convert ms",
        ">ESA ms",
        ">direct ms",
    ]);
    let rows = rows(grid, texts);
    for group in rows.chunk_by(|a, b| (&a.input, a.n) == (&b.input, b.n)) {
        for (number, row) in group.iter().enumerate() {
            let mut cells = vec![String::new(), String::new(), row.k.to_string()];
            if number == 0 {
                cells[0] = marked_name(&row.input, row.source);
                cells[1] = thousands(row.n);
            }
            let published =
                [row.published_illi_seconds, row.published_esa_seconds, row.published_ratio];
            cells.extend(published.map(Some).map(two_places));
            cells.push(row.ratio().map_or(row.status.name().into(), with_interval));
            cells.push(two_places(row.ratio_without_conversion));
            let times = [
                row.measured_ukkonen_ns,
                row.measured_conversion_ns,
                row.measured_esa_ns,
                row.measured_direct_ns,
            ];
            cells.extend(times.map(|time| shown(time, |ns| significant(ns as f64 / 1e6))));
            table.row(cells).ruled = number == 0;
        }
    }
    Ok(Regenerated {
        name: "table-4.3",
        title: "Table 4.3: construction time",
        caption: format!(
            "Pelizzari's construction time, regenerated. A ratio is illi-TST's time over TruST-ESA's, and * marks a stand-in.{}",
            crate::sections::intervals(grid)
        ),
        method: "The hardware differs, so compare the ratios: illi-TST's time over the ESA's, above 1 where the ESA is faster. \
                 illi-TST is Ukkonen's algorithm and then a conversion to TruST. Pelizzari does not describe that conversion, so ours is shown apart. \
                 The ESA's time includes writing the TruST tree, and it has a more finely tuned SA-IS than was to be had in 2013.",
        findings: findings(&rows),
        table,
        terminal: None,
        csv: to_csv(&rows)?,
    })
}

impl Row {
    fn ratio(&self) -> Option<Estimate> {
        let interval = self.measured_ratio_low.zip(self.measured_ratio_high).map(<[f64; 2]>::from);
        Some(Estimate { value: self.measured_ratio?, interval })
    }

    fn is_compared(&self) -> bool {
        self.source != Source::StandIn
            && self.published_illi_seconds.min(self.published_esa_seconds) >= SHORTEST_COMPARED
    }
}

/// The published and the measured ratio, where both mean something.
pub(super) fn compared(rows: &[Row]) -> impl Iterator<Item = (f64, Estimate)> {
    let rows = rows.iter().filter(|row| row.is_compared());
    rows.filter_map(|row| Some((row.published_ratio, row.ratio()?)))
}

/// Whether the builder that was faster as `published` is so as `measured`, if the rounds can tell.
pub(super) fn has_same_winner(published: f64, measured: Estimate) -> Option<bool> {
    let is_clear = measured.is_above(1.0) || measured.is_below(1.0);
    is_clear.then_some((published > 1.0) == (measured.value > 1.0))
}

fn findings(rows: &[Row]) -> Vec<String> {
    let (published, measured): (Vec<f64>, Vec<f64>) =
        compared(rows).map(|(then, now)| (then, now.value)).unzip();
    let Some((then, now)) = geometric_mean(&published).zip(geometric_mean(&measured)) else {
        return Vec::new();
    };
    let same_winner =
        compared(rows).filter(|&(then, now)| has_same_winner(then, now) == Some(true)).count();
    let mut findings = vec![
        format!(
            "Over the {} rows with published times of at least {SHORTEST_COMPARED} s, the geometric mean of the ratio is {then:.2} as published and {now:.2} here.",
            published.len()
        ),
        format!("In {same_winner} of them, the interval here shows the same builder to be faster."),
    ];
    let (mut ratios, mut shares) = (Vec::new(), Vec::new());
    for row in rows.iter().filter(|row| row.is_compared()) {
        if let Some((alone, whole)) = row.ratio_without_conversion.zip(row.measured_ratio) {
            ratios.push(alone);
            shares.push(100.0 * (1.0 - alone / whole));
        }
    }
    if let Some(ratio) = geometric_mean(&ratios) {
        shares.sort_by(f64::total_cmp);
        findings.push(format!(
            "The conversion is {:.0}% to {:.0}% of illi-TST's time there. Without it the mean ratio is {ratio:.2}.",
            shares[0],
            shares[shares.len() - 1]
        ));
    }
    findings
}
