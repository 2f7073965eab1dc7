use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::Verdict;
use crate::arguments::{BYTES_TO_BUILD, read_raw};
use crate::output::Destination;

/// Restore a text from its Burrows-Wheeler transform
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  suffixlab build book.txt --emit bwt | suffixlab unbwt - -o copy.txt"
)]
pub(crate) struct Arguments {
    /// What `build --emit bwt` wrote, or `-`
    file: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict> {
    let mut destination =
        Destination::open(arguments.output.as_deref(), std::slice::from_ref(&arguments.file))?;
    let file = read_raw(&arguments.file, 1 + BYTES_TO_BUILD)?;
    let invert = || {
        let (primary, bytes) = file
            .split_first_chunk()
            .context("it is shorter than the 8 bytes of a primary index")?;
        Ok::<_, anyhow::Error>(suffixlab::unbwt(bytes, u64::from_le_bytes(*primary).try_into()?)?)
    };
    destination.write_all(
        &invert().with_context(|| format!("cannot invert {}", arguments.file.display()))?,
    )?;
    destination.finish()?;
    Ok(Verdict::Passed)
}
