//! Panels of bars that are each split into shares of a whole.

use anyhow::Result;

use super::canvas::{CHARACTER_WIDTH, Canvas, Label, draw, flow};
use super::{Colour, WIDTH};
use crate::format::shortened;

const ROW: f64 = 21.0;
const TITLE: f64 = 28.0;
const GAP: f64 = 18.0;
const LONGEST_NAME: usize = 38;

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) colour: Colour,
    pub(crate) parts: Vec<String>,
    pub(crate) stacks: Vec<Stack>,
}

pub(crate) struct Stack {
    pub(crate) name: String,
    /// One for each part of the panel.
    pub(crate) amounts: Vec<f64>,
    pub(crate) total: String,
}

pub(crate) fn figure(panels: &[Panel]) -> Result<String> {
    let names =
        panels.iter().flat_map(|panel| &panel.stacks).map(|stack| stack.name.chars().count());
    let span =
        (16.0 + names.max().unwrap_or(0).min(LONGEST_NAME) as f64 * CHARACTER_WIDTH, WIDTH - 90.0);
    let height =
        |panel: &Panel| TITLE + panel.legend(span).1 + ROW * panel.stacks.len() as f64 + GAP;
    draw(panels.iter().map(height).sum(), |canvas| {
        let mut top = 0.0;
        for panel in panels {
            panel.draw(canvas, span, top)?;
            top += height(panel);
        }
        Ok(())
    })
}

impl Panel {
    fn legend(&self, span: (f64, f64)) -> (Vec<(f64, f64)>, f64) {
        flow(self.parts.iter().map(String::as_str), WIDTH - span.0)
    }

    /// From the builder's full colour for the first part to nearly white for the last.
    fn whiteness(&self, part: usize) -> f64 {
        0.85 * part as f64 / (self.parts.len().max(2) - 1) as f64
    }

    fn draw(&self, canvas: &Canvas, span: (f64, f64), top: f64) -> Result<()> {
        canvas.text(&shortened(&self.title, 100), (4.0, top + 13.0), Label::Title)?;
        let (places, legend_height) = self.legend(span);
        for (part, (name, (x, y))) in self.parts.iter().zip(places).enumerate() {
            let (x, y) = (span.0 + x, top + TITLE + y - 4.0);
            canvas.rectangle(
                (x, y - 6.0),
                (x + 14.0, y + 6.0),
                self.colour.tint(self.whiteness(part)),
            )?;
            canvas.text(name, (x + 20.0, y), Label::Left)?;
        }
        for (row, stack) in self.stacks.iter().enumerate() {
            let y = top + TITLE + legend_height + ROW * (row as f64 + 0.5);
            canvas.text(&shortened(&stack.name, LONGEST_NAME), (span.0 - 8.0, y), Label::Right)?;
            canvas.text(&stack.total, (span.1 + 8.0, y), Label::Left)?;
            let whole = stack.amounts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            let mut x = span.0;
            for (part, share) in stack.amounts.iter().map(|amount| amount / whole).enumerate() {
                let width = share * (span.1 - span.0);
                let whiteness = self.whiteness(part);
                let fill = self.colour.tint(whiteness);
                if width >= 1.5 {
                    canvas.rectangle((x, y - 9.0), (x + width - 1.0, y + 9.0), fill)?;
                }
                if width > 34.0 {
                    let is_dark = 0.3 * f64::from(fill.0)
                        + 0.59 * f64::from(fill.1)
                        + 0.11 * f64::from(fill.2)
                        < 130.0;
                    let label = if is_dark { Label::Reversed } else { Label::Centre };
                    canvas.text(&format!("{:.0}%", 100.0 * share), (x + width / 2.0, y), label)?;
                }
                x += width;
            }
        }
        Ok(())
    }
}
