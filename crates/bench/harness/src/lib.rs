//! Measures and verifies builders, each measurement in a process of its own. It names no builder.
//!
//! Internal to suffixlab: a program hands its builder over through `suffixlab_cli::run`. Linking
//! this crate installs its counting allocator. The method is described in `docs/method.md`.

mod callgrind;
mod child;
mod contender;
mod duel;
mod heap;
mod machine;
mod measure;
mod plan;
mod program;
mod protocol;
mod queries;
mod schedule;
mod suite;
mod tally;
mod tokens;
mod worker;

pub use contender::Contender;
pub use duel::{Duellists, Terms};
pub use heap::exit_when_out_of_memory;
pub use machine::{commit_here, sha256_of_file};
pub use plan::Plan;
pub use program::{Program, Programs};
pub use schedule::{Progress, run};
pub use suite::Suite;
pub use worker::serve_if_worker;
