use suffixlab_results::{Run, Status};

use super::grid::{Grid, push_new};
use super::ranking::Ranking;
use crate::format::{duration, significant};
use crate::{Table, thousands};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Narrow enough for a terminal.
    Brief,
    Full,
}

fn shown<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

fn mebibytes(bytes: u64) -> String {
    format!("{} MiB", significant(bytes as f64 / f64::from(1 << 20)))
}

pub(super) fn cells(grid: &Grid, detail: Detail) -> Table {
    let titles = [
        "input",
        ">n",
        "builder",
        ">median",
        ">MAD",
        ">ns/symbol",
        ">× best",
        ">bytes/symbol",
        ">peak RSS",
    ];
    let mut table = Table::new(&titles[..titles.len() - usize::from(detail == Detail::Brief)]);
    for &input in &grid.inputs {
        if grid.row(input).all(|(_, cell)| cell.status == Status::Missing) {
            table
                .row([input.into(), String::new(), "all".into(), Status::Missing.name().into()])
                .ruled = true;
            continue;
        }
        for (number, (entrant, cell)) in grid.row(input).enumerate() {
            let median =
                cell.median_ns.filter(|_| cell.status == Status::Ok).map(|ns| ns.max(1) as f64);
            let ratio = median.zip(grid.best_ns(&entrant, input)).map(|(ns, best)| ns / best);
            let row = table.row([
                shown((number == 0).then_some(input), String::from),
                shown(cell.n.filter(|_| number == 0), thousands),
                entrant.label(),
                median.map_or(cell.status.name().into(), duration),
                shown(cell.mad_ns.filter(|_| cell.runs > 1).zip(median), |(mad, ns)| {
                    format!("{:.1}%", 100.0 * mad as f64 / ns)
                }),
                shown(cell.ns_per_symbol, significant),
                shown(ratio, significant),
                shown(cell.bytes_per_symbol, |bytes| format!("{bytes:.2}")),
                shown(cell.peak_rss_bytes, mebibytes),
            ]);
            (row.ruled, row.swatch) = (number == 0, Some((2, entrant.colour)));
            row.strong = (ratio == Some(1.0) || cell.status == Status::Wrong).then_some(3);
        }
    }
    table
}

pub(super) fn ranking(ranking: &Ranking) -> Table {
    let mut table = Table::new(&[
        ">rank",
        "builder",
        ">time / best",
        ">ns/symbol",
        ">bytes/symbol",
        ">verified",
    ]);
    for (standing, rank) in ranking.standings.iter().zip(1..) {
        let row = table.row([
            if standing.failed == 0 { rank.to_string() } else { "none".into() },
            standing.entrant.builder.into(),
            standing.score_text(),
            shown(standing.means, |(time, _)| significant(time)),
            shown(standing.means, |(_, memory)| format!("{memory:.2}")),
            format!("{} of {}", ranking.inputs - standing.failed, ranking.inputs),
        ]);
        row.swatch = Some((1, standing.entrant.colour));
    }
    table
}

/// A line for each failed cell, and one for each missing input.
pub(crate) fn failures(grid: &Grid) -> Vec<String> {
    let mut lines = Vec::new();
    for (entrant, cell) in grid.inputs.iter().flat_map(|input| grid.row(input)) {
        match cell.status {
            Status::Ok => {}
            Status::Missing => push_new(&mut lines, format!("missing: {}", cell.detail)),
            status => lines.push(format!(
                "{}: {} on {}: {}",
                status.name(),
                entrant.label(),
                cell.input,
                cell.detail
            )),
        }
    }
    lines
}

pub(crate) fn set_up(run: &Run) -> Table {
    let (machine, software, settings) = (&run.machine, &run.software, &run.settings);
    let or_none = |flags: &str| if flags.is_empty() { "none".to_owned() } else { flags.into() };
    let memory_limit =
        shown(settings.memory_limit_bytes, |bytes| format!(", {} a process", mebibytes(bytes)));
    let mut table = Table::new(&["item", "value"]);
    for (item, value) in [
        ("started", run.started.clone()),
        (
            "CPU",
            format!(
                "{}, {} logical, vector level {}",
                machine.cpu, machine.logical_cpus, machine.simd
            ),
        ),
        (
            "memory",
            format!(
                "{}, transparent huge pages: {}",
                mebibytes(machine.memory_bytes),
                machine.huge_pages.as_deref().unwrap_or("unknown")
            ),
        ),
        ("system", format!("{}, {}", machine.os, software.target)),
        (
            "suffixlab",
            format!(
                "{}, commit {}",
                software.suffixlab_version,
                software.commit.as_deref().unwrap_or("unknown")
            ),
        ),
        ("compiler", format!("{}, opt-level {}", software.compiler, software.opt_level)),
        (
            "extra flags",
            format!("Rust: {}; C: {}", or_none(&software.flags), or_none(&software.c_flags)),
        ),
        ("limits", format!("{} s a build{memory_limit}", settings.timeout_seconds)),
    ] {
        table.push([item.into(), value]);
    }
    table
}

pub(super) fn builders(run: &Run) -> Table {
    let mut table = Table::new(&["builder", "worst case", "method"]);
    for builder in &run.builders {
        let version = shown(builder.version.as_ref(), |version| format!(", version {version}"));
        let row = table.row([
            builder.name.clone(),
            builder.complexity.clone(),
            format!("{}{version}", builder.description),
        ]);
        row.swatch = Some((0, crate::plot::Colour(builder.colour)));
    }
    table
}

pub(crate) fn inputs(run: &Run) -> Table {
    let mut table = Table::new(&["input", ">n", ">symbols", "SHA-256 starts", "credit"]);
    for input in &run.inputs {
        table.push([
            input.name.clone(),
            shown(input.n, thousands),
            shown(input.sigma, |sigma| sigma.to_string()),
            shown(input.sha256.as_ref(), |hash| hash.chars().take(12).collect()),
            input
                .credit
                .clone()
                .or_else(|| input.family.as_ref().map(|_| "generated".into()))
                .unwrap_or_default(),
        ]);
    }
    table
}
