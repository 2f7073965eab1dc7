use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use suffixlab_sequences::{Reader, Streamed, Streamer, Symbols, Text, parse_ids};

use crate::generator::{Generator, KINDS};
use crate::output::{BLOCK, Output, with_sink};
use crate::word_ids::WordIds;
use crate::{Corpus, Manifest, Store};

/// Something that a user named as an input. It is read on demand.
#[derive(Debug)]
pub struct Input {
    name: String,
    source: Source,
    symbols: Symbols,
    /// The text, if it has been read ahead of its use.
    held: Option<Text>,
}

#[derive(Debug)]
enum Source {
    File(PathBuf),
    Stdin,
    Literal(Vec<u8>),
    Corpus(&'static Corpus),
    Generated(Generator, Option<Box<Input>>),
    Words(WordIds, Box<Input>),
}

impl Input {
    /// Reads `spec` as `-`, a file relative to `folder`, a corpus or a generator, in that order.
    /// Without a folder, no file is looked for.
    pub fn parse(spec: &Path, folder: Option<&Path>) -> Result<Self> {
        let name = spec.to_string_lossy().into_owned();
        let path = folder
            .map(|folder| folder.join(spec))
            .filter(|path| !matches!(path.try_exists(), Ok(false)));
        let source = if name == "-" {
            Source::Stdin
        } else if let Some(file) = path.as_ref().filter(|path| path.exists() && !path.is_dir()) {
            Source::File(file.clone())
        } else if let Some(corpus) = Manifest::built_in().find(&name) {
            Source::Corpus(corpus)
        } else if let Some(generator) = Generator::parse(&name).transpose()? {
            let copied = generator
                .copied_input()
                .map(|input| Self::parse(input.as_ref(), folder))
                .transpose()?;
            Source::Generated(generator, copied.map(Box::new))
        } else if let Some(words) = WordIds::parse(&name).transpose()? {
            let text = Self::parse(words.of.as_ref(), folder)?;
            Source::Words(words, Box::new(text))
        } else if let Some(unreadable) = path {
            Source::File(unreadable)
        } else {
            let kinds = KINDS.map(|(kind, _)| kind).join(", ");
            bail!(
                "{name}: no such file, corpus (see `suffixlab corpus list`) or generator ({kinds}, words; for example random:sigma=4,n=1M)"
            );
        };
        Ok(Self { name, source, symbols: Symbols::U8, held: None })
    }

    /// A text given on the command line.
    pub fn literal(bytes: Vec<u8>) -> Self {
        Self {
            name: "text".into(),
            source: Source::Literal(bytes),
            symbols: Symbols::U8,
            held: None,
        }
    }

    /// For a command that takes tokens: reads the input as the `wanted` symbols, or else as its own.
    /// Its text is then their little-endian bytes, which its lengths count too.
    pub fn with_symbols(mut self, wanted: Option<Symbols>) -> Result<Self> {
        let name = &self.name;
        let own = self.own_symbols();
        if let Some((own, wanted)) = own.zip(wanted).filter(|(own, wanted)| own != wanted) {
            bail!("{name} has {} symbols, not {}", own.name(), wanted.name());
        }
        let is_words = matches!(self.source, Source::Words(..));
        self.symbols = own.or(wanted).unwrap_or(if is_words { Symbols::U32 } else { Symbols::U8 });
        let is_tokens = self.symbols != Symbols::U8;
        ensure!(is_tokens || !is_words, "the ids of {name} are u16 or u32");
        ensure!(
            !is_tokens || !matches!(self.source, Source::Corpus(_) | Source::Generated(..)),
            "{name} is a text of bytes, not of tokens; words:of=INPUT gives the ids of a text's words"
        );
        Ok(self)
    }

    /// The width of its tokens, if its description has that.
    pub fn own_symbols(&self) -> Option<Symbols> {
        match &self.source {
            Source::Words(words, _) => words.symbols,
            _ => None,
        }
    }

    /// What it is read as.
    pub fn symbols(&self) -> Symbols {
        self.symbols
    }

    /// The corpus that it is, or is made from.
    pub fn corpus(&self) -> Option<&'static Corpus> {
        match &self.source {
            Source::Corpus(corpus) => Some(corpus),
            Source::Generated(_, Some(copied)) | Source::Words(_, copied) => copied.corpus(),
            _ => None,
        }
    }

    /// The input as the user wrote it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What generated inputs that differ only in length have in common.
    pub fn family(&self) -> Option<&str> {
        match &self.source {
            Source::Generated(generator, _) => Some(&generator.family),
            _ => None,
        }
    }

    /// The number of ICFL factors, for a text that was generated to have it.
    pub fn factors(&self) -> Option<u64> {
        match &self.source {
            Source::Generated(generator, _) => generator.factors(),
            _ => None,
        }
    }

    /// Who made the data, for a corpus.
    pub fn credit(&self) -> Option<&str> {
        Some(&Manifest::built_in().origin(self.corpus()?).credit)
    }

    /// Its path, if the user named a file.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::File(path) => Some(path),
            _ => None,
        }
    }

    /// The files that reading this input may open, with `-` for standard input.
    pub fn files(&self) -> Vec<PathBuf> {
        match &self.source {
            Source::File(path) => vec![path.clone()],
            Source::Stdin => vec!["-".into()],
            Source::Corpus(corpus) => Store::from_environment().paths(corpus),
            Source::Generated(_, Some(copied)) | Source::Words(_, copied) => copied.files(),
            _ => Vec::new(),
        }
    }

    /// The length of the text, where that is known without reading it.
    pub fn known_len(&self) -> Option<u64> {
        match &self.source {
            Source::Corpus(corpus) => Some(corpus.n),
            Source::Generated(generator, _) => Some(generator.n),
            _ => None,
        }
    }

    /// The length of the text. A file is read for it, so its faults show now and not in mid-run,
    /// and is held for [`Self::take`].
    pub fn check(&mut self, reader: Reader) -> Result<u64> {
        let len = match &mut self.source {
            Source::Corpus(corpus) => corpus.n,
            Source::Generated(generator, copied) => {
                if let Some(copied) = copied {
                    let has = copied.check(reader)?;
                    let needed = generator.copied_len();
                    ensure!(
                        has >= needed,
                        "{} needs {needed} symbols of {}, which has {has}",
                        self.name,
                        copied.name
                    );
                }
                generator.n
            }
            // Only a guess, but a missing corpus is then a result and not a fault.
            Source::Words(_, text) => text.check(reader)?,
            _ => self.hold(reader)?,
        };
        reader.check_len(len).with_context(|| self.name.clone())?;
        Ok(len)
    }

    /// Reads or generates the text now, for [`Self::take`], and returns its length.
    pub fn hold(&mut self, reader: Reader) -> Result<u64> {
        let text = self.take(reader)?;
        Ok(self.held.insert(text).bytes.len() as u64)
    }

    /// Frees a held text, unless it came from a pipe, which gives its bytes once.
    pub fn release(&mut self) {
        match &mut self.source {
            Source::File(path) if path.is_file() => self.held = None,
            Source::Generated(_, Some(copied)) | Source::Words(_, copied) => copied.release(),
            _ => {}
        }
    }

    /// The held text, or else the text read now.
    pub fn take(&mut self, reader: Reader) -> Result<Text> {
        match self.held.take() {
            Some(text) => Ok(text),
            None => self.load(reader),
        }
    }

    /// Reads or generates the text.
    pub fn load(&self, reader: Reader) -> Result<Text> {
        if let Some(text) = &self.held {
            return Ok(text.clone());
        }
        match &self.source {
            Source::Words(words, text) => {
                ensure!(self.symbols != Symbols::U8, self.refusal_of_words());
                let Text { bytes, notes, .. } = text.load(reader)?;
                Ok(Text { notes, ..words.tokens(&bytes, self.symbols)?.into() })
            }
            _ if self.symbols != Symbols::U8 => self.load_tokens(reader),
            Source::File(path) => reader.read_file(path),
            Source::Stdin => reader.read_stdin(),
            Source::Literal(bytes) => Ok(bytes.clone().into()),
            Source::Corpus(corpus) => {
                reader.check_len(corpus.n).with_context(|| self.name.clone())?;
                Store::from_environment().load(corpus)
            }
            Source::Generated(generator, copied) => {
                reader.check_len(generator.n).with_context(|| self.name.clone())?;
                let copied = copied.as_ref().map(|input| input.load(reader)).transpose()?;
                let copied = copied.map(|text| text.bytes).unwrap_or_default();
                let mut output = Output::in_memory(generator.n)?;
                let pass_on = |_, visit: &mut dyn FnMut(&[u8]) -> Result<()>| {
                    visit(&copied)?;
                    Ok(copied.len() as u64)
                };
                generator.generate(&pass_on, &mut output)?;
                Ok(output.finish()?.into())
            }
        }
    }

    /// Reads or generates the text into `sink`, within the streamer's memory. An error of the sink
    /// is returned as it is. After any error, a wrong checksum too, what it got is not the text.
    pub fn copy_to(&self, streamer: Streamer, sink: &mut dyn Write) -> Result<Streamed> {
        if let Some(text) = &self.held {
            let has_records = text.records.is_some();
            if let Some((table, add_record)) = text.records.as_ref().zip(streamer.records) {
                let mut start = 0;
                for (name, residues) in table.iter(&text.bytes) {
                    add_record(name, start)?;
                    start += residues.len() as u64 + 1;
                }
            }
            let copied = copy_bytes(&text.bytes, sink)?;
            return Ok(Streamed {
                has_records,
                notes: text.notes.clone(),
                container: text.container,
                ..copied
            });
        }
        match &self.source {
            Source::Words(..) => bail!(self.refusal_of_words()),
            Source::Literal(list) if self.symbols != Symbols::U8 => {
                copy_bytes(&tokens_of(list, self.symbols)?, sink)
            }
            _ if self.symbols != Symbols::U8 => {
                streamer.copy_tokens(self.path(), self.symbols, sink)
            }
            Source::File(path) => streamer.copy_file(path, sink),
            Source::Stdin => streamer.copy_stdin(sink),
            Source::Literal(bytes) => copy_bytes(bytes, sink),
            Source::Corpus(corpus) => Store::from_environment().copy(corpus, streamer, sink),
            Source::Generated(generator, copied) => {
                let pass_on = |kept: u64, visit: &mut dyn FnMut(&[u8]) -> Result<()>| {
                    let Some(input) = copied else { return Ok(0) };
                    let rest =
                        Streamer { memory: streamer.memory - kept, records: None, ..streamer };
                    Ok(with_sink(visit, |sink| input.copy_to(rest, sink))?.len)
                };
                let mut output = Output::to_sink(streamer, sink);
                generator.generate(&pass_on, &mut output)?;
                output.finish()?;
                Ok(Streamed { len: generator.n, ..Streamed::default() })
            }
        }
    }

    fn load_tokens(&self, reader: Reader) -> Result<Text> {
        let mut bytes = Vec::new();
        let mut collect = |block: &[u8]| {
            ensure!(
                (bytes.len() + block.len()) as u64 <= reader.max_len,
                "{} is too large: the available memory allows {} tokens, and only `build --memory` takes more",
                self.name,
                reader.max_len / self.symbols.width() as u64
            );
            bytes.try_reserve(block.len()).context("out of memory")?;
            bytes.extend_from_slice(block);
            Ok(())
        };
        // Tokens need no scratch files.
        let scratch = Path::new("");
        let streamer =
            Streamer { format: reader.format, memory: reader.max_len, scratch, records: None };
        let about = with_sink(&mut collect, |sink| self.copy_to(streamer, sink))?;
        bytes.shrink_to_fit();
        Ok(Text { notes: about.notes, ..bytes.into() })
    }

    fn refusal_of_words(&self) -> String {
        format!(
            "{} gives tokens, in memory, to build, verify, index and bench; `corpus write` puts them in a file",
            self.name
        )
    }
}

/// The ids of a list, as a file would hold them.
fn tokens_of(list: &[u8], symbols: Symbols) -> Result<Vec<u8>> {
    let mut ids = Vec::new();
    parse_ids(list, &mut ids)?;
    let mut bytes = Vec::new();
    for id in ids {
        ensure!(id <= symbols.greatest(), "the id {id} is not a {} token", symbols.name());
        symbols.push(id, &mut bytes);
    }
    Ok(bytes)
}

fn copy_bytes(bytes: &[u8], sink: &mut dyn Write) -> Result<Streamed> {
    for block in bytes.chunks(BLOCK) {
        sink.write_all(block)?;
    }
    Ok(Streamed { len: bytes.len() as u64, ..Streamed::default() })
}
