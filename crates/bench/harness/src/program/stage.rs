//! The harness's side of a program's run: the files around it, and the verdict on it.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use suffixlab_core::Output;
use suffixlab_results::Status;
use suffixlab_system::files::{SCRATCH_VARIABLES, change_stamp};
use suffixlab_system::processes::{self, detach, own_executable};
use tempfile::TempDir;

use super::command::Values;
use super::definition::Program;
use super::monitor::{Answer, JOB_VARIABLE, Job};
use super::{array, self_report};
use crate::callgrind;
use crate::child::{POLL, diagnose, tail_of};
use crate::measure::crashed;
use crate::protocol::{Failure, Measurement, Outcome, Reading, Request, Task, Usage};

/// The exit code with which `build` refuses its arguments.
const REFUSED: i32 = 2;

/// A folder with one text, in which programs take turns. It is removed when dropped.
pub(crate) struct Stage<'a> {
    text: &'a [u8],
    folder: TempDir,
    input: PathBuf,
    output: PathBuf,
    scratch: PathBuf,
    report: PathBuf,
    /// The folder for what callgrind writes.
    profiles: PathBuf,
    /// When the input last changed, as of our writing it.
    input_stamp: Option<i128>,
    /// The hash of the text's suffix array, once an array has passed the verifier.
    verified: Option<String>,
}

/// A new folder in `parent`, or else in the default scratch folder.
pub(super) fn make_folder(parent: Option<&Path>) -> Result<TempDir> {
    let parent = parent.map_or_else(suffixlab_disk::default_scratch, PathBuf::from);
    let make = || {
        fs::create_dir_all(&parent)?;
        tempfile::Builder::new()
            .prefix("suffixlab-bench-")
            .tempdir_in(std::path::absolute(&parent)?)
    };
    make().with_context(|| format!("cannot write to the scratch folder {}", parent.display()))
}

impl<'a> Stage<'a> {
    pub(crate) fn new(text: &'a [u8], parent: Option<&Path>) -> Result<Self> {
        let folder = make_folder(parent)?;
        let [input, output, scratch, report, profiles] =
            ["text", "array", "scratch", "report", "profiles"].map(|name| folder.path().join(name));
        Ok(Self {
            text,
            folder,
            input,
            output,
            scratch,
            report,
            profiles,
            input_stamp: None,
            verified: None,
        })
    }

    /// One run of `program`. Returns `None` if `stop` was raised.
    pub(crate) fn measure(
        &mut self,
        program: &Program,
        request: &Request,
        timeout: Duration,
        stop: &AtomicBool,
    ) -> Result<Option<Outcome>> {
        if let Err(cause) = self.reset() {
            // A disk too small for one text should not cost the results on the others.
            let detail = format!("cannot write {}: {cause}", self.input.display());
            return Ok(Some(Err(crashed(detail))));
        }
        let job = self.job(program, request, timeout)?;
        let oom_kills = processes::oom_kills();
        let (answer, last_words) = self
            .run_monitor(&job, request, stop)
            .context("cannot start a process to measure in")?;
        if stop.load(Ordering::Relaxed) {
            return Ok(None);
        }
        Ok(Some(match answer {
            Answer::Ended { raw_status, usage } => {
                let exit = processes::exit_status(raw_status);
                if exit.success() {
                    let outcome = self.verify(program, request.task, usage);
                    outcome.map_err(|failure| with_words(failure, &last_words))
                } else if program.template.is_own() && exit.code() == Some(REFUSED) {
                    let reason = last_words.split_once("error: ").map_or(&*last_words, |end| end.1);
                    Err(Failure::new(Status::Unsupported, reason))
                } else {
                    Err(diagnose(exit, &last_words, processes::oom_kills() > oom_kills))
                }
            }
            Answer::TimedOut => {
                let detail = format!("it took more than {} s", job.timeout.as_secs_f64());
                Err(with_words(Failure::new(Status::Timeout, detail), &last_words))
            }
            Answer::Failed(cause) => Err(crashed(format!("cannot run it: {cause}"))),
        }))
    }

    /// Leaves the text and an empty scratch folder, so that no run can build on an earlier one's files.
    fn reset(&mut self) -> std::io::Result<()> {
        let stamp = |path: &Path| path.metadata().ok().map(|file| change_stamp(&file));
        let is_intact = self.input_stamp.is_some() && self.input_stamp == stamp(&self.input);
        fs::create_dir_all(self.folder.path())?;
        for entry in fs::read_dir(self.folder.path())? {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                fs::remove_dir_all(entry.path())?;
            } else if !is_intact || entry.path() != self.input {
                fs::remove_file(entry.path())?;
            }
        }
        if !is_intact {
            let mut file = File::create(&self.input)?;
            file.write_all(self.text)?;
            // Otherwise it would be written out while some program is timed.
            file.sync_data()?;
            self.input_stamp = stamp(&self.input);
        }
        fs::create_dir(&self.profiles)?;
        fs::create_dir(&self.scratch)
    }

    fn job(&self, program: &Program, request: &Request, timeout: Duration) -> Result<Job> {
        let is_counted = request.task == Task::Instructions;
        let executable = match program.template.executable() {
            Some(path) => path.into(),
            // To valgrind, the running program is valgrind.
            None if is_counted => std::env::current_exe()?,
            None => own_executable()?,
        };
        let values = Values {
            input: &self.input,
            output: &self.output,
            scratch: &self.scratch,
            report: &self.report,
            threads: request.threads,
            budget: request.budget,
            text_len: self.text.len(),
        };
        let mut job = Job {
            executable: executable.into(),
            arguments: program.template.arguments(&values),
            folder: self.folder.path().into(),
            input: self.input.clone().into(),
            watches_disk: request.task == Task::Memory,
            timeout,
            memory_limit: request.memory_limit,
        };
        if is_counted {
            let mut arguments = callgrind::arguments(callgrind::OF_PROGRAM, &self.profiles);
            arguments.push(std::mem::replace(&mut job.executable, "valgrind".into()));
            arguments.append(&mut job.arguments);
            job.arguments = arguments;
            job.timeout = timeout.saturating_mul(callgrind::SLOWDOWN);
            job.memory_limit = None;
        }
        Ok(job)
    }

    /// The monitor's answer, and the end of the program's standard error.
    fn run_monitor(
        &self,
        job: &Job,
        request: &Request,
        stop: &AtomicBool,
    ) -> Result<(Answer, String)> {
        let threads = request.threads;
        let mut command = Command::new(own_executable()?);
        if request.task == Task::Instructions {
            command.env("SUFFIXLAB_SIMD", callgrind::simd_level()?);
        }
        let mut monitor = detach(&mut command)
            .env(JOB_VARIABLE, serde_json::to_string(job)?)
            .env("RAYON_NUM_THREADS", threads.to_string())
            .env("OMP_NUM_THREADS", threads.to_string())
            .env("RUST_BACKTRACE", "0")
            .envs(SCRATCH_VARIABLES.iter().map(|name| (name, &self.scratch)))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (Some(mut stdout), Some(stderr)) = (monitor.stdout.take(), monitor.stderr.take())
        else {
            unreachable!("both are piped")
        };
        let (words_sender, last_words) = mpsc::channel();
        std::thread::spawn(move || words_sender.send(tail_of(stderr)));
        let (answer_sender, answers) = mpsc::channel();
        std::thread::spawn(move || {
            let mut json = Vec::new();
            let _ = stdout.read_to_end(&mut json);
            answer_sender.send(json)
        });
        let json = loop {
            match answers.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) if !stop.load(Ordering::Relaxed) => {}
                received => break received.unwrap_or_default(),
            }
        };
        // This closes its standard input, upon which it kills a program that still runs.
        let exit = monitor.wait()?;
        let answer = serde_json::from_slice(&json)
            .unwrap_or_else(|_| Answer::Failed(format!("its monitor ended with {exit}")));
        // The pipe stays open only if a process got away.
        Ok((answer, last_words.recv_timeout(10 * POLL).unwrap_or_default()))
    }

    fn verify(&mut self, program: &Program, task: Task, usage: Usage) -> Outcome {
        let (array, output_bytes) = array::read(&self.output, self.text.len())?;
        let output = Output::SuffixArray(array);
        let mut hasher = Sha256::new();
        output.visit_bytes(&mut |bytes| hasher.update(bytes));
        let output_sha256 = hex::encode(hasher.finalize());
        if self.verified.as_ref() != Some(&output_sha256) {
            output.verify(self.text).map_err(|mismatch| Failure::new(Status::Wrong, mismatch))?;
            self.verified = Some(output_sha256.clone());
        }
        let reading = if task == Task::Instructions {
            let counts = callgrind::total(&self.profiles);
            Reading::Counted(counts.ok_or_else(|| crashed("callgrind counted nothing"))?)
        } else if program.reports() {
            let report = self_report::read(&self.report, usage.ns)
                .map_err(|cause| crashed(format!("its {{report}} is unusable: {cause:#}")))?;
            Reading::Process(usage, Some(report))
        } else {
            Reading::Process(usage, None)
        };
        Ok(Measurement { output_bytes, output_sha256, reading })
    }
}

fn with_words(mut failure: Failure, last_words: &str) -> Failure {
    if !last_words.is_empty() {
        failure.detail += &format!("; it said: {last_words}");
    }
    failure
}
