use super::{prefetch, zeroed};
use crate::Error;

/// A set of small integers, a bit each.
pub struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    /// An empty set with room for the members `0..=len`.
    pub fn new(len: usize) -> Result<Self, Error> {
        // The last word stays zero, so that a window may start at any member.
        Ok(Self { words: zeroed(len / 64 + 2)? })
    }

    /// The bits, lowest member first.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The bits, of which the last word must stay zero.
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The number of members.
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `member` is in the set.
    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 == 1
    }

    /// Adds `member`.
    #[inline(always)]
    pub fn insert(&mut self, member: usize) {
        self.words[member / 64] |= 1 << (member % 64);
    }

    /// Hints that `member`'s bit is needed soon.
    #[inline(always)]
    pub fn prefetch(&self, member: usize) {
        prefetch(&self.words, member / 64);
    }

    /// The distance from `member` to the next larger member.
    #[inline(always)]
    pub fn gap_after(&self, member: usize) -> Option<usize> {
        let from = member + 1;
        let pair = &self.words[from / 64..][..2];
        let window = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (from % 64)) as u64;
        if window != 0 {
            return Some(window.trailing_zeros() as usize + 1);
        }
        let word = (from / 64 + 1..self.words.len()).find(|&word| self.words[word] != 0)?;
        Some(word * 64 + self.words[word].trailing_zeros() as usize - member)
    }

    /// Visits the members in increasing order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (number, &word) in self.words.iter().enumerate() {
            let mut left = word;
            while left != 0 {
                visit(number * 64 + left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }

    /// Keeps the members for which `keep`, called in increasing order, returns true.
    #[inline(always)]
    pub fn retain(&mut self, mut keep: impl FnMut() -> bool) {
        for word in &mut self.words {
            let mut left = std::mem::take(word);
            while left != 0 {
                *word |= u64::from(keep()) << left.trailing_zeros();
                left &= left - 1;
            }
        }
    }
}
