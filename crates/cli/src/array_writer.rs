//! Writes the blocks of a build to its files.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use suffixlab::{Block, Error};

use crate::arguments::Encoding;
use crate::output::{Destination, is_same_output};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Array {
    /// The suffix array: n positions, 0-based
    Sa,
    /// The LCP array: 0, then what each suffix shares with the one before it
    Lcp,
    /// The Burrows-Wheeler transform: an 8-byte little-endian primary index, then n bytes
    Bwt,
}

pub(crate) struct ArrayWriter {
    outputs: Vec<(Array, Destination)>,
    paths: Vec<Option<PathBuf>>,
    encoding: Encoding,
    bytes: Vec<u8>,
}

impl ArrayWriter {
    pub(crate) fn new(encoding: Encoding) -> Self {
        Self { outputs: Vec::new(), paths: Vec::new(), encoding, bytes: Vec::new() }
    }

    /// Opens one more output: `path`, or standard output.
    pub(crate) fn add(
        &mut self,
        array: Array,
        path: Option<&Path>,
        inputs: &[PathBuf],
    ) -> Result<()> {
        let destination = Destination::open(path, inputs)?;
        if self.encoding != Encoding::Text || array == Array::Bwt {
            destination.refuse_terminal()?;
        }
        for other in &self.paths {
            let name = path.map_or("-".into(), |path| path.display().to_string());
            ensure!(
                !is_same_output(path, other.as_deref()),
                "two arrays cannot both be written to {name}"
            );
        }
        self.paths.push(path.map(PathBuf::from));
        self.outputs.push((array, destination));
        Ok(())
    }

    pub(crate) fn writes(&self, array: Array) -> bool {
        self.outputs.iter().any(|(written, _)| *written == array)
    }

    pub(crate) fn first_file(&self) -> Option<&Path> {
        self.outputs.iter().find_map(|(_, destination)| destination.place())
    }

    /// For `ranks` of a text of `n` symbols, each file's folder and its least size.
    pub(crate) fn needs(&self, n: u64, ranks: Range<u64>) -> Result<Vec<(PathBuf, u64)>, Error> {
        let has_numbers = self.writes(Array::Sa) || self.writes(Array::Lcp);
        if has_numbers && self.encoding == Encoding::U32 && n > 1 << 32 {
            return Err(Error::Invalid(format!("positions in {n} symbols need --as u40 or u64")));
        }
        let mut needs = Vec::new();
        for (array, destination) in &self.outputs {
            let width = match (array, self.encoding.width()) {
                (Array::Bwt, _) => 1,
                (_, Some(width)) => width as u64,
                (Array::Sa, None) => 1 + u64::from(n.max(1).ilog10()),
                (Array::Lcp, None) => 2,
            };
            let folder = destination.place().and_then(Path::parent);
            needs.extend(folder.map(|folder| (folder.into(), width * (ranks.end - ranks.start))));
        }
        Ok(needs)
    }

    pub(crate) fn write(&mut self, block: &Block) -> io::Result<()> {
        for (array, destination) in &mut self.outputs {
            match array {
                Array::Sa => encode(block.positions, self.encoding, &mut self.bytes),
                Array::Lcp => encode(block.lcp, self.encoding, &mut self.bytes),
                Array::Bwt => {
                    self.bytes.clear();
                    if block.first_rank == 0 {
                        self.bytes.extend(block.bwt_primary.unwrap_or(0).to_le_bytes());
                    }
                    self.bytes.extend_from_slice(block.bwt);
                }
            }
            destination.write_all(&self.bytes)?;
        }
        Ok(())
    }

    /// For a build with no transform.
    pub(crate) fn write_numbers(&mut self, positions: &[u64], lcp: &[u64]) -> io::Result<()> {
        for (array, destination) in &mut self.outputs {
            let numbers = if *array == Array::Lcp { lcp } else { positions };
            encode(numbers, self.encoding, &mut self.bytes);
            destination.write_all(&self.bytes)?;
        }
        Ok(())
    }

    /// The empty text has no block, but its transform has a primary index.
    pub(crate) fn write_empty_text(&mut self) -> io::Result<()> {
        for (array, destination) in &mut self.outputs {
            if *array == Array::Bwt {
                destination.write_all(&[0; 8])?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        Destination::finish_together(self.outputs.into_iter().map(|(_, output)| output).collect())
    }
}

fn encode(numbers: &[u64], encoding: Encoding, bytes: &mut Vec<u8>) {
    if let Some(width) = encoding.width() {
        return suffixlab_disk::encode(numbers, width, bytes);
    }
    bytes.clear();
    let mut digits = itoa::Buffer::new();
    for &number in numbers {
        bytes.extend(digits.format(number).as_bytes());
        bytes.push(b'\n');
    }
}
