use plotters::style::RGBColor;

/// Okabe and Ito's palette without its yellow, then colours from Paul Tol's schemes.
/// No palette keeps this many apart for every reader, so marks also differ in shape or carry a name.
const PALETTE: [u32; 19] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x000000, 0x332288, 0x999933,
    0x882255, 0x44aa99, 0x777777, 0xaa4499, 0x117733, 0xcc6677, 0x663333, 0x225555, 0x666633,
    0x6699cc,
];

/// A builder's colour, by its number in `run.json`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Colour(pub(crate) usize);

impl Colour {
    pub(crate) fn css(self) -> String {
        format!("#{:06x}", PALETTE[self.0 % PALETTE.len()])
    }

    pub(super) fn rgb(self) -> RGBColor {
        self.tint(0.0)
    }

    /// Mixed with the fraction `white` of white.
    pub(super) fn tint(self, white: f64) -> RGBColor {
        let [_, red, green, blue] = PALETTE[self.0 % PALETTE.len()].to_be_bytes();
        let mix = |channel: u8| (f64::from(channel) * (1.0 - white) + 255.0 * white) as u8;
        RGBColor(mix(red), mix(green), mix(blue))
    }
}
