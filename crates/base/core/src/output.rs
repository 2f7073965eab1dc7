use crate::kit::zeroed;
use crate::{Error, LcpArray, Mismatch, TreeIndex, TreeShape, verify_suffix_array};

/// What a builder returns.
///
/// ```
/// let output = suffixlab::default_builder().build(b"banana", &Default::default())?;
/// assert!(output.verify(b"banana").is_ok() && output.verify(b"bandan").is_err());
/// assert_eq!(output.into_suffix_array().map(|sa| sa.len()), Some(6));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Output {
    /// The output of a suffix array builder.
    SuffixArray(SuffixArray),
    /// The output of a tree builder.
    Tree(Box<dyn TreeIndex>),
    /// The output of an LCP builder.
    Lcp(LcpArray),
}

impl Output {
    /// The bytes that the finished index occupies, without the text.
    pub fn size_bytes(&self) -> usize {
        match self {
            Self::SuffixArray(array) => array.as_bytes().len(),
            Self::Tree(tree) => tree.size_bytes(),
            Self::Lcp(lcp) => lcp.values.as_bytes().len(),
        }
    }

    /// Checks that this is the right index for `text`.
    pub fn verify(&self, text: &[u8]) -> Result<(), Mismatch> {
        match self {
            Self::SuffixArray(array) => array.verify(text),
            Self::Tree(tree) => tree.verify(text),
            Self::Lcp(lcp) => lcp.verify(text),
        }
    }

    /// Passes the index's memory to `visit`, piece by piece, for hashing.
    #[doc(hidden)]
    pub fn visit_bytes(&self, visit: &mut dyn FnMut(&[u8])) {
        match self {
            Self::SuffixArray(array) => visit(array.as_bytes()),
            Self::Tree(tree) => tree.visit_bytes(visit),
            Self::Lcp(lcp) => visit(lcp.values.as_bytes()),
        }
    }

    /// The suffix array, if that is what was built.
    pub fn into_suffix_array(self) -> Option<SuffixArray> {
        match self {
            Self::SuffixArray(array) => Some(array),
            Self::Tree(_) | Self::Lcp(_) => None,
        }
    }

    /// The counts of the tree, if that is what was built.
    pub fn tree_shape(&self) -> Option<TreeShape> {
        match self {
            Self::SuffixArray(_) | Self::Lcp(_) => None,
            Self::Tree(tree) => Some(tree.shape()),
        }
    }
}

/// The starts of a text's n suffixes, 0-based, in increasing order of the suffixes.
///
/// ```
/// assert_eq!(suffixlab::suffix_array(b"aba")?, suffixlab::SuffixArray::U32(vec![2, 0, 1]));
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SuffixArray {
    /// With 32-bit positions.
    U32(Vec<u32>),
    /// With 64-bit positions.
    U64(Vec<u64>),
}

impl SuffixArray {
    /// The number of suffixes.
    pub fn len(&self) -> usize {
        match self {
            Self::U32(sa) => sa.len(),
            Self::U64(sa) => sa.len(),
        }
    }

    /// Whether the text was empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The positions in order, whatever their width.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        (0..self.len()).map(move |rank| match self {
            Self::U32(sa) => sa[rank] as usize,
            Self::U64(sa) => sa[rank] as usize,
        })
    }

    /// The positions, if they have 32 bits. By default they do, for a text below 2 GiB.
    ///
    /// ```
    /// assert_eq!(suffixlab::suffix_array(b"aba")?.as_u32(), Some(&[2, 0, 1][..]));
    /// # Ok::<(), suffixlab::Error>(())
    /// ```
    pub fn as_u32(&self) -> Option<&[u32]> {
        match self {
            Self::U32(sa) => Some(sa),
            Self::U64(_) => None,
        }
    }

    /// The positions, if they have 64 bits.
    pub fn as_u64(&self) -> Option<&[u64]> {
        match self {
            Self::U32(_) => None,
            Self::U64(sa) => Some(sa),
        }
    }

    /// The positions in 32 bits, copied only if they have 64. One that does not fit is an error.
    ///
    /// ```
    /// let sa: Vec<u32> = suffixlab::suffix_array(b"aba")?.into_u32()?;
    /// assert_eq!(sa, [2, 0, 1]);
    /// assert!(suffixlab::SuffixArray::U64(vec![1 << 32]).into_u32().is_err());
    /// # Ok::<(), suffixlab::Error>(())
    /// ```
    pub fn into_u32(self) -> Result<Vec<u32>, Error> {
        let wide = match self {
            Self::U32(sa) => return Ok(sa),
            Self::U64(sa) => sa,
        };
        let mut narrow = zeroed(wide.len())?;
        for (slot, position) in narrow.iter_mut().zip(wide) {
            *slot = u32::try_from(position).map_err(|_| {
                Error::Invalid(format!("position {position} does not fit in 32 bits"))
            })?;
        }
        Ok(narrow)
    }

    /// Checks, in linear time, that this is the suffix array of `text`.
    pub fn verify(&self, text: &[u8]) -> Result<(), Mismatch> {
        match self {
            Self::U32(sa) => verify_suffix_array(text, sa),
            Self::U64(sa) => verify_suffix_array(text, sa),
        }
    }

    /// The array's memory.
    #[doc(hidden)]
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::U32(sa) => bytemuck::cast_slice(sa),
            Self::U64(sa) => bytemuck::cast_slice(sa),
        }
    }
}
