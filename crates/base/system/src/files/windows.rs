//! Files on Windows. `unix.rs` says more about each item.

use std::fs::{self, File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::{FileExt, MetadataExt};
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::path::{Component, Path, PathBuf, Prefix};
use std::ptr::null_mut;

use windows_sys::Win32::Storage::FileSystem::{GetDiskFreeSpaceExW, GetFinalPathNameByHandleW};

/// The output that discards everything.
pub const NULL_DEVICE: &str = "NUL";

/// Whether a folder can be renamed while a file in it is open.
pub const RENAMES_FOLDERS_IN_USE: bool = false;

/// The settings that tell a program where to put temporary files.
pub const SCRATCH_VARIABLES: &[&str] = &["TMPDIR", "TMP", "TEMP"];

/// Fills `bytes` from `start` on. It moves the file's cursor, but does not depend on it.
pub fn read_exactly(file: &File, mut start: u64, mut bytes: &mut [u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.seek_read(bytes, start)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            len => (start, bytes) = (start + len as u64, &mut bytes[len..]),
        }
    }
    Ok(())
}

/// Windows reports a failure at the write.
pub fn confirm_written<F>(_file: &F) -> io::Result<()> {
    Ok(())
}

/// The folder inherits its rights, and each user has a temporary folder of their own.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

/// Users are not told apart.
pub fn owner(_file: &Metadata) -> u32 {
    0
}

/// Tells a file from a later one of the same name.
pub fn identity(file: &Metadata) -> u64 {
    file.creation_time()
}

/// A number that changes whenever the file is written.
pub fn change_stamp(file: &Metadata) -> i128 {
    file.last_write_time().into()
}

/// A number for the drive of `folder`, which exists, and the bytes that it can still take.
pub fn device_and_free_bytes(folder: &Path) -> Option<(u64, u64)> {
    let folder = folder.canonicalize().ok()?;
    let mut drive = DefaultHasher::new();
    folder.components().next()?.hash(&mut drive);
    // A share's name must end with a separator.
    let name: Vec<u16> = folder.join("").as_os_str().encode_wide().chain([0]).collect();
    let mut free = 0;
    // SAFETY: the name ends with a zero, and the two totals that are not wanted may be null.
    let has_answered =
        unsafe { GetDiskFreeSpaceExW(name.as_ptr(), &mut free, null_mut(), null_mut()) };
    (has_answered != 0).then(|| (drive.finish(), free))
}

/// The file that runs under the name `path`, which may leave out `.exe`.
pub fn executable(path: &Path) -> Option<PathBuf> {
    [path.with_added_extension("exe"), path.into()].into_iter().find(|path| path.is_file())
}

/// Opens `place`, an absolute path, if it is a device or a pipe, as `NUL` is.
pub fn open_stream(place: &Path) -> Option<io::Result<File>> {
    let Component::Prefix(prefix) = place.components().next()? else { return None };
    matches!(prefix.kind(), Prefix::DeviceNS(_)).then(|| File::options().write(true).open(place))
}

/// Where a path leads. Two are equal if writing to one would write to the other.
#[derive(PartialEq, Eq)]
pub struct Place(String);

impl Place {
    /// That of a file, which need not exist yet.
    pub fn of(path: &Path) -> Option<Self> {
        let path = std::path::absolute(path).ok()?;
        let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        let real = path.canonicalize().ok().or_else(in_real_folder).unwrap_or(path);
        Some(Self(real.to_string_lossy().to_lowercase()))
    }

    /// That of standard input.
    pub fn of_standard_input() -> Option<Self> {
        Some(Self::of_open(io::stdin().as_raw_handle(), "<stdin>"))
    }

    /// That of standard output.
    pub fn of_standard_output() -> Option<Self> {
        Some(Self::of_open(io::stdout().as_raw_handle(), "<stdout>"))
    }

    /// A console or a pipe has no path, and gets `otherwise`.
    fn of_open(handle: RawHandle, otherwise: &str) -> Self {
        let mut name = vec![0; 1 << 15];
        // SAFETY: the buffer has the length given, and a handle of no file only makes the call fail.
        let len =
            unsafe { GetFinalPathNameByHandleW(handle, name.as_mut_ptr(), name.len() as u32, 0) };
        match name.get(..len as usize) {
            Some(name @ [_, ..]) => Self(String::from_utf16_lossy(name).to_lowercase()),
            _ => Self(otherwise.into()),
        }
    }
}
