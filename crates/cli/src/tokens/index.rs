//! `index --symbols`.

use anyhow::Result;
use suffixlab::{Options, TokenIndex};
use suffixlab_input::Input;

use crate::arguments::FormatArgument;
use crate::indexes::raw_name;
use crate::output::Destination;

pub(crate) fn write(
    input: &Input,
    format: &FormatArgument,
    options: &Options,
    mut destination: Destination,
) -> Result<()> {
    TokenIndex::of_any_width(&raw_name(input), format.load_tokens(input)?, options)?
        .write_to(&mut destination)?;
    Ok(destination.finish()?)
}
