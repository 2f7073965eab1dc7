//! LCP arrays from suffix arrays. Internal to suffixlab.
//!
//! `LCP[0] = 0`, and `LCP[i]` is the length of the common prefix of suffixes `SA[i - 1]` and `SA[i]`.
//! Each function trusts its suffix array, and may panic on a wrong one.

#![forbid(unsafe_code)]

mod byte_lcp;
mod kasai;
mod permuted;

pub use byte_lcp::ByteLcp;
pub use kasai::{kasai, kasai_steps};
pub use permuted::{permuted, permuted_of_tokens};
