//! The plot of published, modelled and measured memory against k.

use anyhow::Result;
use suffixlab_results::Cell;

use super::lookup::{cells, colour_of};
use super::model;
use super::plan::{BUILDERS, K};
use super::published::{self, Text};
use crate::document::Document;
use crate::format::thousands;
use crate::grid::Grid;
use crate::plot::xy::{self, Style};
use crate::plot::{Figure, Scale};

/// One of each kind. A name with several lengths is shown at the longest that was run.
const SHOWN: [&str; 4] = ["alice29", "pi", "random-4", "aaa"];

pub(super) fn add_to(page: &mut Document, grid: &Grid, texts: &[Text]) -> Result<()> {
    let was_run = |text: &&Text| K.iter().any(|&k| cells(grid, text, k).0[0].is_some());
    let shown = SHOWN.map(|name| texts.iter().filter(|text| text.name == name).rfind(was_run));
    let panels: Vec<_> =
        shown.iter().flatten().flat_map(|text| panels(grid, texts, text)).collect();
    if !panels.is_empty() {
        page.heading("Memory against k");
        page.figure(
            "model.svg",
            "Working space leaves out the finished tree, as Pelizzari does. Large marks are the published figures, dashes are the model on the trees \
             built here, and lines are the measured peak less the finished tree. “Measured” alone is the whole peak, as in Table 4.1.",
            Figure::Xy(panels),
        )?;
    }
    Ok(())
}

/// The peak heap without the finished tree, in bytes a symbol: what the model is a model of.
pub(super) fn working_space(cell: &Cell) -> Option<f64> {
    Some((cell.peak_heap_bytes? as f64 - cell.output_bytes? as f64) / cell.n? as f64)
}

/// The working space, and the whole peak.
fn panels(grid: &Grid, texts: &[Text], text: &Text) -> [xy::Panel; 2] {
    let mut rows = published::rows(suffixlab_bench_data::THESIS_TABLE_4_1, texts);
    rows.retain(|(_, of)| of.input == text.input);
    let (mut working, mut measured) = (Vec::new(), Vec::new());
    for (index, builder) in BUILDERS.into_iter().enumerate() {
        let curve = |read: fn(&Cell) -> Option<f64>| {
            let point = |&k: &usize| Some((k as f64, read(cells(grid, text, k).0[index]?)?));
            K.iter().filter_map(point).collect()
        };
        let series = |what: &str, style, hollow, points| xy::Series {
            name: format!("{builder} {what}"),
            colour: colour_of(grid, builder),
            hollow,
            style,
            points,
            intervals: Vec::new(),
        };
        if let Some(&model) = [model::illi, model::esa].get(index) {
            let printed =
                rows.iter().map(|(row, _)| (row.k as f64, [row.illi_tst, row.trust_esa][index]));
            working.push(series("published", Style::LargeDots, true, printed.collect()));
            working.push(series("model", Style::Reference, false, curve(model)));
        }
        working.push(series("measured less tree", Style::Curve, false, curve(working_space)));
        measured.push(series("measured", Style::Line, false, curve(|cell| cell.bytes_per_symbol)));
    }
    [("working space", working), ("measured", measured)].map(|(what, series)| xy::Panel {
        title: format!("{}, {what} (n = {})", text.name, thousands(text.n)),
        x: ("truncation factor k", Scale::Ordinal),
        y: ("bytes per symbol", Scale::Linear),
        series,
        ..xy::Panel::default()
    })
}
