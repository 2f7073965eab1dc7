//! What the harness and a worker tell each other. The request is in an environment variable, the
//! text and then any motif file on standard input, and the events are lines of standard output.

use serde::{Deserialize, Serialize};
use suffixlab_results::{Status, Workload};

use crate::program::Usage;

pub(crate) const REQUEST_VARIABLE: &str = "SUFFIXLAB_WORKER";

/// Sets events apart from whatever a builder prints.
pub(crate) const EVENT_PREFIX: &str = "@suffixlab ";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) builder: String,
    pub(crate) threads: usize,
    pub(crate) k: Option<usize>,
    pub(crate) budget: Option<u64>,
    /// In bytes, of which a symbol has `symbol_bytes`.
    pub(crate) text_len: usize,
    pub(crate) symbol_bytes: usize,
    pub(crate) motif_file_len: usize,
    pub(crate) workload: Option<Workload>,
    pub(crate) task: Task,
    pub(crate) memory_limit: Option<u64>,
    /// The hash of an output that has passed the verifier. An equal one need not pass again.
    pub(crate) verified: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Task {
    /// One build, counted and not timed.
    Memory,
    /// A warm-up, then timed builds.
    Time,
    /// A warm-up, then one build under callgrind.
    Instructions,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Event {
    /// The time limit starts afresh.
    Building,
    /// The time limit stops.
    Checking,
    Finished(Outcome),
}

/// A tree's internal nodes, master leaves and height.
pub(crate) type Shape = [usize; 3];

pub(crate) type Outcome = Result<Measurement, Failure>;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Measurement {
    pub(crate) output_bytes: u64,
    pub(crate) output_sha256: String,
    pub(crate) reading: Reading,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Reading {
    Memory {
        peak_heap: u64,
        peak_rss: Option<u64>,
        shape: Option<Shape>,
        /// The number of queries, and of their matches.
        answered: Option<[u64; 2]>,
    },
    Time(Timing),
    /// The parent fills in the count, which callgrind writes when the worker exits.
    Instructions(u64),
    /// Of a program, from its monitor.
    Process(Usage),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Timing {
    pub(crate) iterations: u64,
    pub(crate) total_ns: u64,
    /// Totals over the iterations.
    pub(crate) phases: Vec<(String, u64)>,
    /// For queries: the time to build their index.
    pub(crate) index_ns: Option<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) detail: String,
}

impl Failure {
    pub(crate) fn new(status: Status, detail: impl ToString) -> Self {
        Self { status, detail: detail.to_string() }
    }
}

impl From<suffixlab_core::Error> for Failure {
    fn from(error: suffixlab_core::Error) -> Self {
        use suffixlab_core::Error;
        let status = match error {
            Error::OutOfMemory(_) => Status::OutOfMemory,
            Error::TooLong { .. } | Error::Invalid(_) => Status::Unsupported,
            _ => Status::Crashed,
        };
        Self::new(status, error)
    }
}
