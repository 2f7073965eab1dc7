//! Backward search, from an FM-index.

use anyhow::{Result, ensure};
use suffixlab::unstable::steps;
use suffixlab_report::Table;

use super::sa::with_terminator;
use super::{from_one, prefix, spell};

pub(super) fn explain(text: &[u8], pattern: &[u8]) -> Result<String> {
    let sa = with_terminator(text)?;
    let before: Vec<Option<u8>> =
        sa.iter().map(|start| start.checked_sub(1).map(|at| text[at])).collect();
    let mut array = Table::new(&[">row", ">SA", "B", "suffix"]);
    for (row, (&start, symbol)) in sa.iter().zip(&before).enumerate() {
        let symbol = symbol.map_or("$".into(), |symbol| spell(&[symbol]));
        array.push([
            (row + 1).to_string(),
            (start + 1).to_string(),
            symbol,
            prefix(text, start, sa.len()),
        ]);
    }

    let mut table = Table::new(&["c", ">C(c)", ">above", ">through", "rows", "start with"]);
    let mut rows = 0..sa.len();
    for (start, found) in (0..pattern.len()).rev().zip(steps::backward_search(text, pattern)?) {
        let symbol = Some(pattern[start]);
        let smaller = before.iter().filter(|&&other| other < symbol).count();
        let count_to = |end: usize| before[..end].iter().filter(|&&other| other == symbol).count();
        let (above, through) = (count_to(rows.start), count_to(rows.end));
        rows = smaller + above..smaller + through;
        ensure!(
            found == rows || (found.is_empty() && rows.is_empty()),
            "the index disagrees with the rule"
        );
        let span = if found.is_empty() {
            "none".into()
        } else {
            format!("{} to {}", found.start + 1, found.end)
        };
        let numbers = [smaller, above, through].map(|number| number.to_string());
        table.push(
            [spell(&pattern[start..=start])]
                .into_iter()
                .chain(numbers)
                .chain([span, spell(&pattern[start..])]),
        );
        if found.is_empty() {
            break;
        }
    }
    let mut positions = sa[rows].to_vec();
    positions.sort_unstable();
    let outcome = if positions.is_empty() {
        "P does not occur.".into()
    } else {
        format!("P occurs at {}.", from_one(positions, ", "))
    };
    Ok(format!(
        "T = {}$\nP = {}\n\nB, the Burrows-Wheeler transform, has the symbol before each sorted suffix.\n\n{}\n\
         The search starts with all rows, and reads P from its end. C(c) counts the symbols smaller than c.\n\
         In B, count c above the present rows, and through the last of them. The next rows are then\n\
         C(c) + above + 1 to C(c) + through.\n\n{}\n{outcome}\n",
        spell(text),
        spell(pattern),
        array.to_text(),
        table.to_text()
    ))
}
