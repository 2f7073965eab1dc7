//! The scratch folder of one text. Several processes may work in it, and it outlives them until
//! the work is done. Their locks and their marks tell who is alive.
//!
//! A claim only saves work. Where locks fail or are not shared, two processes may do the same step:
//! each writes a file of its own, with the same bytes, and renames it.

use std::fs::{self, DirEntry, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use suffixlab_core::Error;
use suffixlab_core::kit::cannot;
use suffixlab_system::files::{RENAMES_FOLDERS_IN_USE, create_private_folder, identity, owner};

use crate::presence::{LONGEST_PAUSE, Mark, count_users};
use crate::{Fingerprint, FrameReader, FrameWriter};

const PREFIX: &str = "suffixlab-scratch-";
const IN_USE: &str = "in-use";

/// Part of every folder's name, so that files of another layout are never read.
const VERSION: u32 = 1;

/// What becomes of a folder that no process is using.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keeping {
    /// The next build of another text removes it.
    ToResume,
    /// Later parts need it, so it stays for a week.
    ForParts,
}

impl Keeping {
    fn ending(self) -> &'static str {
        if self == Self::ForParts { "-parts" } else { "-whole" }
    }
}

/// A folder that this process is using.
pub struct Folder {
    path: PathBuf,
    in_use: File,
    mark: Mark,
    was_alone: bool,
    key: Fingerprint,
}

/// The right to do one step, until this is dropped.
pub struct Claim {
    _locked: File,
}

impl Folder {
    /// Enters the folder for `key` in `scratch`, and removes the abandoned ones of other keys.
    pub fn enter(scratch: &Path, key: Fingerprint, keeping: Keeping) -> Result<Self, Error> {
        let enter = || {
            fs::create_dir_all(scratch)?;
            let user = owner(&tempfile::tempfile_in(scratch)?.metadata()?);
            let name = format!("{PREFIX}v{VERSION}-{user}-{key:032x}{}", keeping.ending());
            let path = scratch.join(name);
            remove_abandoned(scratch, &path);
            let (in_use, mark, was_alone) = occupy(&path, user)?;
            Ok(Self { path, in_use, mark, was_alone, key })
        };
        enter().map_err(|cause| cannot("keep scratch files in", scratch.display(), cause))
    }

    /// Removes the folders in `scratch` that were abandoned.
    pub fn sweep(scratch: &Path) {
        remove_abandoned(scratch, Path::new(""));
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The fingerprint of its text.
    pub fn key(&self) -> Fingerprint {
        self.key
    }

    /// Whether the file `name` was finished.
    pub fn has(&self, name: &str) -> bool {
        self.path.join(name).exists()
    }

    /// Starts the file `name`.
    pub fn writer(&self, name: &str, buffer_len: usize) -> Result<FrameWriter, Error> {
        let (path, seed) = (self.path.join(name), self.seed_of(name));
        self.mark.renew().map_err(|cause| cannot("write", path.display(), cause))?;
        FrameWriter::new(path, self.unfinished(name), seed, buffer_len)
    }

    /// Where this process alone writes the file `name`, until it renames it.
    pub fn unfinished(&self, name: &str) -> PathBuf {
        self.mark.own_file(&format!(".{name}.unfinished"))
    }

    /// Reads the file `name` from `start` on.
    pub fn reader(&self, name: &str, start: u64, buffer_len: usize) -> FrameReader {
        FrameReader::new(self.path.join(name), self.seed_of(name), start, buffer_len)
    }

    fn seed_of(&self, name: &str) -> u32 {
        self.key as u32 ^ crc32fast::hash(name.as_bytes())
    }

    /// Removes the files whose names `is_useless` accepts, as far as it can.
    pub fn remove_where(&self, is_useless: &dyn Fn(&str) -> bool) {
        for entry in entries(&self.path) {
            if entry.file_name().to_str().is_some_and(is_useless) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// Removes the file `name`, if it can.
    pub fn remove(&self, name: &str) {
        let _ = fs::remove_file(self.path.join(name));
    }

    /// The bytes of its files.
    pub fn size(&self) -> u64 {
        size_of_files(&self.path)
    }

    /// The bytes of all such folders in `scratch`.
    pub fn size_of_all(scratch: &Path) -> u64 {
        let is_ours = |entry: &DirEntry| entry.file_name().to_string_lossy().starts_with(PREFIX);
        entries(scratch).filter(is_ours).map(|entry| size_of_files(&entry.path())).sum()
    }

    /// Whether no other process was in it when this one entered.
    pub fn was_alone(&self) -> bool {
        self.was_alone
    }

    /// Claims `step`, unless another process has.
    pub fn try_claim(&self, step: &str) -> Result<Option<Claim>, Error> {
        let file = self.lock_of(step)?;
        match file.try_lock() {
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(Claim { _locked: file })),
            Err(TryLockError::WouldBlock) => Ok(None),
        }
    }

    /// Claims `step`, waiting for another process to finish it or die.
    pub fn claim(&self, step: &str) -> Result<Claim, Error> {
        let file = self.lock_of(step)?;
        let _ = file.lock();
        Ok(Claim { _locked: file })
    }

    fn lock_of(&self, step: &str) -> Result<File, Error> {
        let path = self.path.join(format!("claim-{step}"));
        open_lock(&path).map_err(|cause| cannot("write", path.display(), cause))
    }

    /// Leaves the folder, and removes it if no other process is in it.
    pub fn remove_all(self) {
        drop((self.mark, self.in_use));
        remove_if_unused(&self.path);
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

fn size_of_files(folder: &Path) -> u64 {
    entries(folder).filter_map(|entry| Some(entry.metadata().ok()?.len())).sum()
}

fn open_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Whether nobody uses the folder at `path`. This takes its `lock` if it can.
fn is_unused(path: &Path, lock: &File) -> bool {
    match lock.try_lock() {
        Ok(()) => count_users(path, true) == 0,
        Err(TryLockError::Error(_)) => count_users(path, false) == 0,
        Err(TryLockError::WouldBlock) => false,
    }
}

/// The shared lock, the mark, and whether no other process was there.
fn occupy(path: &Path, user: u32) -> io::Result<(File, Mark, bool)> {
    // Another process may remove the folder at any point before the lock is held.
    for _ in 0..100 {
        create_private_folder(path)?;
        let attempt = || {
            let found = path.symlink_metadata()?;
            if !found.is_dir() || owner(&found) != user {
                return Err(io::Error::other(format!("{} is not this user's", path.display())));
            }
            let lock = open_lock(&path.join(IN_USE))?;
            let was_alone = is_unused(path, &lock);
            let _ = lock.unlock();
            let _ = lock.lock_shared();
            let mark = Mark::leave_in(path)?;
            let is_current =
                identity(&lock.metadata()?) == identity(&path.join(IN_USE).metadata()?);
            Ok(is_current.then_some((lock, mark, was_alone)))
        };
        match attempt() {
            Ok(Some(occupied)) => return Ok(occupied),
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
            _ => {}
        }
    }
    Err(io::Error::other("something keeps removing its folders"))
}

fn remove_abandoned(scratch: &Path, own: &Path) {
    for entry in entries(scratch) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with(PREFIX) || entry.path() == own {
            continue;
        }
        let Ok(metadata) = entry.metadata() else { continue };
        let pause = metadata.modified().ok().and_then(|time| time.elapsed().ok());
        let is_over = name.ends_with(Keeping::ToResume.ending())
            || name.ends_with(".removed")
            || name.ends_with(Keeping::ForParts.ending()) && pause > Some(LONGEST_PAUSE);
        if metadata.is_dir() && is_over {
            remove_if_unused(&entry.path());
        }
    }
}

/// A failure only leaves the folder for a later try.
fn remove_if_unused(path: &Path) {
    let Ok(lock) = open_lock(&path.join(IN_USE)) else { return };
    // Renamed first, so that a newcomer finds all of it or none.
    let removed = path.with_extension(format!("{}.removed", std::process::id()));
    if !is_unused(path, &lock) {
        return;
    }
    // Where an open file prevents the renaming, ours must be closed, and a newcomer's needs no lock.
    let lock = RENAMES_FOLDERS_IN_USE.then_some(lock);
    if fs::rename(path, &removed).is_err() {
        return;
    }
    drop(lock);
    // No lock keeps out a newcomer from another machine.
    if count_users(&removed, false) > 0 {
        let _ = fs::rename(removed, path);
    } else {
        let _ = fs::remove_dir_all(removed);
    }
}
