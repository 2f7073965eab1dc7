//! The parent's side of one measurement: start a worker, watch the clock, name how it ended.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use suffixlab_results::Status;
use suffixlab_system::processes::{self, Group, detach, own_executable};

use crate::callgrind;
use crate::measure::SHORTEST_SAMPLE;
use crate::protocol::{
    EVENT_PREFIX, Event, Failure, Outcome, REQUEST_VARIABLE, Reading, Request, Task,
};

/// How often the parent wakes to look for an interrupt.
pub(crate) const POLL: Duration = Duration::from_millis(100);

enum Ending {
    Finished(Outcome),
    Died,
    Interrupted,
}

/// Returns `None` if `stop` was raised. The worker is gone by the time this returns.
/// `worker` is the command of another build of the command line, or empty for this one.
pub(crate) fn measure(
    worker: &[OsString],
    request: &Request,
    stdin_parts: [&[u8]; 2],
    timeout: Duration,
    stop: &AtomicBool,
) -> Result<Option<Outcome>> {
    let oom_kills = processes::oom_kills();
    let profile = (request.task == Task::Instructions).then(tempfile::tempdir).transpose()?;
    let timeout =
        if profile.is_some() { timeout.saturating_mul(callgrind::SLOWDOWN) } else { timeout };
    let mut child = spawn(worker, request, profile.as_ref().map(|folder| folder.path()))
        .context("cannot start a process to measure in")?;
    let group = Group::of(&child)?;
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
        unreachable!("all three are piped")
    };

    std::thread::scope(|scope| {
        // A worker that dies before it has read the text is reported through its exit status.
        scope.spawn(|| stdin_parts.iter().try_for_each(|part| stdin.write_all(part)));
        let last_words = scope.spawn(|| tail_of(stderr));
        let (sender, events) = mpsc::channel();
        scope.spawn(move || {
            let lines = BufReader::new(stdout).split(b'\n').map_while(Result::ok);
            for line in lines {
                if let Some(json) = line.strip_prefix(EVENT_PREFIX.as_bytes())
                    && let Ok(event) = serde_json::from_slice::<Event>(json)
                    && sender.send(event).is_err()
                {
                    break;
                }
            }
        });

        let mut ending = watch(&events, timeout, stop);
        if let Some(profile) = &profile
            && let Ending::Finished(outcome @ Ok(_)) = &mut ending
        {
            // The pipe closes when callgrind has written the profile and exited.
            while events.recv().is_ok() {}
            match (callgrind::total(profile.path()), outcome.as_mut()) {
                (Some(counts), Ok(measurement)) => measurement.reading = Reading::Counted(counts),
                _ => {
                    *outcome = Err(Failure::new(
                        Status::Crashed,
                        "callgrind counted nothing; is the program stripped of its symbols?",
                    ))
                }
            }
        }
        group.kill();
        // It may have exited already.
        let _ = child.kill();
        let exit = child.wait()?;
        Ok(match ending {
            Ending::Finished(outcome) => Some(outcome),
            Ending::Died if !stop.load(Ordering::Relaxed) => {
                let last_words = last_words.join().unwrap_or_default();
                Some(Err(diagnose(exit, &last_words, processes::oom_kills() > oom_kills)))
            }
            Ending::Died | Ending::Interrupted => None,
        })
    })
}

fn spawn(worker: &[OsString], request: &Request, profiles: Option<&Path>) -> Result<Child> {
    let mut command;
    if let Some((executable, arguments)) = worker.split_first() {
        command = Command::new(executable);
        command.args(arguments);
    } else if let Some(folder) = profiles {
        command = Command::new("valgrind");
        command.args(callgrind::arguments(callgrind::OF_WORKER, folder));
        command.arg(std::env::current_exe()?).env("SUFFIXLAB_SIMD", callgrind::simd_level()?);
    } else {
        command = Command::new(own_executable()?);
    }
    command
        .env(REQUEST_VARIABLE, serde_json::to_string(request)?)
        // A builder that reaches for a global pool gets the cell's threads and no more.
        .env("RAYON_NUM_THREADS", request.threads.to_string())
        .env("OMP_NUM_THREADS", request.threads.to_string())
        .env("RUST_BACKTRACE", "0")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    Ok(detach(&mut command).spawn()?)
}

fn watch(events: &Receiver<Event>, timeout: Duration, stop: &AtomicBool) -> Ending {
    let mut deadline: Option<Instant> = None;
    while !stop.load(Ordering::Relaxed) {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        match events.recv_timeout(left.map_or(POLL, |left| left.min(POLL))) {
            // A repeated short build needs the length of a sample, and time to free its outputs.
            Ok(Event::Building) => {
                deadline = Instant::now().checked_add(timeout.saturating_add(5 * SHORTEST_SAMPLE))
            }
            Ok(Event::Checking) => deadline = None,
            Ok(Event::Finished(outcome)) => return Ending::Finished(outcome),
            Err(RecvTimeoutError::Disconnected) => return Ending::Died,
            Err(RecvTimeoutError::Timeout) if left == Some(Duration::ZERO) => {
                let detail = format!("a build took more than {} s", timeout.as_secs_f64());
                return Ending::Finished(Err(Failure::new(Status::Timeout, detail)));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    Ending::Interrupted
}

/// The end of a stream of any length, as one line.
pub(crate) fn tail_of(mut stream: impl Read) -> String {
    const KEPT: usize = 400;
    let (mut tail, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(len @ 1..) = stream.read(&mut buffer) {
        tail.extend(&buffer[..len]);
        tail.drain(..tail.len().saturating_sub(KEPT));
    }
    let text = String::from_utf8_lossy(&tail);
    let lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.contains("RUST_BACKTRACE"));
    lines.collect::<Vec<_>>().join(" ")
}

pub(crate) fn diagnose(
    exit: ExitStatus,
    last_words: &str,
    kernel_killed_something: bool,
) -> Failure {
    if last_words.contains("memory allocation of") || last_words.contains("std::bad_alloc") {
        Failure::new(Status::OutOfMemory, last_words)
    } else if kernel_killed_something && exit.code().is_none() {
        Failure::new(Status::OutOfMemory, "killed by the kernel for want of memory")
    } else if last_words.is_empty() {
        Failure::new(Status::Crashed, exit)
    } else {
        Failure::new(Status::Crashed, format!("{exit}: {last_words}"))
    }
}
