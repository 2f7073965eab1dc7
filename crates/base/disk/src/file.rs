//! A file that is read at any position, by any thread.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use suffixlab_core::Error;
use suffixlab_core::kit::{cannot, zeroed};
use twox_hash::XxHash3_128;

use suffixlab_system::files::{confirm_written, read_exactly};

/// Tells one text from another.
pub type Fingerprint = u128;

/// An open file, whose errors name it.
pub struct DiskFile {
    file: File,
    name: String,
    len: u64,
    /// When it was last written, if others can write it.
    modified: Option<SystemTime>,
    /// Whether it has been written since that was last confirmed.
    is_in_doubt: AtomicBool,
}

impl DiskFile {
    /// Opens `path` for reading.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let open = || {
            let file = File::open(path)?;
            let metadata = file.metadata()?;
            let name = path.display().to_string();
            let (len, modified) = (metadata.len(), metadata.modified().ok());
            Ok(Self { file, name, len, modified, is_in_doubt: false.into() })
        };
        open().map_err(|cause| cannot("read", path.display(), cause))
    }

    /// Creates or empties `path`.
    pub fn create(path: &Path) -> Result<Self, Error> {
        Self::new(File::create(path), path.display().to_string())
    }

    /// An empty file in `folder` that vanishes with this value, or with the process.
    pub fn unnamed(folder: &Path) -> Result<Self, Error> {
        let file = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        Self::new(file, format!("a scratch file in {}", folder.display()))
    }

    fn new(file: io::Result<File>, name: String) -> Result<Self, Error> {
        let file = file.map_err(|cause| cannot("write", &name, cause))?;
        Ok(Self { file, name, len: 0, modified: None, is_in_doubt: false.into() })
    }

    /// Its bytes.
    pub fn size(&self) -> u64 {
        self.len
    }

    /// The file, for a writer that goes to and fro. [`Self::size`] leaves out what that adds.
    pub fn as_file(&self) -> &File {
        self.is_in_doubt.store(true, Ordering::Relaxed);
        &self.file
    }

    /// Adds `bytes` at the end.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written =
            self.file.seek(SeekFrom::Start(self.len)).and_then(|_| self.file.write_all(bytes));
        self.len += bytes.len() as u64;
        *self.is_in_doubt.get_mut() = true;
        written.map_err(|cause| cannot("write", &self.name, cause))
    }

    /// Fails if the system has lost any of what was written. Reading does this first.
    pub fn confirm(&self) -> Result<(), Error> {
        if self.is_in_doubt.load(Ordering::Relaxed) {
            confirm_written(&self.file).map_err(|cause| cannot("write", &self.name, cause))?;
            self.is_in_doubt.store(false, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Fills `bytes` from `start` on.
    pub fn read(&self, start: u64, bytes: &mut [u8]) -> Result<(), Error> {
        self.confirm()?;
        read_exactly(&self.file, start, bytes).or_else(|cause| {
            self.require_unchanged()?;
            Err(cannot("read", &self.name, cause))
        })
    }

    /// The bytes in `range`.
    pub fn load(&self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        let mut bytes = zeroed((range.end - range.start) as usize)?;
        self.read(range.start, &mut bytes)?;
        Ok(bytes)
    }

    /// Fails if someone has written the file since it was opened.
    pub fn require_unchanged(&self) -> Result<(), Error> {
        let Some(modified) = self.modified else { return Ok(()) };
        let now = self.file.metadata().map_err(|cause| cannot("read", &self.name, cause))?;
        if now.len() != self.len || now.modified().ok() != Some(modified) {
            return Err(Error::Failed(format!("{} changed while it was in use", self.name)));
        }
        Ok(())
    }

    /// A hash of `label` and of every byte. Names and dates would miss some changes.
    pub fn fingerprint(&self, label: &[u8]) -> Result<Fingerprint, Error> {
        let mut hasher = XxHash3_128::new();
        hasher.write(&Self::fingerprint_of(label).to_le_bytes());
        let mut piece = vec![0; 1 << 17];
        for start in (0..self.len).step_by(piece.len()) {
            let len = (self.len - start).min(piece.len() as u64) as usize;
            self.read(start, &mut piece[..len])?;
            hasher.write(&piece[..len]);
        }
        Ok(hasher.finish_128())
    }

    /// A hash of `label` alone.
    pub fn fingerprint_of(label: &[u8]) -> Fingerprint {
        XxHash3_128::oneshot(label)
    }
}
