//! One program: its name and its command.

use anyhow::{Context, Result, ensure};
use suffixlab_core::{Adapter, Builds};
use suffixlab_results::{BUDGETED, BuilderRecord, IN_MEMORY, PROCESS_SUFFIX};

use super::command::Template;
use crate::machine::adapter_record;

/// An executable with its arguments.
pub struct Program {
    name: String,
    description: &'static str,
    pub(super) template: Template,
    pub(crate) adapter: Option<Adapter>,
}

impl Program {
    /// Reads `NAME=COMMAND`, and checks that the command exists.
    pub fn parse(definition: &str) -> Result<Self> {
        let (name, command) = definition
            .split_once('=')
            .filter(|(name, _)| !name.contains(['{', '\'', '"']))
            .context("it must have the form 'NAME=COMMAND {input} {output}'")?;
        let name = name.trim();
        ensure!(!name.is_empty(), "it has no name before the =");
        ensure!(!command.trim().is_empty(), "it has no command after the =");
        Self::named(name, command)
    }

    pub(crate) fn named(name: &str, command: &str) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            description: "a program of the user's",
            template: Template::parse(command.trim())?,
            adapter: None,
        })
    }

    /// This executable's `build` without a budget.
    pub fn in_memory() -> Self {
        Self {
            name: IN_MEMORY.into(),
            description: "our default builder, from file to file",
            template: Template::own_build(&[]),
            adapter: None,
        }
    }

    /// This executable's `build` with the builder called `builder`.
    pub fn of_builder(builder: &str) -> Self {
        Self {
            name: format!("{builder}{PROCESS_SUFFIX}"),
            description: "that builder, from file to file",
            template: Template::own_build(&["--builder", builder]),
            adapter: None,
        }
    }

    /// This executable's `build` within each budget.
    pub fn budgeted() -> Self {
        Self {
            name: BUDGETED.into(),
            description: "our build within a budget of memory",
            template: Template::own_build(&["--memory", "{memory}", "--scratch", "{scratch}"]),
            adapter: None,
        }
    }

    /// The same, known to run on `adapter`.
    #[must_use]
    pub fn running_on(self, adapter: Option<Adapter>) -> Self {
        Self { adapter, ..self }
    }

    /// Its name in the results.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn takes_threads(&self) -> bool {
        self.template.has("{threads}")
    }

    pub(crate) fn reports(&self) -> bool {
        self.template.has("{report}")
    }

    pub(crate) fn takes_budget(&self) -> bool {
        self.template.is_own() && self.template.has("{memory}")
    }

    pub(crate) fn record(&self, colour: usize) -> BuilderRecord {
        BuilderRecord {
            name: self.name.clone(),
            description: self.description.into(),
            builds: Builds::SuffixArray.name().into(),
            colour,
            command: Some(self.template.written().into()),
            adapter: self.adapter.clone().map(adapter_record),
            files_sha256: self.template.files_sha256(),
            ..BuilderRecord::default()
        }
    }
}
