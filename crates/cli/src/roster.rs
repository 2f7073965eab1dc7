use anyhow::{Result, ensure};
use suffixlab::{Builder, Info};

/// The registry's builders, followed by those of the calling program.
pub(crate) struct Roster<'a>(Vec<&'a dyn Builder>);

impl<'a> Roster<'a> {
    pub(crate) fn new(extra: &[&'a dyn Builder]) -> Result<Self> {
        let mut all: Vec<&dyn Builder> = suffixlab::builders();
        for &builder in extra {
            let name = builder.info().name;
            ensure!(
                all.iter().all(|known| known.info().name != name),
                "two builders are called {name}"
            );
            all.push(builder);
        }
        Ok(Self(all))
    }

    pub(crate) fn all(&self) -> &[&'a dyn Builder] {
        &self.0
    }

    /// The builders that `wanted` accepts, with their places in the roster.
    pub(crate) fn matching(&self, wanted: impl Fn(Info) -> bool) -> Vec<(usize, &'a dyn Builder)> {
        self.0.iter().copied().enumerate().filter(|(_, builder)| wanted(builder.info())).collect()
    }

    /// The builder called `name`, with its place in the roster.
    pub(crate) fn find(&self, name: &str) -> Result<(usize, &'a dyn Builder)> {
        match self.0.iter().position(|builder| builder.info().name == name) {
            Some(place) => Ok((place, self.0[place])),
            // The registry's error says what to do.
            None => Ok((0, suffixlab::builder(name)?)),
        }
    }
}
