//! The LCP array by Kasai's algorithm, from the builder `lcp-kasai`.

use anyhow::Result;
use suffixlab::unstable::steps;
use suffixlab_report::Table;

use super::{prefix, spell, terminated};

pub(super) fn explain(text: &[u8]) -> Result<String> {
    let whole = terminated(text, &[]).0;
    let sa = suffixlab::suffix_array(&whole)?.into_u32()?;
    let mut table =
        Table::new(&[">i", "suffix", ">row", "suffix above", ">known", ">compared", ">LCP"]);
    let mut lcp = vec!["0".to_owned(); sa.len()];
    let (mut known, mut compared, mut from_scratch) = (0, 0, 0);
    for (row, shared) in steps::kasai(&whole, &sa)? {
        let [above, own] = [sa[row - 1], sa[row]].map(|start| start as usize);
        let [suffix_above, suffix] = [above, own].map(|start| prefix(text, start, whole.len()));
        let numbers = [known, shared - known + 1, shared].map(|number| number.to_string());
        table.push(
            [(own + 1).to_string(), suffix, (row + 1).to_string(), suffix_above]
                .into_iter()
                .chain(numbers),
        );
        lcp[row] = shared.to_string();
        compared += shared - known + 1;
        from_scratch += shared + 1;
        known = shared.saturating_sub(1);
    }
    Ok(format!(
        "T = {}$\n\nA row's LCP is the length of the prefix that its suffix shares with the one above it in sorted order.\n\
         Kasai's algorithm takes the suffixes in the order of the text. If suffix i shares h symbols, suffix i + 1\n\
         shares at least h - 1. So many are known, and the comparison starts after them.\n\n{}\n\
         That compares {compared} pairs of symbols, where starting afresh each time would compare {from_scratch}.\n\
         By row, LCP = {}\n",
        spell(text),
        table.to_text(),
        lcp.join(" ")
    ))
}
