//! Executables that write a suffix array, measured from outside as whole processes.

mod array;
mod command;
mod definition;
mod monitor;
mod self_report;
mod stage;

use std::path::PathBuf;

use anyhow::{Result, ensure};

pub(crate) use command::words_of_worker;
pub use definition::Program;
pub(crate) use monitor::serve_if_monitor;
pub(crate) use stage::Stage;

/// The whole processes of a run.
#[derive(Default)]
pub struct Programs {
    /// What is raced.
    pub list: Vec<Program>,
    /// In bytes: a cell of [`Program::budgeted`] for each.
    pub budgets: Vec<u64>,
    /// Where their files go, instead of `$TMPDIR` or `/var/tmp`.
    pub scratch: Option<PathBuf>,
}

impl Programs {
    pub(crate) fn check(&self) -> Result<()> {
        for (number, program) in self.list.iter().enumerate() {
            let name = program.name();
            ensure!(
                self.list[..number].iter().all(|earlier| earlier.name() != name),
                "two programs are called {name}"
            );
            ensure!(
                !program.takes_budget() || !self.budgets.is_empty(),
                "{name} needs budgets, as in --memory 50M,100M"
            );
        }
        ensure!(!self.budgets.contains(&0), "a memory budget must be at least 1 byte");
        if !self.list.is_empty() {
            stage::make_folder(self.scratch.as_deref())?;
        }
        Ok(())
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Program> {
        self.list.iter().find(|program| program.name() == name)
    }
}
