//! The inverse of the Burrows-Wheeler transform.
//!
//! The LF mapping leads from row 0 through the whole text, backwards, but each step waits for
//! memory. So one row in each block is a *mark*, and many walks go at once, each from a mark to the
//! next one that it meets. Which piece of the text a walk has read shows when they are chained.

use std::ops::Range;

use suffixlab_core::kit::{
    Machine, check_memory, irregular_index, make_room, post_increment, prefetch, symbol_counts,
    zeroed,
};
use suffixlab_core::{Error, Position};

/// The rows for each mark.
const BLOCK: usize = 1024;
/// The walks that go at once.
const LANES: usize = 48;

/// The text whose transform this is, in linear time. It is an error if there is none.
///
/// ```
/// assert_eq!(suffixlab::unbwt(b"annbaa", 4)?, b"banana");
/// assert!(suffixlab::unbwt(b"annbaa", 7).is_err());
/// # Ok::<(), suffixlab::Error>(())
/// ```
pub fn unbwt(bytes: &[u8], primary: usize) -> Result<Vec<u8>, Error> {
    let n = bytes.len();
    if !(n.min(1)..=n).contains(&primary) {
        return Err(Error::Invalid(format!(
            "the primary index is {primary}, and for {n} bytes it must be from {} to {n}",
            n.min(1)
        )));
    }
    if n < u32::MAX as usize {
        invert::<u32>(bytes, primary)
    } else {
        invert::<u64>(bytes, primary)
    }
}

fn invert<P: Position>(bytes: &[u8], primary: usize) -> Result<Vec<u8>, Error> {
    let n = bytes.len();
    check_memory("the inverse transform", (n * (1 + size_of::<P>()) + n / 8) as u64)?;
    let first_column = FirstColumn::new(bytes)?;
    let earlier_row = lf_mapping::<P>(bytes, primary, &first_column)?;
    let (pieces, strips) = walk(&earlier_row, &first_column)?;
    drop(earlier_row);

    // The mapping is a permutation, so the chain from row 0 returns there. That last step reads
    // the terminator. Of a text's transform, the chain has been through all rows by then.
    let mut text = zeroed(n)?;
    let mut unread = n;
    let mut piece = &pieces[0];
    loop {
        let is_last = piece.next_block == 0;
        let symbols = &strips[piece.strip][piece.span.start..piece.span.end - usize::from(is_last)];
        let place = &mut text[unread - symbols.len()..unread];
        place.copy_from_slice(symbols);
        place.reverse();
        unread -= symbols.len();
        if is_last {
            break;
        }
        piece = &pieces[piece.next_block];
    }
    if unread > 0 {
        return Err(Error::Invalid(
            "these bytes and this primary index are the transform of no text".into(),
        ));
    }
    Ok(text)
}

/// The first symbol of each row. That of the row which a step leads to is the symbol that the step
/// reads, so the transform itself need not be fetched.
struct FirstColumn {
    /// For each symbol, the row after its last.
    ends: [usize; 256],
    /// The first symbol of every 2^`shift`-th row.
    samples: Vec<u8>,
    shift: u32,
}

impl FirstColumn {
    fn new(bytes: &[u8]) -> Result<Self, Error> {
        let mut ends = symbol_counts(bytes, Machine::new(1)?);
        let shift = (bytes.len() / 4096).checked_ilog2().unwrap_or(0);
        let mut samples = Vec::new();
        let mut rows = 1;
        for (symbol, end) in (0..=u8::MAX).zip(&mut ends) {
            rows += *end;
            *end = rows;
            samples.resize(rows.div_ceil(1 << shift), symbol);
        }
        Ok(Self { ends, samples, shift })
    }

    /// For row 0, which starts with the terminator, it is 0.
    #[inline(always)]
    fn symbol(&self, row: usize) -> u8 {
        let mut symbol = self.samples[row >> self.shift];
        while row >= self.ends[usize::from(symbol)] {
            symbol += 1;
        }
        symbol
    }
}

/// For each of the n + 1 rows, the row that starts one symbol earlier.
fn lf_mapping<P: Position>(
    bytes: &[u8],
    primary: usize,
    first_column: &FirstColumn,
) -> Result<Vec<P>, Error> {
    let mut next_row = [P::new(1); 256];
    for (start, &end) in next_row[1..].iter_mut().zip(&first_column.ends) {
        *start = P::new(end);
    }
    let mut earlier_row: Vec<P> = zeroed(bytes.len() + 1)?;
    let (before, from_primary) = earlier_row.split_at_mut(primary);
    for (rows, symbols) in
        [(before, &bytes[..primary]), (&mut from_primary[1..], &bytes[primary..])]
    {
        for (row, &symbol) in rows.iter_mut().zip(symbols) {
            *row = P::new(post_increment(&mut next_row[usize::from(symbol)]));
        }
    }
    Ok(earlier_row)
}

/// The mark of a block. At even distances, all marks could fall into one copy of a repeated text.
#[inline(always)]
fn mark(block: usize) -> usize {
    if block == 0 { 0 } else { block * BLOCK + irregular_index(block, BLOCK) }
}

/// What the walk from a block's mark has read.
#[derive(Clone, Default)]
struct Piece {
    strip: usize,
    span: Range<usize>,
    /// The block at whose mark it ended.
    next_block: usize,
}

/// A walk in progress.
struct Lane {
    row: usize,
    /// The block that it started in.
    block: usize,
    /// Where it writes: after what the lane's earlier walks have read.
    strip: usize,
}

/// Walks from every mark. Returns a piece for each block, and the strips that hold their symbols.
fn walk<P: Position>(
    earlier_row: &[P],
    first_column: &FirstColumn,
) -> Result<(Vec<Piece>, [Vec<u8>; LANES]), Error> {
    let rows = earlier_row.len();
    let blocks = rows.div_ceil(BLOCK);
    let mut pieces = Vec::new();
    make_room(&mut pieces, blocks)?;
    pieces.resize(blocks, Piece::default());
    let mut waiting = (0..blocks).filter(|&block| mark(block) < rows);
    let mut strips = [const { Vec::new() }; LANES];
    let mut lanes = Vec::new();
    for (strip, block) in waiting.by_ref().take(LANES).enumerate() {
        make_room(&mut strips[strip], rows / LANES + 4 * BLOCK)?;
        lanes.push(Lane { row: mark(block), block, strip });
    }

    while !lanes.is_empty() {
        for number in (0..lanes.len()).rev() {
            let lane = &mut lanes[number];
            let strip = &mut strips[lane.strip];
            lane.row = earlier_row[lane.row].get();
            make_room(strip, 1)?;
            strip.push(first_column.symbol(lane.row));
            let next_block = lane.row / BLOCK;
            if lane.row == mark(next_block) {
                let span = pieces[lane.block].span.start..strip.len();
                pieces[lane.block] = Piece { strip: lane.strip, span, next_block };
                let Some(block) = waiting.next() else {
                    lanes.swap_remove(number);
                    continue;
                };
                pieces[block].span.start = strip.len();
                lane.block = block;
                lane.row = mark(block);
            }
            prefetch(earlier_row, lane.row);
        }
    }
    Ok((pieces, strips))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_rows_restore_the_text() {
        let text: Vec<u8> = (0..5 * BLOCK).map(|at| irregular_index(at * at, 5) as u8).collect();
        let transform = suffixlab::bwt(&text, &Default::default()).unwrap();
        assert_eq!(invert::<u64>(&transform.bytes, transform.primary), Ok(text));
    }
}
