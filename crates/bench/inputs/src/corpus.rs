//! The manifest of real corpora, and the folders that hold them.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Result, ensure};
use serde::Deserialize;
use suffixlab_sequences::{Reader, Text};

use crate::sha256;

/// The list of corpora.
#[derive(Debug, Deserialize)]
pub struct Manifest {
    origins: BTreeMap<String, Origin>,
    /// In the order of the file.
    pub corpora: Vec<Corpus>,
}

/// An archive that corpora come from.
#[derive(Debug, Deserialize)]
pub struct Origin {
    /// Who made the data.
    pub credit: String,
    /// The address of a `.tar.gz`.
    pub url: Option<String>,
    /// The name of a Debian package.
    pub debian_package: Option<String>,
}

/// A real text.
#[derive(Clone, Debug, Deserialize)]
pub struct Corpus {
    /// The name that users type.
    pub name: String,
    /// What it is.
    pub description: String,
    /// The path below a data folder.
    pub file: String,
    /// The length of the text.
    pub n: u64,
    /// The hash of the text, not of the file.
    pub sha256: String,
    /// The key of its [`Origin`].
    pub origin: String,
    /// The files of the origin that, joined, make up `file`.
    pub members: Vec<String>,
    /// Whether `file` is only the first `n` bytes of them.
    #[serde(default)]
    pub truncated: bool,
}

impl Manifest {
    /// The manifest in `bench-data`.
    pub fn built_in() -> &'static Self {
        static MANIFEST: LazyLock<Manifest> = LazyLock::new(|| {
            toml::from_str(suffixlab_bench_data::MANIFEST).expect("the tests parse the manifest")
        });
        &MANIFEST
    }

    /// The corpus with this name or file name.
    pub fn find(&self, name: &str) -> Option<&Corpus> {
        self.corpora
            .iter()
            .find(|corpus| corpus.name == name || corpus.file.rsplit('/').next() == Some(name))
    }

    /// Where `corpus` comes from.
    pub fn origin(&self, corpus: &Corpus) -> &Origin {
        &self.origins[&corpus.origin]
    }
}

impl Corpus {
    /// Its file, if that ships with the binary.
    pub fn embedded(&self) -> Option<&'static [u8]> {
        suffixlab_bench_data::CORPORA
            .iter()
            .find(|(file, _)| *file == self.file)
            .map(|(_, bytes)| *bytes)
    }

    /// The text in `file`, provided that it is the manifest's.
    pub fn decode(&self, mut file: impl Read) -> Result<Text> {
        // The slack lets a wrong file be reported by its checksum rather than its size.
        let text = Reader { format: None, max_len: 2 * self.n + (1 << 20) }
            .read(&mut file, &self.file, 0)?;
        let found = sha256(&text.bytes);
        ensure!(
            found == self.sha256,
            "wrong checksum: its text has SHA-256 {found}, and the manifest says {}",
            self.sha256
        );
        Ok(text)
    }
}

/// The error for a corpus that is not on this machine, or only in a damaged copy.
#[derive(Debug)]
pub struct Missing {
    name: String,
    damage: Option<String>,
}

impl std::fmt::Display for Missing {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.damage {
            None => write!(out, "corpus {} is missing", self.name)?,
            Some(damage) => write!(out, "{damage}")?,
        }
        write!(out, "; get it with `suffixlab corpus fetch {}`", self.name)
    }
}

impl std::error::Error for Missing {}

/// The folders in which corpora are looked for.
#[derive(Clone, Debug)]
pub struct Store {
    /// The user's own folder, which is never written.
    pub data: Option<PathBuf>,
    /// The folder that `fetch` fills.
    pub cache: Option<PathBuf>,
}

impl Store {
    /// `SUFFIXLAB_DATA`, and `SUFFIXLAB_CACHE` or else the user's cache folder.
    pub fn from_environment() -> Self {
        let folder = |variable| {
            std::env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from)
        };
        let cache =
            folder("SUFFIXLAB_CACHE").or_else(|| Some(dirs::cache_dir()?.join("suffixlab")));
        Self { data: folder("SUFFIXLAB_DATA"), cache }
    }

    /// The copies of `corpus` on disk, unchecked.
    pub fn paths(&self, corpus: &Corpus) -> Vec<PathBuf> {
        self.copies_of(corpus.file.as_ref())
    }

    pub(crate) fn copies_of(&self, file: &Path) -> Vec<PathBuf> {
        self.data
            .iter()
            .chain(&self.cache)
            .map(|folder| folder.join(file))
            .filter(|path| path.exists())
            .collect()
    }

    /// The text of the first copy that has the right checksum.
    pub fn load(&self, corpus: &Corpus) -> Result<Text> {
        if let Some(file) = corpus.embedded() {
            return corpus.decode(file);
        }
        let read = |path: &Path| corpus.decode(std::fs::File::open(path)?);
        let mut damage = None;
        for path in self.paths(corpus) {
            match read(&path) {
                Ok(text) => return Ok(text),
                Err(cause) => {
                    damage = Some(format!(
                        "{} is not corpus {} ({cause:#})",
                        path.display(),
                        corpus.name
                    ))
                }
            }
        }
        Err(Missing { name: corpus.name.clone(), damage }.into())
    }
}
