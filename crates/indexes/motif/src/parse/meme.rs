//! MEME's text format, and the text output of MEME and STREME, which contains it.
//!
//! A count is a probability times `nsites`. The file's background is not used.

use suffixlab_core::Error;

use super::lines::{Defaults, Line, adds_up_to_one, after, fault, motif, numbers};
use crate::motif::{DNA, Motif, PROTEIN};

pub(super) fn motifs(lines: &[Line], defaults: Defaults) -> Result<Vec<Motif>, Error> {
    let mut motifs = Vec::new();
    let mut alphabet = None;
    let mut is_forward_only = false;
    for (index, &(number, line)) in lines.iter().enumerate() {
        if after(line, "MEME version").is_some() {
            // Files may be joined.
            (alphabet, is_forward_only) = (None, false);
        } else if let Some(strands) = after(line, "strands:") {
            is_forward_only = strands == "+";
        } else if let Some(definition) = after(line, "ALPHABET") {
            alphabet = letters_of(number, definition)?.or(alphabet);
        } else if is_header(lines, index) {
            let end = (index + 1..lines.len()).find(|&next| is_header(lines, next));
            let mut motif = read(&lines[index..end.unwrap_or(lines.len())], alphabet, defaults)?;
            motif.is_forward_only = is_forward_only;
            motifs.push(motif);
        }
    }
    Ok(motifs)
}

/// The titles of the sections of MEME's output also start with "Motif", between lines of dashes.
fn is_header(lines: &[Line], index: usize) -> bool {
    let is_rule = |index: usize| lines.get(index).is_some_and(|(_, line)| line.starts_with("--"));
    after(lines[index].1, "MOTIF ").is_some()
        && !(is_rule(index.wrapping_sub(1)) && is_rule(index + 1))
}

/// `None` leaves the letters to the length of a row.
fn letters_of(line: usize, definition: &str) -> Result<Option<&[u8]>, Error> {
    if let Some(letters) = definition.strip_prefix('=') {
        return Ok(Some(letters.trim().as_bytes()));
    }
    let definition = definition.to_ascii_uppercase();
    if definition.starts_with('"')
        && !["DNA", "RNA", "PROTEIN"].iter().any(|known| definition.contains(known))
    {
        return Err(fault(line, "this alphabet is not of nucleotides or amino acids"));
    }
    Ok(None)
}

/// The motif from a header to the next.
fn read(block: &[Line], alphabet: Option<&[u8]>, defaults: Defaults) -> Result<Motif, Error> {
    let header = block[0].0;
    let id = block[0].1.split_whitespace().nth(1).unwrap_or(defaults.id);
    let mut rest = block.iter();
    let (line, settings) = rest
        .find_map(|&(number, line)| Some((number, after(line, "letter-probability matrix")?)))
        .ok_or_else(|| fault(header, format!("motif {id} has no letter-probability matrix")))?;
    let words: Vec<&str> =
        settings.split([' ', '\t', '=', ':']).filter(|word| !word.is_empty()).collect();
    let setting = |name: &str| {
        let value =
            words.windows(2).find(|pair| pair[0].eq_ignore_ascii_case(name)).map(|pair| pair[1]);
        numbers(line, value).map(|value| value.first().copied())
    };
    let sites = setting("nsites")?.filter(|&sites| sites != 0.0).unwrap_or(defaults.sites);

    let mut columns: Vec<Vec<f64>> = Vec::new();
    let mut letters = alphabet;
    for &(line, row) in
        rest.take_while(|(_, row)| row.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
    {
        let row = numbers(line, row.split_whitespace())?;
        let count =
            letters.get_or_insert(if row.len() == PROTEIN.len() { PROTEIN } else { DNA }).len();
        if row.len() != count || !adds_up_to_one(&row) {
            return Err(fault(
                line,
                format!("a row must be {count} probabilities that add up to 1"),
            ));
        }
        columns.push(row.iter().map(|probability| probability * sites).collect());
    }
    if let Some(width) = setting("w")?.filter(|&width| width != columns.len() as f64) {
        return Err(fault(
            line,
            format!("motif {id} announces {width} rows, and {} follow", columns.len()),
        ));
    }
    motif(header, id, letters.unwrap_or(DNA), columns)
}
