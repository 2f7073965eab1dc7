//! Table 4.1: construction space.

use anyhow::Result;
use serde::Serialize;
use suffixlab_results::{Status, to_csv};

use super::published::{self, Source, Text};
use super::{Regenerated, cells, marked_name, model, rounded, two_places};
use crate::document::Table;
use crate::format::{counted, thousands};
use crate::grid::Grid;

#[derive(Default, Serialize)]
struct Row {
    input: String,
    n: u64,
    k: usize,
    published_illi: f64,
    model_illi: Option<f64>,
    published_esa: f64,
    model_esa: Option<f64>,
    measured_illi: Option<f64>,
    measured_esa: Option<f64>,
    measured_direct: Option<f64>,
    finished_tree: Option<f64>,
    internal_nodes: Option<usize>,
    master_leaves: Option<usize>,
    tree_height: Option<usize>,
    published_sigma: usize,
    source: Source,
    agrees: Option<bool>,
    status: Status,
}

impl Row {
    fn deviation(&self) -> Option<f64> {
        Some(
            (self.model_illi? - self.published_illi)
                .abs()
                .max((self.model_esa? - self.published_esa).abs()),
        )
    }
}

pub(super) fn table(grid: &Grid, texts: &[Text]) -> Result<Regenerated> {
    let mut rows = Vec::new();
    for (figures, text) in published::rows(suffixlab_bench_data::THESIS_TABLE_4_1, texts) {
        let ([illi, esa, direct], status) = cells(grid, text, figures.k);
        let mut row = Row {
            input: figures.input,
            n: figures.n,
            k: figures.k,
            published_illi: figures.illi_tst,
            model_illi: illi.and_then(model::illi).map(rounded),
            published_esa: figures.trust_esa,
            model_esa: esa.and_then(model::esa).map(rounded),
            measured_illi: illi.and_then(|cell| cell.bytes_per_symbol),
            measured_esa: esa.and_then(|cell| cell.bytes_per_symbol),
            measured_direct: direct.and_then(|cell| cell.bytes_per_symbol),
            finished_tree: illi
                .and_then(|cell| cell.output_bytes)
                .map(|bytes| rounded(bytes as f64 / figures.n as f64)),
            internal_nodes: illi.and_then(|cell| cell.internal_nodes),
            master_leaves: illi.and_then(|cell| cell.master_leaves),
            tree_height: esa.and_then(|cell| cell.tree_height),
            published_sigma: figures.sigma,
            source: text.source,
            agrees: None,
            status,
        };
        row.agrees = row
            .deviation()
            .zip(text.source.tolerance())
            .map(|(deviation, tolerance)| deviation <= tolerance);
        rows.push(row);
    }
    Ok(Regenerated {
        name: "table-4.1",
        title: "Table 4.1: construction space in bytes a symbol",
        method: "The published figures are a model, not a measurement, and leave out the finished tree: (7 × internal nodes + 11 × master leaves) / n \
                 for illi-TST, and 7.25 + 4 × height / n for the ESA. “Model” is those formulas on the trees built here. “Measured” is the peak heap \
                 of the whole build, finished tree included, so it is not comparable with the other two.",
        findings: findings(&rows),
        table: to_table(&rows),
        csv: to_csv(&rows)?,
    })
}

fn findings(rows: &[Row]) -> Vec<String> {
    let mut findings = Vec::new();
    for (source, texts) in
        [(Source::SameText, "the thesis's own texts"), (Source::FreshDraw, "fresh random texts")]
    {
        let compared = || rows.iter().filter(|row| row.source == source && row.agrees.is_some());
        if let Some(largest) = compared().filter_map(Row::deviation).max_by(f64::total_cmp) {
            let agreeing = compared().filter(|row| row.agrees == Some(true)).count();
            let tolerance = source.tolerance().unwrap_or(0.0);
            findings.push(format!(
                "On {texts}, the model is within {tolerance} of both published figures in {agreeing} of {}; the largest difference is {largest:.3}.",
                counted(compared().count(), "row")
            ));
        }
    }
    let lacking = rows.iter().filter(|row| row.status != Status::Ok).count();
    findings.extend((lacking > 0).then(|| {
        format!("{lacking} of the {} rows lack a result, and are not counted.", rows.len())
    }));
    findings
}

fn to_table(rows: &[Row]) -> Table {
    let mut table = Table::new(&[
        "text",
        ">n",
        ">k",
        ">illi published",
        ">illi model",
        ">ESA published",
        ">ESA model",
        "agrees",
        ">illi measured",
        ">ESA measured",
        ">direct measured",
    ]);
    for group in rows.chunk_by(|a, b| (&a.input, a.n) == (&b.input, b.n)) {
        for (number, row) in group.iter().enumerate() {
            let names = if number == 0 {
                [marked_name(&row.input, row.source), thousands(row.n)]
            } else {
                Default::default()
            };
            let modelled =
                [Some(row.published_illi), row.model_illi, Some(row.published_esa), row.model_esa]
                    .map(two_places);
            let verdict = match row.agrees {
                _ if row.status != Status::Ok => row.status.name(),
                Some(true) => "yes",
                Some(false) => "no",
                None => "stand-in",
            };
            let measured =
                [row.measured_illi, row.measured_esa, row.measured_direct].map(two_places);
            table
                .row(
                    [&names[..], &[row.k.to_string()], &modelled, &[verdict.into()], &measured]
                        .concat(),
                )
                .ruled = number == 0;
        }
    }
    table
}
