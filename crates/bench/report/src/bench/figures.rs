//! Each function adds its section to the page, unless the run has nothing to show in it.

use anyhow::Result;
use suffixlab_results::stats::Estimate;
use suffixlab_results::{Cell, Status};

use super::ranking::Ranking;
use crate::format::{shown, significant};
use crate::grid::{Entrant, Grid, push_new};
use crate::plot::Scale::{Linear, Logarithmic};
use crate::plot::xy::Style;
use crate::plot::{Figure, MEMORY, TIME, bars, xy};
use crate::{document::Document, sections, thousands};

pub(super) fn ranking(grid: &Grid, rankings: &[Ranking], page: &mut Document) -> Result<()> {
    let panel = |ranking: &Ranking| {
        let bars = ranking.standings.iter().map(|standing| bars::Bar {
            name: standing.entrant.name(),
            colour: standing.entrant.colour,
            value: standing.score.filter(|_| standing.failed == 0),
            text: match standing.failed {
                0 => shown(standing.score, |score| significant(score.value)),
                failed => format!("no rank: failed on {failed} of {}", ranking.inputs),
            },
        });
        bars::Panel { title: ranking.title(), bars: bars.collect() }
    };
    let panels = rankings.iter().map(panel).collect();
    let caption = format!(
        "Lower is better; 1 is a builder that was the fastest on every input.{}",
        sections::whiskers(grid)
    );
    page.figure(
        "ranking.svg",
        caption,
        Figure::Bars(panels, "time / best time, geometric mean", Linear),
    )
}

/// A figure of a cell.
pub(super) type Quantity = for<'a> fn(&Grid<'a>, &'a Cell) -> Option<Estimate>;

/// A panel for each input, and another for the whole processes on it. A cell that is `ok` and
/// lacks the quantity has no bar.
pub(super) fn bars_by_input(grid: &Grid, quantity: Quantity) -> Vec<bars::Panel> {
    let mut panels = Vec::new();
    // A very short input would stretch the shared axis with its fixed costs.
    for input in super::ranking::long_enough(grid) {
        for (is_process, start) in [(false, ""), (true, "whole processes: ")] {
            let mut bars = Vec::new();
            for (entrant, cell) in grid.row(input) {
                let found = quantity(grid, cell);
                if entrant.is_process() == is_process
                    && (found.is_some() || cell.status != Status::Ok)
                {
                    bars.push(bars::Bar {
                        name: entrant.short_label(),
                        colour: entrant.colour,
                        value: found,
                        text: found
                            .map_or(cell.status.name().into(), |found| significant(found.value)),
                    });
                }
            }
            if !bars.is_empty() {
                let title = format!("{start}{input} (n = {})", thousands(grid.len_of(input)));
                panels.push(bars::Panel { title, bars });
            }
        }
    }
    panels
}

pub(super) fn time(grid: &Grid, page: &mut Document) -> Result<()> {
    let panels = bars_by_input(grid, |grid, cell| grid.time_a_symbol(cell));
    if !panels.is_empty() {
        page.heading("Time");
        let caption =
            format!("Median time of a build, allocation included.{}", sections::whiskers(grid));
        page.figure("time.svg", caption, Figure::Bars(panels, TIME, Logarithmic))?;
    }
    Ok(())
}

pub(super) fn memory(builds: &Grid, page: &mut Document) -> Result<()> {
    let panels = bars_by_input(builds, |_, cell| cell.bytes_per_symbol.map(Estimate::exact));
    if !panels.is_empty() {
        page.heading("Memory");
        page.figure("memory.svg", "Peak heap of a build, output included and text excluded. A suffix array with 32-bit positions takes 4.", Figure::Bars(panels, MEMORY, Linear))?;
    }
    Ok(())
}

pub(super) fn counts(grid: &Grid, page: &mut Document) -> Result<()> {
    let plots: [(&str, &str, &str, Quantity); 2] = [
        ("Instructions", "instructions.svg", "instructions per symbol", |_, cell| {
            Some(Estimate::exact(cell.instructions? as f64 / cell.n? as f64))
        }),
        ("Cache misses", "cache-misses.svg", "simulated misses per symbol", |_, cell| {
            Some(Estimate::exact(cell.cache_misses? as f64 / cell.n? as f64))
        }),
    ];
    for (heading, file, axis, quantity) in plots {
        let panels = bars_by_input(grid, quantity);
        if panels.iter().flat_map(|panel| &panel.bars).any(|bar| bar.value.is_some()) {
            page.heading(heading);
            let caption = "As callgrind counts them, with one thread and a fixed cache.";
            page.figure(file, caption, Figure::Bars(panels, axis, Logarithmic))?;
        }
    }
    Ok(())
}

/// A panel for each kind of index and each k, since a builder keeps its colour across them.
fn by_product<'a, 'b>(grid: &'b Grid<'a>) -> impl Iterator<Item = (String, &'b [Entrant<'a>])> {
    grid.entrants
        .chunk_by(|a, b| a.product() == b.product())
        .map(|group| (group[0].product(), group))
}

pub(super) fn time_against_memory(
    grid: &Grid,
    rankings: &[Ranking],
    page: &mut Document,
) -> Result<()> {
    let inputs = super::ranking::long_enough(grid);
    let mut panels = Vec::new();
    for (title, entrants) in by_product(grid) {
        let point = |cell: &Cell| cell.bytes_per_symbol.zip(cell.ns_per_symbol);
        let cells = |entrant| {
            inputs.iter().filter_map(|input| point(grid.verified(entrant, input)?)).collect()
        };
        let mut all: Vec<_> =
            entrants.iter().map(|entrant| entrant.series(Style::Dots, cells(entrant))).collect();
        let standings = rankings.iter().flat_map(|ranking| &ranking.standings);
        for standing in standings.filter(|standing| entrants.contains(&standing.entrant)) {
            all.extend(standing.time.zip(standing.memory).map(|(time, memory)| {
                standing.entrant.series(Style::LargeDots, vec![(memory, time.value)])
            }));
        }
        panels.push(xy::Panel {
            rings: Vec::new(),
            bands: Vec::new(),
            title,
            x: (MEMORY, Linear),
            y: (TIME, Logarithmic),
            series: all,
        });
    }
    panels.retain(|panel| panel.series.iter().any(|series| !series.points.is_empty()));
    if !panels.is_empty() {
        page.heading("Time against memory");
        let caption = "A small mark for each input, and a large one at the geometric mean of each builder that finished them all. Lower left is better.";
        page.figure("time-memory.svg", caption, Figure::Xy(panels))?;
    }
    Ok(())
}

pub(super) fn scaling<'a>(grid: &Grid<'a>, page: &mut Document) -> Result<()> {
    let mut inputs = super::ranking::long_enough(grid);
    inputs.sort_by_key(|input| grid.len_of(input));
    let family_of = |input: &str| {
        grid.results.run.inputs.iter().find(|record| record.name == input)?.family.as_deref()
    };
    let mut names = Vec::new();
    for family in grid.inputs.iter().filter_map(|input| family_of(input)) {
        push_new(&mut names, family);
    }
    let members =
        |family| inputs.iter().copied().filter(|input| family_of(input) == Some(family)).collect();
    let mut families: Vec<(&str, Vec<&str>)> =
        names.into_iter().map(|family| (family, members(family))).collect();
    families.retain(|(_, members)| members.len() > 1);

    let (style, caption) = if families.is_empty() {
        families.push(("all inputs", inputs));
        (Style::Dots, "The inputs differ in kind as well as length, so the marks are not joined.")
    } else {
        (
            Style::Line,
            "One kind of text at several lengths. A level line is linear time; caches make it rise.",
        )
    };
    let mut panels = Vec::new();
    for (family, members) in &families {
        for (title, entrants) in by_product(grid) {
            let point = |cell: &'a Cell| Some((cell.n? as f64, grid.time_a_symbol(cell)?));
            let points = |entrant| {
                members.iter().filter_map(move |input| point(grid.verified(entrant, input)?))
            };
            let series = entrants
                .iter()
                .map(|entrant| entrant.series(style, Vec::new()).through(points(entrant)))
                .collect();
            panels.push(xy::Panel {
                rings: Vec::new(),
                bands: Vec::new(),
                title: format!("{family}: {title}"),
                x: ("n, symbols", Logarithmic),
                y: (TIME, Logarithmic),
                series,
            });
        }
    }
    panels.retain(|panel| panel.series.iter().any(|series| !series.points.is_empty()));
    if !panels.is_empty() {
        page.heading("Scaling with n");
        page.figure(
            "scaling.svg",
            caption.to_owned() + &sections::whiskers(grid),
            Figure::Xy(panels),
        )?;
    }
    Ok(())
}

pub(super) fn against_factors<'a>(grid: &Grid<'a>, page: &mut Document) -> Result<()> {
    let records = grid.results.run.inputs.iter();
    let mut inputs: Vec<(u64, u64, &str)> =
        records.filter_map(|input| Some((input.n?, input.factors?, input.name.as_str()))).collect();
    inputs.sort_unstable();
    let panel = |same_length: &[(u64, u64, &'a str)]| {
        let points = |entrant| {
            same_length
                .iter()
                .filter_map(|&(_, factors, input)| {
                    Some((factors as f64, grid.time_a_symbol(grid.verified(entrant, input)?)?))
                })
                .collect::<Vec<_>>()
        };
        xy::Panel {
            title: format!("random DNA, n = {}", thousands(same_length[0].0)),
            x: ("ICFL factors", Logarithmic),
            y: (TIME, Linear),
            series: grid
                .entrants
                .iter()
                .map(|entrant| entrant.series(Style::Line, Vec::new()).through(points(entrant)))
                .collect(),
            rings: Vec::new(),
            bands: Vec::new(),
        }
    };
    let panels: Vec<_> =
        inputs.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).map(panel).collect();
    if !panels.is_empty() {
        page.heading("Time against the number of factors");
        page.figure(
            "factors.svg",
            format!(
                "Texts of one length, cut into more and more inverse Lyndon factors.{}",
                sections::whiskers(grid)
            ),
            Figure::Xy(panels),
        )?;
    }
    Ok(())
}
