use std::cmp::Ordering;

use anyhow::{Context, Result};
use suffixlab::unstable::search::{ByteTable, Goal, SpanTable, Step, Suffixes, binary_search};
use suffixlab_report::Table;

use super::sa::with_terminator;
use super::{from_one, spell, terminated};

pub(super) fn explain(text: &[u8], pattern: &[u8]) -> Result<String> {
    let (terminated, sought) = terminated(text, pattern);
    let sa = suffixlab::suffix_array(&terminated)?.into_u32()?;
    let lcp = suffixlab::lcp_array(&terminated, &sa, &Default::default())?;
    let suffixes = Suffixes::new(terminated, sa);
    let mut plain = Vec::new();
    let mut with_tables = Vec::new();
    let found = SpanTable::new(&lcp)?
        .search(&suffixes, &ByteTable::new(&lcp)?, &sought, |step| with_tables.push(step));
    let ranks = binary_search(&suffixes, 0..suffixes.count(), &sought, |step| plain.push(step));
    let ranks = ranks.filter(|_| found.is_some()).context("the search failed")?;

    let sa = with_terminator(text)?;
    let suffix = |rank: usize| spell(&text[sa[rank]..]) + "$";
    let mut array = Table::new(&[">i", ">SA", "suffix"]);
    for (rank, start) in sa.iter().enumerate() {
        array.push([(rank + 1).to_string(), (start + 1).to_string(), suffix(rank)])
    }
    let outcome = if ranks.is_empty() {
        "P does not occur.".into()
    } else {
        let mut positions = sa[ranks.clone()].to_vec();
        positions.sort_unstable();
        format!(
            "P starts rows {} to {}, so it occurs at {}.",
            ranks.start + 1,
            ranks.end,
            from_one(positions, ", ")
        )
    };
    Ok(format!(
        "T = {}$\nP = {}\n\n{}\nBinary search, in the rows from L to R:\n\n{}\n\
         With LCP tables, in the rows between L and R. P shares l symbols with L and r with R. The table gives\n\
         what M shares with L if l ≥ r, and with R if not. Symbols are compared only if that equals max(l, r).\n\n{}\n{outcome}\n",
        spell(text),
        spell(pattern),
        array.to_text(),
        steps(&plain, &[], suffix),
        steps(&with_tables, &[">l", ">r", ">table"], suffix),
    ))
}

fn steps(steps: &[Step], more_titles: &[&str], suffix: impl Fn(usize) -> String) -> String {
    let mut table = Table::new(
        &[&["seeks", ">L", ">M", ">R"], more_titles, &["suffix at M", "P is", ">compared"]]
            .concat(),
    );
    for step in steps {
        let goal = match step.goal {
            Goal::Any => "any",
            Goal::First => "first",
            Goal::Last => "last",
        };
        let verdict = match step.order {
            Ordering::Less => "greater",
            Ordering::Equal => "a prefix",
            Ordering::Greater => "smaller",
        };
        let numbers = step.ranks.iter().chain(step.shared.iter().flatten()).map(usize::to_string);
        table.push([goal.into()].into_iter().chain(numbers).chain([
            suffix(step.ranks[1] - 1),
            verdict.into(),
            step.compared.to_string(),
        ]));
    }
    table.to_text()
}
