//! Speed-up against threads.

use anyhow::Result;
use suffixlab_results::stats::Estimate;

use super::ranking::long_enough;
use crate::document::{Document, Table};
use crate::format::{shown, with_interval};
use crate::grid::{Entrant, Grid};
use crate::plot::{Colour, Figure, Scale, xy};
use crate::sections;

const GREY: Colour = Colour(11);

pub(super) fn speed_up(grid: &Grid, page: &mut Document) -> Result<()> {
    let mut counts: Vec<usize> = grid.entrants.iter().map(|entrant| entrant.threads).collect();
    counts.sort_unstable();
    counts.dedup();
    counts.retain(|&threads| threads > 1);
    let mut titles = vec!["input".to_owned(), "builder".into()];
    titles.extend(counts.iter().map(|threads| format!(">{threads} threads")));
    let mut table = Table::new(&titles.iter().map(String::as_str).collect::<Vec<_>>());

    let mut panels = Vec::new();
    for input in long_enough(grid) {
        let mut series = Vec::new();
        for (alone, cell) in grid.row(input).filter(|(entrant, _)| entrant.threads == 1) {
            let with = |&threads: &usize| {
                grid.ratio(cell, grid.cell(&Entrant { threads, ..alone }, input)?)
            };
            let gains: Vec<Option<Estimate>> = counts.iter().map(with).collect();
            if gains.iter().all(Option::is_none) {
                continue;
            }
            let names = [shown(series.is_empty().then_some(input), String::from), alone.label()];
            let row = table
                .row(names.into_iter().chain(gains.iter().map(|&gain| shown(gain, with_interval))));
            (row.ruled, row.swatch) = (series.is_empty(), Some((1, alone.colour)));
            let measured = counts
                .iter()
                .zip(gains)
                .filter_map(|(&threads, gain)| Some((threads as f64, gain?)));
            let points = [(1.0, Estimate::exact(1.0))].into_iter().chain(measured);
            series.push(alone.series(xy::Style::Line, Vec::new()).through(points));
        }
        if let Some(&most) = counts.last().filter(|_| !series.is_empty()) {
            series.push(xy::Series {
                name: "perfect".into(),
                colour: GREY,
                style: xy::Style::Reference,
                points: vec![(1.0, 1.0), (most as f64, most as f64)],
                ..xy::Series::default()
            });
            let (x, y) = (("threads", Scale::Ordinal), ("speed-up", Scale::Linear));
            panels.push(xy::Panel { title: input.into(), x, y, series, ..xy::Panel::default() });
        }
    }
    if !panels.is_empty() {
        let about = format!(
            "A builder's time with one thread, divided by its own with more. The machine has {} logical CPUs.",
            grid.results.run.machine.logical_cpus
        );
        page.heading("Speed-up against threads");
        page.figure("speed-up.svg", about.clone() + &sections::whiskers(grid), Figure::Xy(panels))?;
        page.table("speed-up", about + &sections::intervals(grid), table);
    }
    Ok(())
}
