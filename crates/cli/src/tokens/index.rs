//! `index --symbols`.

use std::path::Path;

use anyhow::Result;
use suffixlab::{Options, TokenIndex};
use suffixlab_input::Input;

use crate::arguments::FormatArgument;
use crate::output::Destination;

pub(crate) fn write(
    input: &Input,
    format: &FormatArgument,
    options: &Options,
    mut destination: Destination,
) -> Result<()> {
    let file_name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
    let name = file_name.as_deref().unwrap_or(input.name());
    TokenIndex::of_any_width(name, format.load_tokens(input)?, options)?
        .write_to(&mut destination)?;
    Ok(destination.finish()?)
}
