use suffixlab_core::kit::{
    check_memory, counts_to_starts, make_room, post_increment, prefetch_ahead, zeroed,
};
use suffixlab_core::{Error, Position, SuffixArray};

/// A Burrows-Wheeler transform, in the form of libsais and libdivsufsort.
///
/// ```
/// assert_eq!(suffixlab::bwt(b"", &Default::default())?.primary, 0);
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bwt {
    /// The last column of the sorted rotations, without the terminator.
    pub bytes: Vec<u8>,
    /// Where the terminator was: from 1 to n, or 0 for the empty text.
    pub primary: usize,
}

impl Bwt {
    /// The transform of `text`, whose suffix array is `sa`.
    #[doc(hidden)]
    pub fn from_suffix_array(text: &[u8], sa: &SuffixArray) -> Result<Self, Error> {
        match sa {
            SuffixArray::U32(sa) => gather(text, sa),
            SuffixArray::U64(sa) => gather(text, sa),
        }
    }
}

fn gather<P: Position>(text: &[u8], sa: &[P]) -> Result<Bwt, Error> {
    let mut transform = Bwt { bytes: Vec::new(), primary: 0 };
    make_room(&mut transform.bytes, text.len())?;
    transform.bytes.extend(text.last());
    for (rank, position) in sa.iter().enumerate() {
        prefetch_ahead(text, sa, rank + 32);
        match position.get().checked_sub(1) {
            Some(before) => transform.bytes.push(text[before]),
            None => transform.primary = rank + 1,
        }
    }
    Ok(transform)
}

/// The text whose transform this is, in linear time. It is an error if there is none.
///
/// ```
/// assert_eq!(suffixlab::unbwt(b"annbaa", 4)?, b"banana");
/// assert!(suffixlab::unbwt(b"annbaa", 7).is_err());
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn unbwt(bytes: &[u8], primary: usize) -> Result<Vec<u8>, Error> {
    let n = bytes.len();
    if !(n.min(1)..=n).contains(&primary) {
        return Err(Error::Invalid(format!(
            "the primary index is {primary}, and for {n} bytes it must be from {} to {n}",
            n.min(1)
        )));
    }
    if n < u32::MAX as usize {
        invert::<u32>(bytes, primary)
    } else {
        invert::<u64>(bytes, primary)
    }
}

fn invert<P: Position>(bytes: &[u8], primary: usize) -> Result<Vec<u8>, Error> {
    check_memory("the inverse transform", (bytes.len() * (1 + size_of::<P>())) as u64)?;
    let mut next_rank = [P::ZERO; 256];
    for &symbol in bytes {
        post_increment(&mut next_rank[usize::from(symbol)]);
    }
    counts_to_starts(&mut next_rank);
    let mut earlier_row: Vec<P> = zeroed(bytes.len())?;
    for (row, &symbol) in earlier_row.iter_mut().zip(bytes) {
        *row = P::new(1 + post_increment(&mut next_rank[usize::from(symbol)]));
    }
    let (mut text, mut row) = (zeroed(bytes.len())?, 0);
    for symbol in text.iter_mut().rev() {
        if row == primary {
            return Err(Error::Invalid(
                "these bytes and this primary index are the transform of no text".into(),
            ));
        }
        let entry = row - usize::from(row > primary);
        (*symbol, row) = (bytes[entry], earlier_row[entry].get());
    }
    Ok(text)
}
