//! Files to texts: compression, sequence formats, and text as editors save it. Internal to suffixlab.

mod budget;
mod compression;
mod container;
mod error;
mod examine;
mod format;
mod formats;
mod guess;
mod lines;
mod nucleotides;
mod patterns;
mod read;
mod stream;
mod streamer;
mod text;
mod tokens;
mod unicode;
mod utf16;

pub use budget::Shortage;
pub use error::library_error;
pub use format::{Format, without_compression};
pub use lines::for_each_word;
pub use nucleotides::{bases_of, complement};
pub use patterns::{Pattern, PatternFormat, Patterns};
pub use read::Reader;
pub use stream::{Unpacked, fill};
pub use streamer::{Streamed, Streamer};
pub use text::{RecordSink, RecordTable, SEPARATOR, Text};
pub use tokens::{Symbols, parse_ids};
pub use unicode::{for_each_line, read_text_file};
