//! The plot of `kmers`.

use anyhow::Result;

use crate::plot::{Colour, Figure, Scale, xy};

/// The spectra of more values of k than this would hide each other.
const MOST_SPECTRA: usize = 6;

/// An SVG from points of k, occurrences and distinct k-mers, in that order and sorted.
pub fn plot(input: &str, points: &[(usize, u64, u64)]) -> Result<String> {
    let spectra: Vec<_> = points.chunk_by(|a, b| a.0 == b.0).collect();
    let series =
        |name: String, colour: usize, style: xy::Style, points: Vec<(f64, f64)>| xy::Series {
            name,
            colour: Colour(colour),
            hollow: false,
            style,
            points,
            intervals: Vec::new(),
        };
    let count = spectra.len().min(MOST_SPECTRA);
    let mut chosen = Vec::new();
    for number in 0..count {
        // Spread over the range, without its smallest k if there is a choice.
        let spectrum = spectra[(number + 1) * spectra.len() / count - 1];
        let dots =
            spectrum.iter().map(|&(_, occurrences, kmers)| (occurrences as f64, kmers as f64));
        chosen.push(series(
            format!("k = {}", spectrum[0].0),
            number,
            xy::Style::Dots,
            dots.collect(),
        ));
    }
    let mut panels = vec![xy::Panel {
        title: format!("Spectra: {input}"),
        x: ("occurrences", Scale::Logarithmic),
        y: ("distinct k-mers", Scale::Logarithmic),
        series: chosen,
        rings: Vec::new(),
        bands: Vec::new(),
    }];
    if spectra.len() > 1 {
        let against_k = |is_counted: fn(u64) -> bool| {
            let point = |spectrum: &&[(usize, u64, u64)]| {
                let counted = spectrum.iter().filter(|point| is_counted(point.1));
                (spectrum[0].0 as f64, counted.map(|point| point.2).sum::<u64>() as f64)
            };
            spectra.iter().map(point).collect()
        };
        panels.push(xy::Panel {
            title: "Against k".into(),
            x: ("k", Scale::Ordinal),
            y: ("distinct k-mers", Scale::Linear),
            series: vec![
                series("all".into(), MOST_SPECTRA, xy::Style::Curve, against_k(|_| true)),
                series(
                    "those that occur once".into(),
                    MOST_SPECTRA,
                    xy::Style::Reference,
                    against_k(|times| times == 1),
                ),
            ],
            rings: Vec::new(),
            bands: Vec::new(),
        });
    }
    Figure::Xy(panels).to_svg()
}
