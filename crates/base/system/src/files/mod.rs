//! Files and folders. `unix.rs` and `windows.rs` offer the same items.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;
#[cfg(target_os = "linux")]
pub mod unnamed;

use std::path::PathBuf;

pub use native::*;

/// Only Linux has files without a name.
#[cfg(not(target_os = "linux"))]
pub mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    /// Always `None`.
    pub fn create_in(_folder: &Path) -> Option<File> {
        None
    }

    /// Never needed, since no such file is created.
    pub fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// The folder for large temporary files when none is named. Not /tmp, which is often in memory.
pub fn default_scratch() -> PathBuf {
    match std::env::var_os("TMPDIR") {
        Some(named) if !named.is_empty() => named.into(),
        _ if cfg!(windows) => std::env::temp_dir(),
        _ => "/var/tmp".into(),
    }
}
