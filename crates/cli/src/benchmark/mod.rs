//! The commands that measure, with a file for each, and what only they need.

mod bench;
mod checkpoint;
mod compare;
pub(crate) mod contenders;
mod duel;
pub(crate) mod fetch;
mod gating;
mod history;
mod prediction;
mod programs;
mod progress;
mod report;
mod rerun;
mod signals;
mod sweep;
mod thesis;
mod workload;

use anyhow::Result;
use clap::Subcommand;

use crate::roster::Roster;
use crate::verdict::Verdict;

#[derive(Subcommand)]
pub(crate) enum Command {
    Bench(Box<bench::Arguments>),
    Report(report::Arguments),
    Rerun(rerun::Arguments),
    Thesis(thesis::Arguments),
    Sweep(sweep::Arguments),
    Compare(compare::Arguments),
    Duel(duel::Arguments),
    History(history::Arguments),
}

impl Command {
    pub(crate) fn run(self, roster: &Roster) -> Result<Verdict> {
        match self {
            Self::Bench(arguments) => bench::run(*arguments, roster),
            Self::Report(arguments) => report::run(&arguments),
            Self::Rerun(arguments) => rerun::run(arguments, roster),
            Self::Thesis(arguments) => thesis::run(&arguments, roster),
            Self::Sweep(arguments) => sweep::run(arguments, roster),
            Self::Compare(arguments) => compare::run(&arguments),
            Self::Duel(arguments) => duel::run(&arguments),
            Self::History(arguments) => history::run(&arguments),
        }
    }
}

/// Measures and exits, if the harness started this process for that.
pub(crate) fn serve_if_worker(roster: &Roster) {
    suffixlab_harness::serve_if_worker(roster.all());
}
