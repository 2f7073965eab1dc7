//! SVG figures, drawn with plotters. The axes are laid out here because plotters' own have no
//! labels on a logarithmic range without a power of ten.

mod axis;
pub(crate) mod bars;
mod canvas;
mod colour;
pub(crate) mod stacks;
pub(crate) mod xy;

pub(crate) use axis::Scale;
pub(crate) use colour::Colour;

/// The width of every figure, in pixels.
const WIDTH: f64 = 960.0;

pub(crate) const TIME: &str = "time, ns per symbol";
pub(crate) const MEMORY: &str = "peak heap, bytes per symbol";
