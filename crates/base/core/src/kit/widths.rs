//! From code that is generic over positions to code that is not.
//!
//! A generic function is compiled again in every crate that calls it. A tuned builder takes these
//! types at its entry points, and so is compiled once, in its own crate.

use super::Symbol;
use crate::Position;

/// An array to fill, of either width.
pub enum ArrayMut<'a> {
    /// With 32-bit positions.
    U32(&'a mut [u32]),
    /// With 64-bit positions.
    U64(&'a mut [u64]),
}

impl<'a> ArrayMut<'a> {
    /// The same array.
    pub fn of<P: Position>(array: &'a mut [P]) -> Self {
        if size_of::<P>() == 4 {
            Self::U32(bytemuck::cast_slice_mut(array))
        } else {
            Self::U64(bytemuck::cast_slice_mut(array))
        }
    }
}

/// A text of symbols of any width.
#[derive(Clone, Copy)]
pub enum TextRef<'a> {
    /// Of bytes.
    U8(&'a [u8]),
    /// Of 16-bit symbols.
    U16(&'a [u16]),
    /// Of 32-bit symbols.
    U32(&'a [u32]),
    /// Of 64-bit symbols.
    U64(&'a [u64]),
}

impl<'a> TextRef<'a> {
    /// The same text.
    pub fn of<S: Symbol>(text: &'a [S]) -> Self {
        match size_of::<S>() {
            1 => Self::U8(bytemuck::cast_slice(text)),
            2 => Self::U16(bytemuck::cast_slice(text)),
            4 => Self::U32(bytemuck::cast_slice(text)),
            _ => Self::U64(bytemuck::cast_slice(text)),
        }
    }
}

/// `array` under the other name of its type. `A` and `B` have one width.
pub fn same_width<A: Position, B: Position>(array: &[A]) -> &[B] {
    assert_eq!(size_of::<A>(), size_of::<B>());
    bytemuck::cast_slice(array)
}
