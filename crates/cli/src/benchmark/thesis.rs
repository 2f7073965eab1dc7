use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use suffixlab::unstable::{Reader, named_in, parse_size};
use suffixlab_claims::{add_draw, count_text, martin, on_short_words};
use suffixlab_harness::Plan;
use suffixlab_report::thesis::{self, Race};
use suffixlab_results::{Command, Draws, Evidence, Results, Settings};

use super::checkpoint::Checkpoints;
use super::{Verdict, bench};
use super::{progress, signals};
use crate::output::{note, tell};
use crate::roster::Roster;

/// Test the claims of Martin's and Pelizzari's theses, and regenerate Pelizzari's Tables 4.1 to 4.3
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab corpus fetch alice29 random-64 ecoli-k12 human-chrx-70m\n  suffixlab thesis --out tables"
)]
pub(crate) struct Arguments {
    /// Leave out the texts longer than this, such as 100k for a first look; what they would decide is "not run"
    #[arg(long, value_name = "N", value_parser = parse_size)]
    max_n: Option<u64>,
    /// Timed samples of each cell; with fewer than 6, the claims about time are "not run"
    #[arg(long, value_name = "N", default_value_t = 7)]
    runs: u32,
    /// Draws of each random text, whose spread its published figures are judged by
    #[arg(long, value_name = "N", default_value_t = thesis::DRAWS, value_parser = clap::value_parser!(u32).range(5..=1000))]
    draws: u32,
    /// Seconds allowed for one build
    #[arg(long, value_name = "S", default_value_t = 60.0)]
    timeout: f64,
    /// The folder for the results and the tables
    #[arg(long, value_name = "DIR", default_value = "suffixlab-thesis")]
    out: PathBuf,
    #[arg(skip = super::rerun::typed_line())]
    line: Vec<String>,
}

pub(super) fn run(arguments: &Arguments, roster: &Roster) -> Result<Verdict> {
    let races = thesis::races(arguments.max_n());
    ensure!(!races.is_empty(), "no text is as short as --max-n; try 100k");
    let plans =
        races.iter().map(|race| arguments.plan(race, roster)).collect::<Result<Vec<_>>>()?;
    let files: Vec<PathBuf> =
        plans.iter().flat_map(|plan| &plan.inputs).flat_map(Reader::files).collect();
    bench::publish_run(&files, &arguments.out, |checkpoints| arguments.measure(plans, checkpoints))
}

impl Arguments {
    /// As `rerun` carries it out.
    pub(super) fn again(self, line: Vec<String>, out: PathBuf) -> Self {
        Self { line, out, ..self }
    }

    fn max_n(&self) -> u64 {
        self.max_n.unwrap_or(u64::MAX)
    }

    fn plan<'a>(&self, race: &Race, roster: &Roster<'a>) -> Result<Plan<'a>> {
        Ok(Plan {
            builders: race
                .builders
                .iter()
                .map(|name| roster.contender(name))
                .collect::<Result<_>>()?,
            inputs: race.inputs.iter().map(|spec| parse(spec)).collect::<Result<_>>()?,
            threads: vec![1],
            k: race.k.into(),
            instructions: false,
            stats: false,
            prediction: None,
            programs: Default::default(),
            motif_file: Ok(String::new()),
            settings: Settings {
                command: Command::Thesis,
                runs: self.runs,
                timeout_seconds: self.timeout,
                command_line: self.line.clone(),
                ..Settings::default()
            },
            adds_runs: false,
            commit: bench::COMMIT,
            label: suffixlab_harness::commit_here(),
        })
    }

    fn measure(&self, plans: Vec<Plan>, checkpoints: &Checkpoints) -> Result<Results> {
        let stop = signals::stop_flag()?;
        let mut results = Results::default();
        for plan in plans {
            let more = progress::measure(plan, checkpoints)?;
            results = more.after(results);
            // Until the evidence is in, this is what a kill or an interrupt leaves.
            results.run.interrupted = true;
            if stop.load(Ordering::Relaxed) {
                return Ok(results);
            }
            checkpoints.keep(&results);
        }
        results.run.evidence = self.gather_evidence(&stop)?;
        results.run.interrupted = results.run.evidence.is_none();
        Ok(results)
    }

    /// `None` if it is interrupted.
    fn gather_evidence(&self, stop: &AtomicBool) -> Result<Option<Evidence>> {
        tell("trying the theorems and algorithms on all short words");
        let mut evidence = on_short_words()?;
        for spec in thesis::transcription_inputs(self.max_n()) {
            evidence.transcription_times.push(martin::time(&load(&spec)?));
        }
        for spec in thesis::counted_inputs(self.max_n()) {
            if stop.load(Ordering::Relaxed) {
                return Ok(None);
            }
            match load(&spec) {
                Ok(text) => evidence.texts.push(count_text(&spec, &text)?),
                Err(cause) => note(&format!("{spec} is not counted: {cause:#}")),
            }
        }
        for spec in thesis::random_inputs(self.max_n()) {
            tell(&format!("drawing {spec} {} times", self.draws));
            let mut at_each_k =
                thesis::SPACE_K.map(|k| Draws { input: spec.clone(), k, ..Draws::default() });
            for seed in 1..=self.draws {
                if stop.load(Ordering::Relaxed) {
                    return Ok(None);
                }
                let text = load(&format!("{spec},seed={seed}"))?;
                for draws in &mut at_each_k {
                    add_draw(draws, &text)?;
                }
            }
            evidence.draws.extend(at_each_k);
        }
        Ok(Some(evidence))
    }
}

fn parse(spec: &str) -> Result<Reader<'static>> {
    Ok(Reader::open(named_in(spec.as_ref(), None)?)?)
}

fn load(spec: &str) -> Result<Vec<u8>> {
    Ok(parse(spec)?.into_text(Plan::longest_text())?.into_bytes())
}
