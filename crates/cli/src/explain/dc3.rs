//! The skew algorithm, from the builder `dc3`.

use anyhow::Result;
use suffixlab::Context;
use suffixlab::unstable::steps::{self, Stage};
use suffixlab_report::Table;

use super::{from_one, spell};

/// The text of one level of the recursion, a word for each symbol.
struct Level(Vec<String>);

impl Level {
    fn symbols(&self, start: usize, len: usize) -> String {
        let symbol = |at: usize| self.0.get(at).map_or("$", String::as_str);
        (start..start + len).map(symbol).collect::<Vec<_>>().join(" ")
    }
}

pub(super) fn explain(text: &[u8]) -> Result<String> {
    let mut page = format!(
        "T = {}$\n\nThe sample is two thirds of the positions: 2, 5, 8, … and 3, 6, 9, …. DC3 sorts its suffixes first,\n\
         then the rest from them, and merges the two lists.\n",
        spell(text)
    );
    let mut levels = vec![Level(text.iter().map(|&symbol| spell(&[symbol])).collect())];
    let mut sa = vec![0u32; text.len()];
    steps::dc3(text, &mut sa, &mut Context::new(Default::default()), &mut |stage| {
        let depth = levels.len();
        match stage {
            Stage::Named { by_triple, names } => {
                let (words, next) = naming(&levels[depth - 1], by_triple, names);
                page += &format!(
                    "\nLevel {depth}: sort the sample by three symbols, and give each triple a name.\n\n{words}"
                );
                levels.extend(next);
            }
            Stage::Merged { sample, rest, sa } => {
                let words = levels.pop().map(|level| merging(&level, sample, rest, sa));
                page += &format!("\nLevel {depth}: {}", words.unwrap_or_default());
            }
        }
    })?;
    let all = [text.len()].into_iter().chain(positions(&sa));
    Ok(page + &format!("\nWith the terminator in front, SA = {}\n", from_one(all, " ")))
}

fn positions(entries: &[u32]) -> impl Iterator<Item = usize> {
    entries.iter().map(|&entry| entry as usize)
}

/// The table of names, and the next level if there is one.
fn naming(level: &Level, by_triple: &[u32], names: &[u32]) -> (String, Option<Level>) {
    let first_half = level.0.len().div_ceil(3);
    let mut table = Table::new(&[">i", "triple", ">name"]);
    for start in positions(by_triple) {
        let name = names[start / 3 + (start % 3 - 1) * first_half] + 1;
        table.push([(start + 1).to_string(), level.symbols(start, 3), name.to_string()]);
    }
    if names.iter().any(|&name| name as usize + 1 == names.len()) {
        return (
            table.to_text()
                + "\nAll names differ, so that is the order of the sample's suffixes.\n",
            None,
        );
    }
    let next = Level(names.iter().map(|name| (name + 1).to_string()).collect());
    let words = format!(
        "{}\nSome names are equal. Those at 2, 5, 8, … and then those at 3, 6, 9, … are the next level's text,\n\
         whose suffixes are in the order of the sample's: {}\n",
        table.to_text(),
        next.0.join(" ")
    );
    (words, Some(next))
}

fn merging(level: &Level, sample: &[u32], rest: &[u32], sa: &[u32]) -> String {
    let rank = |start: usize| {
        positions(sample).position(|found| found == start).map_or(0, |rank| rank + 1)
    };
    let key = |start: usize, len: usize| {
        format!("({}, {})", level.symbols(start, len), rank(start + len))
    };
    let mut table = Table::new(&[">i", "from", "one symbol, rank", "two symbols, rank"]);
    for start in positions(sa) {
        table.push([
            (start + 1).to_string(),
            if start % 3 == 0 { "rest" } else { "sample" }.into(),
            if start % 3 != 2 { key(start, 1) } else { String::new() },
            if start % 3 != 1 { key(start, 2) } else { String::new() },
        ]);
    }
    format!(
        "the sample's suffixes are in the order {}, which gives each a rank.\n\
         Any other suffix is a symbol and then a sample suffix, so those sort by that pair: {}.\n\
         In the merge, two suffixes are compared in the column that both have. Past the end, a rank is 0.\n\n{}",
        from_one(positions(sample), " "),
        from_one(positions(rest), " "),
        table.to_text()
    )
}
