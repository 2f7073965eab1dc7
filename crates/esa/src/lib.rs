//! The tables that enhance a suffix array. Internal to suffixlab, which exports what is public.
//!
//! `LCP[0] = 0`, and `LCP[i]` is the length of the common prefix of suffixes `SA[i - 1]` and `SA[i]`.

mod byte_lcp;
mod kasai;
mod permuted;

pub use byte_lcp::ByteLcp;
pub use kasai::kasai;
pub use permuted::permuted;
