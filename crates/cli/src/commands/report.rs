use std::path::{Path, PathBuf};

use anyhow::Result;
use suffixlab_report::{PLOTS, render};
use suffixlab_results::Results;

use super::Verdict;
use crate::output::{print, tell};

/// Render a report again from its result files
#[derive(clap::Args)]
#[command(after_help = "Example:\n  suffixlab report suffixlab-results")]
pub(crate) struct Arguments {
    /// A folder that `bench`, `thesis` or `sweep` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The folder for the report [default: DIR]
    #[arg(long, value_name = "OUT")]
    out: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let results = Results::read(&arguments.folder)?;
    publish(&results, Vec::new(), arguments.out.as_ref().unwrap_or(&arguments.folder))?;
    Ok(Verdict::Passed)
}

/// Writes the report together with `files`, and prints the tables.
pub(super) fn publish(
    results: &Results,
    mut files: Vec<(String, Vec<u8>)>,
    folder: &Path,
) -> Result<()> {
    let report = render(results)?;
    files.extend(report.files);
    let written = suffixlab_files::write_together(folder, &files);
    // Even if the disk is full, the figures reach the user.
    print(&report.text)?;
    written?;
    for stale in PLOTS.iter().filter(|plot| files.iter().all(|(name, _)| name != *plot)) {
        // Usually there is none.
        let _ = std::fs::remove_file(folder.join(stale));
    }
    tell(&format!("report: {}", folder.join("report.html").display()));
    Ok(())
}
