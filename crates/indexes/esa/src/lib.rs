//! The enhanced suffix array: its tables, searches and applications. Internal to suffixlab, which
//! exports what is public.
//!
//! M. I. Abouelhoda, S. Kurtz and E. Ohlebusch, "Replacing suffix trees with enhanced suffix
//! arrays", Journal of Discrete Algorithms 2, 2004; section 1.2.1 of Pelizzari's thesis.
//!
//! `LCP[0] = 0`, and `LCP[i]` is the length of the common prefix of suffixes `SA[i - 1]` and `SA[i]`.
//! What reads a table that may be in a file returns an `Option`, where `None` means damage.

mod applications;
mod byte_lcp;
mod byte_table;
mod child;
mod enhanced;
mod kasai;
mod link;
mod permuted;
mod search;
mod skip;
mod suffixes;

pub use applications::{LzFactor, Match, maximal_unique_matches};
pub use byte_lcp::ByteLcp;
pub use byte_table::ByteTable;
pub use child::{ChildTable, Interval, IntervalTree};
pub use enhanced::Esa;
pub use kasai::kasai;
pub use permuted::permuted;
pub use search::{Buckets, Goal, SpanTable, Step, binary_search};
pub use skip::SkipTable;
pub use suffixes::Suffixes;
