use std::ops::Range;

use super::{Machine, Simd, prefetch, zeroed};
use crate::{Error, Position};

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
        self.count_in(0..self.words.len())
    }

    /// The number of members in these words.
    pub fn count_in(&self, words: Range<usize>) -> usize {
        let words = &self.words[words];
        Simd::selected().unwrap_or(Simd::PORTABLE).up_to_avx2(
            #[inline(always)]
            || words.iter().map(|word| word.count_ones() as usize).sum(),
        )
    }

    /// Cuts the words into a piece for each thread, and `entries`, which has one for each member, alike.
    pub fn pieces<'a, T>(
        &self,
        mut entries: &'a mut [T],
        machine: Machine,
    ) -> Vec<(Range<usize>, &'a mut [T])> {
        let len = machine.piece_len(64 * self.words.len()).div_ceil(64);
        let pieces = (0..self.words.len()).step_by(len);
        let pieces = pieces.map(|start| start..self.words.len().min(start + len));
        let counts = match machine.threads {
            1 => vec![entries.len()],
            _ => machine.map(pieces.clone(), |words| self.count_in(words)),
        };
        let mut cut = Vec::new();
        for (words, count) in pieces.zip(counts) {
            let own;
            (own, entries) = entries.split_at_mut(count);
            cut.push((words, own));
        }
        cut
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

    /// Adds `member` if `condition` holds, without a branch.
    #[inline(always)]
    pub fn insert_if(&mut self, condition: bool, member: usize) {
        self.words[member / 64] |= u64::from(condition) << (member % 64);
    }

    /// Hints that `member`'s bit is needed soon.
    #[inline(always)]
    pub fn prefetch(&self, member: usize) {
        prefetch(&self.words, member / 64);
    }

    /// The distance from `member` to the next larger member.
    #[inline(always)]
    pub fn gap_after(&self, member: usize) -> Option<usize> {
        self.gap_within(member, usize::MAX)
    }

    /// The same, if it is at most `limit`. The search goes no further.
    #[inline(always)]
    pub fn gap_within(&self, member: usize, limit: usize) -> Option<usize> {
        let from = member + 1;
        let pair = &self.words[from / 64..][..2];
        let window = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (from % 64)) as u64;
        if window != 0 {
            return Some(window.trailing_zeros() as usize + 1).filter(|&gap| gap <= limit);
        }
        let word = (from / 64 + 1..self.words.len())
            .take(limit / 64 + 1)
            .find(|&word| self.words[word] != 0)?;
        Some(word * 64 + self.words[word].trailing_zeros() as usize - member)
            .filter(|&gap| gap <= limit)
    }

    /// Visits the members in increasing order.
    #[inline(always)]
    pub fn for_each(&self, visit: impl FnMut(usize)) {
        self.for_each_in(0..self.words.len(), visit);
    }

    /// Visits the members in these words, in increasing order.
    #[inline(always)]
    pub fn for_each_in(&self, words: Range<usize>, mut visit: impl FnMut(usize)) {
        for (number, &word) in words.clone().zip(&self.words[words]) {
            let mut left = word;
            while left != 0 {
                visit(number * 64 + left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }

    /// Writes the members in up to 16 `words` to the start of `list`, and returns how many they are.
    /// It is quicker than [`Self::for_each_in`], which mispredicts a branch in every word.
    #[inline(never)]
    pub fn list_in(&self, words: Range<usize>, list: &mut [usize], simd: Simd) -> usize {
        let base = 64 * words.start;
        let words = &self.words[words];
        simd.up_to_avx2(
            #[inline(always)]
            move || {
                let mut offsets = [0; 16 * 64 + 8];
                let mut found = 0;
                for (index, &word) in words.iter().enumerate() {
                    found += list_bits(word, 64 * index as u16, &mut offsets[found..]);
                }
                for (member, &offset) in list[..found].iter_mut().zip(&offsets) {
                    *member = base + usize::from(offset);
                }
                found
            },
        )
    }

    /// Fills `list` with the members in `words`, which are as many.
    pub fn list_all<P: Position>(&self, words: Range<usize>, mut list: &mut [P], simd: Simd) {
        let mut members = [0; 16 * 64];
        for first in words.clone().step_by(16) {
            let found = self.list_in(first..words.end.min(first + 16), &mut members, simd);
            let own;
            (own, list) = list.split_at_mut(found);
            for (entry, &member) in own.iter_mut().zip(&members) {
                *entry = P::new(member);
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

/// Writes the numbers of the set bits of `word`, plus `base`, to the start of `list`, and returns how
/// many they are. It has no branch to mispredict, and may overwrite eight more entries.
#[inline(always)]
fn list_bits(word: u64, base: u16, list: &mut [u16]) -> usize {
    static BITS_OF_BYTE: [[u16; 8]; 256] = {
        let mut table = [[0; 8]; 256];
        let mut index = 0;
        while index < 256 * 8 {
            let (byte, bit) = (index / 8, index % 8);
            if byte >> bit & 1 == 1 {
                table[byte][(byte as u32 % (1 << bit)).count_ones() as usize] = bit as u16;
            }
            index += 1;
        }
        table
    };
    let mut found = 0;
    for (index, byte) in word.to_le_bytes().into_iter().enumerate() {
        let numbers = BITS_OF_BYTE[usize::from(byte)].map(|bit| bit + base + 8 * index as u16);
        list[found..found + 8].copy_from_slice(&numbers);
        found += byte.count_ones() as usize;
    }
    found
}

/// Counts the smaller members of a set in constant time.
pub struct Ranks<'a, P> {
    words: &'a [u64],
    before_word: Vec<P>,
}

impl<'a, P: Position> Ranks<'a, P> {
    /// The ranks in `set`.
    pub fn of(set: &'a BitSet, machine: Machine) -> Result<Self, Error> {
        let mut before_word = zeroed(set.words.len())?;
        let len = machine.piece_len(set.words.len());
        let earlier =
            machine.map((len..set.words.len()).step_by(len), |end| set.count_in(end - len..end));
        machine.for_each_piece(&mut before_word, |first, piece| {
            let mut total: usize = earlier[..first / len].iter().sum();
            machine.simd.up_to_avx2(
                #[inline(always)]
                || {
                    for (count, word) in piece.iter_mut().zip(&set.words[first..]) {
                        *count = P::new(total);
                        total += word.count_ones() as usize;
                    }
                },
            );
        });
        Ok(Self { words: &set.words, before_word })
    }

    /// The number of members that are smaller than `member`.
    #[inline(always)]
    pub fn of_member(&self, member: usize) -> usize {
        let lower = self.words[member / 64] & ((1 << (member % 64)) - 1);
        self.before_word[member / 64].get() + lower.count_ones() as usize
    }

    /// Hints that the rank of `member` is needed soon.
    #[inline(always)]
    pub fn prefetch(&self, member: usize) {
        prefetch(self.words, member / 64);
        prefetch(&self.before_word, member / 64);
    }

    /// Replaces each of `members` by the number of smaller ones in the set.
    pub fn replace_members(&self, members: &mut [P], machine: Machine) {
        const LOOKAHEAD: usize = 96;
        machine.for_each_piece(members, |_, piece| {
            machine.simd.up_to_avx2(
                #[inline(always)]
                || {
                    for i in 0..piece.len() {
                        if let Some(ahead) = piece.get(i + LOOKAHEAD) {
                            self.prefetch(ahead.get());
                        }
                        piece[i] = P::new(self.of_member(piece[i].get()));
                    }
                },
            );
        });
    }
}
