//! From code that is generic over positions to code that is not.
//!
//! A generic function is compiled again in every crate that calls it. A tuned builder takes these
//! types at its entry points, and so is compiled once, in its own crate.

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

/// `array` under the other name of its type. `A` and `B` have one width.
pub fn same_width<A: Position, B: Position>(array: &[A]) -> &[B] {
    assert_eq!(size_of::<A>(), size_of::<B>());
    bytemuck::cast_slice(array)
}
