//! Renders result files as tables, plots and pages. It never runs a builder. Internal to suffixlab.
#![forbid(unsafe_code)]

mod bench;
pub mod comparison;
mod document;
pub mod duel;
mod format;
mod grid;
pub mod history;
mod judgement;
pub mod kmers;
mod plot;
mod queries;
mod sections;
mod set_up;
mod sweep;
pub mod thesis;
mod trend;

use anyhow::Result;
use suffixlab_results::{Command, Results};

pub use document::{PAPER_FOLDER, Paper, Report, Table};
pub use format::{printable, thousands};
pub use judgement::Judgement;
pub use sweep::{PREDICTION_FILES, render_prediction};
pub use trend::render_trend;

/// The pages of every report.
pub const PAGES: [&str; 2] = ["report.html", "report.md"];

/// Every plot that a report can have. One that it lacks is left from another run.
pub const PLOTS: [&str; 15] = [
    "ranking.svg",
    "time.svg",
    "memory.svg",
    "time-memory.svg",
    "process-time-memory.svg",
    "process-memory.svg",
    "instructions.svg",
    "cache-misses.svg",
    "scaling.svg",
    "speed-up.svg",
    "phases.svg",
    "heap.svg",
    "factors.svg",
    "size.svg",
    "model.svg",
];

/// The report that goes with the command that made `results`.
pub fn render(results: &Results) -> Result<Report> {
    let grid = grid::Grid::new(results);
    let mut report = match results.run.settings.command {
        Command::Bench if let Some(workload) = &results.run.settings.workload => {
            queries::render(&grid, workload)?
        }
        Command::Bench => bench::render(&grid)?,
        Command::Thesis => thesis::render(&grid)?,
        Command::Sweep => sweep::render(&grid)?,
    };
    let remarks = [sections::warnings(results), sections::failures(&grid)].concat();
    if !remarks.is_empty() {
        report.text += "\n";
        report.text.extend(remarks.iter().map(|line| printable(line) + "\n"));
    }
    Ok(report)
}
