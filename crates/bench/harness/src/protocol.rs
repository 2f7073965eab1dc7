//! What the harness and a worker tell each other. The request is in an environment variable, the
//! text and then any motif file on standard input, and the events are lines of standard output.
//!
//! A duel's workers are other builds, perhaps of an earlier release. So [`Request`], and the events
//! that answer [`Task::Time`], only ever gain optional fields.

use serde::{Deserialize, Serialize};
use suffixlab_results::{Status, Workload};

pub(crate) const REQUEST_VARIABLE: &str = "SUFFIXLAB_WORKER";

/// Sets events apart from whatever a builder prints.
pub(crate) const EVENT_PREFIX: &str = "@suffixlab ";

/// A worker refuses a request of a later version. The first release sent none.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    #[serde(default)]
    pub(crate) version: u32,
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
        peak_device: Option<u64>,
        peak_rss: Option<u64>,
        shape: Option<Shape>,
        /// The number of queries, and of their matches.
        answered: Option<[u64; 2]>,
        #[serde(default)]
        heap: Vec<HeapSize>,
    },
    Time(Timing),
    /// The parent fills in the counts, which callgrind writes when the worker exits.
    Counted(Counts),
    /// Of a program, from its monitor and perhaps from itself.
    Process(Usage, Option<SelfReport>),
}

/// The most bytes on the heap from `ns` into a build until the next such entry.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct HeapSize {
    pub(crate) ns: u64,
    pub(crate) bytes: u64,
    pub(crate) phase: String,
}

/// What callgrind has counted. The misses are of data, read or written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Counts {
    pub(crate) instructions: u64,
    pub(crate) l1_misses: u64,
    pub(crate) cache_misses: u64,
}

/// What one run of a program took.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub(crate) ns: u64,
    pub(crate) peak_rss: Option<u64>,
    pub(crate) peak_disk: Option<u64>,
    /// Bytes read, and written.
    pub(crate) traffic: Option<[u64; 2]>,
}

/// What a program says of its build.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SelfReport {
    pub(crate) timing: Timing,
    pub(crate) peak_heap: Option<u64>,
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

impl Timing {
    /// Of one build without phases.
    pub(crate) fn once(total_ns: u64) -> Self {
        Self { iterations: 1, total_ns, phases: Vec::new(), index_ns: None }
    }

    /// The mean time of an iteration.
    pub(crate) fn ns(&self) -> f64 {
        self.total_ns as f64 / self.iterations as f64
    }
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
