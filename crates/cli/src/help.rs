//! The list of commands in `--help`, in groups. clap itself can put only flags under headings.

use std::fmt::Write;

use clap::builder::StyledStr;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::commands::Command;

/// The last group also takes any command that no group names.
const GROUPS: [(&str, &[&str]); 5] = [
    (
        "Benchmarking",
        &["bench", "report", "rerun", "sweep", "thesis", "compare", "duel", "history"],
    ),
    ("Building", &["build", "verify", "unbwt", "tree", "factorize", "stats", "kmers"]),
    (
        "Searching",
        &[
            "index",
            "count",
            "locate",
            "next",
            "extract",
            "scan",
            "dedup",
            "overlap",
            "repeats",
            "unique",
            "lz",
            "mums",
            "mems",
            "matching-stats",
        ],
    ),
    ("Teaching", &["explain"]),
    ("Other", &["list", "corpus", "completions"]),
];

/// The command that the process was given. It exits for help, and for bad usage.
pub(crate) fn parse() -> Command {
    Command::try_parse().unwrap_or_else(|error| {
        // The groups are laid out only when they may be shown, so that a quick query stays quick.
        let is_help = matches!(
            error.kind(),
            ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        );
        if is_help {
            grouped().get_matches();
        }
        error.exit()
    })
}

fn grouped() -> clap::Command {
    let all = Command::command();
    let style = *all.get_styles().get_header();
    let mut template = StyledStr::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (number, (heading, names)) in GROUPS.into_iter().enumerate() {
        let mut members: Vec<&clap::Command> =
            names.iter().filter_map(|name| all.find_subcommand(name)).collect();
        if number + 1 == GROUPS.len() {
            members.extend(all.get_subcommands().filter(|command| {
                GROUPS.iter().all(|(_, names)| !names.contains(&command.get_name()))
            }));
        }
        if members.is_empty() {
            continue;
        }
        let mut group = clap::Command::new("suffixlab")
            .disable_help_subcommand(true)
            .help_template("{subcommands}");
        for (order, member) in members.into_iter().enumerate() {
            group = group.subcommand(member.clone().display_order(order));
        }
        let list = group.render_help();
        let _ = write!(template, "\n{style}{heading}:{style:#}\n{}", list.ansi());
    }
    let _ = write!(template, "\n{style}Options:{style:#}\n{{options}}{{after-help}}");
    all.help_template(template)
}
