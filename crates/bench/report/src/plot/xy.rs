//! Panels of points or lines over two axes, under one legend.

use anyhow::Result;
use suffixlab_results::stats::Estimate;

use super::axis::{Axis, Scale};
use super::canvas::{BAND, Canvas, GRID, INK, Label, Point, draw, flow};
use super::{Colour, number};
use crate::Table;
use crate::format::{shortened, tick};

#[derive(Default)]
pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) x: (&'static str, Scale),
    pub(crate) y: (&'static str, Scale),
    pub(crate) series: Vec<Series>,
    /// Points to draw attention to.
    pub(crate) rings: Vec<Point>,
    /// Named stretches of x, such as phases. Every other one is shaded.
    pub(crate) bands: Vec<(String, [f64; 2])>,
}

#[derive(Clone, Default)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) colour: Colour,
    /// Tells a builder with several threads from the same one with one.
    pub(crate) hollow: bool,
    pub(crate) style: Style,
    pub(crate) points: Vec<Point>,
    /// The interval of each point's y, or empty.
    pub(crate) intervals: Vec<Option<[f64; 2]>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Style {
    #[default]
    Line,
    /// A solid line without marks.
    Curve,
    /// A dashed line without marks.
    Reference,
    Dots,
    LargeDots,
}

impl Series {
    /// The same with these points, each an x and a measured y.
    pub(crate) fn through(self, estimates: impl IntoIterator<Item = (f64, Estimate)>) -> Self {
        let (points, intervals) =
            estimates.into_iter().map(|(x, y)| ((x, y.value), y.interval)).unzip();
        Self { points, intervals, ..self }
    }

    /// The x and the ends of each interval.
    pub(super) fn whiskers(&self) -> impl Iterator<Item = (f64, [f64; 2])> {
        self.points
            .iter()
            .zip(&self.intervals)
            .filter_map(|(point, ends)| Some((point.0, (*ends)?)))
    }
}

pub(super) fn to_svg(panels: &[Panel], width: f64) -> Result<String> {
    let mut legend: Vec<&Series> = Vec::new();
    for series in
        panels.iter().flat_map(|panel| &panel.series).filter(|series| !series.points.is_empty())
    {
        if legend.iter().all(|known| known.name != series.name) {
            legend.push(series);
        }
    }
    let (places, legend_height) =
        flow(legend.iter().map(|series| series.name.as_str()), width - 70.0);
    let columns = panels.len().clamp(1, 2);
    let size = (width / columns as f64, if columns == 1 { 420.0 } else { 340.0 });
    draw((width, legend_height + size.1 * panels.len().div_ceil(columns) as f64), |canvas| {
        for (series, (x, y)) in legend.iter().zip(places) {
            if series.style == Style::Reference {
                canvas.dashes(&[(x + 63.0, y), (x + 81.0, y)], series.colour.rgb())?;
            } else if series.style == Style::Curve {
                canvas.line(&[(x + 63.0, y), (x + 81.0, y)], series.colour.rgb(), 2)?;
            } else {
                canvas.mark((x + 72.0, y), 6.0, series.colour, series.hollow)?;
            }
            canvas.text(&series.name, (x + 85.0, y), Label::Left)?;
        }
        panels.iter().enumerate().try_for_each(|(number, panel)| {
            let corner = (
                (number % columns) as f64 * size.0,
                legend_height + (number / columns) as f64 * size.1,
            );
            panel.draw(canvas, corner, size)
        })
    })
}

impl Panel {
    pub(super) fn axes(&self, x_ticks: usize) -> [Axis; 2] {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let ends = self.series.iter().flat_map(Series::whiskers).flat_map(|(_, ends)| ends);
        [
            Axis::covering(self.x.1, points().map(|point| point.0), x_ticks),
            Axis::covering(self.y.1, points().map(|point| point.1).chain(ends), 10),
        ]
    }

    pub(super) fn data(&self) -> Table {
        let mut table = Table::new(&["series", self.x.0, self.y.0, "low", "high"]);
        for series in &self.series {
            for (index, &(x, y)) in series.points.iter().enumerate() {
                let ends = series.intervals.get(index).copied().flatten();
                let values = [x, y].into_iter().chain(ends.into_iter().flatten());
                table.push([series.name.clone()].into_iter().chain(values.map(number)));
            }
        }
        for (name, [start, _]) in &self.bands {
            table.push([format!("start of {name}"), number(*start)]);
        }
        table
    }

    fn draw(&self, canvas: &Canvas, (left, top): Point, (width, height): Point) -> Result<()> {
        let across = (left + 66.0, left + width - 22.0);
        let up = (top + height - 54.0, top + 36.0);
        let [x_axis, y_axis] = self.axes((width / 56.0) as usize);
        let bands =
            || self.bands.iter().map(|(name, ends)| (name, ends.map(|x| x_axis.place(x, across))));
        for (_, [start, end]) in bands().step_by(2) {
            canvas.rectangle((start, up.1), (end, up.0), BAND)?;
        }

        canvas.text(
            &shortened(&self.title, ((left + width - across.0) / 9.4) as usize),
            (across.0, top + 18.0),
            Label::Title,
        )?;
        for &value in &x_axis.ticks {
            let x = x_axis.place(value, across);
            // Lines of the grid would pass for the edges of bands.
            canvas.line(
                &[(x, up.0 + 3.0), (x, if self.bands.is_empty() { up.1 } else { up.0 })],
                GRID,
                1,
            )?;
            canvas.text(&tick(value), (x, up.0 + 14.0), Label::Centre)?;
        }
        for &value in &y_axis.ticks {
            let y = y_axis.place(value, up);
            canvas.line(&[(across.0 - 3.0, y), (across.1, y)], GRID, 1)?;
            canvas.text(&tick(value), (across.0 - 7.0, y), Label::Right)?;
        }
        canvas.line(&[(across.0, up.1), (across.0, up.0), (across.1, up.0)], INK, 1)?;
        canvas.text(
            &x_axis.title(self.x.0),
            (across.0.midpoint(across.1), up.0 + 34.0),
            Label::Centre,
        )?;
        canvas.text(&y_axis.title(self.y.0), (left + 14.0, up.0.midpoint(up.1)), Label::Upright)?;

        for (name, [start, end]) in bands().filter(|(_, [start, end])| end - start >= 11.0) {
            canvas.text(&shortened(name, 30), (start.midpoint(end), up.0 - 5.0), Label::Rising)?;
        }

        for series in &self.series {
            for (x, ends) in series.whiskers() {
                let ends = ends.map(|y| (x_axis.place(x, across), y_axis.place(y, up)));
                canvas.line(&ends, series.colour.rgb(), 1)?;
            }
            let place = |&(x, y): &Point| (x_axis.place(x, across), y_axis.place(y, up));
            let pixels: Vec<Point> = series.points.iter().map(place).collect();
            if series.style == Style::Reference {
                canvas.dashes(&pixels, series.colour.rgb())?;
                continue;
            }
            if matches!(series.style, Style::Line | Style::Curve) {
                canvas.line(&pixels, series.colour.rgb(), 2)?;
            }
            if series.style == Style::Curve && pixels.len() > 1 {
                continue;
            }
            let radius = if series.style == Style::LargeDots { 9.0 } else { 4.0 };
            pixels
                .into_iter()
                .try_for_each(|at| canvas.mark(at, radius, series.colour, series.hollow))?;
        }
        self.rings.iter().try_for_each(|&(x, y)| {
            canvas.ring((x_axis.place(x, across), y_axis.place(y, up)), 9.0)
        })
    }
}
