//! The rows of the CSV files. Field order is column order, and new fields go last.

use serde::{Deserialize, Serialize};

use crate::csv_text;

/// The name of our `build --memory`, as a whole process.
pub const BUDGETED: &str = "blockwise";

/// The name of our `build` without a budget, with which other whole processes are compared.
pub const IN_MEMORY: &str = "in-memory";

/// After a builder's name, it stands for our `build` with that builder, as a whole process.
pub const PROCESS_SUFFIX: &str = "-process";

/// How a cell ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Every output was right.
    Ok,
    /// The verifier rejected an output.
    Wrong,
    /// A build passed the time limit.
    Timeout,
    /// The system refused memory.
    OutOfMemory,
    /// The process died, or the builder failed.
    Crashed,
    /// The builder refuses this text or these options.
    Unsupported,
    /// The input is not on this machine.
    #[default]
    Missing,
}

impl Status {
    /// The word in `summary.csv`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Wrong => "wrong",
            Self::Timeout => "timeout",
            Self::OutOfMemory => "out-of-memory",
            Self::Crashed => "crashed",
            Self::Unsupported => "unsupported",
            Self::Missing => "missing",
        }
    }
}

/// What a cell's time covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Span {
    /// One call of a builder, or one batch of queries, inside a process.
    #[default]
    #[serde(alias = "")]
    InProcess,
    /// A program from its start to its exit, with its reading and writing.
    WholeProcess,
    /// The build alone, as a program says that it has timed it.
    SelfReported,
}

/// Builder, input, k, threads, memory budget and span: what tells cells apart.
pub type CellKey<'a> = (&'a str, &'a str, Option<usize>, usize, Option<u64>, Span);

/// The same, as the JSON of a comparison or a history has it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[expect(missing_docs, reason = "docs/results.md describes the columns")]
pub struct CellName {
    pub builder: String,
    pub input: String,
    pub k: Option<usize>,
    pub threads: usize,
    pub memory_budget_bytes: Option<u64>,
    pub span: Span,
}

/// A row of `summary.csv`. Measurements are present only when the status is `ok`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "docs/results.md describes the columns")]
#[serde(default)]
pub struct Cell {
    #[serde(with = "csv_text")]
    pub builder: String,
    #[serde(with = "csv_text")]
    pub input: String,
    pub n: Option<u64>,
    pub sigma: Option<usize>,
    pub k: Option<usize>,
    pub threads: usize,
    pub status: Status,
    pub runs: usize,
    pub median_ns: Option<u64>,
    pub mad_ns: Option<u64>,
    pub min_ns: Option<u64>,
    pub ns_per_symbol: Option<f64>,
    pub peak_heap_bytes: Option<u64>,
    pub peak_rss_bytes: Option<u64>,
    pub output_bytes: Option<u64>,
    pub bytes_per_symbol: Option<f64>,
    pub input_sha256: String,
    pub output_sha256: String,
    #[serde(with = "csv_text")]
    pub detail: String,
    pub format_version: u32,
    pub internal_nodes: Option<usize>,
    pub master_leaves: Option<usize>,
    pub tree_height: Option<usize>,
    pub instructions: Option<u64>,
    pub queries: Option<u64>,
    pub matches: Option<u64>,
    pub ns_per_query: Option<f64>,
    pub index_bytes_per_symbol: Option<f64>,
    pub index_ns: Option<u64>,
    pub span: Span,
    pub memory_budget_bytes: Option<u64>,
    pub over_budget_bytes: Option<u64>,
    pub peak_disk_bytes: Option<u64>,
    pub read_bytes: Option<u64>,
    pub written_bytes: Option<u64>,
    pub l1_misses: Option<u64>,
    pub cache_misses: Option<u64>,
    pub peak_device_bytes: Option<u64>,
}

/// A row of `samples.csv`: one process's timed builds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "docs/results.md describes the columns")]
pub struct Sample {
    #[serde(with = "csv_text")]
    pub builder: String,
    #[serde(with = "csv_text")]
    pub input: String,
    pub k: Option<usize>,
    pub threads: usize,
    pub run: usize,
    pub iterations: u64,
    pub total_ns: u64,
    pub ns: u64,
    #[serde(default)]
    pub span: Span,
    #[serde(default)]
    pub memory_budget_bytes: Option<u64>,
}

/// A row of `phases.csv`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "docs/results.md describes the columns")]
pub struct PhaseTime {
    #[serde(with = "csv_text")]
    pub builder: String,
    #[serde(with = "csv_text")]
    pub input: String,
    pub k: Option<usize>,
    pub threads: usize,
    #[serde(with = "csv_text")]
    pub phase: String,
    pub median_ns: u64,
    #[serde(default)]
    pub span: Span,
}

/// A row of `heap.csv`: from `ns` into a build until the next row, its heap reached `bytes`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "docs/results.md describes the columns")]
pub struct HeapStep {
    #[serde(with = "csv_text")]
    pub builder: String,
    #[serde(with = "csv_text")]
    pub input: String,
    pub k: Option<usize>,
    pub threads: usize,
    pub ns: u64,
    pub bytes: u64,
    #[serde(with = "csv_text")]
    pub phase: String,
}

impl HeapStep {
    /// The cell that it belongs to.
    pub fn key(&self) -> CellKey<'_> {
        (&self.builder, &self.input, self.k, self.threads, None, Span::InProcess)
    }
}

impl Cell {
    /// Whether its peak RSS passed its budget.
    pub fn is_over_budget(&self) -> bool {
        self.over_budget_bytes.is_some_and(|excess| excess > 0)
    }

    /// What tells it from other cells.
    pub fn key(&self) -> CellKey<'_> {
        (&self.builder, &self.input, self.k, self.threads, self.memory_budget_bytes, self.span)
    }

    /// The same, to keep.
    pub fn name(&self) -> CellName {
        let Self { builder, input, k, threads, memory_budget_bytes, span, .. } = self.clone();
        CellName { builder, input, k, threads, memory_budget_bytes, span }
    }

    /// Whether it is a program that worked, but not under valgrind. Its `detail` says why.
    pub fn is_uncountable(&self) -> bool {
        self.status == Status::Ok && !self.detail.is_empty()
    }

    /// Whether its input differs from that of `other`, as far as both tell.
    pub(crate) fn has_another_text_than(&self, other: &Self) -> bool {
        let hashes_differ = !self.input_sha256.is_empty()
            && !other.input_sha256.is_empty()
            && self.input_sha256 != other.input_sha256;
        hashes_differ || self.n.zip(other.n).is_some_and(|(a, b)| a != b)
    }
}

impl Sample {
    /// The cell that it belongs to.
    pub fn key(&self) -> CellKey<'_> {
        (&self.builder, &self.input, self.k, self.threads, self.memory_budget_bytes, self.span)
    }
}

impl PhaseTime {
    /// The cell that it belongs to. A cell with a budget has no phases.
    pub fn key(&self) -> CellKey<'_> {
        (&self.builder, &self.input, self.k, self.threads, None, self.span)
    }
}
