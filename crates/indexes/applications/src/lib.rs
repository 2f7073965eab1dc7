//! The traversals of an enhanced suffix array, and the applications of Table 1.2 of Pelizzari's
//! thesis, a file for each kind of result. Internal to suffixlab, which exports what is public.

mod common;
mod enhanced;
mod link;
mod lz;
mod matching;
mod mums;
mod repeats;
mod unique;

pub use common::Match;
pub use enhanced::Esa;
pub use lz::LzFactor;
pub use mums::maximal_unique_matches;
