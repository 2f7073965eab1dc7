//! What the commands on indexes share: reading sources and indexes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use suffixlab::{Error, Index, Source};
use suffixlab_core::kit::check_memory;
use suffixlab_input::Input;

use crate::arguments::{FormatArgument, parse_input, tell_notes};
use crate::repeated_names::RepeatedNames;

/// The text, and what an enhanced suffix array and one application need.
const BYTES_FOR_AN_APPLICATION: u64 = 20;

pub(crate) fn open_index(path: &Path) -> Result<Index> {
    Index::open(path).with_context(|| format!("cannot open {}", path.display()))
}

/// An input that is an index, whose tables need not be built again.
pub(crate) struct Saved {
    pub(crate) index: Index,
    pub(crate) path: PathBuf,
}

/// The text and records of an application's input, which may itself be an index.
pub(crate) fn load_source(
    input: &Input,
    format: &FormatArgument,
) -> Result<(Source, Option<Saved>)> {
    if let Some(path) = input.path().filter(|path| suffixlab_tables::starts_as_index(path)) {
        let index = open_index(path)?;
        check_memory(input.name(), index.text_len() as u64 * BYTES_FOR_AN_APPLICATION)?;
        let source = index.source().with_context(|| format!("cannot read {}", path.display()))?;
        return Ok((source, Some(Saved { index, path: path.into() })));
    }
    if let Some(len) = input.known_len() {
        ensure!(len <= Source::MAX_LEN, Error::too_long("an index", len, Source::MAX_LEN));
    }
    let text = input.load(format.reader(BYTES_FOR_AN_APPLICATION))?;
    refuse_container(input, text.container)?;
    tell_notes(input, &text);
    if let Some(records) = &text.records {
        let mut names = RepeatedNames::among(usize::MAX);
        for (name, _) in records.iter(&text.bytes) {
            names.add(name);
        }
        names.tell(input.name());
    }
    Ok((Source::from_text(&raw_name(input), text)?, None))
}

pub(crate) fn refuse_container(input: &Input, container: Option<&str>) -> Result<()> {
    if let Some(container) = container {
        bail!("{} is {container} (--format raw takes its bytes as they are)", input.name());
    }
    Ok(())
}

/// The name of the one record of an input that has none.
pub(crate) fn raw_name(input: &Input) -> String {
    let file_name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
    file_name.map_or(input.name().into(), String::from)
}

/// A reference and a query, either of which may be an index. Only the reference's tables are of use.
pub(crate) fn load_pair(
    specs: [&Path; 2],
    format: &FormatArgument,
) -> Result<([Source; 2], Option<Saved>)> {
    ensure!(specs != [Path::new("-"); 2], "only one of the two can be standard input");
    let [first, second] = specs.map(parse_input);
    let (first, second) = (first?, second?);
    let (reference, saved) = load_source(&first, format)?;
    let (query, _) = load_source(&second, format)?;
    Ok(([reference, query], saved))
}
