use suffixlab_core::kit::make_room;
use suffixlab_core::{Error, Options};

use crate::Esa;
use crate::common::Match;

/// The strings of `min_len` or more that occur once in `first` and once in `second`, and cannot be
/// extended either way, in order of their place in `first`. `barriers` match nothing.
///
/// The texts are indexed together, so one byte value must be a barrier or absent from both.
///
/// ```
/// use suffixlab::maximal_unique_matches;
///
/// let found = maximal_unique_matches(b"xabcy", b"abcz", 2, b"", &Default::default())?;
/// assert_eq!((found[0].first, found[0].second, found[0].len), (1, 0, 3));
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn maximal_unique_matches(
    first: &[u8],
    second: &[u8],
    min_len: usize,
    barriers: &[u8],
    options: &Options,
) -> Result<Vec<Match>, Error> {
    let absent = || (0..=u8::MAX).find(|byte| !first.contains(byte) && !second.contains(byte));
    let separator = barriers.first().copied().or_else(absent).ok_or_else(|| {
        Error::Invalid(
            "the two texts use all 256 byte values, which leaves none to separate them".into(),
        )
    })?;
    let mut joined = Vec::new();
    make_room(&mut joined, first.len() + 1 + second.len())?;
    for part in [first, &[separator], second] {
        joined.extend(part);
    }
    let esa = Esa::new(joined, options)?.with_barriers(barriers).with_barriers(&[separator]);

    let sa = esa.sa();
    let lcp = esa.lcp_within_barriers()?;
    let mut matches = Vec::new();
    for rank in 1..sa.len() {
        let len = lcp[rank];
        let occurs_twice = lcp[rank - 1] < len && lcp.get(rank + 1).is_none_or(|&next| next < len);
        let a = sa[rank - 1].min(sa[rank]);
        let b = sa[rank - 1].max(sa[rank]);
        let is_in_both = (a as usize..b as usize).contains(&first.len());
        if occurs_twice && len as usize >= min_len && is_in_both && esa.differ_before(a, b) {
            make_room(&mut matches, 1)?;
            matches.push(Match {
                first: a as usize,
                second: b as usize - first.len() - 1,
                len: len as usize,
            });
        }
    }
    matches.sort_unstable();
    Ok(matches)
}
