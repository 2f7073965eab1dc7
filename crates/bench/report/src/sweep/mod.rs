//! The report of `sweep`: memory, size and time against k.

mod curve;
mod prediction;

use anyhow::Result;
use suffixlab_results::Cell;
use suffixlab_results::stats::Estimate;

use crate::document::{Document, Table};
use crate::format::{counted, shown, thousands, with_interval};
use crate::grid::{Entrant, Grid, push_new};
use crate::plot::{Figure, MEMORY, Scale, TIME, xy};
use crate::thesis::model;
use crate::{Report, printable, sections};
use curve::{Curve, Reading, crossovers};
pub use prediction::{PREDICTION_FILES, render_prediction};

/// One plot.
struct Quantity<'a> {
    title: &'static str,
    file: &'static str,
    axis: (&'static str, Scale),
    caption: &'static str,
    curves: Vec<Curve<'a>>,
    /// Where there are any, the readings are dots on them.
    predicted: Vec<xy::Series>,
}

pub(crate) fn render(grid: &Grid) -> Result<Report> {
    let input = grid.inputs.first().copied().unwrap_or_default();
    let mut ks: Vec<usize> = grid.entrants.iter().filter_map(|entrant| entrant.k).collect();
    ks.dedup();
    let [mut memory, mut size, time, modelled] = quantities(grid, input, &ks);
    let prediction = grid.results.run.prediction.as_ref();
    if let Some(prediction) = prediction {
        memory.predicted = prediction::peak_series(prediction, grid);
        size.predicted = prediction::size_series(prediction);
    }
    let advice = advice(&ks, &memory, &time);
    let finished = size.trees().take(1).map(|curve| ("size".to_owned(), curve));
    let peaks = readings(&ks, finished.chain(memory.columns("peak")).collect());
    let times = readings(&ks, time.columns("time").collect());

    let mut page = Document::new("report", format!("Memory against k: {input}"));
    page.paragraph(format!(
        "Truncated suffix trees of {} symbols at {}, each one verified. A dashed line is the plain suffix array, which does not depend on k. \
         A ring marks a crossover.",
        thousands(grid.len_of(input)),
        counted(ks.len(), "truncation factor"),
    ));
    for warning in sections::warnings(grid.results) {
        page.warning(warning);
    }
    page.heading("Which builder");
    let caption = "The best builder for each k. Builders are named together unless the confidence intervals of their times are apart.";
    page.table("advice", caption, advice.clone());

    let mut text = format!(
        "Bytes a symbol\n{}\nNanoseconds a symbol.{}\n{}\n{}",
        peaks.to_text(),
        sections::intervals(grid),
        times.to_text(),
        advice.to_text()
    );
    if let Some(agreement) = prediction.and_then(|found| prediction::agreement(found, grid)) {
        text += &format!("\n{agreement}\n");
        page.paragraph(format!(
            "In the first two plots a dot is measured, and a solid line predicted. {agreement}"
        ));
    }
    for quantity in [memory, size, time, modelled]
        .iter()
        .filter(|quantity| quantity.curves.iter().any(|curve| !curve.readings.is_empty()))
    {
        let (marks, sentences) = quantity.crossovers();
        page.heading(quantity.title);
        let whiskers =
            if quantity.axis.0 == TIME { sections::whiskers(grid) } else { String::new() };
        page.figure(
            quantity.file,
            quantity.caption.to_owned() + &whiskers,
            quantity.plot(input, marks),
        )?;
        text += &format!("\n{}\n", quantity.title);
        text.extend(sentences.iter().map(|sentence| format!("  {}\n", printable(sentence))));
        page.list(sentences);
    }
    page.heading("All readings");
    page.table(
        "peaks",
        "The finished tree's size and each builder's peak heap, in bytes a symbol.",
        peaks,
    );
    page.table(
        "times",
        format!("Each builder's time, in ns a symbol.{}", sections::intervals(grid)),
        times,
    );
    sections::close(&mut page, grid);
    let mut report = page.finish(&sections::label_of_run(&grid.results.run), text)?;
    if let Some(prediction) = prediction {
        let predicted = render_prediction(prediction)?;
        report.files.extend(predicted.files);
        report.paper.extend(predicted.paper);
    }
    Ok(report)
}

fn quantities<'a>(grid: &Grid<'a>, input: &'a str, ks: &[usize]) -> [Quantity<'a>; 4] {
    let mut entrants: Vec<Entrant> = Vec::new();
    for entrant in &grid.entrants {
        // One entrant stands for a tree builder at every k.
        push_new(&mut entrants, Entrant { k: entrant.k.and(Some(0)), ..*entrant });
    }
    let curves = |read: &dyn Fn(&'a Cell) -> Option<Estimate>| -> Vec<Curve<'a>> {
        let curve = |&entrant: &Entrant<'a>| {
            let reading = |&k: &usize| {
                let Estimate { value, interval } =
                    read(grid.verified(&Entrant { k: entrant.k.and(Some(k)), ..entrant }, input)?)?;
                Some(Reading { k, value, interval })
            };
            let name = Entrant { k: None, ..entrant }.label();
            let name = if entrant.k.is_none() { format!("suffix array ({name})") } else { name };
            Curve { name, entrant, readings: ks.iter().filter_map(reading).collect() }
        };
        entrants.iter().map(curve).collect()
    };
    let n = Some(grid.len_of(input) as f64).filter(|&n| n > 0.0);
    let counted = |value: f64| Estimate { value, interval: Some([value; 2]) };
    let memory = curves(&|cell| cell.bytes_per_symbol.map(counted));
    let mut size = curves(&|cell| Some(counted(cell.output_bytes? as f64 / n?)));
    size.dedup_by(|later, earlier| {
        let is_same = later.readings == earlier.readings && later.entrant.k == earlier.entrant.k;
        if is_same {
            earlier.name = "TruST tree".into();
        }
        is_same
    });
    let time = curves(&|cell| grid.time_a_symbol(cell));
    let modelled = curves(&|cell| match cell.builder.as_str() {
        "illi-tst" => model::illi(cell).map(counted),
        "trust-esa" => model::esa(cell).map(counted),
        _ => None,
    });
    let quantity = |title, file, axis, caption, curves| Quantity {
        title,
        file,
        axis,
        caption,
        curves,
        predicted: Vec::new(),
    };
    [
        quantity(
            "Peak memory",
            "memory.svg",
            (MEMORY, Scale::Linear),
            "The peak heap of a build, finished tree included and text excluded.",
            memory,
        ),
        quantity(
            "Finished size",
            "size.svg",
            ("size, bytes per symbol", Scale::Linear),
            "The index alone, directories included.",
            size,
        ),
        quantity(
            "Time",
            "time.svg",
            (TIME, Scale::Logarithmic),
            "The median time of a build.",
            time,
        ),
        quantity(
            "Pelizzari's model",
            "model.svg",
            ("modelled space, bytes per symbol", Scale::Linear),
            "Pelizzari's formulas on these trees. They leave out the finished tree.",
            modelled,
        ),
    ]
}

impl Quantity<'_> {
    fn trees(&self) -> impl Iterator<Item = &Curve<'_>> {
        self.curves.iter().filter(|curve| curve.entrant.k.is_some())
    }

    /// Each tree builder's curve, under a title that ends with `what`.
    fn columns(&self, what: &str) -> impl Iterator<Item = (String, &Curve<'_>)> {
        self.trees().map(move |curve| (format!("{} {what}", curve.name), curve))
    }

    /// The points to ring, and a sentence for each crossover.
    fn crossovers(&self) -> (Vec<(f64, f64)>, Vec<String>) {
        let (mut points, mut sentences) = (Vec::new(), Vec::new());
        for (index, first) in self.curves.iter().enumerate() {
            for second in &self.curves[..index] {
                for crossover in crossovers(first, second) {
                    let (lower, higher) = if crossover.first_is_now_lower {
                        (first, second)
                    } else {
                        (second, first)
                    };
                    let (from, to) = crossover.between;
                    sentences.push((
                        to,
                        format!(
                            "Between k = {from} and k = {to}, {} goes above {}.",
                            higher.name, lower.name
                        ),
                    ));
                    push_new(&mut points, crossover.point);
                }
            }
        }
        sentences.sort();
        if sentences.is_empty() {
            return (points, vec!["No two curves cross.".into()]);
        }
        (points, sentences.into_iter().map(|(_, sentence)| sentence).collect())
    }

    fn plot(&self, input: &str, rings: Vec<(f64, f64)>) -> Figure {
        let measured = if self.predicted.is_empty() { xy::Style::Line } else { xy::Style::Dots };
        let series = self.curves.iter().map(|curve| {
            xy::Series {
                name: curve.name.clone(),
                colour: curve.entrant.colour,
                hollow: curve.entrant.threads > 1,
                style: if curve.entrant.k.is_some() { measured } else { xy::Style::Reference },
                ..xy::Series::default()
            }
            .through(curve.readings.iter().map(|reading| (reading.k as f64, reading.estimate())))
        });
        let title = format!("{}: {input}", self.title);
        Figure::Xy(vec![xy::Panel {
            title,
            x: ("truncation factor k", Scale::Ordinal),
            y: self.axis,
            series: self.predicted.iter().cloned().chain(series).collect(),
            rings,
            bands: Vec::new(),
        }])
    }

    /// The tree builders that none is clearly below at `k`.
    fn best_at(&self, k: usize) -> String {
        let readings = || self.trees().filter_map(|curve| Some((curve, curve.at(k)?)));
        let best = readings()
            .filter(|(_, own)| !readings().any(|(_, other)| other.is_clearly_below(*own)));
        best.map(|(curve, _)| curve.name.as_str()).collect::<Vec<_>>().join(" or ")
    }
}

fn advice(ks: &[usize], memory: &Quantity, time: &Quantity) -> Table {
    let mut table = Table::new(&["k", "for the least memory", "for the least time"]);
    let best: Vec<(usize, [String; 2])> =
        ks.iter().map(|&k| (k, [memory.best_at(k), time.best_at(k)])).collect();
    for run in best.chunk_by(|a, b| a.1 == b.1) {
        let (from, to) = (run[0].0, run[run.len() - 1].0);
        let range = if from == to { from.to_string() } else { format!("{from} to {to}") };
        table.push([range].into_iter().chain(run[0].1.clone()));
    }
    table
}

fn readings(ks: &[usize], columns: Vec<(String, &Curve)>) -> Table {
    let titles: Vec<String> = columns.iter().map(|(title, _)| format!(">{title}")).collect();
    let mut table = Table::new(
        &[">k"].into_iter().chain(titles.iter().map(String::as_str)).collect::<Vec<_>>(),
    );
    for &k in ks {
        let cells = columns
            .iter()
            .map(|(_, curve)| shown(curve.at(k), |reading| with_interval(reading.estimate())));
        table.push([k.to_string()].into_iter().chain(cells));
    }
    table
}
