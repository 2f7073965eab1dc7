//! The small process between the harness and a program, which times it and cleans up after it.
//!
//! The kernel starts a child's peak RSS at the memory of whoever forked it, and the harness holds
//! the text. So the harness starts this executable afresh, and that forks the program.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use suffixlab_system::processes::{self, Ended, Watched};

use crate::protocol::Usage;

pub(super) const JOB_VARIABLE: &str = "SUFFIXLAB_MONITOR";

const BETWEEN_LOOKS_AT_DISK: Duration = Duration::from_millis(5);

/// Its paths are `OsString`s, which need not be UTF-8 to go through JSON.
#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub(super) executable: OsString,
    pub(super) arguments: Vec<OsString>,
    /// Made by the harness for the input and the program's files.
    pub(super) folder: OsString,
    pub(super) input: OsString,
    /// Looking takes time, so it is not done in a run whose time counts.
    pub(super) watches_disk: bool,
    pub(super) timeout: Duration,
    pub(super) memory_limit: Option<u64>,
}

/// The monitor's answer, on its standard output. Its standard error is the program's.
#[derive(Serialize, Deserialize)]
pub(super) enum Answer {
    Ended { raw_status: i32, usage: Usage },
    TimedOut,
    Failed(String),
}

enum Ending {
    Exited(Instant),
    TimedOut,
    /// The harness was interrupted, or has died.
    Abandoned,
}

/// If the harness started this process as a monitor, runs the program and exits.
pub(crate) fn serve_if_monitor() {
    let Ok(job) = std::env::var(JOB_VARIABLE) else { return };
    let answer = serde_json::from_str(&job).map_err(io::Error::from).and_then(|job| run(&job));
    let answer = answer.unwrap_or_else(|cause| Answer::Failed(cause.to_string()));
    // If this fails, the harness is gone.
    let _ = serde_json::to_writer(io::stdout(), &answer);
    let _ = io::stdout().flush();
    std::process::exit(0);
}

fn run(job: &Job) -> io::Result<Answer> {
    processes::volunteer_for_oom_kill();
    processes::adopt_orphans();
    let mut command = Command::new(&job.executable);
    command
        .args(&job.arguments)
        .env_remove(JOB_VARIABLE)
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    let started = Instant::now();
    let program = Watched::start(&mut command, job.memory_limit)?;
    let wait_for_end = program.waiter()?;

    let (exit_sender, endings) = mpsc::channel();
    let harness_sender = exit_sender.clone();
    std::thread::spawn(move || {
        wait_for_end();
        exit_sender.send(Ending::Exited(Instant::now()))
    });
    std::thread::spawn(move || {
        // The harness holds standard input open for as long as it wants an answer.
        let _ = io::stdin().read(&mut [0]);
        harness_sender.send(Ending::Abandoned)
    });
    let (ending, peak_disk) = watch(job, started, &endings);

    let Ended { raw_status, peak_rss, traffic } = program.finish()?;
    processes::kill_orphans();

    match ending {
        Ending::Exited(ended) => {
            let ns = (ended - started).as_nanos() as u64;
            Ok(Answer::Ended { raw_status, usage: Usage { ns, peak_rss, peak_disk, traffic } })
        }
        Ending::TimedOut => Ok(Answer::TimedOut),
        Ending::Abandoned => {
            // A harness that was killed cannot do this itself.
            std::fs::remove_dir_all(&job.folder)?;
            Err(io::ErrorKind::Interrupted.into())
        }
    }
}

/// How the run ends, and the most disk seen in use if that is asked for.
fn watch(job: &Job, started: Instant, endings: &Receiver<Ending>) -> (Ending, Option<u64>) {
    let mut peak_disk = None;
    loop {
        let left = job.timeout.saturating_sub(started.elapsed());
        let wait = if job.watches_disk { left.min(BETWEEN_LOOKS_AT_DISK) } else { left };
        let ending = endings.recv_timeout(wait).ok();
        if job.watches_disk {
            let in_use = processes::disk_in_use(Path::new(&job.folder), Path::new(&job.input));
            peak_disk = peak_disk.max(in_use);
        }
        match ending {
            Some(ending) => return (ending, peak_disk),
            None if left.is_zero() => return (Ending::TimedOut, peak_disk),
            None => {}
        }
    }
}
