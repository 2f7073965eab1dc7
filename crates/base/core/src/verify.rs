use std::fmt;

use crate::kit::{prefetch, prefetch_ahead};
use crate::{Error, Position};

/// The first reason found why an index is not that of a text.
///
/// ```
/// let mismatch = suffixlab::verify_suffix_array(b"ab", &[0u32, 0]).unwrap_err();
/// assert_eq!(mismatch.to_string(), "SA[1] = 0 repeats an earlier entry");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch(String);

impl Mismatch {
    /// A mismatch with the given explanation.
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Mismatch {}

/// Refuses a caller's array that is not the suffix array of `text`.
pub fn require_suffix_array<P: Position>(text: &[u8], sa: &[P]) -> Result<(), Error> {
    verify_suffix_array(text, sa).map_err(|mismatch| Error::Invalid(mismatch.0))
}

/// Checks that `sa` is the suffix array of `text`, in O(n) time and n bits of memory.
///
/// A permutation of the positions is the suffix array exactly when the suffixes that start with
/// each symbol fill that symbol's bucket, in the order that the array gives to their tails
/// (Burkhardt and Kärkkäinen, CPM 2003). No suffixes are compared, so repeats cost nothing.
///
/// ```
/// use suffixlab::verify_suffix_array;
///
/// assert!(verify_suffix_array(b"banana", &[5u32, 3, 1, 0, 4, 2]).is_ok());
/// assert!(verify_suffix_array(b"banana", &[5u32, 1, 3, 0, 4, 2]).is_err());
/// ```
pub fn verify_suffix_array<P: Position>(text: &[u8], sa: &[P]) -> Result<(), Mismatch> {
    check_permutation(sa, text.len())?;
    check_order(text, sa)
}

/// The same for any symbols, in O(n) time and n positions of memory.
///
/// They may be too many to have a bucket each, so this is the paper's other form: each entry is less
/// than the next by its first symbol, or else by the rank of its tail.
pub fn verify_tokens<T: Copy + Ord, P: Position>(text: &[T], sa: &[P]) -> Result<(), Mismatch> {
    const LOOKAHEAD: usize = 32;
    check_permutation(sa, text.len())?;
    // From 1, since the empty suffix is the smallest tail.
    let mut ranks = vec![P::ZERO; sa.len() + 1];
    for (rank, suffix) in sa.iter().enumerate() {
        prefetch_ahead(&ranks, sa, rank + LOOKAHEAD);
        ranks[suffix.get()] = P::new(rank + 1);
    }
    let key = |rank: usize| (text[sa[rank].get()], ranks[sa[rank].get() + 1]);
    for rank in 1..sa.len() {
        if let Some(ahead) = sa.get(rank + LOOKAHEAD) {
            prefetch(text, ahead.get());
            prefetch(&ranks, ahead.get() + 1);
        }
        if key(rank - 1) > key(rank) {
            return Err(Mismatch(format!(
                "the suffixes are out of order: the other entries put SA[{rank}] before SA[{}]",
                rank - 1
            )));
        }
    }
    Ok(())
}

fn check_permutation<P: Position>(sa: &[P], n: usize) -> Result<(), Mismatch> {
    if sa.len() != n {
        let entries = sa.len();
        return Err(Mismatch(format!("the array has {entries} entries, and the text {n} symbols")));
    }
    let mut seen = vec![0u64; n.div_ceil(64)];
    for (rank, &entry) in sa.iter().enumerate() {
        if entry.into() >= n as u64 {
            return Err(Mismatch(format!(
                "SA[{rank}] = {entry:?} is outside the text of {n} symbols"
            )));
        }
        let word = &mut seen[entry.get() / 64];
        let bit = 1 << (entry.get() % 64);
        if *word & bit != 0 {
            return Err(Mismatch(format!("SA[{rank}] = {entry:?} repeats an earlier entry")));
        }
        *word |= bit;
    }
    Ok(())
}

fn check_order<P: Position>(text: &[u8], sa: &[P]) -> Result<(), Mismatch> {
    let mut next_rank = [0usize; 256];
    for &symbol in text {
        next_rank[usize::from(symbol)] += 1;
    }
    let mut total = 0;
    for slot in &mut next_rank {
        total += std::mem::replace(slot, total);
    }
    // The empty suffix is the smallest tail.
    let tails = std::iter::once(text.len()).chain(sa.iter().map(|entry| entry.get()));
    for suffix in tails.filter_map(|tail| tail.checked_sub(1)) {
        let rank = &mut next_rank[usize::from(text[suffix])];
        let found = sa[*rank].get();
        if found != suffix {
            return Err(Mismatch(format!(
                "the suffixes are out of order: SA[{rank}] is {found}, and the other entries imply {suffix}"
            )));
        }
        *rank += 1;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_words(base: u32, len: u32) -> impl Iterator<Item = Vec<u32>> {
        (0..base.pow(len)).map(move |code| (0..len).map(|i| code / base.pow(i) % base).collect())
    }

    #[test]
    fn accepts_the_suffix_array_and_no_other_array() {
        for n in 0..=5 {
            let candidates: Vec<_> = all_words(n + 1, n).collect();
            for word in all_words(3, n) {
                let text: Vec<u8> = word.iter().map(|&digit| [0, 1, 255][digit as usize]).collect();
                let mut right: Vec<u32> = (0..n).collect();
                right.sort_by_key(|&start| &text[start as usize..]);
                for sa in &candidates {
                    assert_eq!(
                        verify_suffix_array(&text, sa).is_ok(),
                        *sa == right,
                        "{text:?} {sa:?}"
                    );
                    assert_eq!(verify_tokens(&text, sa).is_ok(), *sa == right, "{text:?} {sa:?}");
                }
            }
        }
    }

    #[test]
    fn names_the_fault() {
        let reason = |sa: &[u64]| verify_suffix_array(b"aba", sa).unwrap_err().to_string();
        assert!(reason(&[2, 0]).contains("2 entries"));
        assert!(reason(&[2, 0, u64::MAX]).contains("outside the text"));
        assert!(reason(&[2, 0, 0]).contains("SA[2] = 0 repeats"));
        assert!(reason(&[0, 2, 1]).contains("out of order"));
    }

    #[test]
    fn finds_a_swap_that_only_the_last_symbol_of_a_long_run_reveals() {
        let text = vec![b'a'; 100_000];
        let mut sa: Vec<u32> = (0..100_000).rev().collect();
        assert_eq!(verify_suffix_array(&text, &sa), Ok(()));
        sa.swap(99_998, 99_999);
        assert!(verify_suffix_array(&text, &sa).is_err());
    }
}
