//! The few shapes that the figures are made of, in pixels.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Colour;
use crate::printable;

pub(super) type Point = (f64, f64);

pub(super) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const GREY: RGBColor = RGBColor(0x55, 0x55, 0x55);
pub(super) const BAND: RGBColor = RGBColor(0xef, 0xef, 0xef);
pub(super) const GRID: RGBColor = RGBColor(0xe2, 0xe2, 0xe2);

/// A generous mean, since no font is at hand to measure.
pub(super) const CHARACTER_WIDTH: f64 = 7.2;

#[derive(Clone, Copy)]
pub(super) enum Label {
    Title,
    Left,
    Centre,
    Right,
    /// Centred, and read from the bottom up.
    Upright,
    /// The same in small print, and starting at the point.
    Rising,
}

pub(super) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// The SVG of what `paint` draws.
pub(super) fn draw(
    (width, height): Point,
    paint: impl FnOnce(&Canvas) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let canvas = Canvas(
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area(),
        );
        canvas.0.fill(&WHITE)?;
        paint(&canvas)?;
        canvas.0.present()?;
    }
    Ok(svg)
}

fn pixel((x, y): Point) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}

impl Canvas<'_> {
    pub(super) fn text(&self, text: &str, at: Point, label: Label) -> Result<()> {
        // plotters divides the size by 1.24.
        let font = ("sans-serif", 16.0).into_font();
        let (font, colour, anchor) = match label {
            Label::Title => (font.resize(17.0).style(FontStyle::Bold), INK, HPos::Left),
            Label::Left => (font, INK, HPos::Left),
            Label::Centre => (font, INK, HPos::Center),
            Label::Right => (font, INK, HPos::Right),
            Label::Upright => (font.transform(FontTransform::Rotate270), INK, HPos::Center),
            Label::Rising => {
                (font.resize(14.0).transform(FontTransform::Rotate270), GREY, HPos::Left)
            }
        };
        let style = font.color(&colour).pos(Pos::new(anchor, VPos::Center));
        Ok(self.0.draw(&Text::new(printable(text), pixel(at), style))?)
    }

    pub(super) fn line(&self, points: &[Point], colour: RGBColor, width: u32) -> Result<()> {
        let path: Vec<_> = points.iter().copied().map(pixel).collect();
        Ok(self.0.draw(&PathElement::new(path, colour.stroke_width(width)))?)
    }

    pub(super) fn dashes(&self, points: &[Point], colour: RGBColor) -> Result<()> {
        let path: Vec<_> = points.iter().copied().map(pixel).collect();
        Ok(self.0.draw(&DashedPathElement::new(path, 7, 4, colour.stroke_width(2)))?)
    }

    pub(super) fn ring(&self, centre: Point, radius: f64) -> Result<()> {
        Ok(self.0.draw(&Circle::new(pixel(centre), radius as i32, INK.stroke_width(2)))?)
    }

    pub(super) fn rectangle(&self, corner: Point, opposite: Point, colour: RGBColor) -> Result<()> {
        Ok(self.0.draw(&Rectangle::new([pixel(corner), pixel(opposite)], colour.filled()))?)
    }

    /// A builder's mark: its colour, in a shape that goes with the colour.
    pub(super) fn mark(
        &self,
        (x, y): Point,
        radius: f64,
        colour: Colour,
        hollow: bool,
    ) -> Result<()> {
        let corners: &[Point] = match colour.0 % 5 {
            0 => &[],
            1 => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
            2 => &[(0.0, -1.2), (1.2, 1.0), (-1.2, 1.0)],
            3 => &[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)],
            _ => &[(0.0, 1.2), (1.2, -1.0), (-1.2, -1.0)],
        };
        let (x, y) = (x.round(), y.round());
        let layers = [(radius, colour.rgb()), (radius / 2.0, WHITE)];
        for &(radius, fill) in &layers[..1 + usize::from(hollow)] {
            if corners.is_empty() {
                self.0.draw(&Circle::new(pixel((x, y)), radius.round() as i32, fill.filled()))?;
            } else {
                let outline: Vec<_> = corners
                    .iter()
                    .map(|(dx, dy)| pixel((x + (dx * radius).round(), y + (dy * radius).round())))
                    .collect();
                self.0.draw(&Polygon::new(outline, fill.filled()))?;
            }
        }
        Ok(())
    }
}

/// Sets entries of these texts in lines. Returns each one's offset, and the height of the whole.
pub(super) fn flow<'a>(texts: impl Iterator<Item = &'a str>, width: f64) -> (Vec<Point>, f64) {
    const LINE: f64 = 22.0;
    let (mut x, mut y) = (0.0, LINE / 2.0);
    let place = |text: &str| {
        let needed = 38.0 + text.chars().count() as f64 * CHARACTER_WIDTH;
        if x > 0.0 && x + needed > width {
            (x, y) = (0.0, y + LINE);
        }
        x += needed;
        (x - needed, y)
    };
    let places = texts.map(place).collect();
    (places, y + LINE / 2.0)
}
