//! Opens the array file that a user named.

use std::path::Path;

use anyhow::{Context, Result};
use suffixlab_blockwise::TextSource;
use suffixlab_disk::{self as disk, ArrayFile};
use suffixlab_sequences::{Format, Streamer};

use crate::arguments::Encoding;

/// Reads `path`, or standard input for `-`, which should have `n` entries.
pub(crate) fn read_array(
    path: &Path,
    encoding: Option<Encoding>,
    n: u64,
    most_in_memory: u64,
    scratch: &Path,
) -> Result<ArrayFile> {
    let mut source = TextSource::of_file(path);
    if path.as_os_str() == "-" {
        source.file = None;
        source.copy = Box::new(|streamer, sink| streamer.copy_stdin(sink));
    }
    let streamer =
        Streamer { format: Some(Format::Raw), memory: most_in_memory, scratch, records: None };
    let (bytes, _) = source.hold(streamer, most_in_memory)?;

    let encoding =
        encoding.map(|given| given.width().map_or(disk::Encoding::Decimal, disk::Encoding::Binary));
    ArrayFile::parse(bytes, encoding, n, most_in_memory, scratch)
        .with_context(|| format!("cannot read {}", path.display()))
}
