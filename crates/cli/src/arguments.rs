//! Arguments that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use suffixlab::{Error, Info};
use suffixlab_blockwise::TextSource;
use suffixlab_core::kit::{TokenVec, check_memory};
use suffixlab_input::Input;
use suffixlab_sequences::{Format, Reader, Symbols, Text};

use crate::output::note;

pub(crate) const INPUT_HELP: &str = "\
INPUT is a file, `-` for standard input, a corpus (see `suffixlab corpus list`) or a generator:
  random:n=1M,sigma=4,seed=1   run:n=1M   alphabet:n=1M   fibonacci:n=1M
  mutated:n=1M,copies=10,rate=0.01   pi:n=100k   slice:of=lambda,start=0,n=1k
  factors:n=1M,count=1000   words:of=bible,symbols=u16";

/// The least memory that any builder needs for a symbol: the text and a 32-bit position.
pub(crate) const BYTES_TO_BUILD: u64 = 5;

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Raw,
    Fasta,
    Fastq,
    Genbank,
    Embl,
    #[value(name = "2bit")]
    TwoBit,
    Factors,
}

#[derive(Args, Default)]
pub(crate) struct FormatArgument {
    /// How to read files, instead of going by their names and contents
    #[arg(long, value_enum)]
    format: Option<FormatName>,
}

impl FormatArgument {
    pub(crate) fn format(&self) -> Option<Format> {
        self.format.map(|name| match name {
            FormatName::Raw => Format::Raw,
            FormatName::Fasta => Format::Fasta,
            FormatName::Fastq => Format::Fastq,
            FormatName::Genbank => Format::Genbank,
            FormatName::Embl => Format::Embl,
            FormatName::TwoBit => Format::TwoBit,
            FormatName::Factors => Format::Factors,
        })
    }

    /// A reader that refuses a text if `bytes_per_symbol` times its length is not available.
    pub(crate) fn reader(&self, bytes_per_symbol: u64) -> Reader {
        let max_len = suffixlab_harness::available_memory() / bytes_per_symbol;
        Reader { format: self.format(), max_len }
    }

    /// `input` as a stream, for work within a budget.
    pub(crate) fn source<'a>(&self, input: &'a Input) -> TextSource<'a> {
        let files = input.files();
        // A literal has neither files nor a description.
        let is_described = input.known_len().is_some() || input.path().is_some();
        let name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
        let description = name.map_or(input.name().into(), String::from);
        let is_piped = files.iter().any(|file| file.as_os_str() == "-");
        TextSource {
            format: self.format(),
            file: input.path(),
            known_len: input.known_len(),
            origin: (is_described && !is_piped).then_some((description, files)),
            copy: Box::new(|streamer, sink| input.copy_to(streamer, sink)),
        }
    }

    /// Also refuses a text past the builder's limit or its memory, before generating it.
    pub(crate) fn load_for(
        &self,
        input: &Input,
        bytes_per_symbol: u64,
        builder: Info,
    ) -> Result<Text> {
        if let Some(len) = input.known_len() {
            ensure!(len <= builder.max_len, Error::too_long(builder.name, len, builder.max_len));
            check_memory(builder.name, len.saturating_add(builder.memory_estimate(len, None)))?;
        }
        self.load_text(input, bytes_per_symbol)
    }

    pub(crate) fn load(&self, input: &Input, bytes_per_symbol: u64) -> Result<Vec<u8>> {
        Ok(self.load_text(input, bytes_per_symbol)?.bytes)
    }

    /// The tokens of an input that is read as such.
    pub(crate) fn load_tokens(&self, input: &Input) -> Result<TokenVec> {
        // As bytes and as tokens, and then with a position for each.
        let bytes = self.load(input, 3)?;
        Ok(TokenVec::from_le_bytes(&bytes, input.symbols().width())?)
    }

    fn load_text(&self, input: &Input, bytes_per_symbol: u64) -> Result<Text> {
        let text = input.load(self.reader(bytes_per_symbol))?;
        tell_notes(input, &text);
        Ok(text)
    }
}

pub(crate) fn tell_notes(input: &Input, text: &Text) {
    tell_remarks(input, &text.notes);
}

pub(crate) fn tell_remarks(input: &Input, remarks: &[String]) {
    for remark in remarks {
        note(&format!("{} {remark}", input.name()));
    }
}

/// The bytes of a file or of standard input, if `memory_factor` times as many are available.
pub(crate) fn read_raw(path: &Path, memory_factor: u64) -> Result<Vec<u8>> {
    let reader = FormatArgument { format: Some(FormatName::Raw) }.reader(memory_factor);
    Ok(if path.as_os_str() == "-" { reader.read_stdin() } else { reader.read_file(path) }?.bytes)
}

#[derive(Clone, Copy, ValueEnum)]
enum SymbolsName {
    U8,
    U16,
    U32,
}

#[derive(Args)]
pub(crate) struct SymbolsArgument {
    /// The input is little-endian tokens of this width, or a .npy file of them; positions count tokens [default: u8]
    #[arg(long, value_enum)]
    symbols: Option<SymbolsName>,
}

impl SymbolsArgument {
    pub(crate) fn wanted(&self) -> Option<Symbols> {
        self.symbols.map(|name| match name {
            SymbolsName::U8 => Symbols::U8,
            SymbolsName::U16 => Symbols::U16,
            SymbolsName::U32 => Symbols::U32,
        })
    }
}

/// One text.
#[derive(Args)]
pub(crate) struct TextArguments {
    /// A file, `-`, a corpus or a generator
    #[arg(required_unless_present = "text")]
    input: Option<PathBuf>,
    /// Use this string as the input
    #[arg(long, value_name = "STRING", conflicts_with_all = ["input", "format"], allow_hyphen_values = true)]
    text: Option<OsString>,
    #[command(flatten)]
    pub(crate) format: FormatArgument,
}

impl TextArguments {
    pub(crate) fn input(&self) -> Result<Input> {
        match &self.text {
            Some(text) => Ok(literal(text)),
            None => parse_input(self.input.as_deref().context("an input is needed")?),
        }
    }
}

pub(crate) fn parse_input(spec: &Path) -> Result<Input> {
    Input::parse(spec, Some(Path::new("")))
}

pub(crate) fn literal(text: &OsString) -> Input {
    Input::literal(text.as_encoded_bytes().into())
}

/// How an array of positions is stored.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Encoding {
    /// A decimal number a line
    Text,
    /// Bare little-endian 32-bit integers
    U32,
    /// Bare little-endian 40-bit integers, as in pSAscan's .sa5
    U40,
    /// Bare little-endian 64-bit integers
    U64,
}

impl Encoding {
    /// The bytes of a number, unless they vary.
    pub(crate) fn width(self) -> Option<usize> {
        match self {
            Self::Text => None,
            Self::U32 => Some(4),
            Self::U40 => Some(5),
            Self::U64 => Some(8),
        }
    }
}
