//! Files to texts: compression, sequence formats, and text as editors save it. Internal to suffixlab.

mod compression;
mod container;
mod format;
mod formats;
mod guess;
mod nucleotides;
mod patterns;
mod read;
mod stream;
mod text;
mod unicode;

pub use format::{Format, without_compression};
pub use nucleotides::{bases_of, complement};
pub use patterns::{Pattern, PatternFormat, Patterns};
pub use read::Reader;
pub use stream::Unpacked;
pub use text::{RecordTable, SEPARATOR, Text};
pub use unicode::{for_each_line, read_text_file};
