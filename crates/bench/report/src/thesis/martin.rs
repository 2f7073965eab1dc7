//! The section on Martin's thesis: its algorithms beside the mended one.

use anyhow::Result;
use suffixlab_results::Evidence;
use suffixlab_results::stats::{Estimate, estimate_median};

use super::lookup::{cell, colour_of};
use crate::document::{Document, Table};
use crate::format::thousands;
use crate::grid::Grid;
use crate::plot::{Colour, Figure, Scale, TIME, xy};

/// Time in ns a symbol against the number of factors, on texts of one length.
#[derive(Default)]
pub(super) struct Timing {
    pub(super) n: u64,
    pub(super) points: Vec<(f64, Estimate)>,
}

impl Timing {
    pub(super) fn of_builder(grid: &Grid, builder: &str) -> Self {
        let mut timing = Self::default();
        for input in &grid.results.run.inputs {
            let time =
                cell(grid, builder, &input.name, None).and_then(|cell| grid.time_a_symbol(cell));
            if let (Some(n), Some(factors), Some(time)) = (input.n, input.factors, time) {
                timing.n = n;
                timing.points.push((factors as f64, time));
            }
        }
        timing
    }

    pub(super) fn of_transcription(evidence: &Evidence) -> Self {
        let mut timing = Self::default();
        for time in &evidence.transcription_times {
            timing.n = time.n;
            let rounds: Vec<f64> = time.samples_ns.iter().map(|&ns| ns as f64).collect();
            let ns = estimate_median(&rounds).unwrap_or(Estimate::exact(time.median_ns as f64));
            timing.points.push((time.factors as f64, ns.times(1.0 / time.n.max(1) as f64)));
        }
        timing
    }
}

pub(super) fn add_to(page: &mut Document, grid: &Grid, evidence: &Evidence) -> Result<()> {
    page.heading("Martin's construction");
    if evidence.examples.is_empty() {
        page.paragraph("This run lacks the examples and counts.");
    } else {
        page.paragraph(
            "Martin's Algorithm 1 comes in two versions, as printed in pseudocode and as described in prose. Each is run here with Algorithms 2 to 4. \
             The mended rule is the builder icfl. Positions count from 1, and the words are cut into their ICFL factors.",
        );
        page.table("martin-examples", "The suffix arrays of Martin's example and of the shortest counterexamples, by each method.", examples(evidence));
        page.table(
            "martin-wrong-words",
            "How many words over a, b and c get a wrong suffix array.",
            wrong_words(evidence),
        );
    }
    time_against_factors(page, grid, evidence)?;
    if !evidence.texts.is_empty() {
        page.heading("What the factorization contributes");
        page.paragraph(
            "The builder icfl sorts the local suffixes by prefix doubling, to order each node's children. That already places every position \
             whose local suffix is not a prefix of another's. Only the rest are left to the merge, which is where Martin's theorems are used.",
        );
        page.table(
            "martin-merge",
            "The ICFL factors of each text, and the positions that Martin's theorems place.",
            merge_shares(evidence),
        );
    }
    Ok(())
}

fn examples(evidence: &Evidence) -> Table {
    let mut table = Table::new(&["word", "factors", "method", "array", "result"]);
    for example in &evidence.examples {
        let cells = |names: [&str; 2], method: &str, array: &[usize], result: &str| {
            let array: Vec<String> = array.iter().map(usize::to_string).collect();
            [names[0], names[1], method, &array.join(" "), result].map(String::from)
        };
        table.row(cells([&example.role, &example.factors], "sorting", &example.sorted, "")).ruled =
            true;
        for (method, array) in [
            ("as printed", &example.printed),
            ("as described", &example.described),
            ("mended", &example.mended),
        ] {
            let is_right = *array == example.sorted;
            let result = if is_right { "right" } else { "wrong" };
            table.row(cells(["", ""], method, array, result)).strong = (!is_right).then_some(4);
        }
    }
    table
}

fn wrong_words(evidence: &Evidence) -> Table {
    let mut table = Table::new(&[">length", ">words", ">as printed", ">as described", ">mended"]);
    for row in &evidence.wrong_words {
        table.push(
            [row.length as u64, row.words, row.printed, row.described, row.mended].map(thousands),
        );
    }
    table
}

fn merge_shares(evidence: &Evidence) -> Table {
    let mut table =
        Table::new(&["text", ">n", ">factors", ">longest factor", ">left to the merge", ">share"]);
    for text in &evidence.texts {
        let counts = [text.n, text.factors, text.longest_factor, text.left_to_merge].map(thousands);
        let share = format!("{:.3}%", 100.0 * text.left_to_merge as f64 / text.n.max(1) as f64);
        table.push([&[super::published::name_of(&text.input)][..], &counts, &[share]].concat());
    }
    table
}

fn time_against_factors(page: &mut Document, grid: &Grid, evidence: &Evidence) -> Result<()> {
    let line = |name: &str, colour, timing: Timing| {
        xy::Series { name: name.into(), colour, ..xy::Series::default() }.through(timing.points)
    };
    let panel = |what: &str, n: u64, series| xy::Panel {
        title: format!("{what}, n = {}", thousands(n)),
        x: ("ICFL factors", Scale::Logarithmic),
        y: (TIME, Scale::Linear),
        series,
        rings: Vec::new(),
        bands: Vec::new(),
    };
    let mut panels = Vec::new();
    let described = Timing::of_transcription(evidence);
    if !described.points.is_empty() {
        let n = described.n;
        panels.push(panel(
            "Algorithms 1 to 4 as described",
            n,
            vec![line("Algorithms 1 to 4", Colour(5), described)],
        ));
    }
    let mended = Timing::of_builder(grid, "icfl");
    if !mended.points.is_empty() {
        let series = ["icfl", "sais"].map(|builder| {
            line(builder, colour_of(grid, builder), Timing::of_builder(grid, builder))
        });
        panels.push(panel("The mended builder", mended.n, series.into()));
    }
    page.heading("Time against the number of factors");
    if panels.is_empty() {
        page.paragraph("This run lacks these times.");
    } else {
        page.figure(
            "factors.svg",
            "Random DNA, cut into more and more factors. Algorithms 1 to 4 hash every local suffix, which is quadratic in a factor's length, \
             so they get a short text; they are timed in the command's own process, and their arrays may be wrong. sais does not factorize.",
            Figure::Xy(panels),
        )?;
    }
    Ok(())
}
