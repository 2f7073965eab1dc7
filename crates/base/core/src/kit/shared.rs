use std::marker::PhantomData;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::cpu::prefetch_address;
use crate::Position;

/// A slice that several threads scatter into. A relaxed store costs the same as a plain one.
#[derive(Clone, Copy)]
pub struct SharedSlice<'a, P> {
    start: *mut P,
    len: usize,
    borrow: PhantomData<&'a mut [P]>,
}

// SAFETY: the slice is borrowed exclusively, and every access through this type is atomic.
unsafe impl<P: Position> Sync for SharedSlice<'_, P> {}

impl<'a, P: Position> SharedSlice<'a, P> {
    /// Shares `slice` for as long as it is borrowed.
    pub fn new(slice: &'a mut [P]) -> Self {
        assert!(slice.is_empty() || slice.as_ptr().addr().is_multiple_of(size_of::<P>()));
        Self { start: slice.as_mut_ptr(), len: slice.len(), borrow: PhantomData }
    }

    /// Stores `value` at `index`.
    #[inline(always)]
    pub fn set(self, index: usize, value: P) {
        assert!(index < self.len);
        // SAFETY: the slot is in bounds and aligned to its size, `P` is `u32` or `u64`, and
        // nothing accesses the slice non-atomically during the borrow.
        unsafe {
            let slot = self.start.add(index);
            if size_of::<P>() == 4 {
                AtomicU32::from_ptr(slot.cast()).store(value.into() as u32, Relaxed);
            } else {
                AtomicU64::from_ptr(slot.cast()).store(value.into(), Relaxed);
            }
        }
    }

    /// Stores `values` from `start` on.
    #[inline(always)]
    pub fn set_from(self, start: usize, values: impl Iterator<Item = P>) {
        for (index, value) in (start..).zip(values) {
            self.set(index, value);
        }
    }

    /// The value at `index`.
    #[inline(always)]
    pub fn get(self, index: usize) -> P {
        assert!(index < self.len);
        // SAFETY: as in `set`.
        unsafe {
            let slot = self.start.add(index);
            if size_of::<P>() == 4 {
                P::new(AtomicU32::from_ptr(slot.cast()).load(Relaxed) as usize)
            } else {
                P::new(AtomicU64::from_ptr(slot.cast()).load(Relaxed) as usize)
            }
        }
    }

    /// Hints that `index` is written soon. Any index is allowed.
    #[inline(always)]
    pub fn prefetch(self, index: usize) {
        prefetch_address(self.start.wrapping_add(index));
    }
}

impl SharedSlice<'_, u64> {
    /// Sets these `bits` of the word at `index`.
    #[inline(always)]
    pub fn set_bits(self, index: usize, bits: u64) {
        assert!(index < self.len);
        // SAFETY: as in `set`.
        unsafe { AtomicU64::from_ptr(self.start.add(index)).fetch_or(bits, Relaxed) };
    }
}
