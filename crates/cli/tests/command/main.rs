//! The command line, as one test program: each one more would be linked on its own.

#[path = "../common/mod.rs"]
mod common;

mod bench;
mod beyond_memory;
mod cases;
mod collections;
mod commands;
mod corpora;
mod duel;
mod explain;
mod faults;
mod gate;
mod history;
mod index_budget;
mod machines;
mod misreads;
mod paper;
mod programs;
mod queries;
mod structure;
mod surveys;
mod tokens;
mod trees;
mod tutorial;
