//! Each builder over a series of runs.

use anyhow::{Result, ensure};
use suffixlab_results::stats::geometric_mean;
use suffixlab_results::{Cell, Results};

use crate::document::{Document, Table};
use crate::format::{shown, significant};
use crate::grid::{Entrant, Grid, push_new};
use crate::plot::{MEMORY, Scale, TIME, xy};
use crate::{Report, printable};

type Measure = fn(&Cell) -> Option<f64>;

const MEASURES: [(&str, &str, &str, Measure); 3] = [
    ("Time", "trend-time.svg", TIME, |cell| cell.ns_per_symbol),
    ("Memory", "trend-memory.svg", MEMORY, |cell| cell.bytes_per_symbol),
    ("Instructions", "trend-instructions.svg", "instructions per symbol", |cell| {
        Some(cell.instructions? as f64 / cell.n? as f64)
    }),
];

/// The report of `runs`, each with its name, in the order given.
pub fn render_trend(runs: &[(String, Results)]) -> Result<Report> {
    let grids: Vec<Grid> = runs.iter().map(|(_, results)| Grid::new(results)).collect();
    let inputs = common_inputs(&grids);
    ensure!(!inputs.is_empty(), "the runs have no input in common");
    let mut entrants: Vec<Entrant> = Vec::new();
    for entrant in grids.iter().rev().flat_map(|grid| &grid.entrants) {
        if entrants.iter().all(|known| known.label() != entrant.label()) {
            entrants.push(*entrant);
        }
    }
    entrants.sort_by_key(Entrant::class);

    let mut page = Document::new("trend", "suffixlab trend");
    page.paragraph(format!(
        "Geometric means over the inputs that all runs share: {}. A builder has no point in a run where it failed on one of them.",
        inputs.join(", ")
    ));
    let mut text = run_table(runs).to_text();
    let mut setups = Vec::new();
    for (_, Results { run, .. }) in runs {
        push_new(&mut setups, (&run.software.compiler, &run.machine.cpu, &run.machine.simd))
    }
    if setups.len() > 1 {
        let warning = "The runs differ in compiler, CPU or vector level, and so will their times and instruction counts.";
        page.warning(warning);
        text += &format!("\n{}\n", printable(warning));
    }
    page.table(run_table(runs));

    for (title, file, axis, measure) in MEASURES {
        let means = |entrant: &Entrant| -> Vec<Option<f64>> {
            let in_run = |grid: &Grid| {
                geometric_mean(
                    &inputs
                        .iter()
                        .map(|input| measure(grid.verified(entrant, input)?))
                        .collect::<Option<Vec<_>>>()?,
                )
            };
            grids.iter().map(in_run).collect()
        };
        let measured: Vec<(Entrant, Vec<Option<f64>>)> = entrants
            .iter()
            .map(|entrant| (*entrant, means(entrant)))
            .filter(|(_, means)| means.iter().any(Option::is_some))
            .collect();
        if measured.is_empty() {
            continue;
        }
        let titles: Vec<String> = (1..=runs.len()).map(|number| format!(">run {number}")).collect();
        let mut table = Table::new(
            &[axis].into_iter().chain(titles.iter().map(String::as_str)).collect::<Vec<_>>(),
        );
        for (entrant, means) in &measured {
            table
                .row(
                    [entrant.label()]
                        .into_iter()
                        .chain(means.iter().map(|mean| shown(*mean, significant))),
                )
                .swatch = Some((0, entrant.colour));
        }
        let panels: Vec<_> = measured
            .chunk_by(|a, b| a.0.product() == b.0.product())
            .map(|group| panel(group, axis))
            .collect();
        page.heading(title);
        page.figure(file, "The runs are in the order given.", xy::figure(&panels)?);
        text += &format!("\n{}", table.to_text());
        page.table(table);
    }
    Ok(Report { text, files: page.to_files() })
}

/// Those with symbols, and with the same hash in every run.
fn common_inputs<'a>(grids: &[Grid<'a>]) -> Vec<&'a str> {
    let hash = |grid: &Grid<'a>, input: &'a str| {
        grid.row(input)
            .map(|(_, cell)| &cell.input_sha256)
            .next()
            .filter(|_| grid.len_of(input) > 0)
    };
    let Some(first) = grids.first() else { return Vec::new() };
    first
        .inputs
        .iter()
        .copied()
        .filter(|input| {
            hash(first, input).is_some()
                && grids.iter().all(|grid| hash(grid, input) == hash(first, input))
        })
        .collect()
}

fn run_table(runs: &[(String, Results)]) -> Table {
    let mut table = Table::new(&[">run", "folder", "started", "commit", "CPU"]);
    for ((name, Results { run, .. }), number) in runs.iter().zip(1..) {
        let commit =
            shown(run.software.commit.as_ref(), |commit| commit.chars().take(10).collect());
        table.push([
            format!("{number}"),
            name.clone(),
            run.started.clone(),
            commit,
            run.machine.cpu.clone(),
        ]);
    }
    table
}

fn panel(group: &[(Entrant, Vec<Option<f64>>)], axis: &'static str) -> xy::Panel {
    let series = group.iter().map(|(entrant, means)| {
        entrant.series(
            xy::Style::Line,
            means
                .iter()
                .zip(1..)
                .filter_map(|(mean, run)| Some((f64::from(run), (*mean)?)))
                .collect(),
        )
    });
    xy::Panel {
        title: group[0].0.product(),
        x: ("run", Scale::Ordinal),
        y: (axis, Scale::Logarithmic),
        series: series.collect(),
        rings: Vec::new(),
    }
}
