use suffixlab_results::{Cell, Status};

use super::ranking::Ranking;
use crate::format::{duration_with_interval, megabytes, shown, significant, with_interval};
use crate::grid::Grid;
use crate::{Table, thousands};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Narrow enough for a terminal.
    Brief,
    Full,
}

pub(super) const COUNT_TITLES: [&str; 2] = [">instructions", ">cache misses"];

pub(super) fn counts(cell: &Cell) -> [String; 2] {
    [cell.instructions, cell.cache_misses].map(|count| shown(count, thousands))
}

/// What stands in the place of a time that `cell` lacks.
pub(super) fn without_time(cell: &Cell) -> String {
    if cell.status == Status::Ok { "verified, not timed" } else { cell.status.name() }.into()
}

/// The bytes a symbol on a GPU.
fn on_device(cell: &Cell) -> String {
    let both = cell.peak_device_bytes.zip(cell.n.filter(|&n| n > 0));
    shown(both, |(bytes, n)| format!("{:.2}", bytes as f64 / n as f64))
}

pub(super) fn cells(grid: &Grid, detail: Detail) -> Table {
    let titles = ["input", ">n", "builder", ">median", ">ns/symbol", ">× best", ">bytes/symbol"];
    let is_counted = grid.results.cells.iter().any(|cell| cell.instructions.is_some());
    let count_titles = COUNT_TITLES.into_iter().filter(|_| is_counted);
    let has_device = grid.results.cells.iter().any(|cell| cell.peak_device_bytes.is_some());
    let device = has_device.then_some(">on device");
    let rss = (detail == Detail::Full).then_some(">peak RSS");
    let titles = titles.into_iter().chain(device).chain(count_titles).chain(rss);
    let mut table = Table::new(&titles.collect::<Vec<_>>());
    for &input in &grid.inputs {
        if grid.row(input).all(|(_, cell)| cell.status == Status::Missing) {
            table
                .row([input.into(), String::new(), "all".into(), Status::Missing.name().into()])
                .ruled = true;
            continue;
        }
        for (number, (entrant, cell)) in grid.row(input).enumerate() {
            let best = grid.best(&entrant, input);
            let ratio = best.and_then(|best| grid.ratio(cell, best));
            let row = table.row(
                [
                    shown((number == 0).then_some(input), String::from),
                    shown(cell.n.filter(|_| number == 0), thousands),
                    entrant.label(),
                    grid.time(cell).map_or(without_time(cell), duration_with_interval),
                    shown(cell.ns_per_symbol, significant),
                    shown(ratio, with_interval),
                    shown(cell.bytes_per_symbol, |bytes| format!("{bytes:.2}")),
                ]
                .into_iter()
                .chain(has_device.then(|| on_device(cell)))
                .chain(counts(cell).into_iter().filter(|_| is_counted))
                .chain([shown(cell.peak_rss_bytes, megabytes)]),
            );
            (row.ruled, row.swatch) = (number == 0, Some((2, entrant.colour)));
            row.strong = (best == Some(cell) || cell.status == Status::Wrong).then_some(3);
        }
    }
    table
}

pub(super) fn ranking(ranking: &Ranking) -> Table {
    let mut table = Table::new(if ranking.is_of_processes() {
        &[">rank", "program", ">time / best", ">verified"]
    } else {
        &[">rank", "builder", ">time / best", ">ns/symbol", ">bytes/symbol", ">verified"]
    });
    for standing in &ranking.standings {
        let mut cells =
            vec![ranking.rank_text(standing), standing.entrant.name(), standing.score_text()];
        if !ranking.is_of_processes() {
            cells.push(shown(standing.time, with_interval));
            cells.push(shown(standing.memory, |memory| format!("{memory:.2}")));
        }
        cells.push(format!("{} of {}", ranking.inputs - standing.failed, ranking.inputs));
        table.row(cells).swatch = Some((1, standing.entrant.colour));
    }
    table
}
