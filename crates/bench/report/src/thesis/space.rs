//! Table 4.1: construction space.

use anyhow::Result;
use serde::Serialize;
use suffixlab_results::{Evidence, Status, to_csv};

use super::agreement::{Expected, levels_needed, likely_cause, trees_of};
use super::lookup::cells;
use super::model;
use super::model::Counts;
use super::published::{self, Source, Text};
use super::regenerated::{Regenerated, marked_name, rounded, two_places};
use crate::document::Table;
use crate::format::{counted, shown, thousands};
use crate::grid::Grid;

#[derive(Default, Serialize)]
pub(super) struct Row {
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
    pub(super) source: Source,
    pub(super) agrees: Option<bool>,
    status: Status,
    expected_illi: Option<f64>,
    margin_illi: Option<f64>,
    expected_esa: Option<f64>,
    margin_esa: Option<f64>,
    likely_cause: String,
}

impl Row {
    /// `trees` are those that the published figures are judged by.
    fn judge(&mut self, trees: &[Counts]) {
        let expected = [Counts::illi, Counts::esa].map(|model| Expected::of(model, trees));
        let [Some(illi), Some(esa)] = expected else { return };
        self.expected_illi = Some(rounded(illi.mean));
        self.margin_illi = Some(rounded(illi.margin));
        self.expected_esa = Some(rounded(esa.mean));
        self.margin_esa = Some(rounded(esa.margin));
        self.agrees = Some(illi.allows(self.published_illi) && esa.allows(self.published_esa));
        if !illi.allows(self.published_illi) {
            self.likely_cause = likely_cause(self.published_illi, trees[0]);
        } else if !esa.allows(self.published_esa) {
            self.likely_cause = levels_needed(self.published_esa, trees);
        }
    }
}

pub(super) fn rows(grid: &Grid, texts: &[Text], evidence: &Evidence) -> Vec<Row> {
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
            status,
            ..Row::default()
        };
        let draws =
            evidence.draws.iter().find(|draws| draws.input == text.input && draws.k == row.k);
        match text.source {
            Source::SameText => row.judge(illi.and_then(Counts::of).as_slice()),
            Source::FreshDraw if let Some(draws) = draws => row.judge(&trees_of(draws, text.n)),
            Source::FreshDraw | Source::StandIn => {}
        }
        rows.push(row);
    }
    rows
}

pub(super) fn table(grid: &Grid, texts: &[Text], evidence: &Evidence) -> Result<Regenerated> {
    let rows = rows(grid, texts, evidence);
    Ok(Regenerated {
        name: "table-4.1",
        title: "Table 4.1: construction space in bytes a symbol",
        caption:
            "Pelizzari's construction space in bytes a symbol, regenerated. The published figures and the model leave out the finished tree, and the measured peaks include it. * marks a stand-in."
                .into(),
        method: "The published figures are a model, not a measurement, and leave out the finished tree: 7f + 11t for illi-TST, where f and t are the \
                 internal nodes and master leaves for each symbol, and 7.25 + 4 × height / n for the ESA. “Model” is those formulas on the trees built here. \
                 On the same text it agrees if it rounds to both published figures. On a random text it agrees if they are within half a digit and three \
                 standard deviations of its mean over many draws, which is the margin. “Measured” is the peak heap of the whole build, finished tree included: take the last column off it to compare it with the model. “Direct” is trust-direct, which is ours.",
        findings: findings(&rows, evidence),
        table: to_table(&rows),
        terminal: None,
        csv: to_csv(&rows)?,
    })
}

fn findings(rows: &[Row], evidence: &Evidence) -> Vec<String> {
    let mut findings = Vec::new();
    let draws = evidence.draws.first().map(|draws| draws.internal_nodes.len());
    for (source, texts) in [
        (Source::SameText, "Pelizzari's own texts".into()),
        (Source::FreshDraw, format!("random texts, drawn {} times each", draws.unwrap_or(0))),
    ] {
        let compared = || rows.iter().filter(|row| row.source == source && row.agrees.is_some());
        if compared().count() > 0 {
            let agreeing = compared().filter(|row| row.agrees == Some(true)).count();
            let all = counted(compared().count(), "row");
            findings.push(format!("On {texts}, the model agrees in {agreeing} of {all}."));
        }
    }
    if draws.is_none() {
        findings.push(
            "This run lacks the draws with many seeds, so the random texts are not judged.".into(),
        );
    }
    let lacking = rows.iter().filter(|row| row.status != Status::Ok).count();
    findings.extend((lacking > 0).then(|| {
        format!("{lacking} of the {} rows lack a result, and are not counted.", rows.len())
    }));
    findings
}

/// The rows that differ, if any do.
pub(super) fn differences(rows: &[Row]) -> Option<Table> {
    let mut table = Table::new(&[
        "text",
        ">n",
        ">k",
        ">nodes",
        ">master leaves",
        ">illi published",
        ">illi model",
        "likely cause",
    ]);
    let differing: Vec<&Row> = rows.iter().filter(|row| row.agrees == Some(false)).collect();
    for row in &differing {
        let count = |count: Option<usize>| shown(count, |count| thousands(count as u64));
        table.push([
            row.input.clone(),
            thousands(row.n),
            row.k.to_string(),
            count(row.internal_nodes),
            count(row.master_leaves),
            two_places(Some(row.published_illi)),
            shown(row.expected_illi, |model| format!("{model:.4}")),
            row.likely_cause.clone(),
        ]);
    }
    (!differing.is_empty()).then_some(table)
}

fn to_table(rows: &[Row]) -> Table {
    let mut table = Table::new(&[
        "text",
        ">n",
        ">k",
        ">illi published",
        ">illi model",
        ">illi margin",
        ">ESA published",
        ">ESA model",
        "agrees",
        ">illi measured",
        ">ESA measured",
        ">direct measured",
        ">finished tree",
    ]);
    for group in rows.chunk_by(|a, b| (&a.input, a.n) == (&b.input, b.n)) {
        for (number, row) in group.iter().enumerate() {
            let names = if number == 0 {
                [marked_name(&row.input, row.source), thousands(row.n)]
            } else {
                Default::default()
            };
            let modelled = [
                two_places(Some(row.published_illi)),
                two_places(row.expected_illi.or(row.model_illi)),
                shown(row.margin_illi, |margin| format!("{margin:.3}")),
                two_places(Some(row.published_esa)),
                two_places(row.expected_esa.or(row.model_esa)),
            ];
            let verdict = match row.agrees {
                _ if row.status != Status::Ok => row.status.name(),
                Some(true) => "yes",
                Some(false) => "no",
                None if row.source == Source::StandIn => "stand-in",
                None => "no draws",
            };
            let measured =
                [row.measured_illi, row.measured_esa, row.measured_direct, row.finished_tree]
                    .map(two_places);
            let shown = table.row(
                [&names[..], &[row.k.to_string()], &modelled, &[verdict.into()], &measured]
                    .concat(),
            );
            shown.ruled = number == 0;
            shown.strong = (row.agrees == Some(false)).then_some(8);
        }
    }
    table
}
