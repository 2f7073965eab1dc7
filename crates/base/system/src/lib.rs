//! What differs between Linux, macOS and Windows. Internal to suffixlab.
//!
//! Each function exists on every system. What a system cannot tell is `None`, never zero.

#[cfg(feature = "full")]
pub mod files;
pub mod memory;
#[cfg(feature = "full")]
pub mod processes;
#[cfg(feature = "full")]
pub mod signals;
