//! Where an output goes: a file, or standard output.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use suffixlab_core::Error;
use suffixlab_core::kit::{cannot, io_error};
use suffixlab_disk::{PendingFile, confirm_written};
use suffixlab_sequences::is_like_index;
use suffixlab_system::files::{NULL_DEVICE, Place};

fn naming_stdout(cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), cannot("write to", "standard output", cause))
}

/// Refuses an `output` that is one of the `inputs`. These may have `-`, since standard input can be redirected from the very file.
pub fn refuse_to_replace_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let place = |path: &Path| path.canonicalize().ok().filter(|place| place.is_file());
    let is_output = |input: &PathBuf| {
        let Some(output) = place(output) else { return false };
        if input.as_os_str() == "-" {
            return Place::of_standard_input() == Place::of(&output);
        }
        place(input) == Some(output)
    };
    if inputs.iter().any(is_output) {
        let output = output.display();
        return Err(Error::Invalid(format!("{output} is also the input; write somewhere else")));
    }
    Ok(())
}

/// Many programs keep an index beside a file and name it after that, so ours may replace only its like.
fn refuse_to_replace_other_index(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let stem = |path: &Path| {
        let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
        Some(folder.join(path.file_prefix()?))
    };
    let Some(own_stem) = stem(output).filter(|_| output.is_file()) else { return Ok(()) };
    let Some(input) = inputs.iter().find(|input| stem(input).as_ref() == Some(&own_stem)) else {
        return Ok(());
    };
    // What is shorter than this, or zeros, is what a crash leaves of any file.
    let mut start = [0; 16];
    let is_read = File::open(output).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    if !is_read || start == [0; 16] || is_like_index(&start) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "{} is no index of suffixlab, and seems to belong to the input {}; write somewhere else, or remove it first",
        output.display(),
        input.display()
    )))
}

/// Whether two outputs would end up mixed, or one lost.
pub(super) fn is_same_output(first: &Path, second: &Path) -> bool {
    let place_of = |path: &Path| {
        if path.as_os_str() == "-" { Place::of_standard_output() } else { Place::of(path) }
    };
    let found = place_of(first);
    found.is_some() && found == place_of(second) && found != Place::of(NULL_DEVICE.as_ref())
}

/// An output.
pub enum Destination {
    /// Standard output.
    Stdout(BufWriter<StdoutLock<'static>>),
    /// A file, which appears whole or not at all.
    File(PendingFile),
}

impl Destination {
    /// Standard output, with a buffer.
    pub fn stdout() -> Self {
        Self::Stdout(BufWriter::with_capacity(1 << 16, io::stdout().lock()))
    }

    /// Opens `path`, or standard output for `-`. Done before the work, to fail early.
    pub fn open(path: &Path, inputs: &[PathBuf]) -> Result<Self, Error> {
        if path.as_os_str() == "-" {
            return Ok(Self::stdout());
        }
        refuse_to_replace_input(path, inputs)?;
        Ok(Self::File(PendingFile::create(path).map_err(io_error)?))
    }

    /// The same for an index.
    pub(super) fn for_index(path: &Path, inputs: &[PathBuf]) -> Result<Self, Error> {
        let destination = Self::open(path, inputs)?;
        destination.refuse_terminal()?;
        if destination.place().is_some() {
            refuse_to_replace_other_index(path, inputs)?;
        }
        Ok(destination)
    }

    /// For binary output.
    pub(super) fn refuse_terminal(&self) -> Result<(), Error> {
        if matches!(self, Self::Stdout(writer) if writer.get_ref().is_terminal()) {
            return Err(Error::Invalid(
                "binary output would garble the terminal; use -o FILE or a pipe".into(),
            ));
        }
        Ok(())
    }

    /// The file that it will be, unless it is a stream.
    pub(super) fn place(&self) -> Option<&Path> {
        match self {
            Self::Stdout(_) => None,
            Self::File(file) => file.place(),
        }
    }

    /// The file, to be written in any order, unless it is a stream.
    pub(super) fn seekable(&self) -> Option<&File> {
        match self {
            Self::Stdout(_) => None,
            Self::File(file) => file.seekable(),
        }
    }

    /// Writes what is left, and puts a file in place.
    pub fn finish(mut self) -> io::Result<()> {
        match self {
            Self::Stdout(_) => self.flush(),
            Self::File(file) => file.commit(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(writer) => writer.write(bytes).map_err(naming_stdout),
            Self::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(writer) => writer
                .flush()
                .and_then(|()| confirm_written(writer.get_ref()))
                .map_err(naming_stdout),
            Self::File(file) => file.flush(),
        }
    }
}
