//! SVG figures, drawn with plotters. The axes are laid out here because plotters' own have no
//! labels on a logarithmic range without a power of ten.

mod axis;
pub(crate) mod bars;
mod canvas;
mod colour;
mod pgfplots;
pub(crate) mod stacks;
pub(crate) mod xy;

use anyhow::Result;
pub(crate) use axis::Scale;
pub(crate) use colour::Colour;

use crate::Table;

/// The width of a figure in a report, and of a panel on its own, in pixels.
const WIDTH: f64 = 960.0;
const WIDTH_ALONE: f64 = 640.0;

pub(crate) const TIME: &str = "time, ns per symbol";
pub(crate) const MEMORY: &str = "peak heap, bytes per symbol";

/// Panels of one kind.
pub(crate) enum Figure {
    Xy(Vec<xy::Panel>),
    /// With the quantity and the scale of their axis.
    Bars(Vec<bars::Panel>, &'static str, Scale),
    Stacks(Vec<stacks::Panel>),
}

/// One panel in every form.
pub(crate) struct LonePanel {
    pub(crate) title: String,
    pub(crate) svg: String,
    pub(crate) pgfplots: String,
    pub(crate) data: Table,
}

impl Figure {
    pub(crate) fn to_svg(&self) -> Result<String> {
        match self {
            Self::Xy(panels) => xy::to_svg(panels, WIDTH),
            Self::Bars(panels, quantity, scale) => bars::to_svg(panels, quantity, *scale, WIDTH),
            Self::Stacks(panels) => stacks::to_svg(panels, WIDTH),
        }
    }

    pub(crate) fn panels(&self) -> Result<Vec<LonePanel>> {
        use std::slice::from_ref;
        let lone = |title: &str, svg: Result<String>, pgfplots, data| {
            Ok(LonePanel { title: title.into(), svg: svg?, pgfplots, data })
        };
        match self {
            Self::Xy(panels) => panels
                .iter()
                .map(|one| {
                    lone(
                        &one.title,
                        xy::to_svg(from_ref(one), WIDTH_ALONE),
                        pgfplots::xy(one),
                        one.data(),
                    )
                })
                .collect(),
            Self::Bars(panels, quantity, scale) => panels
                .iter()
                .map(|one| {
                    let svg = bars::to_svg(from_ref(one), quantity, *scale, WIDTH_ALONE);
                    lone(&one.title, svg, pgfplots::bars(one, quantity, *scale), one.data(quantity))
                })
                .collect(),
            Self::Stacks(panels) => panels
                .iter()
                .map(|one| {
                    lone(
                        &one.title,
                        stacks::to_svg(from_ref(one), WIDTH),
                        pgfplots::stacks(one),
                        one.data(),
                    )
                })
                .collect(),
        }
    }
}

/// A value for a data file, to about seven digits.
fn number(value: f64) -> String {
    (value as f32).to_string()
}
