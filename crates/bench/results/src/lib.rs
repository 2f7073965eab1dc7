//! What a benchmark run leaves on disk, and the judgements on it: of two runs, of a history of
//! them, and of a duel.
//! Internal to suffixlab; the files themselves are described in `docs/results.md`.

#![forbid(unsafe_code)]

pub mod compare;
mod contents;
pub mod csv_text;
#[cfg(test)]
mod dice;
pub mod duel;
mod evidence;
pub mod history;
mod measure;
mod remarks;
mod rows;
mod rules;
mod run;
mod setup;
mod signed_rank;
mod spreadsheet;
pub mod stats;
mod store;
mod survey;

pub use contents::{Results, Stored};
pub use evidence::{Check, Draws, Evidence, Example, TextCounts, TranscriptionTime, WrongWords};
pub use measure::Measure;
pub use remarks::Remarks;
pub use rows::{
    BUDGETED, Cell, CellKey, CellName, HeapStep, IN_MEMORY, PROCESS_SUFFIX, PhaseTime, Sample,
    Span, Status,
};
pub use rules::{Reference, Rules};
pub use run::{
    AdapterRecord, BuilderRecord, Command, InputRecord, Machine, Run, Settings, Software, Workload,
};
pub use store::{FORMAT_VERSION, to_csv};
pub use survey::{InputStats, PredictedTree, Prediction};
