use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use suffixlab_sequences::{Reader, Streamed, Streamer, Text};

use crate::generator::{Generator, KINDS};
use crate::output::{BLOCK, Output, with_sink};
use crate::{Corpus, Manifest, Store};

/// Something that a user named as an input. It is read on demand.
#[derive(Debug)]
pub struct Input {
    name: String,
    source: Source,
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
        } else if let Some(unreadable) = path {
            Source::File(unreadable)
        } else {
            let kinds = KINDS.map(|(kind, _)| kind).join(", ");
            bail!(
                "{name}: no such file, corpus (see `suffixlab corpus list`) or generator ({kinds}; for example random:sigma=4,n=1M)"
            );
        };
        Ok(Self { name, source, held: None })
    }

    /// A text given on the command line.
    pub fn literal(bytes: Vec<u8>) -> Self {
        Self { name: "text".into(), source: Source::Literal(bytes), held: None }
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
        match &self.source {
            Source::Corpus(corpus) => Some(&Manifest::built_in().origin(corpus).credit),
            Source::Generated(_, Some(copied)) => copied.credit(),
            _ => None,
        }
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
            Source::Generated(_, Some(copied)) => copied.files(),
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
            Source::Generated(_, Some(copied)) => copied.release(),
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
}

fn copy_bytes(bytes: &[u8], sink: &mut dyn Write) -> Result<Streamed> {
    for block in bytes.chunks(BLOCK) {
        sink.write_all(block)?;
    }
    Ok(Streamed { len: bytes.len() as u64, ..Streamed::default() })
}
