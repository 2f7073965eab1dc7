//! Section 2.1.1 of Pelizzari's thesis: pruning the full tree, against the two truncated algorithms.

use suffixlab_results::Cell;

use super::lookup::cell;
use super::plan::{OTHER_WAYS, OTHER_WAYS_K};
use super::published::Text;
use super::regenerated::two_places;
use crate::document::{Document, Table};
use crate::format::{shown, with_interval};
use crate::grid::Grid;

/// One text at one k.
pub(super) struct Case<'a> {
    name: &'a str,
    k: usize,
    pub(super) pruned: &'a Cell,
    pub(super) ukkonen: &'a Cell,
    pub(super) mccreight: &'a Cell,
}

pub(super) fn cases<'a>(grid: &Grid<'a>, texts: &'a [Text]) -> Vec<Case<'a>> {
    let mut cases = Vec::new();
    for text in texts {
        for k in OTHER_WAYS_K {
            let found = [OTHER_WAYS[0], "illi-tst", OTHER_WAYS[1]]
                .map(|builder| cell(grid, builder, &text.input, Some(k)));
            if let [Some(pruned), Some(ukkonen), Some(mccreight)] = found {
                cases.push(Case { name: &text.name, k, pruned, ukkonen, mccreight });
            }
        }
    }
    cases
}

pub(super) fn add_to(page: &mut Document, grid: &Grid, texts: &[Text]) {
    page.heading("What truncation saves");
    let cases = cases(grid, texts);
    if cases.is_empty() {
        return page.paragraph("This run lacks the builders illi-pruned and illi-mccreight.");
    }
    page.paragraph(
        "Section 2.1.1 names three ways to the tree: to prune the full suffix tree, and to truncate Ukkonen's algorithm or McCreight's. \
         Peaks are in bytes a symbol, and include the finished tree.",
    );
    let mut table = Table::new(&[
        "text",
        ">k",
        ">pruned peak",
        ">Ukkonen peak",
        ">McCreight peak",
        ">pruned ms",
        ">Ukkonen ms",
        ">McCreight ms",
    ]);
    for group in cases.chunk_by(|a, b| a.name == b.name) {
        for (number, case) in group.iter().enumerate() {
            let cells = [case.pruned, case.ukkonen, case.mccreight];
            let name = if number == 0 { case.name } else { "" };
            let peaks = cells.map(|cell| two_places(cell.bytes_per_symbol));
            let times =
                cells.map(|cell| shown(grid.time(cell), |ns| with_interval(ns.times(1e-6))));
            table.row([&[name.into(), case.k.to_string()][..], &peaks, &times].concat()).ruled =
                number == 0;
        }
    }
    page.table(
        "three-ways",
        format!(
            "Three ways to the truncated tree: peak heap in bytes a symbol, and time.{}",
            crate::sections::intervals(grid)
        ),
        table,
    );
}
