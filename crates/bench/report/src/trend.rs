//! Each builder over a series of runs.

use anyhow::{Result, ensure};
use suffixlab_results::history::{Entry, Finding, History};
use suffixlab_results::stats::geometric_mean;
use suffixlab_results::{Cell, Measure, Results, Span};

use crate::document::{Document, Table};
use crate::format::{shown, significant};
use crate::grid::{Entrant, Grid, label_of, push_new};
use crate::plot::{Colour, Figure, MEMORY, Scale, TIME, xy};
use crate::{Report, history, printable};

/// Past this many, findings are only listed and ringed.
const MOST_CLOSE_UPS: usize = 12;

type Quantity = fn(&Cell) -> Option<f64>;

const PLOTS: [(Measure, &str, &str, &str, Quantity); 5] = [
    (Measure::Time, "Time", "trend-time.svg", TIME, |cell| cell.ns_per_symbol),
    (Measure::PeakHeap, "Memory", "trend-memory.svg", MEMORY, |cell| cell.bytes_per_symbol),
    (Measure::PeakRss, "Memory of whole processes", "trend-rss.svg", "peak RSS, MB", |cell| {
        Some(cell.peak_rss_bytes.filter(|_| cell.span == Span::WholeProcess)? as f64 / 1e6)
    }),
    (
        Measure::Instructions,
        "Instructions",
        "trend-instructions.svg",
        "instructions per symbol",
        |cell| Some(cell.instructions? as f64 / cell.n? as f64),
    ),
    (
        Measure::CacheMisses,
        "Cache misses",
        "trend-cache-misses.svg",
        "simulated misses per symbol",
        |cell| Some(cell.cache_misses? as f64 / cell.n? as f64),
    ),
];

/// The report of `runs` in the order given, with what `found` says of them marked.
pub fn render_trend(runs: &[Entry], found: &History) -> Result<Report> {
    let results: Vec<Results> = runs.iter().map(|entry| entry.stored.clone().into()).collect();
    let grids: Vec<Grid> = results.iter().map(Grid::new).collect();
    let inputs = common_inputs(&grids);
    ensure!(
        !inputs.is_empty() || !found.measures_compared.is_empty(),
        "the runs have no input in common"
    );
    let mut entrants: Vec<Entrant> = Vec::new();
    for entrant in grids.iter().rev().flat_map(|grid| &grid.entrants) {
        if entrants.iter().all(|known| known.label() != entrant.label()) {
            entrants.push(*entrant);
        }
    }
    entrants.sort_by_key(Entrant::class);

    let mut page = Document::new("trend", "suffixlab trend");
    let judgement = history::judgement(found);
    judgement.add_to(&mut page);
    close_ups(found, &entrants, &mut page)?;
    page.heading("The runs");
    page.paragraph(format!(
        "The plots below have geometric means over the inputs that all runs share: {}. A builder has no point in a run where it failed on one of them.",
        if inputs.is_empty() { "none".into() } else { inputs.join(", ") }
    ));
    let mut text = format!("{}\n{}", judgement.to_text(), run_table(runs, &results).to_text());
    let mut setups = Vec::new();
    for Results { run, .. } in &results {
        push_new(&mut setups, (&run.software.compiler, &run.machine.cpu, &run.machine.simd))
    }
    if setups.len() > 1 {
        let warning = "The runs differ in compiler, CPU or vector level, and so will their times and instruction counts.";
        page.warning(warning);
        text += &format!("\n{}\n", printable(warning));
    }
    page.table("runs", "The runs, in order.", run_table(runs, &results));

    for (measure, title, file, axis, quantity) in PLOTS {
        let means = |entrant: &Entrant| -> Vec<Option<f64>> {
            let in_run = |grid: &Grid| {
                geometric_mean(
                    &inputs
                        .iter()
                        .map(|input| quantity(grid.verified(entrant, input)?))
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
        let mut marked: Vec<&Finding> = found.findings.iter().collect();
        marked
            .retain(|finding| finding.measure == measure && inputs.contains(&&*finding.cell.input));
        let panels: Vec<_> = measured
            .chunk_by(|a, b| a.0.product() == b.0.product())
            .map(|group| panel(group, axis, &marked))
            .collect();
        page.heading(title);
        page.figure(
            file,
            "The runs are in the order given. A ring marks where a step or a drift came in.",
            Figure::Xy(panels),
        )?;
        text += &format!("\n{}", table.to_text());
        page.table(
            title,
            format!("{title} in each run, as a geometric mean over the inputs."),
            table,
        );
    }
    judgement.add_notes(&mut page);
    page.finish("trend", text)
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

fn run_table(runs: &[Entry], results: &[Results]) -> Table {
    let mut table = Table::new(&[">run", "label", "folder", "started", "CPU"]);
    for ((entry, Results { run, .. }), number) in runs.iter().zip(results).zip(1..) {
        table.push([
            format!("{number}"),
            entry.label.clone(),
            entry.folder.clone(),
            run.started.clone(),
            run.machine.cpu.clone(),
        ]);
    }
    table
}

/// A panel for each finding, with the very series in which it was found.
fn close_ups(found: &History, entrants: &[Entrant], page: &mut Document) -> Result<()> {
    let mut findings: Vec<&Finding> =
        found.findings.iter().filter(|finding| !finding.series.is_empty()).collect();
    findings.sort_by_key(|finding| finding.verdict);
    let mut panels = Vec::new();
    for finding in findings.into_iter().take(MOST_CLOSE_UPS) {
        let first = finding.series[0].1.max(f64::MIN_POSITIVE);
        let points: Vec<(f64, f64)> = finding
            .series
            .iter()
            .map(|&(run, value)| (run as f64, 100.0 * value / first))
            .collect();
        let label = label_of(&finding.cell);
        let entrant = entrants.iter().find(|entrant| entrant.label() == label);
        let is_end = |run: f64| [finding.at_run, finding.until_run].contains(&(run as usize));
        panels.push(xy::Panel {
            title: history::in_short(finding),
            x: ("run", Scale::Ordinal),
            y: ("% of the first run", Scale::Narrow),
            rings: points.iter().copied().filter(|&(run, _)| is_end(run)).collect(),
            bands: Vec::new(),
            series: vec![xy::Series {
                name: label,
                colour: entrant.map_or(Colour::default(), |entrant| entrant.colour),
                hollow: finding.cell.threads > 1,
                style: xy::Style::Line,
                points,
                intervals: Vec::new(),
            }],
        });
    }
    if !panels.is_empty() {
        let caption = "A ring marks the run of a step, and the first and last run of a drift. Times are scaled by the reference builder's, where there is one.";
        page.figure("trend-findings.svg", caption, Figure::Xy(panels))?;
    }
    Ok(())
}

fn panel(
    group: &[(Entrant, Vec<Option<f64>>)],
    axis: &'static str,
    marked: &[&Finding],
) -> xy::Panel {
    let mut rings = Vec::new();
    for (entrant, means) in group {
        for finding in marked.iter().filter(|finding| label_of(&finding.cell) == entrant.label()) {
            rings.extend(means[finding.at_run - 1].map(|mean| (finding.at_run as f64, mean)));
        }
    }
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
        rings,
        bands: Vec::new(),
    }
}
