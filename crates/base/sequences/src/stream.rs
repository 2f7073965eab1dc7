//! The bytes of a file, unpacked and within a limit.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::bufread::MultiGzDecoder;

/// The bytes of a file, or of standard input for `-`, unpacked if they are gzip, whatever the name.
pub(crate) fn read_unpacked(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let read = || {
        let (stream, known_len): (Box<dyn Read>, u64) = if path.as_os_str() == "-" {
            (Box::new(std::io::stdin()), 0)
        } else {
            open(path).map(|(file, len)| (Box::new(file) as _, len))?
        };
        let mut stream = BufReader::new(stream);
        let unpack = is_gzip(stream.fill_buf()?);
        read_up_to(stream, unpack, known_len, max_bytes)?
            .with_context(|| format!("it is larger than the limit of {} MiB", max_bytes >> 20))
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

pub(crate) fn open(path: &Path) -> Result<(File, u64)> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    ensure!(!metadata.is_dir(), "it is a directory");
    Ok((file, metadata.len()))
}

/// `None` if there are more than `max_bytes`.
pub(crate) fn read_up_to(
    stream: impl BufRead,
    unpack: bool,
    known_len: u64,
    max_bytes: u64,
) -> Result<Option<Vec<u8>>> {
    let (mut bytes, limit) = (Vec::new(), max_bytes.saturating_add(1));
    let result = if unpack {
        MultiGzDecoder::new(stream).take(limit).read_to_end(&mut bytes)
    } else if known_len <= max_bytes {
        bytes.try_reserve_exact(usize::try_from(known_len)?).context("out of memory")?;
        stream.take(limit).read_to_end(&mut bytes)
    } else {
        return Ok(None);
    };
    match result {
        Err(error) if unpack && error.kind() != std::io::ErrorKind::OutOfMemory => {
            return Err(error).context("the gzip data is damaged or cut off");
        }
        result => result?,
    };
    bytes.shrink_to_fit();
    Ok((bytes.len() as u64 <= max_bytes).then_some(bytes))
}

pub(crate) fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(&[0x1f, 0x8b])
}
