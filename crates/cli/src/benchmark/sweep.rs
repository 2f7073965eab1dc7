use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indicatif::HumanDuration;
use suffixlab::unstable::{Reader, parse_bytes, prepare_folder, refuse_to_replace_input};
use suffixlab::{Build, Builder, Builds, Input, Options, TreePrediction};
use suffixlab_harness::Plan;
use suffixlab_report::PREDICTION_FILES;
use suffixlab_results::{Command, Settings};

use super::{Verdict, bench, prediction};
use crate::arguments::{INPUT_HELP, SymbolsArgument, TextArguments, parse_factors};
use crate::budget::BudgetArguments;
use crate::build_progress::BuildProgress;
use crate::output::note;
use crate::roster::Roster;

const EXAMPLES: &str = "\
Example:
  suffixlab sweep genome.fa.gz --predict --k 1..64
  suffixlab sweep genome.fa.gz --fit 50M
  suffixlab sweep lambda --k 2..16,24,32";

/// The builders that `--quick` measures: the two that lead in time and in memory.
const BEST: [&str; 2] = ["trust-direct", "trust-esa"];

/// The time of a sweep is guessed from builds of this much of the text.
const TRIAL_LEN: usize = 1 << 19;

/// Predict or measure the tree builders' memory, size and time against k
#[derive(clap::Args)]
#[command(
    after_help = format!("{INPUT_HELP}\n\n{EXAMPLES}"),
    group = clap::ArgGroup::new("unmeasured").multiple(true).args(["predict", "fit"])
        .conflicts_with_all(["quick", "builders", "runs", "timeout"]),
    mut_arg("memory", |memory| memory.requires("unmeasured")),
    mut_arg("scratch", |scratch| scratch.requires("unmeasured")),
    mut_arg("symbols", |symbols| symbols.requires("unmeasured")),
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    text: TextArguments,
    /// Truncation factors: numbers, and ranges that include both ends
    #[arg(long, value_name = "2..32", default_value = "2..32")]
    k: String,
    /// Build no tree: give the exact counts and the predicted memory, from one suffix array
    #[arg(long)]
    predict: bool,
    /// The same, and say which k fit in this much memory, such as 500M
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    fit: Option<u64>,
    /// Predict every k, and measure the best builders at a few around the knee
    #[arg(long)]
    quick: bool,
    /// The builders to measure [default: all that build trees, and the default suffix array builder]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    builders: Option<Vec<String>>,
    /// The most threads that a builder may use
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// Timed samples of each cell
    #[arg(long, value_name = "N", default_value_t = 7)]
    runs: u32,
    /// Seconds allowed for one build
    #[arg(long, value_name = "S", default_value_t = 120.0)]
    timeout: f64,
    #[command(flatten)]
    symbols: SymbolsArgument,
    #[command(flatten)]
    budget: BudgetArguments,
    /// The folder for the results and the report
    #[arg(long, value_name = "DIR", default_value = "suffixlab-sweep")]
    out: PathBuf,
    #[arg(skip = super::rerun::typed_line())]
    line: Vec<String>,
}

pub(super) fn run(arguments: Arguments, roster: &Roster) -> Result<Verdict> {
    let mut ks = parse_factors(&arguments.k)?;
    ks.sort_unstable();
    ks.dedup();
    if arguments.predict || arguments.fit.is_some() {
        arguments.predict(&ks, roster)?;
        return Ok(Verdict::Passed);
    }
    arguments.measure(ks, roster)
}

impl Arguments {
    /// As `rerun` carries it out.
    pub(super) fn again(self, line: Vec<String>, out: PathBuf) -> Self {
        Self { line, out, ..self }
    }

    fn predict(&self, ks: &[usize], roster: &Roster) -> Result<()> {
        let reader = Reader::open(self.text.input_of(&self.symbols)?)?;
        prepare_folder(&self.out)?;
        for name in PREDICTION_FILES {
            refuse_to_replace_input(&self.out.join(name), &reader.files())?;
        }
        let progress = BuildProgress::new();
        let build = self.budget.request(&progress).with_threads(self.threads);
        let found = build.predict_trees(self.text.input_of(&self.symbols)?, ks)?;
        drop(progress);
        prediction::publish(&prediction::record(reader.name(), &found, roster)?, &self.out)?;
        match self.fit {
            Some(budget) => prediction::print_what_fits(&found, budget, &self.text.to_words()?),
            None => Ok(()),
        }
    }

    fn measure(&self, mut ks: Vec<usize>, roster: &Roster) -> Result<Verdict> {
        let builders = self.builders(roster)?;
        let mut input = self.text.reader()?;
        // With one input, a sweep that lacks it or cannot index it has nothing to show.
        let n = input.check(Plan::longest_text())?;
        let limit = suffixlab::default_tree_builder().info().max_len;
        ensure!(
            (1..=limit).contains(&n),
            "a sweep needs from 1 to {limit} symbols, and {} has {n}; --predict takes any length",
            input.name()
        );
        // A corpus may be missing, which `check` does not see.
        input.hold(Plan::longest_text())?;

        let build = Build::default().with_threads(self.threads);
        let found = build.predict_trees(Input::bytes(input.held()), &ks)?;
        if self.quick {
            ks = around_the_knee(&found);
        }
        self.tell_duration(input.held(), &builders, &ks);
        let plan = Plan {
            builders: builders
                .iter()
                .map(|builder| roster.contender(builder.info().name))
                .collect::<Result<_>>()?,
            prediction: Some(prediction::record(input.name(), &found, roster)?),
            inputs: vec![input],
            threads: vec![self.threads],
            k: ks,
            instructions: false,
            stats: false,
            programs: Default::default(),
            motif_file: Ok(String::new()),
            settings: Settings {
                command: Command::Sweep,
                runs: self.runs,
                timeout_seconds: self.timeout,
                command_line: self.line.clone(),
                ..Settings::default()
            },
            adds_runs: false,
            commit: bench::COMMIT,
            label: suffixlab_harness::commit_here(),
        };
        bench::measure_and_publish(plan, &self.out)
    }

    fn builders<'a>(&self, roster: &Roster<'a>) -> Result<Vec<&'a dyn Builder>> {
        let is_tree = |builder: &dyn Builder| builder.info().builds == Builds::Tree;
        if let Some(names) = &self.builders {
            let chosen =
                names.iter().map(|name| roster.find(name.trim())).collect::<Result<Vec<_>>>()?;
            ensure!(
                chosen.iter().any(|&one| is_tree(one)),
                "a sweep needs a builder of trees; see `suffixlab list`"
            );
            return Ok(chosen);
        }
        let reference = suffixlab::default_builder().info().name;
        let mut all = roster.all().to_vec();
        all.retain(|&builder| {
            let name = builder.info().name;
            name == reference || (is_tree(builder) && (!self.quick || BEST.contains(&name)))
        });
        Ok(all)
    }

    /// Scales trials on the start of the text. A tree outgrows the caches, so the guess is a low one.
    fn tell_duration(&self, text: &[u8], builders: &[&dyn Builder], ks: &[usize]) {
        let start = &text[..text.len().min(TRIAL_LEN)];
        let options = Options::default().with_k(ks[ks.len() / 2]);
        let mut total = Duration::ZERO;
        // A builder from outside may hang or crash, which only a worker process survives.
        for builder in builders.iter().filter(|one| suffixlab::builder(one.info().name).is_ok()) {
            let started = Instant::now();
            let Ok(output) = builder.build(start, &options) else { continue };
            let building = started.elapsed();
            let _ = output.verify(start);
            let cells = if builder.info().builds == Builds::Tree { ks.len() } else { 1 };
            // Each sample has a warm-up, and the first build is verified.
            let cell = building.as_secs_f64() * 2.0 * f64::from(self.runs)
                + started.elapsed().as_secs_f64();
            let scale = cells as f64 * text.len() as f64 / start.len() as f64;
            total += Duration::from_secs_f64(cell * scale);
        }
        let quicker = match (self.quick, total.as_secs() > 20) {
            (false, true) => {
                "; --predict gives every k in the time of one suffix array, and --quick also measures a few"
            }
            _ => "",
        };
        note(&format!(
            "this should take at least {}{quicker}",
            HumanDuration(total.max(Duration::from_secs(1)))
        ));
    }
}

/// The knee, and the values two places to either side of it.
fn around_the_knee(found: &TreePrediction) -> Vec<usize> {
    let trees = &found.trees;
    let knee = trees.iter().position(|tree| Some(tree.k) == found.knee()).unwrap_or(0);
    let places = [knee.saturating_sub(2), knee, (knee + 2).min(trees.len() - 1)];
    let mut ks = places.map(|place| trees[place].k).to_vec();
    ks.dedup();
    ks
}
