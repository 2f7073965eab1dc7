//! Prefix doubling, from the builder `manber-myers`.

use anyhow::Result;
use suffixlab::Context;
use suffixlab::unstable::steps;
use suffixlab_report::Table;

use super::{from_one, prefix, spell};

pub(super) fn explain(text: &[u8]) -> Result<String> {
    let mut rounds: Vec<(usize, Vec<u32>, Vec<u32>)> = Vec::new();
    let mut sa = vec![0u32; text.len()];
    let watch = |h: usize, sa: &[u32], ranks: &[u32]| rounds.push((h, sa.into(), ranks.into()));
    steps::double(text, &mut sa, &mut Context::new(Default::default()), watch)?;

    let mut page = format!(
        "T = {}$\n\nEach round sorts the suffixes by their first h symbols. Those that agree so far form a group,\n\
         and its first row is their rank. Row 1, the terminator's, is left out.\n",
        spell(text)
    );
    for (number, (h, order, ranks)) in rounds.iter().enumerate() {
        let earlier = number.checked_sub(1).map(|before| &rounds[before].2);
        let pair_title = earlier.map(|_| "pair");
        let mut table = Table::new(
            &[">row", ">i", "starts"]
                .into_iter()
                .chain(pair_title)
                .chain([">rank"])
                .collect::<Vec<_>>(),
        );
        for (row, &start) in order.iter().enumerate() {
            let start = start as usize;
            let pair = earlier.map(|ranks| {
                let rank_at = |position: usize| ranks.get(position).map_or(1, |rank| rank + 2);
                format!("({}, {})", rank_at(start), rank_at(start + h / 2))
            });
            let cells = [(row + 2).to_string(), (start + 1).to_string(), prefix(text, start, *h)];
            table.push(cells.into_iter().chain(pair).chain([(ranks[start] + 2).to_string()]));
        }
        let how = match h {
            1 => "by the first symbol".into(),
            _ => format!("by the pair of the last round's ranks at i and at i + {}", h / 2),
        };
        page += &format!("\nh = {h}, {how}:\n\n{}", table.to_text());
    }
    let all = [text.len()].into_iter().chain(sa.iter().map(|&start| start as usize));
    Ok(page + &format!("\nEvery group has one suffix, so SA = {}\n", from_one(all, " ")))
}
