//! The report of `bench` on search or motif methods.

use anyhow::Result;
use suffixlab_results::{Cell, Workload};

use crate::document::Document;
use crate::format::{counted, duration, relative_mad, shown, significant};
use crate::grid::Grid;
use crate::plot::Scale::{self, Linear, Logarithmic};
use crate::plot::bars;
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
        let svg = figure(grid, |cell| cell.ns_per_query, duration, "ns a query", Logarithmic)?;
        page.figure(
            "time.svg",
            "Median time of a query in one batch, with the index already built.",
            svg,
        );
        page.heading("Index size");
        let svg = figure(
            grid,
            |cell| cell.index_bytes_per_symbol,
            significant,
            "bytes a symbol",
            Linear,
        )?;
        page.figure("size.svg", "All that the method keeps, with the text if it needs that.", svg);
    }
    page.heading("All cells");
    page.paragraph("MAD is the median absolute deviation of the samples. Indexing is not part of a query's time.");
    let text = table.to_text();
    page.table(table);
    sections::close(&mut page, grid);
    Ok(Report { text, files: page.to_files() })
}

fn figure(
    grid: &Grid,
    value: fn(&Cell) -> Option<f64>,
    words: fn(f64) -> String,
    quantity: &str,
    scale: Scale,
) -> Result<String> {
    let panel = |input: &&str| {
        let bars = grid.row(input).map(|(entrant, cell)| bars::Bar {
            name: entrant.label(),
            colour: entrant.colour,
            value: value(cell),
            spread: 0.0,
            text: value(cell).map_or(cell.status.name().into(), words),
        });
        bars::Panel {
            title: format!("{input} (n = {})", thousands(grid.len_of(input))),
            bars: bars.collect(),
        }
    };
    let present = grid.inputs.iter().filter(|input| grid.len_of(input) > 0);
    bars::figure(&present.map(panel).collect::<Vec<_>>(), quantity, scale)
}

fn table(grid: &Grid) -> Table {
    let mut table = Table::new(&[
        "input",
        "method",
        ">a query",
        ">MAD",
        ">× best",
        ">all",
        ">index bytes/symbol",
        ">indexing",
        ">matches",
    ]);
    for &input in &grid.inputs {
        let best = grid.row(input).filter_map(|(_, cell)| cell.median_ns).min();
        for (number, (entrant, cell)) in grid.row(input).enumerate() {
            let row = table.row([
                shown((number == 0).then_some(input), String::from),
                entrant.label(),
                cell.ns_per_query.map_or(cell.status.name().into(), duration),
                relative_mad(cell),
                shown(cell.median_ns.zip(best), |(ns, best)| {
                    significant(ns as f64 / best.max(1) as f64)
                }),
                shown(cell.median_ns, |ns| duration(ns as f64)),
                shown(cell.index_bytes_per_symbol, |bytes| format!("{bytes:.2}")),
                shown(cell.index_ns, |ns| duration(ns as f64)),
                shown(cell.matches, thousands),
            ]);
            (row.ruled, row.swatch) = (number == 0, Some((1, entrant.colour)));
            row.strong = (best.is_some() && cell.median_ns == best).then_some(2);
        }
    }
    table
}
