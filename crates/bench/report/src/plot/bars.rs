//! Panels of named values on one shared axis.

use anyhow::Result;
use suffixlab_results::stats::Estimate;

use super::axis::{Axis, Scale};
use super::canvas::{CHARACTER_WIDTH, Canvas, GRID, INK, Label, Point, draw};
use super::{Colour, number};
use crate::Table;
use crate::format::{shortened, tick};

const ROW: f64 = 19.0;
const TITLE: f64 = 28.0;
const FOOT: f64 = 54.0;
pub(super) const LONGEST_NAME: usize = 28;

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) bars: Vec<Bar>,
}

pub(crate) struct Bar {
    pub(crate) name: String,
    pub(crate) colour: Colour,
    pub(crate) value: Option<Estimate>,
    /// The value in words, or why there is none.
    pub(crate) text: String,
}

impl Bar {
    /// Its value, and then the ends of its interval.
    pub(super) fn values(&self) -> impl Iterator<Item = f64> {
        self.value
            .into_iter()
            .flat_map(|found| [found.value].into_iter().chain(found.interval.into_iter().flatten()))
    }
}

impl Panel {
    pub(super) fn data(&self, quantity: &str) -> Table {
        let mut table = Table::new(&["name", quantity, "low", "high"]);
        for bar in &self.bars {
            table.push([bar.name.clone()].into_iter().chain(bar.values().map(number)));
        }
        table
    }
}

/// Bars on a linear scale, and dots on a logarithmic one, where a bar's length would mean nothing.
pub(super) fn to_svg(panels: &[Panel], quantity: &str, scale: Scale, width: f64) -> Result<String> {
    let bars = || panels.iter().flat_map(|panel| &panel.bars);
    let columns = panels.len().clamp(1, 2);
    let axis =
        Axis::covering(scale, bars().flat_map(Bar::values), (width / 80.0) as usize / columns);
    let longest_name =
        bars().map(|bar| bar.name.chars().count().min(LONGEST_NAME)).max().unwrap_or(0);
    let layout = Layout {
        width: width / columns as f64,
        names: 16.0 + longest_name as f64 * CHARACTER_WIDTH,
        axis,
        scale,
    };
    let height = |line: &[Panel]| {
        TITLE + FOOT + ROW * line.iter().map(|panel| panel.bars.len()).max().unwrap_or(0) as f64
    };
    draw((width, panels.chunks(columns).map(height).sum()), |canvas| {
        let mut top = 0.0;
        for line in panels.chunks(columns) {
            for (column, panel) in line.iter().enumerate() {
                layout.draw_panel(canvas, panel, quantity, (column as f64 * layout.width, top))?;
            }
            top += height(line);
        }
        Ok(())
    })
}

struct Layout {
    width: f64,
    names: f64,
    axis: Axis,
    scale: Scale,
}

impl Layout {
    fn draw_panel(
        &self,
        canvas: &Canvas,
        panel: &Panel,
        quantity: &str,
        (left, top): Point,
    ) -> Result<()> {
        let span = (left + self.names, left + self.width - 64.0);
        let first = top + TITLE;
        let bottom = top + TITLE + ROW * panel.bars.len() as f64;
        canvas.text(
            &shortened(&panel.title, (self.width / 8.6) as usize),
            (left + 4.0, top + 13.0),
            Label::Title,
        )?;
        for &value in &self.axis.ticks {
            let x = self.axis.place(value, span);
            canvas.line(&[(x, first), (x, bottom + 3.0)], GRID, 1)?;
            canvas.text(&tick(value), (x, bottom + 13.0), Label::Centre)?;
        }
        canvas.line(&[(span.0, bottom), (span.1, bottom)], INK, 1)?;
        canvas.text(
            &self.axis.title(quantity),
            (span.0.midpoint(span.1), bottom + 30.0),
            Label::Centre,
        )?;

        for (row, bar) in panel.bars.iter().enumerate() {
            let y = first + ROW * (row as f64 + 0.5);
            canvas.text(&shortened(&bar.name, LONGEST_NAME), (span.0 - 8.0, y), Label::Right)?;
            let mut end = span.0;
            if let Some(Estimate { value, interval }) = bar.value {
                end = self.axis.place(value, span);
                if self.scale == Scale::Linear {
                    canvas.rectangle((span.0, y - 6.0), (end, y + 6.0), bar.colour.rgb())?;
                } else {
                    canvas.line(&[(span.0, y), (end, y)], bar.colour.tint(0.7), 1)?;
                    canvas.mark((end, y), 5.0, bar.colour, false)?;
                }
                if let Some(ends) = interval {
                    let [low, high] = ends.map(|value| self.axis.place(value, span));
                    canvas.line(&[(low, y), (high, y)], INK, 1)?;
                    end = high;
                }
            }
            canvas.text(&bar.text, (end + 9.0, y), Label::Left)?;
        }
        Ok(())
    }
}
