//! Motif files.

mod counts;
mod meme;

use std::fmt::Display;

use suffixlab_core::Error;

use crate::Motif;
use crate::motif::{DNA, PROTEIN};

/// A line that is not blank or a comment: its number, and its text trimmed.
type Line<'t> = (usize, &'t str);

impl Motif {
    /// The motifs of a JASPAR file, a MEME file or bare count matrices in either orientation. One
    /// without a header gets `default_id`. An error names the line.
    pub fn parse(text: &str, default_id: &str) -> Result<Vec<Self>, Error> {
        motifs(text, default_id)
    }
}

fn motifs(text: &str, default_id: &str) -> Result<Vec<Motif>, Error> {
    let text = text.replace("\r\n", "\n");
    // Joined files carry a byte-order mark each.
    let trimmed = text.split(['\n', '\r']).map(|line| line.trim_start_matches('\u{feff}').trim());
    let lines: Vec<Line> =
        (1..).zip(trimmed).filter(|(_, line)| !line.is_empty() && !is_comment(line)).collect();
    let is_meme = lines
        .iter()
        .any(|(_, line)| after(line, "MEME version").or(after(line, "MOTIF ")).is_some());
    let motifs = if is_meme { meme::motifs(&lines)? } else { counts::motifs(&lines, default_id)? };
    if motifs.is_empty() { Err(Error::Invalid("it holds no motif".into())) } else { Ok(motifs) }
}

/// A row that starts with a spreadsheet's error value is no comment: skipping it would shorten the motif.
fn is_comment(line: &str) -> bool {
    let errors = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    line.starts_with('#') && !errors.iter().any(|error| line.starts_with(error))
}

fn fault(line: usize, reason: impl Display) -> Error {
    Error::Invalid(format!("line {line}: {reason}"))
}

/// What follows `keyword`, in either case, at the start of `line`.
fn after<'t>(line: &'t str, keyword: &str) -> Option<&'t str> {
    let (start, rest) = line.split_at_checked(keyword.len())?;
    let blanked =
        start.bytes().map(|byte| if byte == b'\t' { b' ' } else { byte.to_ascii_lowercase() });
    blanked.eq(keyword.to_ascii_lowercase().bytes()).then(|| rest.trim_start())
}

fn numbers<'w>(line: usize, words: impl IntoIterator<Item = &'w str>) -> Result<Vec<f64>, Error> {
    let number = |word: &str| {
        let shown: String = word.chars().take(24).collect();
        word.parse().map_err(|_| {
            fault(
                line,
                format!(
                    "`{shown}` is not a number; motifs are read from JASPAR, MEME or bare counts"
                ),
            )
        })
    };
    words.into_iter().map(number).collect()
}

/// A motif whose columns have their counts in the order of `letters`.
fn motif(line: usize, id: &str, letters: &[u8], columns: Vec<Vec<f64>>) -> Result<Motif, Error> {
    let place = |wanted: &u8| {
        let is_it = |letter: u8| {
            letter == *wanted || (letter, *wanted, letters.len()) == (b'U', b'T', DNA.len())
        };
        letters.iter().position(|letter| is_it(letter.to_ascii_uppercase()))
    };
    let alphabet = [DNA, PROTEIN].into_iter().find(|alphabet| alphabet.len() == letters.len());
    let places: Vec<usize> =
        alphabet.and_then(|alphabet| alphabet.iter().map(place).collect()).ok_or_else(|| {
            fault(
                line,
                format!(
                    "motif {id} has the letters {}, and must have ACGT, ACGU or the 20 amino acids",
                    letters.escape_ascii()
                ),
            )
        })?;
    let ordered =
        columns.iter().map(|counts| places.iter().map(|&place| counts[place]).collect::<Vec<_>>());
    Motif::new(id, ordered).map_err(|error| fault(line, error))
}
