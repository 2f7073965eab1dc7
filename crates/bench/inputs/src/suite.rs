use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use suffixlab_bench_data::SUITES;
use suffixlab_sequences::read_text_file;

use crate::{Input, Store, parse_size};

const FORMAT_VERSION: i64 = 1;

/// A list of inputs with defaults for measuring them.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Suite {
    version: Option<i64>,
    /// One line for the report.
    pub description: String,
    inputs: Vec<String>,
    /// Absent for all of them.
    pub builders: Option<Vec<String>>,
    /// Thread counts.
    pub threads: Option<Vec<usize>>,
    /// Truncation factors, for tree builders.
    pub k: Option<Vec<usize>>,
    memory: Vec<Size>,
    /// Timed samples of each cell.
    pub runs: Option<u32>,
    /// Seconds allowed for one build.
    pub timeout: Option<f64>,
    /// For search methods: how many patterns are drawn from each input.
    pub patterns: Option<usize>,
    /// And their length.
    pub pattern_length: Option<usize>,
    /// Whether they are changed so that they do not occur.
    pub absent: bool,
    /// Whether they are located, and not only counted.
    pub locate: bool,
    /// For motif methods: their file.
    pub motifs: Option<PathBuf>,
    /// And the p-value of their thresholds.
    pub pvalue: Option<f64>,
    /// What paths are relative to. A built-in suite has none, so no local file can shadow a corpus.
    #[serde(skip)]
    folder: Option<PathBuf>,
}

/// A number of bytes, written as one or as a string such as `"50M"`.
#[derive(Debug, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Size(u64);

impl TryFrom<toml::Value> for Size {
    type Error = anyhow::Error;

    fn try_from(value: toml::Value) -> Result<Self> {
        match value {
            toml::Value::String(text) => parse_size(&text).map(Self),
            other => parse_size(&other.to_string()).map(Self),
        }
    }
}

impl Suite {
    /// The built-in suite called `name`, or else the TOML file at that path.
    pub fn load(name: &Path) -> Result<Self> {
        let (text, folder) = match SUITES.iter().find(|(known, _)| name.as_os_str() == *known) {
            Some((_, text)) => ((*text).to_owned(), None),
            None if name.exists() => (read_text_file(name)?, name.parent().map(PathBuf::from)),
            None => {
                let names: Vec<&str> = SUITES.iter().map(|(known, _)| *known).collect();
                bail!(
                    "{} is neither a file nor a built-in suite ({})",
                    name.display(),
                    names.join(", ")
                );
            }
        };
        let suite = Self::parse(&text).with_context(|| format!("bad suite {}", name.display()))?;
        Ok(Self { folder, ..suite })
    }

    fn parse(text: &str) -> Result<Self> {
        // First, so that a newer file is not reported as having unknown keys.
        let version = text.parse::<toml::Table>()?.get("version").and_then(toml::Value::as_integer);
        let version = version.unwrap_or(FORMAT_VERSION);
        ensure!(
            version == FORMAT_VERSION,
            "it has format version {version}, and this suffixlab reads version {FORMAT_VERSION}"
        );
        let suite: Self = toml::from_str(text)?;
        ensure!(!suite.inputs.is_empty(), "it lists no inputs");
        Ok(suite)
    }

    /// Where its motif file is: beside the suite's file, or in a data folder.
    pub fn motif_file(&self) -> Option<PathBuf> {
        let file = self.motifs.as_ref()?;
        let beside =
            self.folder.iter().map(|folder| folder.join(file)).filter(|path| path.exists());
        beside.chain(Store::from_environment().copies_of(file)).next()
    }

    /// Its budgets of memory, in bytes.
    pub fn budgets(&self) -> Vec<u64> {
        self.memory.iter().map(|size| size.0).collect()
    }

    /// The inputs, in order.
    pub fn inputs(&self) -> Result<Vec<Input>> {
        self.inputs.iter().map(|spec| Input::parse(spec.as_ref(), self.folder.as_deref())).collect()
    }
}
