use suffixlab_core::kit::{make_room, prefetch_ahead};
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
