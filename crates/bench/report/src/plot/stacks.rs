//! Panels of bars that are each split into shares of a whole.

use anyhow::Result;

use super::canvas::{CHARACTER_WIDTH, Canvas, Label, draw, flow};
use super::{Colour, number};
use crate::Table;
use crate::format::shortened;

const ROW: f64 = 21.0;
const TITLE: f64 = 28.0;
const GAP: f64 = 18.0;
pub(super) const LONGEST_NAME: usize = 38;

/// The parts' colours are mixed with so much white, to carry black text.
pub(super) const WHITENESS: f64 = 0.55;

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) parts: Vec<String>,
    pub(crate) stacks: Vec<Stack>,
}

pub(crate) struct Stack {
    pub(crate) name: String,
    /// One for each part of the panel.
    pub(crate) amounts: Vec<f64>,
    pub(crate) total: String,
}

impl Stack {
    pub(super) fn shares(&self) -> impl Iterator<Item = f64> {
        let whole = self.amounts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.amounts.iter().map(move |amount| amount / whole)
    }
}

pub(super) fn to_svg(panels: &[Panel], width: f64) -> Result<String> {
    let names =
        panels.iter().flat_map(|panel| &panel.stacks).map(|stack| stack.name.chars().count());
    // Names with many digits are wider than most text.
    let span = (
        24.0 + names.max().unwrap_or(0).min(LONGEST_NAME) as f64 * (CHARACTER_WIDTH + 0.8),
        width - 90.0,
    );
    let height =
        |panel: &Panel| TITLE + panel.legend(span).1 + ROW * panel.stacks.len() as f64 + GAP;
    draw((width, panels.iter().map(height).sum()), |canvas| {
        let mut top = 0.0;
        for panel in panels {
            panel.draw(canvas, span, top)?;
            top += height(panel);
        }
        Ok(())
    })
}

impl Panel {
    pub(super) fn data(&self) -> Table {
        let mut table = Table::new(&["name", "part", "share"]);
        for stack in &self.stacks {
            for (part, share) in
                self.parts.iter().zip(stack.shares()).filter(|(_, share)| *share > 0.0)
            {
                table.push([stack.name.clone(), part.clone(), number(share)]);
            }
        }
        table
    }

    fn legend(&self, span: (f64, f64)) -> (Vec<(f64, f64)>, f64) {
        flow(self.parts.iter().map(String::as_str), span.1 - span.0 + 40.0)
    }

    /// Each part has a colour and a number, since no palette keeps a dozen apart for every reader.
    fn draw(&self, canvas: &Canvas, span: (f64, f64), top: f64) -> Result<()> {
        let fill = |part: usize| Colour(part).tint(WHITENESS);
        canvas.text(&shortened(&self.title, 100), (4.0, top + 13.0), Label::Title)?;
        let (places, legend_height) = self.legend(span);
        for (part, (name, (x, y))) in self.parts.iter().zip(places).enumerate() {
            let (x, y) = (span.0 + x, top + TITLE + y - 4.0);
            canvas.rectangle((x, y - 8.0), (x + 20.0, y + 8.0), fill(part))?;
            canvas.text(&(part + 1).to_string(), (x + 10.0, y), Label::Centre)?;
            canvas.text(name, (x + 25.0, y), Label::Left)?;
        }
        for (row, stack) in self.stacks.iter().enumerate() {
            let y = top + TITLE + legend_height + ROW * (row as f64 + 0.5);
            canvas.text(&shortened(&stack.name, LONGEST_NAME), (span.0 - 8.0, y), Label::Right)?;
            canvas.text(&stack.total, (span.1 + 8.0, y), Label::Left)?;
            let mut x = span.0;
            for (part, share) in stack.shares().enumerate() {
                let width = share * (span.1 - span.0);
                if width >= 1.5 {
                    canvas.rectangle((x, y - 9.0), (x + width - 1.0, y + 9.0), fill(part))?;
                }
                let label = match width {
                    64.0.. => format!("{}: {:.0}%", part + 1, 100.0 * share),
                    18.0.. => (part + 1).to_string(),
                    _ => String::new(),
                };
                if !label.is_empty() {
                    canvas.text(&label, (x + width / 2.0, y), Label::Centre)?;
                }
                x += width;
            }
        }
        Ok(())
    }
}
