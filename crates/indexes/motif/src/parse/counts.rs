//! JASPAR's format and bare matrices: optional `>` headers, and a row for each letter or each position.

use suffixlab_core::Error;

use super::{Line, fault, motif, numbers};
use crate::Motif;
use crate::motif::DNA;

pub(super) fn motifs(lines: &[Line], default_id: &str) -> Result<Vec<Motif>, Error> {
    let read = |block: &[Line]| {
        let (line, first) = block[0];
        let header = first.strip_prefix('>');
        let id = header.and_then(|names| names.split_whitespace().next()).unwrap_or(default_id);
        let (letters, columns) =
            matrix(line, &block[usize::from(header.is_some())..], header.is_some())?;
        motif(line, id, &letters, columns)
    };
    lines.chunk_by(|_, (_, next)| !next.starts_with('>')).map(read).collect()
}

/// Where tabs or semicolons separate the cells, a comma is part of a number and so an error.
fn words(row: &str) -> Vec<&str> {
    let comma_separates = !row.contains(['\t', ';']);
    let separates =
        |c: char| c.is_whitespace() || "[]|:;\"".contains(c) || (c == ',' && comma_separates);
    row.split(separates).filter(|word| !word.is_empty()).collect()
}

fn letter(word: &str) -> Option<u8> {
    word.bytes().next().filter(|letter| word.len() == 1 && letter.is_ascii_alphabetic())
}

/// The letters, and the counts of each position in their order.
fn matrix(
    start: usize,
    lines: &[Line],
    has_header: bool,
) -> Result<(Vec<u8>, Vec<Vec<f64>>), Error> {
    let mut lines: Vec<(usize, Vec<&str>)> =
        lines.iter().map(|&(line, row)| (line, words(row))).collect();
    lines.retain(|(_, words)| !words.is_empty());
    let Some((_, first)) = lines.first() else {
        return Err(fault(start, "this motif has no counts"));
    };
    let mut titles: Vec<u8> = first.iter().rev().map_while(|word| letter(word)).collect();
    titles.reverse();
    if titles.len() >= DNA.len() && first.len() <= titles.len() + 1 {
        // A column of position numbers may come first.
        let is_numbered = lines.get(1).is_some_and(|(_, words)| words.len() == titles.len() + 1);
        return Ok((titles.clone(), rows(&lines[1..], is_numbered, Some(titles.len()))?));
    }
    if let Some(labels) = lines.iter().map(|(_, words)| letter(words[0])).collect() {
        return Ok((labels, transposed(&rows(&lines, true, None)?)));
    }
    let rows = rows(&lines, false, None)?;
    let by_letter = transposed(&rows);
    let columns = match (rows.len() == DNA.len(), by_letter.len() == DNA.len()) {
        (true, false) => by_letter,
        (false, true) => rows,
        (true, true) => match (have_one_total(&by_letter), have_one_total(&rows)) {
            (true, false) => by_letter,
            (false, true) => rows,
            _ if has_header || rows == by_letter => by_letter,
            _ => {
                let advice = "start each row with its letter, or put `A C G T` on a line above";
                return Err(fault(
                    start,
                    format!(
                        "nothing shows if the rows of this 4 by 4 matrix are letters or positions; {advice}"
                    ),
                ));
            }
        },
        (false, false) => {
            let shape = format!("{} rows of {}", rows.len(), by_letter.len());
            return Err(fault(
                start,
                format!("this matrix has {shape}; without labels it must have 4 rows or 4 columns"),
            ));
        }
    };
    Ok((DNA.into(), columns))
}

/// Rows of numbers of one length.
fn rows(
    lines: &[(usize, Vec<&str>)],
    are_labelled: bool,
    mut len: Option<usize>,
) -> Result<Vec<Vec<f64>>, Error> {
    let row = |(line, words): &(usize, Vec<&str>)| {
        let row = numbers(*line, words.iter().copied().skip(are_labelled.into()))?;
        match *len.get_or_insert(row.len()) {
            len if len == row.len() => Ok(row),
            len => {
                Err(fault(*line, format!("this row has {} numbers instead of {len}", row.len())))
            }
        }
    };
    lines.iter().map(row).collect()
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// As the positions of a motif do, to within rounding.
fn have_one_total(columns: &[Vec<f64>]) -> bool {
    let total = |column: &Vec<f64>| column.iter().sum::<f64>();
    columns.iter().all(|column| (total(column) - total(&columns[0])).abs() <= 0.02 * total(column))
}
