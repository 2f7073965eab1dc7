//! What all reports have in common.

use suffixlab_results::stats::{ROUNDS_FOR_95, confidence};
use suffixlab_results::{AdapterRecord, Cell, Command, Results, Run, Span, Status};

use crate::document::Document;
use crate::format::{counted, exact_size, shown, thousands};
use crate::grid::{Grid, label, push_new};

/// Adds the failures and the set-up to `page`.
pub(crate) fn close(page: &mut Document, grid: &Grid) {
    let (run, failures) = (&grid.results.run, failures(grid));
    if !failures.is_empty() {
        page.heading("Cells without a result");
        page.list(failures);
    }
    crate::set_up::add_to(page, run);
}

/// What a run's labels in LaTeX start with, so that one paper can have several runs.
pub(crate) fn label_of_run(run: &Run) -> String {
    match run.settings.command {
        Command::Bench => run.settings.suite.clone().unwrap_or("bench".into()),
        Command::Thesis => "thesis".into(),
        Command::Sweep => format!("sweep {}", run.inputs.first().map_or("", |input| &input.name)),
    }
}

/// A sentence on what the brackets after a time or a ratio mean, or nothing if there are none.
pub(crate) fn intervals(grid: &Grid) -> String {
    shown(grid.fewest_rounds().and_then(confidence), |chance| {
        format!(" Brackets hold {:.0}% confidence intervals.", (100.0 * chance).floor())
    })
}

/// The same for a plot.
pub(crate) fn whiskers(grid: &Grid) -> String {
    intervals(grid).replace("Brackets hold", "Thin lines span")
}

fn few_rounds(results: &Results) -> Option<String> {
    let rounds = Grid::new(results).fewest_rounds().filter(|&rounds| rounds < ROUNDS_FOR_95)?;
    let gap = match confidence(rounds) {
        Some(chance) => format!(
            "an interval is only their range, with {:.0}% confidence",
            (100.0 * chance).floor()
        ),
        None => "a time has no confidence interval".into(),
    };
    Some(format!(
        "With {} {gap}, so no order of times is certain. --runs 7 gives 95%.",
        counted(rounds, "timed round")
    ))
}

/// The suite's description as an opening sentence, or nothing.
pub(crate) fn about(run: &Run) -> String {
    let description = run.settings.description.trim_end_matches('.');
    if description.is_empty() { String::new() } else { format!("{description}. ") }
}

/// A sentence for each builder that ran on a GPU, or on an imitation of one.
pub(crate) fn adapters(run: &Run) -> Vec<String> {
    let mut lines = Vec::new();
    for builder in &run.builders {
        let Some(AdapterRecord { name, backend, driver, is_software }) = &builder.adapter else {
            continue;
        };
        let remark = if *is_software {
            "That is a software device, which imitates a GPU on the CPU, so it is neither timed nor ranked."
        } else {
            "Its times include the transfers."
        };
        let memory = if builder.command.is_none() {
            " Its bytes a symbol include the device's."
        } else {
            ""
        };
        lines.push(format!(
            "{} ran on {name} ({backend}; {driver}). {remark}{memory}",
            builder.name
        ));
    }
    lines
}

/// Reasons not to take the figures at face value.
pub(crate) fn warnings(results: &Results) -> Vec<String> {
    let (run, software) = (&results.run, &results.run.software);
    let wrong = results.cells.iter().filter(|cell| cell.status == Status::Wrong).count();
    let has_peers = run.builders.iter().any(|builder| builder.version.is_some());
    let checks = [
        (wrong > 0, format!("{} gave a wrong output.", counted(wrong, "cell"))),
        (run.interrupted, "The run was interrupted: only its finished cells are here.".into()),
        (
            software.debug_assertions || software.opt_level != "3",
            "This is not a release build, so its times say little; build with --release.".into(),
        ),
        (
            has_peers && !software.heap_counts_c,
            "On this platform the peak heap leaves out what C libraries allocate themselves."
                .into(),
        ),
    ];
    let general = checks.into_iter().filter_map(|(applies, text)| applies.then_some(text));
    let uncounted = results.cells.iter().filter(|cell| cell.is_uncountable());
    let uncounted =
        uncounted.map(|cell| format!("{} on {} is {}", cell.builder, cell.input, cell.detail));
    general
        .chain(few_rounds(results))
        .chain(unmeasured(results))
        .chain(overruns(&results.cells))
        .chain(uncounted)
        .collect()
}

/// Names what only Linux measures, if the run was made elsewhere.
fn unmeasured(results: &Results) -> Option<String> {
    if results.run.software.target.contains("linux") {
        return None;
    }
    let has_processes = results.cells.iter().any(|cell| cell.span == Span::WholeProcess);
    let more = if has_processes {
        ", peak disk, bytes read and written, and whether a budget was kept"
    } else {
        ""
    };
    Some(format!("Not measured on this system: peak RSS{more}."))
}

/// A line for each cell whose peak RSS passed its budget.
fn overruns(cells: &[Cell]) -> Vec<String> {
    let describe = |cell: &Cell| {
        Some(format!(
            "Over budget: {} on {} had a peak RSS of {} bytes, with a budget of {}.",
            label(&cell.builder, cell.k, None, cell.threads),
            cell.input,
            thousands(cell.peak_rss_bytes?),
            exact_size(cell.memory_budget_bytes?)
        ))
    };
    cells.iter().filter(|cell| cell.is_over_budget()).filter_map(describe).collect()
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
