//! The report of `bench`.

mod figures;
mod grid;
mod ranking;
mod tables;

use anyhow::Result;
use suffixlab_results::{Results, Status};

use crate::format::counted;
use crate::{Document, printable};
use grid::Grid;

/// Every plot that a report can have. One that it lacks is left from another run.
pub const PLOTS: [&str; 6] =
    ["ranking.svg", "time.svg", "memory.svg", "time-memory.svg", "scaling.svg", "phases.svg"];

/// The cells, the rankings and what went wrong, for a terminal.
pub fn to_text(results: &Results) -> String {
    let grid = Grid::new(results);
    let mut parts = vec![tables::cells(&grid, tables::Detail::Brief).to_text()];
    for ranking in ranking::rank(&grid) {
        parts.push(format!(
            "Ranking: {}\n{}",
            ranking.title(),
            tables::ranking(&ranking).to_text()
        ));
    }
    let remarks: String = warnings(results)
        .iter()
        .chain(&tables::failures(&grid))
        .map(|line| printable(line) + "\n")
        .collect();
    parts.extend((!remarks.is_empty()).then_some(remarks));
    parts.join("\n")
}

/// The full report.
pub fn to_document(results: &Results) -> Result<Document> {
    let (run, grid) = (&results.run, Grid::new(results));
    let rankings = ranking::rank(&grid);
    let suite = run.settings.suite.as_ref().map(|suite| format!(": {suite}")).unwrap_or_default();
    let mut page = Document::new("report", format!("suffixlab benchmark{suite}"));
    let verified = results.cells.iter().filter(|cell| cell.status == Status::Ok).count();
    let about = if run.settings.description.is_empty() {
        String::new()
    } else {
        format!("{}. ", run.settings.description.trim_end_matches('.'))
    };
    page.paragraph(format!(
        "{about}{} on {}, measured on {} with {}. {verified} of {} gave a verified result; each time is the median of {}.",
        counted(run.builders.len(), "builder"),
        counted(grid.inputs.len(), "input"),
        run.machine.cpu,
        counted(run.machine.logical_cpus, "CPU"),
        counted(results.cells.len(), "cell"),
        counted(run.settings.runs as usize, "sample"),
    ));
    warnings(results).into_iter().for_each(|warning| page.warning(warning));

    if !rankings.is_empty() {
        page.heading("Ranking");
        page.paragraph(format!(
            "On each input a builder's time is divided by the best time there; the score is the geometric mean of those ratios. \
             A builder that failed on any input has no rank, and a timeout counts as the time limit, which makes its score a lower bound. \
             Inputs that are missing, or shorter than {} symbols when there are longer ones, are left out.",
            ranking::SHORTEST_RANKED
        ));
        figures::ranking(&rankings, &mut page)?;
        for ranking in &rankings {
            if rankings.len() > 1 {
                page.paragraph(format!("With {}:", ranking.title()));
            }
            page.table(tables::ranking(ranking));
        }
    }
    figures::by_input(&grid, &mut page)?;
    figures::time_against_memory(&grid, &rankings, &mut page)?;
    figures::scaling(&grid, &mut page)?;
    figures::phases(&grid, &mut page)?;

    page.heading("All cells");
    page.paragraph(
        "MAD is the median absolute deviation of the samples. Bytes/symbol is the peak heap of the build, output included and text excluded, \
         divided by n. Peak RSS is that of the whole process, text and program included.",
    );
    page.table(tables::cells(&grid, tables::Detail::Full));
    let failures = tables::failures(&grid);
    if !failures.is_empty() {
        page.heading("Cells without a result");
        page.list(failures);
    }
    page.heading("Set-up");
    page.table(tables::set_up(run));
    page.table(tables::builders(run));
    page.table(tables::inputs(run));
    Ok(page)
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
    checks.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
}
