//! What the commands do differently for 16-bit and 32-bit tokens.

pub(crate) mod build;
pub(crate) mod index;
pub(crate) mod search;
