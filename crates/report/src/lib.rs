//! Renders result files as tables, plots and pages. It never runs a builder. Internal to suffixlab.

pub mod bench;
mod document;
mod format;
mod plot;

pub use document::{Document, Table};
pub use format::{printable, thousands};
