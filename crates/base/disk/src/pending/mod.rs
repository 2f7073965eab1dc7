//! Writes files whole or not at all.

mod foreign;
mod links;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use suffixlab_core::kit::cannot;
use suffixlab_system::files::{confirm_written, unnamed};
use tempfile::TempPath;

use links::End;

/// A file being written. It replaces its destination on [`commit`](Self::commit), and is removed
/// if dropped before. Every error names the destination.
pub struct PendingFile {
    writer: BufWriter<File>,
    /// Absent for a device, a pipe or an open file, which is written directly.
    place: Option<PathBuf>,
    /// Absent too for a file that has no name yet.
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl PendingFile {
    /// Starts to write `destination`.
    pub fn create(destination: &Path) -> io::Result<Self> {
        Self::open(destination, false).map_err(|cause| naming(destination, cause))
    }

    /// The same for a file in another program's format, which may therefore replace one of that program's.
    pub fn create_foreign(destination: &Path) -> io::Result<Self> {
        Self::open(destination, true).map_err(|cause| naming(destination, cause))
    }

    fn open(destination: &Path, is_foreign: bool) -> io::Result<Self> {
        let existing = fs::metadata(destination).ok();
        let (file, place, temporary) = match links::follow(destination)? {
            End::Open(file) => (file, None, None),
            End::Place(_) if existing.as_ref().is_some_and(|found| !found.is_file()) => {
                (File::options().write(true).open(destination)?, None, None)
            }
            End::Place(place) => {
                if existing.is_some() && !is_foreign {
                    foreign::refuse_to_replace(destination)?;
                }
                let (file, temporary) = create_beside(&place)?;
                if let Some(existing) = existing {
                    where_possible(file.set_permissions(existing.permissions()))?;
                }
                (file, Some(place), temporary)
            }
        };
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, file),
            place,
            temporary,
            destination: destination.into(),
        })
    }

    /// Puts the finished file in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.save()?;
        let (Some(place), Some(path)) = (self.place, self.temporary) else { return Ok(()) };
        path.persist(place).map_err(|failure| naming(&self.destination, failure.error))
    }

    /// Puts `files` in place, none before all are on disk.
    pub fn commit_together(mut files: Vec<Self>) -> io::Result<()> {
        files.iter_mut().try_for_each(Self::save)?;
        files.into_iter().try_for_each(Self::commit)
    }

    /// Where it will be, links followed. A device or a pipe has no such place.
    pub fn place(&self) -> Option<&Path> {
        self.place.as_deref()
    }

    /// The file, to be read and written anywhere instead of through [`Write`]. A device or a pipe has none.
    pub fn seekable(&self) -> Option<&File> {
        self.place.as_ref().map(|_| self.writer.get_ref())
    }

    /// Does all that can fail for want of room.
    fn save(&mut self) -> io::Result<()> {
        self.flush()?;
        let file = self.writer.get_ref();
        if self.place.is_some() {
            where_possible(file.sync_data()).map_err(|cause| naming(&self.destination, cause))?;
        }
        confirm_written(file).map_err(|cause| naming(&self.destination, cause))?;
        if let (Some(place), None) = (&self.place, &self.temporary) {
            let named = name_beside(place, |path| unnamed::link(self.writer.get_ref(), path));
            self.temporary = Some(named.map_err(|cause| naming(&self.destination, cause))?.1);
        }
        Ok(())
    }
}

/// Not every file system keeps permissions, or can be made to write at once.
fn where_possible(outcome: io::Result<()>) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match outcome {
        Err(cause) if matches!(cause.kind(), Unsupported | InvalidInput | PermissionDenied) => {
            Ok(())
        }
        other => other,
    }
}

/// Without a name where that is possible, so that even a kill leaves nothing behind.
fn create_beside(place: &Path) -> io::Result<(File, Option<TempPath>)> {
    if let Some(file) = place.parent().and_then(unnamed::create_in) {
        return Ok((file, None));
    }
    name_beside(place, |path| File::create_new(path)).map(|(file, path)| (file, Some(path)))
}

fn name_beside<T>(
    place: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let folder = place.parent().unwrap_or(place);
    Ok(tempfile::Builder::new().prefix(".suffixlab-").make_in(folder, create)?.into_parts())
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|cause| naming(&self.destination, cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|cause| naming(&self.destination, cause))
    }
}

/// Creates `folder` if needed and checks that it takes files, before any long work.
pub fn prepare_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(|cause| naming(folder, cause))
}

/// Writes files that belong together: none replaces its predecessor until all are on disk.
pub fn write_together<N: AsRef<Path>>(folder: &Path, files: &[(N, Vec<u8>)]) -> io::Result<()> {
    prepare_folder(folder)?;
    let mut pending = Vec::new();
    for (name, contents) in files {
        let mut file = PendingFile::create(&folder.join(name))?;
        file.write_all(contents)?;
        pending.push(file);
    }
    PendingFile::commit_together(pending)
}

fn naming(path: &Path, cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), cannot("write", path.display(), cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stays_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        for (commit, expected) in [(false, "old"), (true, "new")] {
            let mut file = PendingFile::create(&path).unwrap();
            file.write_all(b"new").unwrap();
            file.flush().unwrap();
            if commit {
                file.commit().unwrap()
            } else {
                drop(file)
            }
            assert_eq!(fs::read_to_string(&path).unwrap(), expected);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }

    #[test]
    fn one_failure_leaves_the_whole_set_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a"), "old").unwrap();
        fs::create_dir(folder.path().join("b")).unwrap();
        let error =
            write_together(folder.path(), &[("a", b"new".to_vec()), ("b", vec![])]).unwrap_err();
        assert!(error.to_string().starts_with("cannot write"));
        assert_eq!(fs::read_to_string(folder.path().join("a")).unwrap(), "old");
    }
}
