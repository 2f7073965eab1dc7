//! The report of `bench` on search or motif methods.

use anyhow::Result;
use suffixlab_results::stats::Estimate;
use suffixlab_results::{Cell, Workload};

use crate::document::Document;
use crate::format::{counted, duration, duration_with_interval, shown, significant, with_interval};
use crate::grid::Grid;
use crate::plot::Scale::{Linear, Logarithmic};
use crate::plot::{Figure, bars};
use crate::{Report, Table, sections, thousands};

pub(crate) fn render(grid: &Grid, workload: &Workload) -> Result<Report> {
    let (run, table) = (&grid.results.run, table(grid));
    let suite = shown(run.settings.suite.as_ref(), |suite| format!(": {suite}"));
    let mut page = Document::new("report", format!("suffixlab benchmark{suite}"));
    let query = match workload {
        Workload::Search { patterns, pattern_length, absent, locate } => format!(
            "A query {} one of {} patterns of {}, drawn from the input{}.",
            if *locate { "locates" } else { "counts" },
            thousands(*patterns as u64),
            counted(*pattern_length, "symbol"),
            if *absent { " and changed in one symbol so that they do not occur" } else { "" },
        ),
        Workload::Motif { file, pvalue, .. } => {
            format!(
                "A query finds all hits of one motif of {file} at p = {pvalue:e}, on both strands for nucleotides."
            )
        }
    };
    page.paragraph(format!(
        "{}{query} Measured with one thread on {}; each time is the median of {}. Every answer was checked by a pass over the text.",
        sections::about(run),
        run.machine.cpu,
        counted(run.settings.runs as usize, "sample"),
    ));
    for warning in sections::warnings(grid.results) {
        page.warning(warning);
    }

    if grid.results.cells.iter().any(|cell| cell.ns_per_query.is_some()) {
        page.heading("Time");
        let caption = format!(
            "Median time of a query in one batch, with the index already built.{}",
            sections::whiskers(grid)
        );
        let times = panels(grid, time_a_query, duration);
        page.figure("time.svg", caption, Figure::Bars(times, "ns a query", Logarithmic))?;
        page.heading("Index size");
        let sizes =
            panels(grid, |_, cell| cell.index_bytes_per_symbol.map(Estimate::exact), significant);
        let caption = "All that the method keeps, with the text if it needs that.";
        page.figure("size.svg", caption, Figure::Bars(sizes, "bytes a symbol", Linear))?;
    }
    page.heading("All cells");
    let caption = format!(
        "Each method on each input.{} Indexing is not part of a query's time.",
        sections::intervals(grid)
    );
    let text = table.to_text();
    page.table("cells", caption, table);
    sections::close(&mut page, grid);
    page.finish(&sections::label_of_run(run), text)
}

fn time_a_query<'a>(grid: &Grid<'a>, cell: &'a Cell) -> Option<Estimate> {
    Some(grid.time(cell)?.times(1.0 / cell.queries.filter(|&count| count > 0)? as f64))
}

fn panels<'a>(
    grid: &Grid<'a>,
    value: fn(&Grid<'a>, &'a Cell) -> Option<Estimate>,
    words: fn(f64) -> String,
) -> Vec<bars::Panel> {
    let panel = |input: &&'a str| {
        let bars = grid.row(input).map(|(entrant, cell)| bars::Bar {
            name: entrant.label(),
            colour: entrant.colour,
            value: value(grid, cell),
            text: value(grid, cell).map_or(cell.status.name().into(), |found| words(found.value)),
        });
        bars::Panel {
            title: format!("{input} (n = {})", thousands(grid.len_of(input))),
            bars: bars.collect(),
        }
    };
    let present = grid.inputs.iter().filter(|input| grid.len_of(input) > 0);
    present.map(panel).collect()
}

fn table(grid: &Grid) -> Table {
    let mut table = Table::new(&[
        "input",
        "method",
        ">a query",
        ">× best",
        ">all",
        ">index bytes/symbol",
        ">indexing",
        ">matches",
    ]);
    for &input in &grid.inputs {
        let timed = grid.row(input).map(|(_, cell)| cell).filter(|cell| cell.median_ns.is_some());
        let best = timed.min_by_key(|cell| cell.median_ns);
        for (number, (entrant, cell)) in grid.row(input).enumerate() {
            let row = table.row([
                shown((number == 0).then_some(input), String::from),
                entrant.label(),
                time_a_query(grid, cell).map_or(cell.status.name().into(), duration_with_interval),
                shown(best.and_then(|best| grid.ratio(cell, best)), with_interval),
                shown(cell.median_ns, |ns| duration(ns as f64)),
                shown(cell.index_bytes_per_symbol, |bytes| format!("{bytes:.2}")),
                shown(cell.index_ns, |ns| duration(ns as f64)),
                shown(cell.matches, thousands),
            ]);
            (row.ruled, row.swatch) = (number == 0, Some((1, entrant.colour)));
            row.strong = (best == Some(cell)).then_some(2);
        }
    }
    table
}
