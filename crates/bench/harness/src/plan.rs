//! What a run is to measure, checked before it starts.

use std::collections::HashSet;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use suffixlab::Symbols;
use suffixlab::unstable::{Reader, available_memory};
use suffixlab_core::{Adapter, Options};
use suffixlab_results::{BuilderRecord, FORMAT_VERSION, Prediction, Run, Settings, Span};
use suffixlab_system::processes::CAN_LIMIT_MEMORY;

use crate::{Contender, Programs, callgrind, machine};

/// What to measure.
pub struct Plan<'a> {
    /// Each builder or method with the number of its colour. The workers must know them by name.
    pub builders: Vec<(usize, Contender<'a>)>,
    /// What is measured as a whole process.
    pub programs: Programs,
    /// For motif methods: the contents of their file, or why it is missing.
    pub motif_file: Result<String, String>,
    /// The texts.
    pub inputs: Vec<Reader<'static>>,
    /// Thread counts. A builder that cannot use threads is measured once, with one.
    pub threads: Vec<usize>,
    /// Truncation factors, for the tree builders.
    pub k: Vec<usize>,
    /// Whether to count instructions and simulated cache misses too.
    pub instructions: bool,
    /// Whether to record the measures of each text, as `stats` gives them.
    pub stats: bool,
    /// For a sweep: what its report shows beside the measurements.
    pub prediction: Option<Prediction>,
    /// Runs and limits.
    pub settings: Settings,
    /// Whether an input on which a round is quick gets more samples than `settings.runs`.
    pub adds_runs: bool,
    /// The commit that the program was built from.
    pub commit: Option<&'a str>,
    /// The run's name in a history.
    pub label: Option<String>,
}

/// A builder with its options: one cell for each input.
pub(crate) struct Entrant {
    pub(crate) builder: String,
    pub(crate) k: Option<usize>,
    pub(crate) threads: usize,
    pub(crate) span: Span,
    pub(crate) budget: Option<u64>,
    /// Whether it is a program that reports its own time, which makes a second cell.
    pub(crate) reports: bool,
    pub(crate) adapter: Option<Adapter>,
}

impl Plan<'_> {
    /// The most bytes of a text. No builder needs less than a 32-bit position beside each.
    pub fn longest_text() -> u64 {
        available_memory() / 5
    }

    /// Refuses bad settings and drops repeated entries. Returns the time limit.
    pub(crate) fn check(&mut self) -> Result<Duration> {
        keep_first(&mut self.builders, |(_, builder)| builder.info().name);
        keep_first(&mut self.inputs, |input| input.name().to_owned());
        keep_first(&mut self.threads, |&threads| threads);
        keep_first(&mut self.k, |&k| k);
        keep_first(&mut self.programs.budgets, |&budget| budget);
        ensure!(
            !self.builders.is_empty() || !self.programs.list.is_empty(),
            "there is no builder to measure"
        );
        ensure!(
            self.programs.list.is_empty() || self.settings.workload.is_none(),
            "programs and budgets are raced with builders, not with query methods"
        );
        self.programs.check()?;
        ensure!(!self.inputs.is_empty(), "there is no input to measure");
        if let Some(tokens) = self.inputs.iter().find(|input| input.symbols() != Symbols::U8) {
            ensure!(
                self.programs.list.is_empty() && self.settings.workload.is_none(),
                "{} is tokens, and --program, --memory and query methods are raced on bytes only",
                tokens.name()
            );
        }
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
            self.settings.memory_limit_bytes.is_none() || CAN_LIMIT_MEMORY,
            "a memory limit needs Linux"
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
    pub(crate) fn check_inputs(&mut self, longest_text: u64) -> Result<Vec<f64>> {
        /// Files are read once while they add up to this share of the longest text that fits.
        const HELD_SHARE: u64 = 8;
        let mut costs = Vec::new();
        let mut total = 0;
        for input in &mut self.inputs {
            let len = input.check(longest_text)?;
            total += len;
            if !costs.is_empty() && total > longest_text / HELD_SHARE {
                input.release();
            }
            // A measurement costs about its input's length, plus a process and a shortest sample.
            costs.push(len as f64 + 2e5);
        }
        Ok(costs)
    }

    pub(crate) fn entrants(&self) -> Vec<Entrant> {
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
                    builder: info.name.into(),
                    k,
                    threads,
                    span: Span::InProcess,
                    budget: None,
                    reports: false,
                    adapter: info.adapter(),
                }));
            }
        }
        for program in &self.programs.list {
            let threads = if program.takes_threads() { &self.threads[..] } else { &[1] };
            let budgets = if program.takes_budget() {
                self.programs.budgets.iter().copied().map(Some).collect()
            } else {
                vec![None]
            };
            for budget in budgets {
                entrants.extend(threads.iter().map(|&threads| Entrant {
                    builder: program.name().into(),
                    k: None,
                    threads,
                    span: Span::WholeProcess,
                    budget,
                    reports: program.reports(),
                    adapter: program.adapter.clone(),
                }));
            }
        }
        entrants
    }

    pub(crate) fn describe(&self) -> Result<Run> {
        let record = |&(colour, builder): &(usize, Contender)| {
            let info = builder.info();
            BuilderRecord {
                name: info.name.into(),
                description: info.description.into(),
                complexity: info.complexity.into(),
                version: info.library_version(),
                builds: builder.product().into(),
                colour,
                command: None,
                adapter: info.adapter().map(machine::adapter_record),
                files_sha256: Default::default(),
            }
        };
        let mut builders: Vec<BuilderRecord> = self.builders.iter().map(record).collect();
        let free_colours =
            (0..).filter(|colour| self.builders.iter().all(|(taken, _)| taken != colour));
        for (program, colour) in self.programs.list.iter().zip(free_colours) {
            builders.push(program.record(colour));
        }
        Ok(Run {
            format_version: FORMAT_VERSION,
            label: self.label.clone(),
            started: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
            interrupted: false,
            software: machine::software(self.commit),
            machine: machine::describe()?,
            instructions_simd: self
                .instructions
                .then(callgrind::simd_level)
                .transpose()?
                .map(String::from),
            simulated_cache: self.instructions.then(|| callgrind::CACHE.join(" ")),
            settings: self.settings.clone(),
            builders,
            inputs: Vec::new(),
            evidence: None,
            prediction: self.prediction.clone(),
        })
    }
}

fn keep_first<T, K: Eq + std::hash::Hash>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(key(item)));
}
