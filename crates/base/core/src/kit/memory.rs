use suffixlab_system::memory::{advise_huge_pages, available};

use crate::Error;

/// A vector of zeros, or an error if the system has no memory for it.
pub fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    let vector: Vec<T> = bytemuck::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    advise_huge_pages(vector.as_ptr().cast(), size_of_val(vector.as_slice()));
    Ok(vector)
}

/// Reserves room for `more` elements. It grows by a sixteenth, since doubling would show in the peak.
#[inline(always)]
pub fn make_room<T>(vector: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if vector.capacity() - vector.len() >= more {
        return Ok(());
    }
    std::hint::cold_path();
    let extra = more.max(vector.len() / 16 + 16);
    vector.try_reserve_exact(extra).map_err(|_| refused::<T>(vector.len().saturating_add(extra)))
}

/// `room` from its first address that is a multiple of `bytes`, so that entries do not straddle cache lines.
pub fn aligned<T>(room: &mut [T], bytes: usize) -> &mut [T] {
    let skipped = room.as_ptr().addr().wrapping_neg() % bytes / size_of::<T>();
    room.get_mut(skipped..).unwrap_or_default()
}

fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory(format!(
        "a block of {} bytes was refused",
        len.saturating_mul(size_of::<T>())
    ))
}

/// Smaller needs are not worth reading the system's files for.
const SMALLEST_CHECKED: u64 = 256 << 20;

/// Refuses a build by `builder` that needs more than the available memory.
pub fn check_memory(builder: &str, needed: u64) -> Result<(), Error> {
    match (needed >= SMALLEST_CHECKED).then(available).flatten() {
        Some(available) if needed > available => {
            let [needed, available] = [needed, available].map(|bytes| bytes / 1_000_000);
            Err(Error::OutOfMemory(format!(
                "{builder} needs about {needed} MB for this text, and {available} MB are available"
            )))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_size_is_an_error() {
        assert!(matches!(zeroed::<u64>(usize::MAX / 4), Err(Error::OutOfMemory(_))));
    }
}
