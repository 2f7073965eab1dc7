//! Starting, measuring and killing processes. `unix.rs` and `windows.rs` offer the same items.

#[cfg(target_os = "linux")]
mod disk;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;
mod own;

#[cfg(target_os = "linux")]
pub use disk::disk_in_use;
pub use native::{Group, Watched, adopt_orphans, detach, exit_status, kill_orphans};
pub use own::*;

/// How a [`Watched`] program ended.
pub struct Ended {
    /// For [`exit_status`].
    pub raw_status: i32,
    /// The most resident bytes of its largest process.
    pub peak_rss: Option<u64>,
    /// The bytes that it read and wrote.
    pub traffic: Option<[u64; 2]>,
}

/// Only Linux shows the files that a program holds without a name, and a sum without them would mislead.
#[cfg(not(target_os = "linux"))]
pub fn disk_in_use(_folder: &std::path::Path, _input: &std::path::Path) -> Option<u64> {
    None
}
