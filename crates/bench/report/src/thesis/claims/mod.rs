//! The claims of the two theses, each with a verdict that follows from the run.

mod gaps;
mod ledger;
mod martin;
mod pelizzari;
mod performance;
mod summary;
mod terms;

pub(super) use gaps::Gaps;
pub(super) use martin::claims as of_martin;
pub(super) use pelizzari::claims as of_pelizzari;
pub(super) use summary::summary;
