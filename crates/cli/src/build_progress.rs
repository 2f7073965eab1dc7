//! How far a long build is: a bar on a terminal, and now and then a line in a log.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use suffixlab::Error;
use suffixlab_blockwise::{Job, Observer};

use crate::output::{is_closed_pipe, note, tell};

const STEPS: u64 = 1000;

/// A build that is done sooner shows nothing.
const QUIET_START: Duration = Duration::from_secs(2);

/// Removes the job's scratch files, unless it failed and can be resumed.
pub(crate) fn conclude(job: Job, outcome: &Result<()>) {
    match (outcome, job.folder()) {
        (Err(error), Some(folder)) if !is_closed_pipe(error) => note(&format!(
            "the finished steps stay in {}; the same command resumes from them",
            folder.display()
        )),
        _ => job.finish(),
    }
}

pub(crate) struct BuildProgress {
    bar: ProgressBar,
    started: Instant,
    /// Since the start.
    next_report: Duration,
    /// The time that is left before any step has been timed.
    guess: Duration,
}

impl BuildProgress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:24} {percent:>3}% {wide_msg}");
        let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or(ProgressStyle::default_bar()));
        Self { bar, started: Instant::now(), next_report: QUIET_START, guess: Duration::ZERO }
    }
}

impl Observer for BuildProgress {
    fn expect(&mut self, guess: Duration) {
        self.guess = guess;
        self.started = Instant::now();
        self.next_report = if guess > 5 * QUIET_START { Duration::ZERO } else { QUIET_START };
    }

    fn progress(&mut self, stage: &str, done: f64) -> Result<(), Error> {
        let elapsed = self.started.elapsed();
        if elapsed < self.next_report {
            return Ok(());
        }
        let left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - done) / done);
        let message = format!("about {} left; {stage}", HumanDuration(left.unwrap_or(self.guess)));
        if self.bar.is_hidden() {
            tell(&format!("{:3.0}% {message}", 100.0 * done));
            self.next_report = elapsed + (elapsed / 8).max(Duration::from_secs(5));
        } else {
            self.bar.set_position((done * STEPS as f64) as u64);
            self.bar.set_message(message);
            self.next_report = elapsed + Duration::from_millis(100);
        }
        Ok(())
    }

    fn note(&mut self, text: &str) {
        self.bar.suspend(|| note(text));
    }
}

impl Drop for BuildProgress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
