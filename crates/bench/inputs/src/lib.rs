//! Turns what a user names into a text: files, generators and the corpora of the manifest.
//! Internal to suffixlab.

mod corpus;
mod dice;
mod generator;
mod mutated;
mod output;
mod pi;
mod size;
mod source;
mod suite;
mod word_ids;
mod words;

pub use corpus::{Corpus, Manifest, Missing, Origin, Store};

pub use size::parse_size;
pub use source::Input;
pub use suite::Suite;

use sha2::{Digest, Sha256};

/// The SHA-256 of `bytes` in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}
