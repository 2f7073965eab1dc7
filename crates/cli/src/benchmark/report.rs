use std::path::{Path, PathBuf};

use anyhow::Result;
use suffixlab_report::{PAPER_FOLDER, PLOTS, Paper, render, render_trend};
use suffixlab_results::history::{self, Entry, History};
use suffixlab_results::{Results, Rules};

use super::Verdict;
use crate::output::{print, tell};

/// Render a report again from its result files
#[derive(clap::Args)]
#[command(after_help = "Example:\n  suffixlab report suffixlab-results")]
pub(crate) struct Arguments {
    /// A folder that `bench`, `thesis` or `sweep` wrote; several give each builder's trend over them
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The folder for the report [default: DIR, or suffixlab-trend for several]
    #[arg(long, value_name = "OUT")]
    out: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    if let [folder] = &arguments.folders[..] {
        publish(&Results::read(folder)?, Vec::new(), arguments.out.as_ref().unwrap_or(folder))?;
    } else {
        let runs = read_runs(&arguments.folders)?;
        let found = history::follow(&runs, &Rules::default())?;
        let folder = arguments.out.as_deref().unwrap_or("suffixlab-trend".as_ref());
        print(&publish_trend(&runs, &found, folder)?)?;
    }
    Ok(Verdict::Passed)
}

pub(super) fn read_runs(folders: &[PathBuf]) -> Result<Vec<Entry>> {
    folders.iter().map(|folder| Entry::read(folder)).collect()
}

/// Writes the trend page, and returns its tables.
pub(super) fn publish_trend(runs: &[Entry], found: &History, folder: &Path) -> Result<String> {
    let trend = render_trend(runs, found)?;
    suffixlab::unstable::write_together(folder, &trend.files)?;
    write_for_paper(trend.paper, folder)?;
    tell(&format!("report: {}", folder.join("trend.html").display()));
    Ok(trend.text)
}

/// Writes the report together with `files`, and prints the tables.
pub(super) fn publish(
    results: &Results,
    mut files: Vec<(String, Vec<u8>)>,
    folder: &Path,
) -> Result<()> {
    let report = render(results)?;
    files.extend(report.files);
    let written = suffixlab::unstable::write_together(folder, &files);
    // Even if the disk is full, the figures reach the user.
    print(&report.text)?;
    written?;
    for stale in PLOTS.iter().filter(|plot| files.iter().all(|(name, _)| name != *plot)) {
        // Usually there is none.
        let _ = std::fs::remove_file(folder.join(stale));
    }
    write_for_paper(report.paper, folder)?;
    tell(&format!("report: {}", folder.join("report.html").display()));
    Ok(())
}

/// Replaces the files for a paper that an earlier report left in `folder`, and no others.
pub(super) fn write_for_paper(paper: Paper, folder: &Path) -> Result<()> {
    /// Files that are written together are open together, and a Mac allows 256.
    const AT_A_TIME: usize = 64;
    let folder = folder.join(PAPER_FOLDER);
    let earlier = std::fs::read_to_string(folder.join(Paper::SAMPLE)).unwrap_or_default();
    let files = paper.into_files();
    for stale in Paper::files_of(&earlier) {
        if files.iter().all(|(name, _)| *name != stale) {
            let _ = std::fs::remove_file(folder.join(stale));
        }
    }
    for some in files.chunks(AT_A_TIME) {
        suffixlab::unstable::write_together(&folder, some)?;
    }
    Ok(())
}
