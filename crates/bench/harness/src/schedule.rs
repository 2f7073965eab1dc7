//! The order of the measurements: an input at a time, and the builders taking turns.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use suffixlab_core::Options;
use suffixlab_input::{Input, sha256};
use suffixlab_results::{
    BuilderRecord, Cell, FORMAT_VERSION, InputRecord, Results, Run, Settings, Status,
};
use suffixlab_sequences::Reader;

use crate::protocol::Failure;
use crate::tally::Tally;
use crate::{Contender, callgrind, child, machine};

/// What to measure.
pub struct Plan<'a> {
    /// Each builder or method with the number of its colour. The workers must know them by name.
    pub builders: Vec<(usize, Contender<'a>)>,
    /// For motif methods: the contents of their file, or why it is missing.
    pub motif_file: Result<String, String>,
    /// The texts.
    pub inputs: Vec<Input>,
    /// How to read them.
    pub reader: Reader,
    /// Thread counts. A builder that cannot use threads is measured once, with one.
    pub threads: Vec<usize>,
    /// Truncation factors, for the tree builders.
    pub k: Vec<usize>,
    /// Whether to count instructions too.
    pub instructions: bool,
    /// Runs and limits.
    pub settings: Settings,
    /// The commit that the program was built from.
    pub commit: Option<&'a str>,
}

/// Hears how a run is going.
pub trait Progress {
    /// A measurement of `cell` starts, with the fraction `done` of the run's work behind it.
    fn measuring(&mut self, cell: &Cell, done: f64);

    /// A cell has been finished, and it is not the last. `results` are those of a run that is interrupted now.
    fn so_far(&mut self, results: &Results);

    /// Something that the user should know.
    fn note(&mut self, text: &str);
}

/// A builder with its options: one cell for each input.
struct Entrant {
    builder: &'static str,
    k: Option<usize>,
    threads: usize,
}

/// Carries out `plan`, or as much of it as is finished when `stop` is raised.
pub fn run(mut plan: Plan, progress: &mut dyn Progress, stop: &AtomicBool) -> Result<Results> {
    let timeout = plan.check()?;
    let entrants = plan.entrants();
    let costs = plan.check_inputs()?;
    let mut results = Results { run: plan.describe()?, ..Results::default() };
    let cpus = results.run.machine.logical_cpus;
    if entrants.iter().any(|entrant| entrant.threads > cpus) {
        progress.note(&format!("more threads are asked for than the {cpus} CPUs available"));
    }

    let runs = plan.settings.runs;
    let rounds = 1 + runs as usize + usize::from(plan.instructions);
    let (mut spent, mut total) = (0.0, costs.iter().sum::<f64>());
    let mut inputs_left = costs.len();
    for (mut input, cost) in std::mem::take(&mut plan.inputs).into_iter().zip(costs) {
        inputs_left -= 1;
        let loaded = input.take(plan.reader);
        let record = describe_input(&input, loaded.as_ref().ok().map(|text| &text.bytes[..]));
        let new_tally = |entrant: &Entrant| {
            Tally::new(entrant.builder, entrant.k, entrant.threads, &record, plan.instructions)
        };
        let mut tallies: Vec<Tally> = entrants.iter().map(new_tally).collect();
        let loaded = loaded.map_err(|cause| format!("{cause:#}"));
        match loaded.and_then(|text| Ok((text, plan.motif_file.clone()?))) {
            Err(cause) => {
                let failure = Failure::new(Status::Missing, cause);
                progress.note(&failure.detail);
                for tally in tallies.iter_mut() {
                    tally.record(Err(failure.clone()));
                }
                total -= cost;
            }
            Ok((text, motif_file)) => {
                for note in &text.notes {
                    progress.note(&format!("{} {note}", input.name()));
                }
                let count = tallies.len();
                let step = cost / (count as f64 * rounds as f64);
                // Each round starts one builder later, so that none always runs after the same one.
                for index in
                    (0..rounds).flat_map(|round| (0..count).map(move |turn| (round + turn) % count))
                {
                    // All methods owe the same answers, so the oracle runs once.
                    let answers = plan
                        .settings
                        .workload
                        .as_ref()
                        .and(tallies.iter().find_map(Tally::verified));
                    let tally = &mut tallies[index];
                    if !tally.is_finished(runs) {
                        progress.measuring(tally.cell(), spent / total);
                        let parts = [&text.bytes[..], motif_file.as_bytes()];
                        let mut request = tally.request(parts.map(<[u8]>::len), &plan.settings);
                        request.verified = request.verified.or(answers);
                        let Some(outcome) = child::measure(&request, parts, timeout, stop)? else {
                            break;
                        };
                        tally.record(outcome);
                        let is_new = tally.is_finished(runs);
                        let is_all =
                            inputs_left == 0 && tallies.iter().all(|tally| tally.is_finished(runs));
                        if is_new && !is_all {
                            let mut so_far = results.clone();
                            add_finished(&mut so_far, &record, &tallies, runs);
                            so_far.run.interrupted = true;
                            progress.so_far(&so_far);
                        }
                    }
                    spent += step;
                }
            }
        }
        add_finished(&mut results, &record, &tallies, runs);
        if stop.load(Ordering::Relaxed) {
            results.run.interrupted = true;
            break;
        }
    }
    Ok(results)
}

fn add_finished(results: &mut Results, input: &InputRecord, tallies: &[Tally], runs: u32) {
    for tally in tallies.iter().filter(|tally| tally.is_finished(runs)) {
        tally.add_to(results);
    }
    results.run.inputs.push(input.clone());
}

impl Plan<'_> {
    /// Refuses bad settings and drops repeated entries. Returns the time limit.
    fn check(&mut self) -> Result<Duration> {
        keep_first(&mut self.builders, |(_, builder)| builder.info().name);
        keep_first(&mut self.inputs, |input| input.name().to_owned());
        keep_first(&mut self.threads, |&threads| threads);
        keep_first(&mut self.k, |&k| k);
        ensure!(!self.builders.is_empty(), "there is no builder to measure");
        ensure!(!self.inputs.is_empty(), "there is no input to measure");
        ensure!(!self.threads.is_empty(), "the list of thread counts is empty");
        ensure!(self.settings.runs > 0, "the number of runs must be at least 1");
        for &threads in &self.threads {
            Options::default().with_threads(threads).check()?;
        }
        for &k in &self.k {
            Options::default().with_k(k).check()?;
        }
        let needs_k = self.builders.iter().any(|(_, builder)| builder.needs_k());
        ensure!(!needs_k || !self.k.is_empty(), "the list of truncation factors is empty");
        ensure!(
            !self.instructions || self.settings.workload.is_none(),
            "instructions are counted for builders, not for queries"
        );
        if self.instructions {
            callgrind::check_installed()?;
        }
        let seconds = self.settings.timeout_seconds;
        let timeout =
            Duration::try_from_secs_f64(seconds).ok().filter(|timeout| !timeout.is_zero());
        timeout.with_context(|| {
            format!("the timeout must be a positive number of seconds, not {seconds}")
        })
    }

    /// Finds the faults of the inputs before any is measured. Returns what each will cost.
    fn check_inputs(&mut self) -> Result<Vec<f64>> {
        /// Files are read once while they add up to this share of the longest text that fits.
        const HELD_SHARE: u64 = 8;
        let mut costs = Vec::new();
        let mut total = 0;
        for input in &mut self.inputs {
            let len = input.check(self.reader)?;
            total += len;
            if !costs.is_empty() && total > self.reader.max_len / HELD_SHARE {
                input.release();
            }
            // A measurement costs about its input's length, plus a process and a shortest sample.
            costs.push(len as f64 + 2e5);
        }
        Ok(costs)
    }

    fn entrants(&self) -> Vec<Entrant> {
        let mut entrants = Vec::new();
        for (_, builder) in &self.builders {
            let info = builder.info();
            let threads = if info.parallel { &self.threads[..] } else { &[1] };
            let depths = if builder.needs_k() {
                self.k.iter().copied().map(Some).collect()
            } else {
                vec![None]
            };
            for k in depths {
                entrants.extend(threads.iter().map(|&threads| Entrant {
                    builder: info.name,
                    k,
                    threads,
                }));
            }
        }
        entrants
    }

    fn describe(&self) -> Result<Run> {
        let record = |&(colour, builder): &(usize, Contender)| {
            let info = builder.info();
            BuilderRecord {
                name: info.name.into(),
                description: info.description.into(),
                complexity: info.complexity.into(),
                version: info.library_version(),
                builds: builder.product().into(),
                colour,
            }
        };
        Ok(Run {
            format_version: FORMAT_VERSION,
            started: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
            interrupted: false,
            software: machine::software(self.commit),
            machine: machine::describe()?,
            instructions_simd: self
                .instructions
                .then(callgrind::simd_level)
                .transpose()?
                .map(String::from),
            settings: self.settings.clone(),
            builders: self.builders.iter().map(record).collect(),
            inputs: Vec::new(),
        })
    }
}

fn describe_input(input: &Input, text: Option<&[u8]>) -> InputRecord {
    let sigma = |text: &[u8]| {
        let mut seen = [false; 256];
        for &byte in text.iter() {
            seen[usize::from(byte)] = true;
        }
        seen.iter().filter(|&&seen| seen).count()
    };
    InputRecord {
        name: input.name().into(),
        n: text.map(|text| text.len() as u64),
        sigma: text.map(sigma),
        sha256: text.map(sha256),
        family: input.family().map(String::from),
        factors: input.factors(),
        credit: input.credit().map(String::from),
    }
}

fn keep_first<T, K: Eq + std::hash::Hash>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(key(item)));
}
