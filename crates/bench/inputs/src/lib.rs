//! Turns what a user names into a text: files, generators and the corpora of the manifest.
//! Internal to suffixlab.

mod corpus;
mod factor_file;
mod fetch;
mod generator;
mod patterns;
mod pi;
mod read;
mod sequence;
mod size;
mod source;
mod suite;
mod unicode;

pub use corpus::{Corpus, Manifest, Missing, Origin, Store};
pub use fetch::{Via, fetch};
pub use patterns::{PatternFormat, Patterns};
pub use read::{Format, Reader, Text};
pub use size::parse_size;
pub use source::Input;
pub use suite::Suite;
pub use unicode::{for_each_line, read_text_file};

use sha2::{Digest, Sha256};

/// The SHA-256 of `bytes` in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}
