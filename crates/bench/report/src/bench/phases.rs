//! What happens inside a build: the time of each phase, and the heap as it goes.

use anyhow::Result;
use suffixlab_results::{Cell, HeapStep, PhaseTime};

use crate::document::Document;
use crate::format::duration;
use crate::grid::{Entrant, Grid};
use crate::plot::{Figure, Scale, stacks, xy};

pub(super) fn shares(grid: &Grid, page: &mut Document) -> Result<()> {
    let panels: Vec<_> =
        grid.entrants.iter().filter_map(|entrant| phase_panel(grid, entrant)).collect();
    if !panels.is_empty() {
        page.heading("Phases");
        let caption = "Each phase's share of a build, in order from the left, with the whole build's median at the right. Builders that mark no phases, such as the C peers, are not shown.";
        page.figure("phases.svg", caption, Figure::Stacks(panels))?;
    }
    Ok(())
}

fn phase_panel<'a>(grid: &Grid<'a>, entrant: &Entrant<'a>) -> Option<stacks::Panel> {
    let times_of = |cell: &Cell| -> Vec<&PhaseTime> {
        grid.results.phases.iter().filter(|time| time.key() == cell.key()).collect()
    };
    let cells = grid.inputs.iter().filter_map(|input| grid.verified(entrant, input));
    let rows: Vec<_> =
        cells.map(|cell| (cell, times_of(cell))).filter(|(_, times)| !times.is_empty()).collect();
    // An input may skip phases: each new one goes after the phase that it followed.
    let mut parts: Vec<String> = Vec::new();
    for (_, times) in &rows {
        let mut next = 0;
        for time in times {
            let known = parts.iter().position(|part| *part == time.phase);
            if known.is_none() {
                parts.insert(next, time.phase.clone());
            }
            next = known.unwrap_or(next) + 1;
        }
    }
    // A phase too short to see anywhere would only lengthen the legend.
    let is_seen = |part: &String| {
        rows.iter().any(|(cell, times)| {
            times
                .iter()
                .any(|time| time.phase == *part && Some(100 * time.median_ns) >= cell.median_ns)
        })
    };
    let has_brief_ones = !parts.iter().all(is_seen);
    parts.retain(is_seen);
    let stacks = rows.iter().map(|(cell, times)| {
        let amount = |part: &String| {
            times.iter().find(|time| time.phase == *part).map_or(0.0, |time| time.median_ns as f64)
        };
        let mut amounts: Vec<f64> = parts.iter().map(amount).collect();
        let brief = times.iter().filter(|time| !parts.contains(&time.phase));
        amounts
            .extend(has_brief_ones.then(|| brief.map(|time| time.median_ns as f64).sum::<f64>()));
        let total = duration(cell.median_ns.unwrap_or(0) as f64);
        stacks::Stack { name: cell.input.clone(), amounts, total }
    });
    let stacks: Vec<_> = stacks.collect();
    parts.extend(has_brief_ones.then(|| "others, each under 1%".into()));
    (!stacks.is_empty()).then(|| stacks::Panel { title: entrant.label(), parts, stacks })
}

pub(super) fn heap(grid: &Grid, page: &mut Document) -> Result<()> {
    let panels: Vec<_> =
        grid.entrants.iter().filter_map(|entrant| heap_panel(grid, entrant)).collect();
    if !panels.is_empty() {
        page.heading("Heap against time");
        let caption = "The heap during one build of the builder's longest input, with its phases as bands. \
                       That build counts every allocation and has no warm-up, so it is slower than the timed ones.";
        page.figure("heap.svg", caption, Figure::Xy(panels))?;
    }
    Ok(())
}

fn heap_panel<'a>(grid: &Grid<'a>, entrant: &Entrant<'a>) -> Option<xy::Panel> {
    let cells = grid.inputs.iter().rev().filter_map(|input| grid.verified(entrant, input));
    let cell = cells.max_by_key(|cell| cell.n)?;
    let n = cell.n.filter(|&n| n > 0)? as f64;
    let steps: Vec<&HeapStep> =
        grid.results.heap.iter().filter(|step| step.key() == cell.key()).collect();
    let (mut points, mut bands) = (Vec::new(), Vec::<(String, [f64; 2])>::new());
    for pair in steps.windows(2) {
        let [start, end] = [pair[0].ns, pair[1].ns].map(|ns| ns as f64 / 1e6);
        points.extend([start, end].map(|ms| (ms, pair[0].bytes as f64 / n)));
        match bands.last_mut() {
            Some((phase, ends)) if *phase == pair[0].phase => ends[1] = end,
            _ => bands.push((pair[0].phase.clone(), [start, end])),
        }
    }
    bands.retain(|(phase, _)| !phase.is_empty());
    (!points.is_empty()).then(|| xy::Panel {
        title: format!("{} on {}", entrant.label(), cell.input),
        x: ("time, ms", Scale::Linear),
        y: ("heap, bytes per symbol", Scale::Linear),
        series: vec![entrant.series(xy::Style::Curve, points)],
        bands,
        ..xy::Panel::default()
    })
}
