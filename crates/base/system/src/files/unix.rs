//! Files on Linux and macOS.

use std::ffi::OsString;
use std::fs::{self, DirBuilder, File, Metadata};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, IntoRawFd, RawFd};
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt};
use std::path::{Path, PathBuf};

/// The output that discards everything.
pub const NULL_DEVICE: &str = "/dev/null";

/// Whether a folder can be renamed while a file in it is open.
pub const RENAMES_FOLDERS_IN_USE: bool = true;

/// The settings that tell a program where to put temporary files.
pub const SCRATCH_VARIABLES: &[&str] = &["TMPDIR"];

/// Fills `bytes` from `start` on. Several threads may read one file at once.
pub fn read_exactly(file: &File, start: u64, bytes: &mut [u8]) -> io::Result<()> {
    file.read_exact_at(bytes, start)
}

/// Fails if the system has lost any of what was written to `file`, which stays open. A write that
/// returned has not always succeeded: NFS reports a full disk or quota only at `close`.
pub fn confirm_written(file: &impl AsFd) -> io::Result<()> {
    // Closing a copy reports as much, and forces nothing to a local disk.
    let copy = file.as_fd().try_clone_to_owned()?;
    // SAFETY: the descriptor is this function's own, and is not used again.
    if unsafe { libc::close(copy.into_raw_fd()) } == 0 {
        return Ok(());
    }
    let cause = io::Error::last_os_error();
    if cause.kind() == io::ErrorKind::Interrupted { Ok(()) } else { Err(cause) }
}

/// Creates a folder that only this user can enter, unless it exists.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).recursive(true).create(path)
}

/// The number of the file's user.
pub fn owner(file: &Metadata) -> u32 {
    file.uid()
}

/// Tells a file from a later one of the same name.
pub fn identity(file: &Metadata) -> u64 {
    file.ino()
}

/// A number that changes whenever the file does.
pub fn change_stamp(file: &Metadata) -> i128 {
    i128::from(file.ctime()) * 1_000_000_000 + i128::from(file.ctime_nsec())
}

/// A number for the file system of `folder`, which exists, and the bytes that it can still take.
pub fn device_and_free_bytes(folder: &Path) -> Option<(u64, u64)> {
    let device = folder.metadata().ok()?.dev();
    let system = rustix::fs::statvfs(folder).ok()?;
    // Some file systems report no size at all.
    (system.f_blocks > 0).then(|| (device, system.f_bavail.saturating_mul(system.f_frsize)))
}

/// The file that runs under the name `path`, if there is one.
pub fn executable(path: &Path) -> Option<PathBuf> {
    let file = path.metadata().ok()?;
    (file.is_file() && file.mode() & 0o111 != 0).then(|| path.into())
}

/// Opens `place`, an absolute path, if it stands for a file that this process has open, as `/dev/fd/1` does.
pub fn open_stream(place: &Path) -> Option<io::Result<File>> {
    let number: RawFd = place.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?;
    let folder = place.parent()?.canonicalize().ok()?;
    let is_own = |name: &&str| fs::canonicalize(name).is_ok_and(|own| own == folder);
    if !["/dev/fd", "/proc/self/fd"].iter().any(is_own) || place.symlink_metadata().is_err() {
        return None;
    }
    // SAFETY: the descriptor is open, since the system lists it, and is only duplicated.
    Some(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from))
}

/// Where a path leads. Two are equal if writing to one would write to the other.
#[derive(PartialEq, Eq)]
pub struct Place {
    device_and_inode: (u64, u64),
    /// A new file is told by its folder and its name.
    new_name: Option<OsString>,
}

impl Place {
    /// That of a file, which need not exist yet.
    pub fn of(path: &Path) -> Option<Self> {
        if let Ok(file) = path.metadata() {
            return Some(Self::of_existing(&file));
        }
        let folder = std::path::absolute(path).ok()?.parent()?.metadata().ok()?;
        let name = path.file_name()?;
        // A Mac's disk ignores case, unless it was set up not to.
        let name = if cfg!(target_os = "macos") { name.to_ascii_lowercase() } else { name.into() };
        Some(Self { new_name: Some(name), ..Self::of_existing(&folder) })
    }

    /// That of standard input.
    pub fn of_standard_input() -> Option<Self> {
        Self::of_open(io::stdin().as_fd())
    }

    /// That of standard output.
    pub fn of_standard_output() -> Option<Self> {
        Self::of_open(io::stdout().as_fd())
    }

    fn of_open(handle: BorrowedFd) -> Option<Self> {
        Some(Self::of_existing(&File::from(handle.try_clone_to_owned().ok()?).metadata().ok()?))
    }

    fn of_existing(file: &Metadata) -> Self {
        Self { device_and_inode: (file.dev(), file.ino()), new_name: None }
    }
}
