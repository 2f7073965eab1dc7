//! The query methods that the harness races, the queries that it gives them, and the oracles that
//! check their answers. Internal to suffixlab.
//!
//! Each method builds the tables that it reads and no others, so their size and time are its own.

mod oracle;
mod ours;
#[cfg(feature = "peers")]
mod peers;
mod queries;

use suffixlab_core::{Error, Info};
use suffixlab_motif::{Profile, Strand};

pub use queries::{Answers, Queries};

/// The peers' names, known even when they are not compiled in.
pub const PEER_NAMES: [&str; 3] = ["search-genedex", "search-genedex-flat", "motif-lightmotif"];

/// Every method of this build.
pub fn methods() -> impl Iterator<Item = &'static Method> {
    let all = ours::METHODS.iter();
    #[cfg(feature = "peers")]
    let all = all.chain(peers::METHODS);
    all
}

/// A way to answer queries.
pub struct Method {
    /// Its name, description and complexity.
    pub info: Info,
    /// Whether its index is a truncated tree.
    pub needs_k: bool,
    build: Build,
}

/// From a text and k.
#[derive(Clone, Copy)]
enum Build {
    Counter(fn(&[u8], usize) -> Result<Counter, Error>),
    Scanner(fn(&[u8], usize) -> Result<Scanner, Error>),
}

type Counter = Box<dyn Fn(&[&[u8]]) -> Option<Vec<usize>>>;
/// Gives the hits in order.
type Scanner = Box<dyn Fn(&Profile) -> Result<Vec<(usize, Strand)>, Error>>;

/// A method with its index built.
pub struct Ready(Engine);

enum Engine {
    Counter(Counter),
    Scanner(Scanner),
}

impl Method {
    const fn new(info: Info, build: Build) -> Self {
        Self { info, needs_k: false, build }
    }

    const fn truncated(self) -> Self {
        Self { needs_k: true, ..self }
    }

    /// Whether it scans for motifs. The others count patterns.
    pub fn scans(&self) -> bool {
        matches!(self.build, Build::Scanner(_))
    }

    /// Builds its index of `text`, on one thread.
    pub fn index(&self, text: &[u8], k: Option<usize>) -> Result<Ready, Error> {
        let k = k.unwrap_or(0);
        Ok(Ready(match self.build {
            Build::Counter(build) => Engine::Counter(build(text, k)?),
            Build::Scanner(build) => Engine::Scanner(build(text, k)?),
        }))
    }
}

impl Ready {
    /// Answers all the queries, on one thread.
    pub fn answer(&self, queries: &Queries) -> Result<Answers, Error> {
        match (&self.0, queries) {
            (Engine::Counter(count), Queries::Patterns { symbols, len }) => {
                let patterns: Vec<&[u8]> = symbols.chunks(*len).collect();
                count(&patterns).map(Answers::Counts).ok_or_else(unsound)
            }
            (Engine::Scanner(scan), Queries::Profiles(profiles)) => {
                profiles.iter().map(scan).collect::<Result<_, _>>().map(Answers::Hits)
            }
            _ => Err(Error::Invalid("the method does not answer this kind of query".into())),
        }
    }
}

fn unsound() -> Error {
    Error::Failed("the index's tables disagree".into())
}
