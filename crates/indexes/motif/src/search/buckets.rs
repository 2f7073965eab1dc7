//! Suffixlab's own search: list the q-grams that can be part of a hit, without touching the index,
//! and score every suffix in their buckets. No read waits for another, so the cache misses overlap,
//! where the other two searches follow a chain of them.

use std::ops::Range;

use suffixlab_esa::{Buckets, Suffixes, binary_search};

use super::{Candidates, Lookahead};
use crate::Score;

const BATCH: usize = 64;
/// A bucket also holds the suffixes with rare symbols that sort into it, such as a whole gap of
/// `N`. One larger than this is narrowed by binary search first.
const LARGE_BUCKET: usize = 512;
const LONGEST_PREFIX: usize = 32;

#[derive(Clone, Copy, Default)]
struct Prefix {
    symbols: [u8; LONGEST_PREFIX],
    len: usize,
}

struct Search<'a, 'c> {
    suffixes: &'a Suffixes,
    buckets: &'a Buckets,
    lookahead: Lookahead<'c>,
    candidates: &'a mut Candidates<'c>,
    /// The symbols that have a score, in increasing order.
    letters: Vec<u8>,
    /// Each with its buckets, in increasing order.
    waiting: Vec<(Prefix, Range<usize>)>,
    /// Neighbouring prefixes can share a bucket, whose suffixes must be scored once.
    next_rank: usize,
}

pub(super) fn search(
    suffixes: &Suffixes,
    buckets: &Buckets,
    candidates: &mut Candidates,
) -> Option<()> {
    let matrix = candidates.matrix;
    let lookahead = Lookahead::new(candidates.matrix, buckets.q());
    let letters =
        buckets.symbols().iter().copied().filter(|&symbol| matrix.is_scored(symbol)).collect();
    let mut search = Search {
        suffixes,
        buckets,
        lookahead,
        candidates,
        letters,
        waiting: Vec::new(),
        next_rank: 0,
    };
    search.extend(&mut Prefix::default(), 0)?;
    search.read_waiting()
}

impl Search<'_, '_> {
    fn extend(&mut self, prefix: &mut Prefix, score: Score) -> Option<()> {
        let depth = prefix.len;
        let is_rare =
            prefix.symbols[..depth].last().is_some_and(|&last| !self.buckets.is_common(last));
        if is_rare || depth == self.buckets.q().min(self.lookahead.len()) {
            let buckets = self.buckets.buckets_of(&prefix.symbols[..depth]);
            self.buckets.prefetch(&buckets);
            self.waiting.push((*prefix, buckets));
            return if self.waiting.len() < BATCH { Some(()) } else { self.read_waiting() };
        }
        for letter in 0..self.letters.len() {
            if let Some(score) = self.lookahead.extend(depth, score, self.letters[letter]) {
                (prefix.symbols[depth], prefix.len) = (self.letters[letter], depth + 1);
                self.extend(prefix, score)?;
            }
        }
        Some(())
    }

    fn read_waiting(&mut self) -> Option<()> {
        for (_, range) in &mut self.waiting {
            *range = self.buckets.ranks(range.clone())?;
            self.suffixes.sa.prefetch(range.start);
        }
        for (prefix, mut ranks) in self.waiting.drain(..) {
            if ranks.len() > LARGE_BUCKET {
                ranks = binary_search(self.suffixes, ranks, &prefix.symbols[..prefix.len], drop)?;
            }
            let unread = ranks.start.max(self.next_rank)..ranks.end.max(self.next_rank);
            self.next_rank = unread.end;
            for &position in self.suffixes.sa.slice(unread)? {
                self.candidates.add(&self.lookahead, position as usize)?;
            }
        }
        Some(())
    }
}
