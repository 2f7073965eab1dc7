//! Whether the disks have room, asked before the work.

use std::path::Path;

use suffixlab_core::Error;
use suffixlab_core::kit::disk_is_full;

/// A size as `--memory` takes it, rounded up.
pub fn megabytes(bytes: u64) -> String {
    format!("{}M", bytes.div_ceil(1_000_000))
}

/// Refuses `needs`, each a folder and its bytes, if those on one file system are more than it has.
pub fn require_room(needs: &[(&Path, u64)]) -> Result<(), Error> {
    for &(folder, _) in needs {
        let Some((device, free)) = device_and_free_bytes(folder) else { continue };
        let mut needed: u64 = 0;
        for &(other, bytes) in needs {
            if device_and_free_bytes(other).is_some_and(|found| found.0 == device) {
                needed = needed.saturating_add(bytes);
            }
        }
        if needed > free {
            return Err(disk_is_full(format!(
                "too little disk: this needs {}B on the file system of {}, and {}MB are free",
                megabytes(needed),
                folder.display(),
                free / 1_000_000
            )));
        }
    }
    Ok(())
}

fn device_and_free_bytes(folder: &Path) -> Option<(u64, u64)> {
    let folder = std::path::absolute(folder).ok()?;
    suffixlab_system::files::device_and_free_bytes(
        folder.ancestors().find(|folder| folder.exists())?,
    )
}
