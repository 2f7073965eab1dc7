use std::fmt::Debug;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
}

/// An offset into a text: `u32` or `u64`.
///
/// ```
/// use suffixlab::Position;
///
/// fn first_suffix<'t, P: Position>(text: &'t [u8], sa: &[P]) -> &'t [u8] {
///     &text[sa[0].get()..]
/// }
/// assert_eq!(first_suffix(b"aba", &[2u64, 0, 1]), b"a");
/// ```
pub trait Position:
    sealed::Sealed + Copy + Ord + Default + Debug + Send + Sync + Into<u64>
{
    /// The position 0.
    const ZERO: Self;

    /// Converts a value that the caller knows to fit.
    fn new(value: usize) -> Self;

    /// The position as an index.
    fn get(self) -> usize;
}

macro_rules! position {
    ($integer:ty) => {
        impl Position for $integer {
            const ZERO: Self = 0;

            #[inline(always)]
            fn new(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok());
                value as Self
            }

            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
        }
    };
}

position!(u32);
position!(u64);
