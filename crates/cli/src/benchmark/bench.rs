use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use suffixlab::unstable::{Reader, parse_size, prepare_folder, refuse_to_replace_input};
use suffixlab::{Builds, Input, Symbols};
use suffixlab_harness::{Contender, Plan, Suite};
use suffixlab_report::{PAGES, PLOTS, PREDICTION_FILES};
use suffixlab_results::{Command, Results, Settings, Status};

use super::checkpoint::Checkpoints;
use super::contenders::is_peer;
use super::programs::{ProgramArguments, is_own_process};
use super::progress;
use super::workload::WorkloadArguments;
use super::{Verdict, report};
use crate::arguments::{FormatArgument, INPUT_HELP, SymbolsArgument, parse_factors};
use crate::output::note;
use crate::roster::Roster;

/// The commit that this program was built from.
pub(super) const COMMIT: Option<&str> = option_env!("SUFFIXLAB_COMMIT");

/// Measure and verify builders, and write a report
#[derive(clap::Args)]
#[command(after_help = format!("{INPUT_HELP}\n\nExample:\n  suffixlab bench --input genome.fa.gz --builders sais,dc3 --threads 1,2\n  suffixlab bench --input genome.fa.gz --memory 50M,100M,200M\n  suffixlab bench --input genome.fa.gz --program 'mine=./mine {{input}} {{output}}'"))]
pub(crate) struct Arguments {
    /// quick, random, repetitive, canterbury, genome, speed, unseen, unseen-large, unseen-tokens, worst, lcp, icfl, budget, trees, tokens, gpu, search, motif, gate, or a TOML file [default: quick, unless inputs are given]
    #[arg(long, value_name = "NAME")]
    suite: Option<PathBuf>,
    /// An input, in addition to the suite's; may be repeated
    #[arg(long)]
    input: Vec<PathBuf>,
    /// Use this string as an input
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    text: Option<OsString>,
    #[command(flatten)]
    format: FormatArgument,
    #[command(flatten)]
    symbols: SymbolsArgument,
    /// The builders, or the methods of `list --methods`, to measure; `in-memory` and NAME-process are our `build` as whole processes [default: the suite's, or all that build suffix arrays, or none with --memory]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    builders: Option<Vec<String>>,
    /// Truncation factors, as numbers and ranges; giving any adds the tree builders to the default ones [default: the suite's, or 10]
    #[arg(long, value_delimiter = ',', value_name = "4,7..9")]
    k: Option<Vec<String>>,
    /// Thread counts; a builder that cannot use threads is measured with one [default: 1]
    #[arg(long, value_delimiter = ',', value_name = "1,2")]
    threads: Option<Vec<usize>>,
    /// Timed samples of each cell [default: the suite's, or 7; with --program up to 40, if they are quick]
    #[arg(long, value_name = "N")]
    runs: Option<u32>,
    /// Seconds allowed for one build [default: the suite's, or 60]
    #[arg(long, value_name = "S")]
    timeout: Option<f64>,
    /// Also count the instructions and simulated cache misses of each one-thread build, program or batch of queries, with valgrind
    #[arg(long)]
    instructions: bool,
    /// Add the table of `stats` for the inputs to the report
    #[arg(long)]
    stats: bool,
    /// Memory allowed for one measuring process, text included, such as 2G (Linux)
    #[arg(long, value_name = "BYTES", value_parser = parse_size)]
    memory_limit: Option<u64>,
    #[command(flatten)]
    programs: ProgramArguments,
    #[command(flatten)]
    workload: WorkloadArguments,
    /// The run's name in a history [default: the commit of the Git repository that you are in]
    #[arg(long, value_name = "TEXT", value_parser = label)]
    label: Option<String>,
    /// The folder for the results and the report
    #[arg(long, value_name = "DIR", default_value = "suffixlab-results")]
    out: PathBuf,
    #[arg(skip = super::rerun::typed_line())]
    line: Vec<String>,
}

impl Arguments {
    /// As `rerun` carries it out.
    pub(super) fn again(self, line: Vec<String>, out: PathBuf) -> Self {
        Self { line, out, ..self }
    }

    pub(super) fn has_programs(&self) -> bool {
        self.programs.has_any()
    }
}

fn label(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() { Err("it is empty") } else { Ok(text.trim().into()) }
}

pub(super) fn run(arguments: Arguments, roster: &Roster) -> Result<Verdict> {
    let has_inputs = !arguments.input.is_empty() || arguments.text.is_some();
    let symbols = arguments.symbols.wanted();
    let default_suite = if symbols.unwrap_or_default() == Symbols::U8 { "quick" } else { "tokens" };
    let suite_name = arguments.suite.or_else(|| (!has_inputs).then(|| default_suite.into()));
    let suite = suite_name.as_deref().map(Suite::load).transpose()?.unwrap_or_default();
    let mut named = suite.inputs(symbols)?;
    for spec in &arguments.input {
        named.push(Input::named(spec)?);
    }
    let mut inputs = Vec::new();
    for input in named {
        inputs.push(Reader::open(arguments.symbols.apply(arguments.format.apply(input)))?);
    }
    if let Some(text) = &arguments.text {
        inputs.push(Reader::open(arguments.symbols.literal(text)?)?);
    }
    let is_all_tokens = inputs.iter().all(|input| input.symbols() != Symbols::U8);

    let k =
        arguments.k.map(|items| parse_factors(&items.join(","))).transpose()?.or(suite.k.clone());
    let chosen = arguments.builders.as_deref().or(suite.builders.as_deref());
    let adds_runs = arguments.programs.has_any() && arguments.runs.or(suite.runs).is_none();
    let programs = arguments.programs.resolve(chosen, &suite, roster)?;
    let builders = match (&arguments.builders, &suite.builders) {
        (Some(names), _) => {
            let names = names.iter().filter(|name| !is_own_process(name, roster));
            names.map(|name| roster.contender(name.trim())).collect::<Result<_>>()?
        }
        (None, Some(names)) => suite_builders(names, roster)?,
        (None, None) if is_all_tokens => roster.matching(|info| info.token_sorter().is_some()),
        (None, None) => roster.matching(|info| {
            (info.builds == Builds::SuffixArray && programs.budgets.is_empty())
                || (info.builds == Builds::Tree && k.is_some())
        }),
    };
    let (workload, motif_file) = arguments.workload.resolve(&builders, &suite)?;
    let plan = Plan {
        builders,
        programs,
        motif_file,
        inputs,
        threads: arguments.threads.or(suite.threads).unwrap_or(vec![1]),
        k: k.unwrap_or(vec![10]),
        instructions: arguments.instructions,
        stats: arguments.stats,
        prediction: None,
        settings: Settings {
            command: Command::Bench,
            suite_sha256: suite_name.as_deref().and_then(suffixlab_harness::sha256_of_file),
            command_line: arguments.line,
            suite: suite_name.map(|name| name.to_string_lossy().into()),
            description: suite.description,
            runs: arguments.runs.or(suite.runs).unwrap_or(7),
            timeout_seconds: arguments.timeout.or(suite.timeout).unwrap_or(60.0),
            memory_limit_bytes: arguments.memory_limit,
            workload,
        },
        adds_runs,
        commit: COMMIT,
        label: arguments.label.or_else(suffixlab_harness::commit_here),
    };
    measure_and_publish(plan, &arguments.out)
}

pub(super) fn measure_and_publish(plan: Plan, folder: &Path) -> Result<Verdict> {
    let inputs: Vec<PathBuf> = plan.inputs.iter().flat_map(Reader::files).collect();
    publish_run(&inputs, folder, |checkpoints| progress::measure(plan, checkpoints))
}

/// Writes what `measure` gives to `folder`, unless that would replace one of the files `inputs`.
pub(super) fn publish_run(
    inputs: &[PathBuf],
    folder: &Path,
    measure: impl FnOnce(&Checkpoints) -> Result<Results>,
) -> Result<Verdict> {
    prepare_folder(folder)?;
    for name in Results::FILES.iter().chain(&PAGES).chain(&PLOTS).chain(&PREDICTION_FILES) {
        refuse_to_replace_input(&folder.join(name), inputs)?;
    }
    let checkpoints = Checkpoints::new(folder);
    let results = measure(&checkpoints)?;
    if results.cells.is_empty() {
        note("interrupted before any cell was finished; nothing was written");
    } else {
        report::publish(&results, results.to_files()?, folder)?;
        checkpoints.finish();
    }
    Ok(if results.cells.iter().any(|cell| cell.status == Status::Wrong) {
        Verdict::CheckFailed
    } else if results.run.interrupted {
        Verdict::Interrupted
    } else {
        Verdict::Passed
    })
}

/// A suite may name peers that this build lacks, and still runs the rest.
fn suite_builders<'a>(
    names: &[String],
    roster: &Roster<'a>,
) -> Result<Vec<(usize, Contender<'a>)>> {
    let mut builders = Vec::new();
    for name in names.iter().filter(|name| !is_own_process(name, roster)) {
        match roster.contender(name) {
            Err(absent) if is_peer(name) => note(&absent.to_string()),
            found => builders.push(found?),
        }
    }
    Ok(builders)
}
