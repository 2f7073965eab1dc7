//! A file for each subcommand.

mod bench;
mod build;
mod compare;
mod corpus;
mod explain;
mod factorize;
mod list;
mod report;
mod sweep;
mod thesis;
mod tree;
mod verify;

use anyhow::Result;
use clap::Subcommand;
use suffixlab_results::{Results, Status};

use crate::roster::Roster;

#[derive(Subcommand)]
pub(crate) enum Command {
    List(list::Arguments),
    Bench(bench::Arguments),
    Report(report::Arguments),
    Thesis(thesis::Arguments),
    Sweep(sweep::Arguments),
    Compare(compare::Arguments),
    Corpus(corpus::Arguments),
    Build(build::Arguments),
    Tree(tree::Arguments),
    Verify(verify::Arguments),
    Factorize(factorize::Arguments),
    Explain(explain::Arguments),
}

/// How a command ended, when its arguments and input were good.
pub(crate) enum Verdict {
    Passed,
    CheckFailed,
    Interrupted,
}

impl Verdict {
    fn of(results: &Results) -> Self {
        if results.cells.iter().any(|cell| cell.status == Status::Wrong) {
            Self::CheckFailed
        } else if results.run.interrupted {
            Self::Interrupted
        } else {
            Self::Passed
        }
    }
}

impl Command {
    pub(crate) fn run(self, roster: &Roster) -> Result<Verdict> {
        match self {
            Self::List(arguments) => list::run(&arguments, roster),
            Self::Bench(arguments) => bench::run(arguments, roster),
            Self::Report(arguments) => report::run(&arguments),
            Self::Thesis(arguments) => thesis::run(&arguments, roster),
            Self::Sweep(arguments) => sweep::run(arguments, roster),
            Self::Tree(arguments) => tree::run(&arguments, roster),
            Self::Factorize(arguments) => factorize::run(&arguments),
            Self::Explain(arguments) => explain::run(&arguments),
            Self::Compare(arguments) => compare::run(&arguments),
            Self::Corpus(arguments) => corpus::run(arguments),
            Self::Build(arguments) => build::run(&arguments, roster),
            Self::Verify(arguments) => verify::run(&arguments),
        }
    }
}
