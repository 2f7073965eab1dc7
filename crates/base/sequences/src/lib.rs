//! Files to texts: compression, sequence formats, and text as editors save it. Internal to suffixlab.

mod factor_file;
mod patterns;
mod read;
mod sequence;
mod stream;
mod text;
mod unicode;

pub use patterns::{PatternFormat, Patterns};
pub use read::{Format, Reader};
pub use text::{RecordTable, SEPARATOR, Text};
pub use unicode::{for_each_line, read_text_file};
