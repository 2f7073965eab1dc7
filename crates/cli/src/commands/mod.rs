//! A file for each subcommand.

mod bench;
mod build;
mod compare;
mod completions;
mod corpus;
mod count;
mod explain;
mod factorize;
mod index;
mod list;
mod locate;
mod lz;
mod matching_stats;
mod mems;
mod mums;
mod repeats;
mod report;
mod scan;
mod sweep;
mod thesis;
mod tree;
mod unbwt;
mod unique;
mod verify;

use anyhow::Result;
use clap::Subcommand;
use suffixlab_results::{Results, Status};

use crate::roster::Roster;

#[derive(Subcommand)]
pub(crate) enum Command {
    List(list::Arguments),
    Bench(Box<bench::Arguments>),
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
    Index(index::Arguments),
    Count(count::Arguments),
    Locate(locate::Arguments),
    Scan(scan::Arguments),
    Unbwt(unbwt::Arguments),
    Repeats(repeats::Arguments),
    Mums(mums::Arguments),
    Mems(mems::Arguments),
    Unique(unique::Arguments),
    Lz(lz::Arguments),
    MatchingStats(matching_stats::Arguments),
    Completions(completions::Arguments),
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
            Self::Bench(arguments) => bench::run(*arguments, roster),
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
            Self::Index(arguments) => index::run(&arguments),
            Self::Count(arguments) => count::run(&arguments),
            Self::Locate(arguments) => locate::run(&arguments),
            Self::Scan(arguments) => scan::run(&arguments),
            Self::Unbwt(arguments) => unbwt::run(&arguments),
            Self::Repeats(arguments) => repeats::run(&arguments),
            Self::Mums(arguments) => mums::run(&arguments),
            Self::Mems(arguments) => mems::run(&arguments),
            Self::Unique(arguments) => unique::run(&arguments),
            Self::Lz(arguments) => lz::run(&arguments),
            Self::MatchingStats(arguments) => matching_stats::run(&arguments),
            Self::Completions(arguments) => completions::run(&arguments),
        }
    }
}
