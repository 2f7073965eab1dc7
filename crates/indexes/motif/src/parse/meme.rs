//! MEME's text format. A count is a probability times `nsites`. The file's background is not used.

use suffixlab_core::Error;

use super::{Line, after, fault, motif, numbers};
use crate::Motif;
use crate::motif::{DNA, PROTEIN};

/// The format's own default.
const SITES: f64 = 20.0;

pub(super) fn motifs(lines: &[Line]) -> Result<Vec<Motif>, Error> {
    let alphabet = lines.iter().find_map(|(_, line)| after(line, "ALPHABET")?.strip_prefix('='));
    let alphabet = alphabet.map(|letters| letters.trim().as_bytes());
    let mut motifs = Vec::new();
    for block in lines.chunk_by(|_, (_, next)| after(next, "MOTIF ").is_none()) {
        let (header, Some(names)) = (block[0].0, after(block[0].1, "MOTIF ")) else { continue };
        let id = names.split_whitespace().next().unwrap_or_default();
        let mut rest = block.iter();
        let (line, settings) = rest
            .find_map(|&(number, line)| Some((number, after(line, "letter-probability matrix")?)))
            .ok_or_else(|| fault(header, format!("motif {id} has no letter-probability matrix")))?;
        let words: Vec<&str> =
            settings.split([' ', '\t', '=', ':']).filter(|word| !word.is_empty()).collect();
        let setting = |name: &str| {
            let value = words
                .windows(2)
                .find(|pair| pair[0].eq_ignore_ascii_case(name))
                .map(|pair| pair[1]);
            numbers(line, value).map(|value| value.first().copied())
        };
        let sites = setting("nsites")?.filter(|&sites| sites != 0.0).unwrap_or(SITES);

        let mut columns: Vec<Vec<f64>> = Vec::new();
        let mut letters = alphabet;
        for &(line, row) in
            rest.take_while(|(_, row)| row.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
        {
            let row = numbers(line, row.split_whitespace())?;
            let count =
                letters.get_or_insert(if row.len() == PROTEIN.len() { PROTEIN } else { DNA }).len();
            if row.len() != count || (row.iter().sum::<f64>() - 1.0).abs() > 0.05 {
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
        motifs.push(motif(header, id, letters.unwrap_or(DNA), columns)?);
    }
    Ok(motifs)
}
