//! What `packed-is` and `trust-direct` share: the text in few bits a symbol, and a vector sort of
//! keys cut from it. Internal to suffixlab.

mod sort;
mod text;

pub use sort::Sorter;
pub use text::{Coding, PackedText, WINDOW_BITS};
