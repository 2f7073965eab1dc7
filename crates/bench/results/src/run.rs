//! `run.json`: where and how a run was made.
#![expect(missing_docs, reason = "docs/results.md describes the fields")]

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub format_version: u32,
    #[serde(default)]
    pub label: Option<String>,
    pub started: String,
    pub interrupted: bool,
    #[serde(flatten)]
    pub software: Software,
    #[serde(flatten)]
    pub machine: Machine,
    pub instructions_simd: Option<String>,
    #[serde(default)]
    pub simulated_cache: Option<String>,
    pub settings: Settings,
    pub builders: Vec<BuilderRecord>,
    pub inputs: Vec<InputRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<crate::Evidence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prediction: Option<crate::Prediction>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Software {
    pub suffixlab_version: String,
    pub commit: Option<String>,
    pub compiler: String,
    pub target: String,
    #[serde(default)]
    pub libc: Option<String>,
    pub opt_level: String,
    pub debug_assertions: bool,
    pub flags: String,
    pub c_flags: String,
    pub heap_counts_c: bool,
    #[serde(default)]
    pub executable_sha256: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub cpu: String,
    pub logical_cpus: usize,
    pub simd: String,
    pub memory_bytes: u64,
    pub os: String,
    pub huge_pages: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    #[serde(default)]
    pub command: Command,
    pub suite: Option<String>,
    pub description: String,
    pub runs: u32,
    pub timeout_seconds: f64,
    pub memory_limit_bytes: Option<u64>,
    pub workload: Option<Workload>,
    #[serde(default)]
    pub command_line: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suite_sha256: Option<String>,
}

impl Settings {
    /// The command line, as a Unix shell would take it.
    pub fn command_in_words(&self) -> String {
        let quoted = |word: &String| match word
            .contains(|c: char| !c.is_alphanumeric() && !"-_.,/:=+".contains(c))
        {
            false if !word.is_empty() => word.clone(),
            _ => format!("'{}'", word.replace('\'', r"'\''")),
        };
        format!("suffixlab {}", self.command_line.iter().map(quoted).collect::<Vec<_>>().join(" "))
    }
}

/// The queries of a run of search or motif methods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Workload {
    Search {
        patterns: usize,
        pattern_length: usize,
        /// Whether the patterns do not occur.
        #[serde(default)]
        absent: bool,
        /// Whether they are located, and not only counted.
        #[serde(default)]
        locate: bool,
    },
    Motif {
        file: String,
        sha256: Option<String>,
        pvalue: f64,
    },
}

impl Workload {
    /// Whether both ask the same queries, whatever a motif file is called.
    pub fn asks_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Motif { sha256, pvalue, .. }, Self::Motif { sha256: hash, pvalue: p, .. }) => {
                (sha256, pvalue) == (hash, p)
            }
            _ => self == other,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BuilderRecord {
    pub name: String,
    pub description: String,
    pub complexity: String,
    pub version: Option<String>,
    #[serde(default)]
    pub builds: String,
    pub colour: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub command: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub adapter: Option<AdapterRecord>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files_sha256: BTreeMap<String, String>,
}

impl BuilderRecord {
    /// Whether it ran on a software device, and so was not timed.
    pub fn is_on_software(&self) -> bool {
        self.adapter.as_ref().is_some_and(|adapter| adapter.is_software)
    }
}

/// The GPU that a builder ran on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AdapterRecord {
    pub name: String,
    pub backend: String,
    pub driver: String,
    pub is_software: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct InputRecord {
    pub name: String,
    pub n: Option<u64>,
    pub sigma: Option<usize>,
    pub sha256: Option<String>,
    pub family: Option<String>,
    pub factors: Option<u64>,
    pub credit: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub symbol_bytes: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stats: Option<crate::InputStats>,
}

/// The command that made a run, which decides its report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Command {
    #[default]
    Bench,
    Thesis,
    Sweep,
}
