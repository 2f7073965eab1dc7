//! Measures and verifies builders, each measurement in a process of its own. It names no builder.
//!
//! Internal to suffixlab: a program hands its builder over through `suffixlab_cli::run`. Linking
//! this crate installs its counting allocator. The method is described in `docs/method.md`.

mod callgrind;
mod child;
mod heap;
mod machine;
mod protocol;
mod schedule;
mod tally;
mod worker;

pub use machine::available_memory;
pub use schedule::{Plan, Progress, run};
pub use worker::serve_if_worker;
