//! Gives each phrase the number of an entry, which an earlier equal phrase may have too.
//!
//! The table is a cache: a phrase has one slot, and takes it from whichever was there. An evicted
//! phrase gets a second entry, which the sort finds equal to the first. So there is no probing or
//! growing, and no text makes hashing slow.

use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::kit::{BitSet, Machine, Simd, Symbol, aligned, hash_bytes, prefetch};
use suffixlab_core::{Error, Position};

use super::Phrase;
use super::short::ShortPhrases;
use super::slot::{KEY_BYTES, KEY_WORDS, Slot, hash_ends, holds, key_of, long_key, start_of_long};

/// The text is taken in stretches of this many words of the LMS set. The slots of a stretch are all
/// prefetched before any is read.
const STRETCH_WORDS: usize = 16;
const MOST_PHRASES: usize = 32 * STRETCH_WORDS + 1;

/// A table of bytes starts with this many slots, and starts again with `SLOT_GROWTH` times as many
/// whenever it has fewer than `SLOTS_AN_ENTRY`. It never has more slots than phrases are left.
const FIRST_SLOTS: usize = 1 << 14;
const SLOT_GROWTH: usize = 8;
const SLOTS_AN_ENTRY: usize = 4;

pub(super) struct Parsed {
    /// Where the entries' phrases start.
    pub(super) entries: BitSet,
    pub(super) pieces: Vec<Piece>,
}

/// Consecutive phrases, whose numbers count from the piece's first entry.
pub(super) struct Piece {
    pub(super) phrases: usize,
    pub(super) entries: usize,
}

/// Fills `numbers`, one for each LMS position, with tables laid out in `room`. `None` past `most_entries`.
pub(super) fn parse<S: Symbol, P: Position>(
    text: &[S],
    lms: &BitSet,
    numbers: &mut [P],
    most_entries: usize,
    room: &mut [P],
    machine: Machine,
) -> Result<Option<Parsed>, Error> {
    let pieces = lms.pieces(numbers, machine);
    let slots: &mut [Slot] =
        aligned(bytemuck::cast_slice_mut(room), size_of::<Slot>()).as_chunks_mut().0;
    let slots_each = slots.len() / pieces.len();
    if slots_each == 0 {
        return Ok(None);
    }
    let mut entries = BitSet::new(text.len())?;
    let marks = entries.words_mut().chunks_mut(pieces[0].0.len());
    let jobs = pieces.into_iter().zip(slots.chunks_mut(slots_each).zip(marks));
    let pieces = machine.map(jobs, |((words, numbers), (table, marks))| {
        let first_position = 64 * words.start;
        let mut parser = Parser { text, table, used_slots: 0, marks, first_position, entries: 0 };
        // Bytes have few phrases as a rule, and a small table stays in the cache.
        let first_slots =
            if size_of::<S>() == 1 { FIRST_SLOTS.min(numbers.len() / 4) } else { numbers.len() };
        parser.start_table(first_slots + 1);
        machine.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| parser.run(lms, words, numbers, simd),
        );
        Piece { phrases: numbers.len(), entries: parser.entries }
    });
    // A slot has 32 bits for a number.
    let fits = pieces.iter().map(|piece| piece.entries).sum::<usize>()
        <= most_entries.min(u32::MAX as usize);
    Ok(fits.then_some(Parsed { entries, pieces }))
}

struct Parser<'a, S> {
    text: &'a [S],
    table: &'a mut [Slot],
    used_slots: usize,
    /// A bit for each position from the piece's first, set where an entry starts.
    marks: &'a mut [u64],
    first_position: usize,
    entries: usize,
}

impl<S: Symbol> Parser<'_, S> {
    fn start_table(&mut self, slots: usize) {
        self.used_slots = slots.min(self.table.len());
        self.table[..self.used_slots].fill([0; 8]);
    }

    /// Numbers the phrases that start in `words`.
    #[inline(always)]
    fn run<P: Position>(
        &mut self,
        lms: &BitSet,
        words: Range<usize>,
        numbers: &mut [P],
        simd: Simd,
    ) {
        // The last start of a stretch waits for the next, where its phrase ends.
        let mut starts = [0; MOST_PHRASES];
        let mut slots = [0; MOST_PHRASES];
        let mut wanted: [Phrase; MOST_PHRASES] = std::array::from_fn(|phrase| phrase as Phrase);
        let bytes: &[u8] = bytemuck::cast_slice(self.text);
        let mut short = (size_of::<S>() == 1).then(|| ShortPhrases::new(64 * words.len()));
        let mut waiting = 0;
        let mut done = 0;
        for first in words.clone().step_by(STRETCH_WORDS) {
            let stretch = first..words.end.min(first + STRETCH_WORDS);
            waiting += lms.list_in(stretch, &mut starts[waiting..], simd);
            if waiting < 2 {
                continue;
            }
            let phrases = waiting - 1;
            let numbers = &mut numbers[done..];
            let count = match &short {
                Some(short) => short.number(bytes, &starts[..waiting], numbers, &mut wanted, simd),
                None => phrases,
            };
            let wanted = &wanted[..count];
            self.find_slots(&starts, wanted, &mut slots);
            self.look_up(&starts, wanted, &slots, numbers, simd);
            if let Some(short) = &mut short {
                for phrase in wanted.iter().map(|&phrase| usize::from(phrase)) {
                    let number = numbers[phrase].get();
                    short.remember(bytes, starts[phrase], starts[phrase + 1], number);
                }
            }
            if self.used_slots
                < self.table.len().min(SLOTS_AN_ENTRY * self.entries).min(numbers.len())
            {
                self.start_table((SLOT_GROWTH * self.used_slots).min(numbers.len()));
            }
            starts[0] = starts[phrases];
            waiting = 1;
            done += phrases;
        }
        if waiting == 1 {
            numbers[done] = P::new(self.entries as u32 as usize);
            self.add_entry_if(true, starts[0]);
        }
    }

    #[inline(always)]
    fn add_entry_if(&mut self, is_new: bool, start: usize) {
        let offset = start - self.first_position;
        self.marks[offset / 64] |= u64::from(is_new) << (offset % 64);
        self.entries += usize::from(is_new);
    }

    /// The text from the start of a phrase as bytes, and the phrase's length in them. `None` if the
    /// text ends too soon to read a whole slot.
    #[inline(always)]
    fn window<'t>(text: &'t [S], ends: &[usize]) -> Option<(&'t [u8; 32], usize)> {
        let bytes: &[u8] = bytemuck::cast_slice(text.get(ends[0]..)?);
        Some((bytes.first_chunk()?, (ends[1] + 1 - ends[0]) * size_of::<S>()))
    }

    #[inline(always)]
    fn find_slots(&self, starts: &[usize], wanted: &[Phrase], slots: &mut [usize]) {
        let (text, table) = (self.text, &self.table[..self.used_slots]);
        for (slot, &phrase) in slots.iter_mut().zip(wanted) {
            let Some((window, len)) = Self::window(text, &starts[usize::from(phrase)..][..2])
            else {
                continue;
            };
            let hash = hash_ends(window, len.min(KEY_BYTES));
            *slot = slot_of(hash, table.len());
            prefetch(table, *slot);
        }
    }

    #[inline(always)]
    fn look_up<P: Position>(
        &mut self,
        starts: &[usize],
        wanted: &[Phrase],
        slots: &[usize],
        numbers: &mut [P],
        simd: Simd,
    ) {
        for (&slot, &phrase) in slots.iter().zip(wanted) {
            let ends = &starts[usize::from(phrase)..][..2];
            let mut number = self.entries as u32;
            let mut is_new = true;
            if let Some((window, len @ ..=KEY_BYTES)) = Self::window(self.text, ends) {
                let slot = &mut self.table[slot];
                is_new = !holds(slot, window, len, simd);
                number = select_unpredictable(is_new, number, slot[KEY_WORDS]);
                *slot = key_of(window, len, number);
            } else if let Some(known) = self.look_up_long(ends[0]..ends[1] + 1, number) {
                (number, is_new) = (known, false);
            }
            numbers[usize::from(phrase)] = P::new(number as usize);
            self.add_entry_if(is_new, ends[0]);
        }
    }

    /// The number of a phrase that is too long for a slot, which holds where it was met instead. If it
    /// is new, it gets `number`.
    #[inline(never)]
    fn look_up_long(&mut self, phrase: Range<usize>, number: u32) -> Option<u32> {
        let bytes = |range: Range<usize>| bytemuck::cast_slice::<S, u8>(&self.text[range]);
        let hash = hash_bytes(bytes(phrase.clone()));
        let slot = &mut self.table[slot_of(hash, self.used_slots)];
        if let Some(start) = start_of_long(slot, hash, phrase.len())
            && bytes(start..start + phrase.len()) == bytes(phrase.clone())
        {
            return Some(slot[KEY_WORDS]);
        }
        *slot = long_key(hash, phrase, number);
        None
    }
}

#[inline(always)]
fn slot_of(hash: u64, slots: usize) -> usize {
    ((u128::from(hash) * slots as u128) >> 64) as usize
}
