//! Gives far keys, to many suffixes at a time so that their waits for memory overlap.

use std::ops::Range;

use suffixlab_core::kit::{Symbol, prefetch};

use super::pivot::Text;

/// A suffix and its pivot, where their known match ends, in bytes.
#[derive(Clone, Copy)]
struct Pair {
    /// Of the suffix's record.
    index: usize,
    places: [usize; 2],
    /// How many more bytes are known to match.
    known: usize,
}

const LOOKAHEAD: usize = 24;

/// The key of a record whose match was too long to follow. No other is above with the greatest length.
pub(super) const UNKNOWN: u64 = 1 << 63;

pub(super) struct FarKeys<'a, S> {
    text: &'a Text<'a, S>,
    pairs: Vec<Pair>,
    /// The bytes that it may still read to follow matches.
    pub(super) ration: usize,
}

impl<'a, S: Symbol> FarKeys<'a, S> {
    pub(super) fn new(text: &'a Text<'a, S>, ration: usize) -> Self {
        Self { text, pairs: Vec::new(), ration }
    }

    /// How many records wait for their keys.
    pub(super) fn waiting(&self) -> usize {
        self.pairs.len()
    }

    /// Adds the records in `range`, which share `depth` symbols with the suffix at `pivot`.
    #[inline(always)]
    pub(super) fn add(&mut self, records: &[u64], range: Range<usize>, pivot: usize, depth: usize) {
        let (matches, layout) = (&self.text.matches, self.text.format.layout);
        for index in range {
            let positions = [layout.position(records[index]), pivot];
            let places = positions.map(|position| (position + depth) * size_of::<S>());
            matches.prefetch(places[0]);
            self.pairs.push(Pair { index, places, known: 0 });
        }
    }

    /// Gives the waiting records their keys. A match of `limit` symbols or more counts as one of
    /// `limit`. Returns false if the ration ran out, which leaves some keys [`UNKNOWN`].
    #[inline(never)]
    pub(super) fn give(&mut self, records: &mut [u64], limit: usize) -> bool {
        let Self { text, pairs, ration } = self;
        let (bytes, format, layout) = (text.bytes(), text.format, text.format.layout);
        let mut set_key = |index: usize, key: u64| {
            records[index] = layout.record(key, layout.position(records[index]));
        };
        let key = |len: usize, is_above: bool| {
            let len = len / size_of::<S>();
            format.far_key(len.min(limit), is_above & (len < limit))
        };
        let is_complete = text.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| {
                let mut open = 0;
                for number in 0..pairs.len() {
                    let pair = pairs[number];
                    let known = text.matches.recall(pair.places[0], pair.places[1]);
                    set_key(pair.index, key(known.len(), known.is_above()));
                    pairs[open] = Pair { known: known.len(), ..pair };
                    open += usize::from(!known.is_exact());
                }
                let hint = |pair: &Pair| {
                    for place in pair.places {
                        prefetch(bytes, place + pair.known + 32);
                        prefetch(bytes, place + pair.known + 96);
                    }
                };
                let pairs = &pairs[..open];
                pairs.iter().take(LOOKAHEAD).for_each(hint);
                let mut is_complete = true;
                for (number, pair) in pairs.iter().enumerate() {
                    if let Some(ahead) = pairs.get(number + LOOKAHEAD) {
                        hint(ahead);
                    }
                    let found =
                        text.follow(pair.places, pair.known, limit * size_of::<S>(), ration, simd);
                    if found.is_exact() || found.len() >= limit * size_of::<S>() {
                        set_key(pair.index, key(found.len(), found.is_above()));
                    } else {
                        set_key(pair.index, UNKNOWN);
                        is_complete = false;
                    }
                }
                is_complete
            },
        );
        pairs.clear();
        is_complete
    }
}
