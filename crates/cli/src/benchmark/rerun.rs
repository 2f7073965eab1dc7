use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use suffixlab::unstable::printable;
use suffixlab_results::{Results, Run};

use super::{Command, Verdict, bench, sweep, thesis};
use crate::output::{note, print, tell};
use crate::roster::Roster;

/// Repeat a recorded run, and exit with 1 if its texts or outputs are not the same
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab rerun suffixlab-results --out again\n  suffixlab compare suffixlab-results again"
)]
pub(crate) struct Arguments {
    /// A folder that `bench`, `thesis` or `sweep` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Also start the outside programs that the run names; they can do whatever you can
    #[arg(long)]
    with_programs: bool,
    /// The folder for the new results and their report
    #[arg(long, value_name = "DIR", default_value = "suffixlab-rerun")]
    out: PathBuf,
}

#[derive(Parser)]
struct Recorded {
    #[command(subcommand)]
    command: Command,
}

/// The arguments of this process, to be recorded. `--out` says nothing about what was measured.
pub(super) fn typed_line() -> Vec<String> {
    let mut words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut line = Vec::new();
    while let Some(word) = words.next() {
        match word.as_str() {
            "--out" => drop(words.next()),
            _ if word.starts_with("--out=") => {}
            // What follows these may look like a flag, and is none.
            "--text" => line.extend([word].into_iter().chain(words.next())),
            "--" => line.extend([word].into_iter().chain(&mut words)),
            _ => line.push(word),
        }
    }
    line
}

pub(super) fn run(arguments: Arguments, roster: &Roster) -> Result<Verdict> {
    let Arguments { folder, with_programs, out } = arguments;
    let old = Results::read(&folder)?;
    let line = old.run.settings.command_line.clone();
    ensure!(
        !line.is_empty(),
        "{} is from a suffixlab that did not record its command line",
        folder.display()
    );
    ensure!(
        out.canonicalize().ok() != folder.canonicalize().ok(),
        "--out is the recorded run itself; write somewhere else"
    );
    tell(&printable(&format!("running again: {}", old.run.settings.command_in_words())));
    let words = ["suffixlab"].into_iter().chain(line.iter().map(String::as_str));
    let recorded =
        Recorded::try_parse_from(words).context("the recorded command line is not valid here")?;
    let folder_again = out.clone();
    let verdict = match recorded.command {
        Command::Bench(bench) => {
            ensure!(
                with_programs || !bench.has_programs(),
                "that command starts outside programs; if you trust them, add --with-programs"
            );
            bench::run(bench.again(line, out), roster)?
        }
        Command::Thesis(thesis) => thesis::run(&thesis.again(line, out), roster)?,
        Command::Sweep(sweep) => sweep::run(sweep.again(line, out), roster)?,
        _ => bail!("the recorded command line is none of bench, thesis and sweep"),
    };
    if !matches!(verdict, Verdict::Passed) {
        return Ok(verdict);
    }

    let new = Results::read(&folder_again)?;
    for change in changed_tools(&old.run, &new.run) {
        note(&format!("{change} is not the recorded one"));
    }
    let (same, faults) = compare_outputs(&old, &new);
    print(&format!(
        "\n{same} of {} cells have the recorded text and output.\n",
        same + faults.len()
    ))?;
    for fault in &faults {
        print(&(printable(fault) + "\n"))?;
    }
    Ok(if faults.is_empty() { Verdict::Passed } else { Verdict::CheckFailed })
}

/// What may explain other times.
fn changed_tools(old: &Run, new: &Run) -> Vec<String> {
    let mut changes = Vec::new();
    for (what, is_same) in [
        (
            "the suffixlab executable",
            old.software.executable_sha256 == new.software.executable_sha256,
        ),
        ("the CPU", old.machine.cpu == new.machine.cpu),
        ("the vector level", old.machine.simd == new.machine.simd),
        ("the suite file", old.settings.suite_sha256 == new.settings.suite_sha256),
    ] {
        changes.extend((!is_same).then(|| what.to_owned()));
    }
    for before in &old.builders {
        let Some(now) = new.builders.iter().find(|now| now.name == before.name) else { continue };
        if now.version != before.version {
            changes.push(format!("the version of {}", before.name));
        }
        for (file, hash) in &before.files_sha256 {
            if now.files_sha256.get(file) != Some(hash) {
                changes.push(format!("{file}, of the program {},", before.name));
            }
        }
    }
    changes
}

/// Of the cells that had an output: how many have it again, and a line for each of the others.
fn compare_outputs(old: &Results, new: &Results) -> (usize, Vec<String>) {
    let (mut same, mut faults) = (0, Vec::new());
    for before in old.cells.iter().filter(|cell| !cell.output_sha256.is_empty()) {
        let fault = match new.cells.iter().find(|now| now.key() == before.key()) {
            None => "was not measured",
            Some(now) if now.output_sha256.is_empty() => now.status.name(),
            Some(now) if now.input_sha256 != before.input_sha256 => "another text",
            Some(now) if now.output_sha256 != before.output_sha256 => "another output",
            Some(_) => {
                same += 1;
                continue;
            }
        };
        faults.push(format!("{} on {}: {fault}", before.builder, before.input));
    }
    (same, faults)
}
