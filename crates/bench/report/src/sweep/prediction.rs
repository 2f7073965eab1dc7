//! The predicted trees: their table, their plots, and their place beside the measurements.

use anyhow::Result;
use suffixlab_results::{PredictedTree, Prediction};

use crate::Report;
use crate::document::{Document, Table};
use crate::format::{shown, significant, thousands};
use crate::grid::Grid;
use crate::plot::{Colour, Figure, Scale, xy};
use crate::thesis::model::Counts;

/// Every file that a prediction can have.
pub const PREDICTION_FILES: [&str; 5] = [
    "prediction.csv",
    "prediction.html",
    "prediction.md",
    "predicted-peak.svg",
    "predicted-size.svg",
];

/// The colours of what is no tree builder, which no tree builder has.
const SUFFIX_ARRAY: Colour = Colour(0);
const INDEXES: [Colour; 3] = [Colour(1), Colour(2), Colour(3)];
const TREE: Colour = Colour(7);

/// A quantity in bytes against k.
struct Bytes {
    name: String,
    colour: Colour,
    style: xy::Style,
    points: Vec<(usize, u64)>,
}

impl Bytes {
    fn series(&self, unit: f64) -> xy::Series {
        let points =
            self.points.iter().map(|&(k, bytes)| (k as f64, bytes as f64 / unit)).collect();
        xy::Series {
            name: self.name.clone(),
            colour: self.colour,
            hollow: false,
            style: self.style,
            points,
            intervals: Vec::new(),
        }
    }
}

/// The pages, the plots and `prediction.csv`.
pub fn render_prediction(prediction: &Prediction) -> Result<Report> {
    let Prediction { input, n, .. } = prediction;
    let has_trees = !prediction.builders.is_empty();
    let mut page = Document::new("prediction", format!("Predicted memory against k: {input}"));
    let mut summary = match prediction.knee {
        Some(k) => format!("The knee is at k = {k}: there the tree grows fastest."),
        None => "The tree does not grow over these values of k.".into(),
    };
    if !has_trees {
        summary += " No tree can be built of this text: a tree takes up to 134,217,727 bytes, and no tokens. \
            The counts are exact, and the memory is Pelizzari's model, which leaves out the finished tree.";
    }
    page.paragraph(format!(
        "The truncated suffix trees of {} symbols, from one pass over their suffix and LCP arrays. No tree was built. {summary}",
        thousands(*n)
    ));
    if *n > 0 {
        page.heading("Peak memory of a build");
        let (curves, caption) = if has_trees {
            (
                peaks(prediction),
                "Finished tree included and text excluded. The dashed line is the plain suffix array, and a ring marks the knee.",
            )
        } else {
            (
                models(prediction),
                "Pelizzari's model. The dashed line is the plain suffix array, and a ring marks the knee.",
            )
        };
        page.figure(PREDICTION_FILES[3], caption, plot(prediction, curves, 0))?;
    }
    if *n > 0 && has_trees {
        page.heading("Size of an index");
        let caption = "Each with the text, which an fm index can restore and so leaves out. Dashed lines do not depend on k.";
        page.figure(PREDICTION_FILES[4], caption, plot(prediction, sizes(prediction), *n))?;
    }
    let table = table(prediction);
    let text = format!("{}\n{summary}\n", table.to_text());
    page.heading("Every k");
    page.table(
        "prediction",
        "The tree's counts and size for each k, and the predicted peak memory of its builders.",
        table,
    );
    let mut report = page.finish(&format!("sweep {input}"), text)?;
    report.files.push((PREDICTION_FILES[0].into(), to_csv(prediction)?));
    Ok(report)
}

fn against_k(
    prediction: &Prediction,
    name: &str,
    colour: Colour,
    bytes: impl Fn(&PredictedTree) -> Option<u64>,
) -> Bytes {
    let points = prediction.trees.iter().filter_map(|tree| Some((tree.k, bytes(tree)?))).collect();
    Bytes { name: name.into(), colour, style: xy::Style::Curve, points }
}

fn constant(prediction: &Prediction, name: &str, colour: Colour, bytes: u64) -> Bytes {
    Bytes { style: xy::Style::Reference, ..against_k(prediction, name, colour, |_| Some(bytes)) }
}

/// Builders with the same peaks share a curve. The one with the least comes first.
fn peaks(prediction: &Prediction) -> Vec<Bytes> {
    let mut curves: Vec<Bytes> = Vec::new();
    for (number, (name, colour)) in prediction.builders.iter().enumerate() {
        let curve = against_k(prediction, name, Colour(*colour), |tree| {
            tree.peak_bytes.get(number).copied()
        });
        match curves.iter_mut().find(|known| known.points == curve.points) {
            Some(known) => known.name += &format!(", {name}"),
            None => curves.push(curve),
        }
    }
    curves.sort_by_key(|curve| curve.points.last().copied());
    curves
}

fn sizes(prediction: &Prediction) -> Vec<Bytes> {
    let mut curves = vec![against_k(prediction, "trust index", TREE, |tree| {
        Some(prediction.n + tree.tree_bytes?)
    })];
    for ((kind, bytes), colour) in prediction.indexes.iter().zip(INDEXES) {
        let name =
            if kind == "esa" { "esa index, at least".into() } else { format!("{kind} index") };
        curves.push(constant(prediction, &name, colour, *bytes));
    }
    curves
}

/// The bytes of illi and of the ESA by Pelizzari's model, with k for the tree's height.
fn modelled(n: u64, tree: &PredictedTree) -> [u64; 2] {
    let counts = Counts {
        n: n.max(1) as f64,
        nodes: tree.internal_nodes as f64,
        master_leaves: tree.master_leaves as f64,
        height: tree.internal_nodes.min(tree.k as u64) as f64,
    };
    [counts.illi(), counts.esa()].map(|bytes_a_symbol| (bytes_a_symbol * counts.n).round() as u64)
}

fn models(prediction: &Prediction) -> Vec<Bytes> {
    let curve = |name, colour, which: usize| {
        against_k(prediction, name, colour, |tree| Some(modelled(prediction.n, tree)[which]))
    };
    vec![curve("illi, modelled", Colour(5), 0), curve("ESA, modelled", Colour(6), 1)]
}

/// In bytes a symbol and in megabytes, beside a suffix array with `text_bytes` more. The knee is
/// ringed on the first curve.
fn plot(prediction: &Prediction, mut curves: Vec<Bytes>, text_bytes: u64) -> Figure {
    let n = prediction.n;
    let positions = if n <= u32::MAX.into() { 4 * n } else { 5 * n };
    curves.push(constant(prediction, "suffix array", SUFFIX_ARRAY, positions + text_bytes));
    let knee = curves[0].points.iter().find(|(k, _)| Some(*k) == prediction.knee);
    let panel = |title: &str, y: &'static str, unit: f64| xy::Panel {
        title: title.into(),
        x: ("truncation factor k", Scale::Ordinal),
        y: (y, Scale::Linear),
        series: curves.iter().map(|curve| curve.series(unit)).collect(),
        rings: knee.iter().map(|&&(k, bytes)| (k as f64, bytes as f64 / unit)).collect(),
        bands: Vec::new(),
    };
    Figure::Xy(vec![
        panel(&prediction.input, "bytes per symbol", n as f64),
        panel(&format!("{}, in megabytes", prediction.input), "MB", 1e6),
    ])
}

fn table(prediction: &Prediction) -> Table {
    let (mut titles, mut curves) =
        (vec![">k".to_owned(), ">internal nodes".into(), ">master leaves".into()], Vec::new());
    if prediction.builders.is_empty() {
        curves = models(prediction);
    } else {
        titles.push(">tree, bytes/symbol".into());
        curves.push(against_k(prediction, "tree", TREE, |tree| tree.tree_bytes));
        curves.extend(peaks(prediction));
    }
    // A curve that several builders share goes by the first.
    let name = |curve: &Bytes| curve.name.split(", ").next().unwrap_or_default().to_owned();
    titles.extend(curves.iter().map(|curve| format!(">{}, MB", name(curve))));
    let mut table = Table::new(&titles.iter().map(String::as_str).collect::<Vec<_>>());
    for (number, tree) in prediction.trees.iter().enumerate() {
        let mut row =
            vec![tree.k.to_string(), thousands(tree.internal_nodes), thousands(tree.master_leaves)];
        if let Some(bytes) = tree.tree_bytes {
            row.push(shown(
                (prediction.n > 0).then(|| bytes as f64 / prediction.n as f64),
                significant,
            ));
        }
        row.extend(curves.iter().map(|curve| significant(curve.points[number].1 as f64 / 1e6)));
        table.push(row);
    }
    table
}

fn to_csv(prediction: &Prediction) -> Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    let mut header =
        ["k", "internal_nodes", "master_leaves", "tree_bytes"].map(String::from).to_vec();
    header.extend(prediction.builders.iter().map(|(name, _)| format!("peak_bytes_{name}")));
    header.extend(["model_bytes_illi", "model_bytes_esa", "n", "format_version"].map(String::from));
    csv.write_record(header)?;
    for tree in &prediction.trees {
        let mut row = vec![
            Some(tree.k as u64),
            Some(tree.internal_nodes),
            Some(tree.master_leaves),
            tree.tree_bytes,
        ];
        row.extend(tree.peak_bytes.iter().copied().chain(modelled(prediction.n, tree)).map(Some));
        row.extend([Some(prediction.n), Some(suffixlab_results::FORMAT_VERSION.into())]);
        csv.write_record(row.into_iter().map(|number| shown(number, |number| number.to_string())))?;
    }
    Ok(csv.into_inner()?)
}

/// The curves that go with a measured sweep's peaks, for the builders that it has.
pub(super) fn peak_series(prediction: &Prediction, grid: &Grid) -> Vec<xy::Series> {
    let mut curves = peaks(prediction);
    curves.retain(|curve| {
        grid.entrants
            .iter()
            .any(|entrant| curve.name.split(", ").any(|name| name == entrant.builder))
    });
    for curve in &mut curves {
        curve.name += ", predicted";
    }
    curves.iter().map(|curve| curve.series(prediction.n.max(1) as f64)).collect()
}

/// The same for its sizes.
pub(super) fn size_series(prediction: &Prediction) -> Vec<xy::Series> {
    vec![
        against_k(prediction, "predicted", TREE, |tree| tree.tree_bytes)
            .series(prediction.n.max(1) as f64),
    ]
}

/// How far the prediction is from the verified cells at worst.
pub(super) fn agreement(prediction: &Prediction, grid: &Grid) -> Option<String> {
    let (mut size, mut peak): (Option<f64>, Option<f64>) = (None, None);
    let widen = |worst: &mut Option<f64>, predicted: Option<u64>, measured: Option<u64>| {
        if let Some((predicted, measured)) = predicted.zip(measured) {
            let error = (predicted as f64 / measured as f64 - 1.0).abs();
            *worst = Some(worst.map_or(error, |worst| worst.max(error)));
        }
    };
    for cell in &grid.results.cells {
        let Some(tree) = prediction.trees.iter().find(|tree| Some(tree.k) == cell.k) else {
            continue;
        };
        let number = prediction.builders.iter().position(|(name, _)| *name == cell.builder);
        widen(&mut size, tree.tree_bytes, cell.output_bytes);
        widen(
            &mut peak,
            number.and_then(|number| tree.peak_bytes.get(number).copied()),
            cell.peak_heap_bytes,
        );
    }
    Some(format!(
        "The prediction is within {:.1}% of every measured size, and {:.1}% of every peak.",
        100.0 * size?,
        100.0 * peak?
    ))
}
