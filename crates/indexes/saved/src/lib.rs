//! Indexes that are saved in a file, and their queries. Internal to suffixlab, which exports what is public.

mod applications;
mod catalog;
mod classes;
mod file;
mod index;
mod kinds;
mod locate_many;
mod queries;
mod scan;
mod source;
mod spelling;
mod streamed;
mod tokens;

pub use catalog::Record;
pub use index::Index;
pub use kinds::{IndexKind, ScanMethod, SearchMethod};
pub use source::Source;
pub use streamed::IndexJob;
pub use tokens::TokenIndex;
