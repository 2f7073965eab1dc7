//! Where a path leads, link by link.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use suffixlab_system::files::open_stream;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub(crate) enum End {
    /// A file, or the place for one: a link may point at nothing yet.
    Place(PathBuf),
    /// A file that this process has open, as `/dev/stdout` is. Whoever opened it chose whether it
    /// is appended to, and it may have other writers, so it is written and never replaced.
    Open(File),
}

pub(crate) fn follow(path: &Path) -> io::Result<End> {
    let mut place = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        if let Some(file) = open_stream(&place) {
            return file.map(End::Open);
        }
        match fs::read_link(&place) {
            Ok(target) => place = place.parent().unwrap_or(&place).join(target),
            Err(_) => return Ok(End::Place(place)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
