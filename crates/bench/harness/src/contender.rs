use suffixlab_core::{Builder, Builds, Info};
use suffixlab_race::Method;

/// What is measured.
#[derive(Clone, Copy)]
pub enum Contender<'a> {
    /// The building of an index.
    Builder(&'a dyn Builder),
    /// The queries of one.
    Method(&'static Method),
}

impl Contender<'_> {
    /// Its name, description and complexity.
    pub fn info(self) -> Info {
        match self {
            Self::Builder(builder) => builder.info(),
            Self::Method(method) => method.info,
        }
    }

    /// What it gives, as a word for lists and result files.
    pub fn product(self) -> &'static str {
        match self {
            Self::Builder(builder) => builder.info().builds.name(),
            Self::Method(method) if method.scans() => "hits",
            Self::Method(_) => "counts",
        }
    }

    pub(crate) fn needs_k(self) -> bool {
        match self {
            Self::Builder(builder) => builder.info().builds == Builds::Tree,
            Self::Method(method) => method.needs_k,
        }
    }
}
