//! How much disk a running program holds.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::native::descendants;

/// Allocated bytes by device and inode, since a file may be met under several names and handles.
type Files = HashMap<(u64, u64), u64>;

/// The bytes allocated to the files below `folder` except `input`, and to the files without a name
/// that this process's descendants have open. Whatever vanishes meanwhile is passed over.
pub fn disk_in_use(folder: &Path, input: &Path) -> Option<u64> {
    let mut files = Files::new();
    add_named(folder, &mut files);
    for pid in descendants() {
        for handle in fs::read_dir(format!("/proc/{pid}/fd")).into_iter().flatten().flatten() {
            if let Ok(file) = fs::metadata(handle.path())
                && file.nlink() == 0
                && !is_memory(&handle.path())
            {
                add(&file, &mut files);
            }
        }
    }
    if let Ok(input) = fs::metadata(input) {
        files.remove(&(input.dev(), input.ino()));
    }
    Some(files.values().sum())
}

fn add_named(folder: &Path, files: &mut Files) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.metadata() {
            Ok(found) if found.is_dir() => add_named(&entry.path(), files),
            Ok(found) => add(&found, files),
            Err(_) => {}
        }
    }
}

fn add(file: &Metadata, files: &mut Files) {
    if file.is_file() {
        files.insert((file.dev(), file.ino()), file.blocks() * 512);
    }
}

fn is_memory(handle: &Path) -> bool {
    fs::read_link(handle).is_ok_and(|target| target.to_string_lossy().starts_with("/memfd:"))
}
