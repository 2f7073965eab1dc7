//! Programs and budgets. Their figures are of whole processes, so they get a table and a plot apart.

use anyhow::Result;
use suffixlab_results::stats::Estimate;
use suffixlab_results::{IN_MEMORY, Status};

use super::figures::{Quantity, bars_by_input};
use super::ranking::long_enough;
use super::tables::{COUNT_TITLES, counts, without_time};
use crate::document::Document;
use crate::format::{duration_with_interval, megabytes, shown, with_interval};
use crate::grid::{Entrant, Grid};
use crate::plot::Figure;
use crate::plot::Scale::{Linear, Logarithmic};
use crate::plot::xy::{self, Style};
use crate::{Table, sections, thousands};

pub(super) const TITLE: &str = "Whole processes, from start to exit";

pub(super) fn section(grid: &Grid, page: &mut Document) -> Result<()> {
    if grid.entrants.is_empty() {
        return Ok(());
    }
    page.heading(TITLE);
    page.paragraph(
        "These times include starting the program, reading the text and writing the array, and peak RSS includes the text and the program. \
         Neither compares with a builder's time or bytes a symbol. The ratio is among runs with the same threads. \
         Peak disk is that of scratch files and output; read and written leave out mapped files. A MB is a million bytes.",
    );
    let caption = format!(
        "Each program on each input, from its start to its exit.{}",
        sections::intervals(grid)
    );
    page.table("processes", caption, table(grid));
    let mut panels: Vec<_> = long_enough(grid).iter().map(|input| panel(grid, input)).collect();
    panels.retain(|panel| panel.series.iter().any(|series| !series.points.is_empty()));
    if !panels.is_empty() {
        let caption = "Time against memory; lower left is better. A line joins the budgets of one build, and a ring marks a peak above its budget.";
        page.figure("process-time-memory.svg", caption, Figure::Xy(panels))?;
        let rss: Quantity = |_, cell| Some(Estimate::exact(cell.peak_rss_bytes? as f64 / 1e6));
        let bars = Figure::Bars(bars_by_input(grid, rss), "peak RSS, MB", Linear);
        page.figure("process-memory.svg", "Peak RSS, text and program included.", bars)?;
    }
    Ok(())
}

pub(super) fn table(grid: &Grid) -> Table {
    let has_reference = grid.entrants.iter().any(|entrant| entrant.builder == IN_MEMORY);
    let has_budgets = grid.entrants.iter().any(|entrant| entrant.budget.is_some());
    let ratio_title = if has_reference { format!(">× {IN_MEMORY}") } else { ">× best".into() };
    let mut titles = vec!["input", ">n", "program", ">process time", &ratio_title];
    titles.extend([">peak RSS", ">peak disk", ">read", ">written"]);
    let is_counted = grid.results.cells.iter().any(|cell| cell.instructions.is_some());
    titles.extend(has_budgets.then_some("budget kept"));
    if is_counted {
        titles.extend(COUNT_TITLES);
    }
    let mut table = Table::new(&titles);

    for &input in &grid.inputs {
        for (number, (entrant, cell)) in grid.row(input).enumerate() {
            let reference = if has_reference {
                let reference = Entrant { builder: IN_MEMORY, budget: None, ..entrant };
                grid.cell(&reference, input)
            } else {
                grid.best(&entrant, input)
            };
            let mut cells = vec![
                shown((number == 0).then_some(input), String::from),
                shown(cell.n.filter(|_| number == 0), thousands),
                entrant.short_label(),
                grid.time(cell).map_or(without_time(cell), duration_with_interval),
                shown(reference.and_then(|reference| grid.ratio(cell, reference)), with_interval),
                shown(cell.peak_rss_bytes, megabytes),
                shown(cell.peak_disk_bytes, megabytes),
                shown(cell.read_bytes, megabytes),
                shown(cell.written_bytes, megabytes),
            ];
            if has_budgets {
                cells.push(shown(cell.over_budget_bytes, |excess| match excess {
                    0 => "yes".into(),
                    _ => format!("NO, {} over", megabytes(excess)),
                }));
            }
            if is_counted {
                cells.extend(counts(cell));
            }
            let row = table.row(cells);
            row.ruled = number == 0;
            row.swatch = Some((2, entrant.colour));
            if cell.status == Status::Wrong {
                row.strong = Some(3);
            } else if cell.is_over_budget() {
                row.strong = Some(9);
            }
        }
    }
    table
}

fn panel<'a>(grid: &Grid<'a>, input: &'a str) -> xy::Panel {
    let mut series: Vec<xy::Series> = Vec::new();
    let mut rings = Vec::new();
    // The entrants come in the order of their budgets.
    for (entrant, cell) in grid.row(input) {
        let (Some(peak), Some(time)) = (cell.peak_rss_bytes, cell.ns_per_symbol) else { continue };
        let point = (peak as f64, time);
        if cell.is_over_budget() {
            rings.push(point);
        }
        let name = Entrant { budget: None, ..entrant }.short_label();
        match series.iter_mut().find(|series| series.name == name) {
            Some(line) => line.points.push(point),
            None => {
                let style = if entrant.budget.is_some() { Style::Line } else { Style::LargeDots };
                series.push(xy::Series { name, ..entrant.series(style, vec![point]) });
            }
        }
    }
    xy::Panel {
        title: format!("{input} (n = {})", thousands(grid.len_of(input))),
        x: ("peak RSS of the process, bytes", Logarithmic),
        y: ("process time, ns per symbol", Logarithmic),
        series,
        rings,
        bands: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use suffixlab_results::{Results, Span};

    use suffixlab_results::Cell;

    use super::*;

    fn results() -> Results {
        let mut results = Results::default();
        for (builder, threads, budget, ms, peak) in [
            ("blockwise", 1, Some(90_000_000), 200, 80_000_000),
            ("blockwise", 1, Some(50_000_000), 300, 52_000_000),
            ("blockwise", 2, Some(50_000_000), 200, 50_000_000),
            (IN_MEMORY, 1, None, 100, 400_000_000),
            (IN_MEMORY, 2, None, 50, 400_000_000),
        ] {
            results.cells.push(Cell {
                builder: builder.into(),
                input: "x".into(),
                n: Some(1_000_000),
                threads,
                status: Status::Ok,
                span: Span::WholeProcess,
                median_ns: Some(ms * 1_000_000),
                ns_per_symbol: Some(ms as f64),
                peak_rss_bytes: Some(peak),
                memory_budget_bytes: budget,
                over_budget_bytes: budget.map(|budget| peak.saturating_sub(budget)),
                ..Cell::default()
            });
        }
        results
    }

    #[test]
    fn a_budget_is_compared_with_the_build_in_memory_on_equal_threads() {
        let text = crate::render(&results()).unwrap().text;
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for part in [
            "blockwise, budget 50M 300 ms 3.00 52.0 MB NO, 2.00 MB over",
            "blockwise, budget 90M 200 ms 2.00 80.0 MB yes",
            "blockwise, budget 50M, 2 threads 200 ms 4.00 50.0 MB yes",
            "Over budget: blockwise on x had a peak RSS of 52,000,000 bytes, with a budget of 50M.",
        ] {
            assert!(words.contains(part), "{part} in {text}");
        }
        assert_eq!(text.matches("Over budget").count(), 1);
    }

    #[test]
    fn the_plot_joins_the_budgets_in_order_and_rings_an_overrun() {
        let results = results();
        let panel = panel(&Grid::new(&results), "x");
        let line = panel.series.iter().find(|series| series.name == "blockwise").unwrap();
        assert_eq!(line.points, [(52e6, 300.0), (80e6, 200.0)]);
        assert_eq!((panel.series.len(), &panel.rings[..]), (4, &[(52e6, 300.0)][..]));
    }
}
