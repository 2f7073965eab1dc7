//! Renames tokens, keeping their order, so that a sorter can have a bucket for each name.
//!
//! Most tokens of a real text are a few common values, which a small cache answers for. It never
//! probes, so collisions only leave more to the sort and to the binary search: O(n log n) at worst.

use super::{TokenVec, Tokens};
use crate::kit::{Machine, Symbol, counts_to_starts, make_room, prefetch, scramble, zeroed};
use crate::{Error, with_tokens};

const LOOKAHEAD: usize = 32;

/// Tokens as the narrowest symbols that hold them, from an alphabet with no wide gaps.
pub struct Dense {
    /// Every symbol is below this.
    pub alphabet: usize,
    /// The symbols, unless they are the tokens as they stand.
    pub renamed: Option<TokenVec>,
}

impl Dense {
    /// Values below half the length stay, since their buckets take no more room than a copy would.
    pub fn of(tokens: Tokens, machine: Machine) -> Result<Self, Error> {
        let greatest = machine.simd.up_to_avx2(
            #[inline(always)]
            || with_tokens!(tokens, slice => slice.iter().copied().max().map_or(0, Symbol::index)),
        );
        if greatest >= (tokens.len() / 2).max(1 << 8) {
            return Self::ranks(tokens, machine);
        }
        let renamed = match (tokens, greatest) {
            (Tokens::U16(wide), ..0x100) => Some(TokenVec::U8(narrowed(wide, |id| id as u8)?)),
            (Tokens::U32(wide), ..0x100) => Some(TokenVec::U8(narrowed(wide, |id| id as u8)?)),
            (Tokens::U32(wide), ..0x1_0000) => Some(TokenVec::U16(narrowed(wide, |id| id as u16)?)),
            _ => None,
        };
        Ok(Self { alphabet: greatest + 1, renamed })
    }

    /// Names each token by its rank, so that the alphabet is the number of distinct ones.
    pub fn ranks(tokens: Tokens, machine: Machine) -> Result<Self, Error> {
        let values = Values::new(tokens.distinct()?)?;
        let alphabet = values.sorted.len();
        let renamed = match alphabet {
            ..=0x100 => TokenVec::U8(values.rename(tokens, machine, |rank| rank as u8)?),
            0x101..=0x1_0000 => TokenVec::U16(values.rename(tokens, machine, |rank| rank as u16)?),
            _ => TokenVec::U32(values.rename(tokens, machine, |rank| rank)?),
        };
        Ok(Self { alphabet, renamed: Some(renamed) })
    }

    /// The symbols that stand for `tokens`, of which this was made.
    pub fn symbols<'a>(&'a self, tokens: Tokens<'a>) -> Tokens<'a> {
        self.renamed.as_ref().map_or(tokens, TokenVec::as_tokens)
    }
}

fn narrowed<T: Symbol, S: Symbol>(wide: &[T], convert: impl Fn(T) -> S) -> Result<Vec<S>, Error> {
    let mut narrow = zeroed(wide.len())?;
    for (slot, &token) in narrow.iter_mut().zip(wide) {
        *slot = convert(token);
    }
    Ok(narrow)
}

/// Where a value is in a cache for a text of some length.
#[derive(Clone, Copy)]
struct Slots {
    bits: u32,
}

impl Slots {
    fn for_len(len: usize) -> Self {
        Self { bits: (len / 16).max(2).ilog2().min(18) }
    }

    fn count(self) -> usize {
        1 << self.bits
    }

    #[inline(always)]
    fn of(self, value: impl Symbol) -> usize {
        (scramble(value.index() as u64) >> (64 - self.bits)) as usize
    }
}

impl Tokens<'_> {
    /// The values that occur, in increasing order.
    pub fn distinct(self) -> Result<Vec<u32>, Error> {
        let mut values = with_tokens!(self, slice => uncached(slice))?;
        values.sort_unstable();
        values.dedup();
        values.shrink_to_fit();
        Ok(values)
    }
}

/// Every value that occurs, but few of its repeats.
fn uncached<T: Symbol + Into<u32>>(tokens: &[T]) -> Result<Vec<u32>, Error> {
    let Some(&first) = tokens.first() else { return Ok(Vec::new()) };
    let slots = Slots::for_len(tokens.len());
    let mut cache = vec![first; slots.count()];
    let mut values = vec![first.into()];
    let mut missed = [0; 1024];
    for block in tokens.chunks(missed.len()) {
        let mut count = 0;
        for &token in block {
            missed[count] = token.into();
            count += usize::from(std::mem::replace(&mut cache[slots.of(token)], token) != token);
        }
        make_room(&mut values, count)?;
        values.extend_from_slice(&missed[..count]);
    }
    Ok(values)
}

/// Distinct values, and a directory of them by their leading bits.
struct Values {
    sorted: Vec<u32>,
    shift: u32,
    /// How many values have smaller leading bits.
    starts: Vec<u64>,
}

impl Values {
    fn new(sorted: Vec<u32>) -> Result<Self, Error> {
        let greatest = sorted.last().map_or(0, |&value| value as usize);
        let shift = (greatest / sorted.len().max(1)).max(1).ilog2();
        let mut starts = zeroed((greatest >> shift) + 2)?;
        for &value in &sorted {
            starts[value as usize >> shift] += 1;
        }
        counts_to_starts(&mut starts);
        Ok(Self { sorted, shift, starts })
    }

    #[inline(never)]
    fn rank(&self, value: u32) -> u32 {
        let leading = value as usize >> self.shift;
        let start = self.starts[leading] as usize;
        let alike = &self.sorted[start..self.starts[leading + 1] as usize];
        (start + alike.partition_point(|&other| other < value)) as u32
    }

    fn rename<S: Symbol>(
        &self,
        tokens: Tokens,
        machine: Machine,
        convert: impl Fn(u32) -> S + Sync,
    ) -> Result<Vec<S>, Error> {
        let mut renamed = zeroed(tokens.len())?;
        machine.for_each_piece(&mut renamed, |offset, piece| {
            with_tokens!(tokens, slice => self.rename_piece(&slice[offset..], piece, &convert));
        });
        Ok(renamed)
    }

    fn rename_piece<T: Symbol + Into<u32>, S>(
        &self,
        tokens: &[T],
        renamed: &mut [S],
        convert: impl Fn(u32) -> S,
    ) {
        let slots = Slots::for_len(renamed.len());
        let mut cache = vec![(self.sorted[0], 0); slots.count()];
        for (i, name) in renamed.iter_mut().enumerate() {
            if let Some(&ahead) = tokens.get(i + LOOKAHEAD) {
                prefetch(&cache, slots.of(ahead));
            }
            let value = tokens[i].into();
            let known = &mut cache[slots.of(value)];
            if known.0 != value {
                *known = (value, self.rank(value));
            }
            *name = convert(known.1);
        }
    }
}
