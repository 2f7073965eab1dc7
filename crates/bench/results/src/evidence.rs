//! What `thesis` finds beside its cells. It is the field `evidence` of `run.json`.

use serde::{Deserialize, Serialize};

/// The findings of `thesis` that are not cells. Positions count from 1, as in the theses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Evidence {
    /// Statements tried on short words, and printed examples computed again.
    pub checks: Vec<Check>,
    /// Martin's example, and the smallest counterexamples.
    pub examples: Vec<Example>,
    /// For each length of word.
    pub wrong_words: Vec<WrongWords>,
    /// The time of Martin's algorithms as described.
    pub transcription_times: Vec<TranscriptionTime>,
    /// For each text that was to be had.
    pub texts: Vec<TextCounts>,
    /// For each random text and k.
    pub draws: Vec<Draws>,
}

/// A statement, and how it fared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Check {
    /// What the report knows it by.
    pub name: String,
    /// The words that it says something about, or the values printed.
    pub cases: u64,
    /// Those where it is false.
    pub failures: u64,
    /// The first of them, or nothing.
    pub first_failure: String,
}

/// One word's suffix array, by each method.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Example {
    /// Why it is shown.
    pub role: String,
    /// The word, with a space between its ICFL factors.
    pub factors: String,
    /// By sorting the suffixes.
    pub sorted: Vec<usize>,
    /// By Martin's pseudocode.
    pub printed: Vec<usize>,
    /// By Martin's prose.
    pub described: Vec<usize>,
    /// By the builder `icfl`.
    pub mended: Vec<usize>,
}

/// How many words of one length each method gets wrong.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the methods are those of `Example`")]
pub struct WrongWords {
    pub length: usize,
    pub words: u64,
    pub printed: u64,
    pub described: u64,
    pub mended: u64,
}

/// The median time on a text of `n` symbols and so many `factors`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the names say it")]
pub struct TranscriptionTime {
    pub n: u64,
    pub factors: u64,
    pub median_ns: u64,
    #[serde(default)]
    pub samples_ns: Vec<u64>,
}

/// Counts of one text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TextCounts {
    /// Its name as an input.
    pub input: String,
    /// Its length.
    pub n: u64,
    /// Its ICFL factors.
    pub factors: u64,
    /// The length of the longest.
    pub longest_factor: u64,
    /// The positions that `icfl`'s merge has to place.
    pub left_to_merge: u64,
    /// The LCP values that do not fit a byte.
    pub long_lcps: u64,
    /// The k of the next two.
    pub k: usize,
    /// The size of its tree in the illi encoding.
    pub illi_bytes: u64,
    /// And in TruST.
    pub trust_bytes: u64,
}

/// The counts of the trees of a random text, one for each seed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "as the columns of summary.csv")]
pub struct Draws {
    pub input: String,
    pub k: usize,
    pub internal_nodes: Vec<usize>,
    pub master_leaves: Vec<usize>,
    pub tree_height: Vec<usize>,
}
