//! What `index` reads: any input, or another index, as a stream with its records.

use std::cell::RefCell;
use std::io::{self, Write};

use anyhow::{Context, Result};
use suffixlab::{Error, Index, Source};
use suffixlab_blockwise::TextSource;
use suffixlab_core::kit::make_room;
use suffixlab_input::Input;
use suffixlab_sequences::{RecordTable, Streamed, Streamer, Text};

use crate::arguments::{FormatArgument, tell_remarks};
use crate::budget::{Budget, PROCESS_MEMORY};
use crate::indexes::{open_index, raw_name, refuse_container};
use crate::repeated_names::RepeatedNames;

/// Of a budget, a name that is kept for comparison stands for so many bytes, and takes up to 60.
const BUDGET_A_NAME: u64 = 1024;

pub(crate) struct IndexInput<'a> {
    input: &'a Input,
    source: TextSource<'a>,
    /// Of its one record, if it has none of its own.
    pub(crate) name: String,
    names: RefCell<RepeatedNames>,
}

impl<'a> IndexInput<'a> {
    pub(crate) fn new(input: &'a Input, format: &FormatArgument, budget: &Budget) -> Result<Self> {
        let names = RefCell::new(RepeatedNames::among((budget.usable() / BUDGET_A_NAME) as usize));
        if let Some(path) = input.path().filter(|path| suffixlab_tables::starts_as_index(path)) {
            let name = open_index(path)?.raw_name();
            let name = name.with_context(|| format!("cannot read {}", path.display()))?;
            return Ok(Self { input, source: Index::text_source(path)?, name, names });
        }
        Ok(Self { input, source: format.source(input), name: raw_name(input), names })
    }

    pub(crate) fn source(&self) -> TextSource<'_> {
        let copy = |streamer: Streamer, sink: &mut dyn Write| {
            let add_record = |name: &str, start: u64| {
                self.names.borrow_mut().add(name);
                streamer.records.map_or(Ok(()), |add| add(name, start))
            };
            (self.source.copy)(Streamer { records: Some(&add_record), ..streamer }, sink)
        };
        TextSource { copy: Box::new(copy), origin: self.source.origin.clone(), ..self.source }
    }

    /// Says what the reading has found, or refuses it.
    pub(crate) fn accept(&self, about: &Streamed) -> Result<()> {
        refuse_container(self.input, about.container)?;
        tell_remarks(self.input, &about.notes);
        self.names.replace(RepeatedNames::among(0)).tell(self.input.name());
        Ok(())
    }

    /// All of it in memory. `admit` may refuse a number of symbols with the bytes of their records.
    pub(crate) fn load(&self, budget: &Budget, admit: &Admit) -> Result<Source> {
        admit(self.source.known_len.unwrap_or(0), 0)?;
        let loaded = RefCell::new(Loaded::default());
        let add_record = |name: &str, start: u64| {
            let loaded = &mut *loaded.borrow_mut();
            loaded.record_bytes += name.len() as u64 + 16;
            loaded.records.push(name, start as usize)
        };
        let memory = TextSource::reading_memory(budget.usable());
        let (format, scratch) = (self.source.format, &budget.scratch);
        let streamer = Streamer { format, memory, scratch, records: Some(&add_record) };
        if let Some(path) = self.source.file
            && let Some(about) = streamer.as_it_is(path)?
        {
            admit(about.len, 0)?;
        }
        let about = (self.source().copy)(streamer, &mut Loader { loaded: &loaded, admit });
        let about = about.map_err(|error| TextSource::explain(error, PROCESS_MEMORY))?;
        self.accept(&about)?;
        let Loaded { mut bytes, records, .. } = loaded.into_inner();
        bytes.shrink_to_fit();
        let records = about.has_records.then_some(records);
        Ok(Source::from_text(&self.name, Text { records, ..bytes.into() })?)
    }
}

pub(crate) type Admit<'a> = dyn Fn(u64, u64) -> Result<(), Error> + 'a;

#[derive(Default)]
struct Loaded {
    bytes: Vec<u8>,
    records: RecordTable,
    record_bytes: u64,
}

struct Loader<'a> {
    loaded: &'a RefCell<Loaded>,
    admit: &'a Admit<'a>,
}

impl Write for Loader<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let loaded = &mut *self.loaded.borrow_mut();
        (self.admit)((loaded.bytes.len() + more.len()) as u64, loaded.record_bytes)
            .and_then(|()| make_room(&mut loaded.bytes, more.len()))
            .map_err(io::Error::other)?;
        loaded.bytes.extend_from_slice(more);
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
