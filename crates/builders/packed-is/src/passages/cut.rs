//! Cuts the text at its triggers, and collects the distinct passages.

use suffixlab_core::kit::{
    BitSet, Machine, hash_bytes, irregular_index, make_room, post_increment, prefetch, zeroed,
};
use suffixlab_core::{Error, Position};

use crate::strategy::Budget;

/// The length of a trigger.
pub(super) const WINDOW: usize = 12;

/// One window in so many is meant to be a trigger. Longer passages are fewer, and more often differ.
const SPACING: usize = 24;

/// The slots of so many passages are prefetched before any is read.
const BATCH: usize = 64;

/// A place where a passage stands in the text.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<P> {
    pub(super) start: P,
    pub(super) passage: P,
}

#[derive(Clone, Copy)]
pub(super) struct Passage<P> {
    /// In the dictionary.
    pub(super) start: P,
    /// Its length without the trigger that ends it. The text's last passage has none.
    pub(super) tails: P,
    pub(super) occurrences: P,
    /// Its rank among the passages, once that is known.
    pub(super) name: P,
}

pub(super) struct Parse<P> {
    /// The passages joined, with the text's last at the end, where the terminator follows it.
    pub(super) dictionary: Vec<u8>,
    pub(super) passages: Vec<Passage<P>>,
    pub(super) sequence: Vec<Occurrence<P>>,
}

/// `None` if the dictionary or the sequence outgrows the `budget`.
pub(super) fn cut<P: Position>(
    text: &[u8],
    budget: Budget,
    machine: Machine,
) -> Result<Option<Parse<P>>, Error> {
    let n = text.len();
    if n <= WINDOW {
        return Ok(None);
    }
    let triggers = triggers(text, machine)?;
    let count = triggers.count() + 1;
    // A byte of the dictionary and an occurrence each take two positions of memory later on.
    let (most_occurrences, longest_dictionary) = match budget {
        Budget::WhilePaying => (n / 8, (n / 4).saturating_sub(2 * count).max(n / 64).min(n / 6)),
        Budget::WhileFitting => (n / 2, n / 2),
    };
    if count > most_occurrences {
        return Ok(None);
    }
    let mut parse = Parse { dictionary: Vec::new(), passages: Vec::new(), sequence: Vec::new() };
    make_room(&mut parse.sequence, count)?;
    parse.sequence.push(Occurrence { start: P::ZERO, passage: P::ZERO });
    triggers.for_each(|start| {
        parse.sequence.push(Occurrence { start: P::new(start), passage: P::ZERO })
    });
    drop(triggers);
    Ok(parse.number_passages(text, longest_dictionary)?.then_some(parse))
}

#[inline(always)]
fn window_hash(window: &[u8]) -> u32 {
    let word = |at: usize| {
        u32::from_le_bytes([window[at], window[at + 1], window[at + 2], window[at + 3]])
    };
    // Products of 32 bits, which every vector level has. The factors are odd digits of pi.
    let sum = word(0).wrapping_mul(0x243f_6a89)
        ^ word(4).wrapping_mul(0x85a3_08d3)
        ^ word(8).wrapping_mul(0x0370_7345);
    (sum ^ sum >> 15).wrapping_mul(0xa409_3823)
}

/// The starts of the triggers, but for one at the very start of the text.
fn triggers(text: &[u8], machine: Machine) -> Result<BitSet, Error> {
    let largest = largest_trigger_hash(text);
    let windows = text.len() - WINDOW + 1;
    let mut set = BitSet::new(text.len())?;
    machine.for_each_piece(&mut set.words_mut()[..windows.div_ceil(64)], |first, words| {
        machine.simd.vectorize(
            #[inline(always)]
            || {
                for (number, word) in words.iter_mut().enumerate() {
                    let rest = &text[64 * (first + number)..];
                    match rest.first_chunk::<{ 64 + WINDOW }>() {
                        Some(symbols) => *word = triggers_in(symbols, largest),
                        None => {
                            for (bit, window) in rest.windows(WINDOW).enumerate() {
                                *word |= u64::from(window_hash(window) <= largest) << bit;
                            }
                        }
                    }
                }
            },
        );
    });
    set.words_mut()[0] &= !1;
    Ok(set)
}

/// Takes every fourth window together, so that their words are neighbours and fill a vector.
#[inline(always)]
fn triggers_in(symbols: &[u8; 64 + WINDOW], largest: u32) -> u64 {
    let mut flags = [0u32; 16];
    for offset in 0..4 {
        for (lane, flag) in flags.iter_mut().enumerate() {
            let is_trigger = window_hash(&symbols[4 * lane + offset..]) <= largest;
            *flag |= u32::from(is_trigger) << offset;
        }
    }
    let mut word = 0;
    for (lane, &flag) in flags.iter().enumerate() {
        word |= u64::from(flag) << (4 * lane);
    }
    word
}

/// From a sample, since a very regular text has so few different windows that none might be small.
fn largest_trigger_hash(text: &[u8]) -> u32 {
    const SAMPLES: usize = 64 * SPACING;
    let windows = text.len() - WINDOW + 1;
    let stretch = windows.div_ceil(SAMPLES);
    let mut hashes: Vec<u64> = Vec::new();
    for (number, start) in (0..windows).step_by(stretch).enumerate() {
        let start = start + irregular_index(number, stretch.min(windows - start));
        hashes.push(window_hash(&text[start..]).into());
    }
    hashes.sort_unstable();
    let wanted = hashes.len() / SPACING;
    // A frequent window at the boundary is left out, if the smaller ones are enough without it.
    let smaller = hashes.partition_point(|&hash| hash < hashes[wanted]);
    hashes[if 2 * smaller > wanted { smaller - 1 } else { wanted }] as u32
}

impl<P: Position> Parse<P> {
    /// Finds repeated passages through a cache, as the phrases' parser does, with two slots for
    /// each. Returns whether the dictionary stayed within `longest`.
    fn number_passages(&mut self, text: &[u8], longest: usize) -> Result<bool, Error> {
        let last = self.sequence.len() - 1;
        // Each slot is a part of the hash, and one more than the number of a passage.
        let mut table: Vec<[[P; 2]; 2]> = zeroed((longest / SPACING).min(last) + 1)?;
        for first in (0..last).step_by(BATCH) {
            let batch = first..last.min(first + BATCH);
            let mut hashes = [0; BATCH];
            let set_of =
                |hash: u64, sets: usize| ((u128::from(hash) * sets as u128) >> 64) as usize;
            for (hash, index) in hashes.iter_mut().zip(batch.clone()) {
                *hash = hash_bytes(self.passage_at(text, index));
                prefetch(&table, set_of(*hash, table.len()));
            }
            for (&hash, index) in hashes.iter().zip(batch) {
                let symbols = self.passage_at(text, index);
                let (set, tag) = (set_of(hash, table.len()), P::new(hash as u32 as usize));
                let set = &mut table[set];
                if set[0][0] != tag {
                    set.swap(0, 1);
                }
                let known = set[0][1].get().checked_sub(1);
                let number = match known {
                    Some(number) if set[0][0] == tag && self.symbols_of(number) == symbols => {
                        number
                    }
                    _ if self.dictionary.len() + symbols.len() > longest => return Ok(false),
                    _ => self.add_passage(symbols, symbols.len() - WINDOW)?,
                };
                set[0] = [tag, P::new(number + 1)];
                self.record(index, number);
            }
        }
        let symbols = &text[self.sequence[last].start.get()..];
        if self.dictionary.len() + symbols.len() > longest {
            return Ok(false);
        }
        let number = self.add_passage(symbols, symbols.len())?;
        self.record(last, number);
        Ok(true)
    }

    fn passage_at<'t>(&self, text: &'t [u8], index: usize) -> &'t [u8] {
        &text[self.sequence[index].start.get()..self.sequence[index + 1].start.get() + WINDOW]
    }

    fn symbols_of(&self, number: usize) -> &[u8] {
        let passage = &self.passages[number];
        &self.dictionary[passage.start.get()..][..passage.tails.get() + WINDOW]
    }

    fn add_passage(&mut self, symbols: &[u8], tails: usize) -> Result<usize, Error> {
        make_room(&mut self.passages, 1)?;
        make_room(&mut self.dictionary, symbols.len())?;
        let start = P::new(self.dictionary.len());
        self.passages.push(Passage {
            start,
            tails: P::new(tails),
            occurrences: P::ZERO,
            name: P::ZERO,
        });
        self.dictionary.extend_from_slice(symbols);
        Ok(self.passages.len() - 1)
    }

    fn record(&mut self, index: usize, number: usize) {
        self.sequence[index].passage = P::new(number);
        post_increment(&mut self.passages[number].occurrences);
    }
}
