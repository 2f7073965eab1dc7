//! Induced sorting, from the builder `sais`.

use anyhow::Result;
use suffixlab::unstable::steps::{self, Pass, Walk};
use suffixlab_report::Table;

use super::{from_one, prefix, spell};

pub(super) fn explain(text: &[u8]) -> Result<String> {
    let Walk { first_pass, named, sorted, second_pass } = steps::sais(text)?;
    let mut in_text_order = named.clone();
    in_text_order.sort_unstable();
    let is_lms = |start: usize| named.iter().any(|&(position, _)| position == start);

    let mut types = Table::new(&[">i", "T", "type"]);
    for start in 0..=text.len() {
        let kind = match is_s_type(text, start) {
            true if start == text.len() || is_lms(start) => "S, LMS",
            true => "S",
            false => "L",
        };
        types.push([(start + 1).to_string(), prefix(text, start, 1), kind.into()]);
    }
    let mut names = Table::new(&[">i", "LMS substring", ">name"]);
    for &(start, name) in &named {
        let end = in_text_order
            .iter()
            .map(|&(next, _)| next)
            .find(|&next| next > start)
            .unwrap_or(text.len());
        names.push([
            (start + 1).to_string(),
            prefix(text, start, end + 1 - start),
            name.to_string(),
        ]);
    }
    let reduced: Vec<String> = in_text_order.iter().map(|(_, name)| name.to_string()).collect();
    let outcome = match named.last() {
        None => "There is no LMS position but the terminator's.".into(),
        Some(&(_, last)) if last == named.len() => format!(
            "All names differ, so the LMS suffixes are in the order {}.",
            from_one(sorted, " ")
        ),
        Some(_) => format!(
            "In the order of the text, the names are {}. Some are equal, so SA-IS sorts the suffixes of\n\
             that shorter text in the same way. The LMS suffixes then have the order {}.",
            reduced.join(" "),
            from_one(sorted, " ")
        ),
    };
    Ok(format!(
        "T = {}$\n\n1. A suffix is S-type if it is smaller than the next one, and L-type if it is larger.\n\
         An S-type suffix after an L-type one is LMS, for leftmost S.\n\n{}\n\
         2. The rows whose suffixes start with one symbol are its bucket. Put the LMS positions at the ends of\n\
         their buckets. Going down the rows, each entry i puts i - 1 at the front of its bucket, if that is L-type.\n\
         Going up, each puts i - 1 at the back of its bucket, if that is S-type. This is called inducing.\n\n{}\n\
         3. That has sorted the LMS substrings, each of which runs to the next LMS position. Name them in order.\n\n{}\n{outcome}\n\n\
         4. Put the LMS positions back in that order, and induce again. Now every suffix falls into place.\n\n{}\n\
         SA = {}\n",
        spell(text),
        types.to_text(),
        scans(text, &first_pass),
        names.to_text(),
        scans(text, &second_pass),
        from_one([text.len()].into_iter().chain(second_pass[2].iter().copied()), " "),
    ))
}

/// By the definition: the builder keeps no array of types.
fn is_s_type(text: &[u8], start: usize) -> bool {
    start == text.len() || text[start..] < text[start + 1..]
}

fn scans(text: &[u8], [seeded, down, up]: &Pass) -> String {
    let mut table = Table::new(&[">row", "bucket", ">LMS placed", ">going down", ">going up"]);
    let terminator = (text.len() + 1).to_string();
    table.push(["1".into(), "$".into(), terminator.clone(), terminator.clone(), terminator]);
    let shown =
        |start: usize, is_there: bool| if is_there { (start + 1).to_string() } else { ".".into() };
    for (row, &last) in up.iter().enumerate() {
        let is_whole_text = last == 0 && !is_s_type(text, 0);
        table.push([
            (row + 2).to_string(),
            prefix(text, last, 1),
            shown(seeded[row], seeded[row] != 0),
            shown(down[row], down[row] != 0 || is_whole_text),
            shown(last, true),
        ]);
    }
    table.to_text()
}
