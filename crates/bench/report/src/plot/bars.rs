//! Panels of named values on one shared axis.

use anyhow::Result;

use super::axis::{Axis, Scale};
use super::canvas::{CHARACTER_WIDTH, Canvas, GRID, INK, Label, Point, draw};
use super::{Colour, WIDTH};
use crate::format::{shortened, tick};

const ROW: f64 = 19.0;
const TITLE: f64 = 28.0;
const FOOT: f64 = 54.0;
const LONGEST_NAME: usize = 28;

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) bars: Vec<Bar>,
}

pub(crate) struct Bar {
    pub(crate) name: String,
    pub(crate) colour: Colour,
    pub(crate) value: Option<f64>,
    /// Drawn to either side of the value.
    pub(crate) spread: f64,
    /// The value in words, or why there is none.
    pub(crate) text: String,
}

/// Bars on a linear scale, and dots on a logarithmic one, where a bar's length would mean nothing.
pub(crate) fn figure(panels: &[Panel], quantity: &str, scale: Scale) -> Result<String> {
    let bars = || panels.iter().flat_map(|panel| &panel.bars);
    let columns = panels.len().clamp(1, 2);
    let axis = Axis::covering(scale, bars().filter_map(|bar| bar.value), 12 / columns);
    let longest_name =
        bars().map(|bar| bar.name.chars().count().min(LONGEST_NAME)).max().unwrap_or(0);
    let layout = Layout {
        width: WIDTH / columns as f64,
        names: 16.0 + longest_name as f64 * CHARACTER_WIDTH,
        axis,
        scale,
    };
    let height = |line: &[Panel]| {
        TITLE + FOOT + ROW * line.iter().map(|panel| panel.bars.len()).max().unwrap_or(0) as f64
    };
    draw(panels.chunks(columns).map(height).sum(), |canvas| {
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
            if let Some(value) = bar.value {
                end = self.axis.place(value, span);
                if self.scale == Scale::Linear {
                    canvas.rectangle((span.0, y - 6.0), (end, y + 6.0), bar.colour.rgb())?;
                } else {
                    canvas.line(&[(span.0, y), (end, y)], bar.colour.tint(0.7), 1)?;
                    canvas.mark((end, y), 5.0, bar.colour, false)?;
                }
                if bar.spread > 0.0 {
                    let [low, high] = [-bar.spread, bar.spread]
                        .map(|offset| self.axis.place(value + offset, span));
                    canvas.line(&[(low, y), (high, y)], INK, 1)?;
                    end = high;
                }
            }
            canvas.text(&bar.text, (end + 9.0, y), Label::Left)?;
        }
        Ok(())
    }
}
