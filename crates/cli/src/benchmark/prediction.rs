//! What `sweep` does with a prediction: it records it, and says what fits a budget.

use std::path::Path;

use anyhow::Result;
use suffixlab::unstable::{thousands, write_together};
use suffixlab::{TreePrediction, default_tree_builder};
use suffixlab_report::{PREDICTION_FILES, printable, render_prediction};
use suffixlab_results::{PredictedTree, Prediction};

use crate::budget::PROCESS_MEMORY;
use crate::output::{print, print_table, tell};
use crate::roster::Roster;

pub(super) fn record(input: &str, found: &TreePrediction, roster: &Roster) -> Result<Prediction> {
    let mut builders = Vec::new();
    for &(name, _) in &found.trees[0].peak_bytes {
        builders.push((name.into(), roster.contender(name)?.0));
    }
    let trees = found.trees.iter().map(|tree| PredictedTree {
        k: tree.k,
        internal_nodes: tree.internal_nodes,
        master_leaves: tree.master_leaves,
        tree_bytes: tree.tree_bytes,
        peak_bytes: tree.peak_bytes.iter().map(|&(_, bytes)| bytes).collect(),
    });
    Ok(Prediction {
        input: input.into(),
        n: found.text_len,
        knee: found.knee(),
        builders,
        indexes: found
            .index_bytes
            .iter()
            .map(|&(kind, bytes)| (kind.name().into(), bytes))
            .collect(),
        trees: trees.collect(),
    })
}

pub(super) fn publish(prediction: &Prediction, folder: &Path) -> Result<()> {
    let report = render_prediction(prediction)?;
    let written = write_together(folder, &report.files);
    // Even if the disk is full, the figures reach the user.
    print(&report.text)?;
    written?;
    for stale in
        PREDICTION_FILES.iter().filter(|file| report.files.iter().all(|(name, _)| name != *file))
    {
        let _ = std::fs::remove_file(folder.join(stale));
    }
    super::report::write_for_paper(report.paper, folder)?;
    tell(&format!("report: {}", folder.join("prediction.html").display()));
    Ok(())
}

/// `text` is the input as `index` takes it.
pub(super) fn print_what_fits(found: &TreePrediction, budget: u64, text: &str) -> Result<()> {
    let (bytes, ks) = (thousands(budget), found.trees.iter().map(|tree| tree.k));
    let needs = |builder: &str, k: usize| Some(found.memory_for(builder, k)? + PROCESS_MEMORY);
    let fits = |builder: &str, k: usize| needs(builder, k).is_some_and(|needed| needed <= budget);
    let mut rows = Vec::new();
    for &(builder, _) in &found.trees[0].peak_bytes {
        let fitting: Vec<usize> = ks.clone().filter(|&k| fits(builder, k)).collect();
        rows.push([builder.to_owned(), as_ranges(&fitting)]);
    }
    if !rows.is_empty() {
        print(&format!(
            "\nWithin {bytes} bytes for the whole process, with the text and a tenth of the peak to spare:\n"
        ))?;
        print_table(&["builder", "k that fit"], &rows)?;
    }
    let builder = default_tree_builder().info().name;
    let command = |options: &str| {
        printable(&format!("  suffixlab index {text} {options} --memory {budget} -o text.idx"))
    };
    if let Some(k) = ks.clone().rfind(|&k| fits(builder, k)) {
        return print(&format!(
            "\nThis builds the deepest tree that fits:\n{}\n",
            command(&format!("--kind trust --k {k}"))
        ));
    }
    print(&format!("\nNo tree fits in {bytes} bytes.\n"))?;
    if let Some(least) = ks.filter_map(|k| needs(builder, k)).min() {
        print(&format!("The least that one needs is {} bytes.\n", thousands(least)))?;
    }
    if !found.index_bytes.is_empty() {
        print(&format!("An fm index is built on disk if need be:\n{}\n", command("--kind fm")))?;
    }
    Ok(())
}

/// Increasing numbers, as `--k` takes them.
fn as_ranges(ks: &[usize]) -> String {
    let spell = |run: &[usize]| match run {
        [first, .., last] => format!("{first}..{last}"),
        _ => run[0].to_string(),
    };
    let ranges: Vec<String> = ks.chunk_by(|a, b| a + 1 == *b).map(spell).collect();
    if ranges.is_empty() { "none".into() } else { ranges.join(",") }
}
