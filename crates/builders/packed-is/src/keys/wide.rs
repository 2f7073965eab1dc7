//! Packs symbols that are wider than bytes.

use suffixlab_core::Error;
use suffixlab_core::kit::{Machine, Symbol, zeroed};

/// So many symbols of b bits fill b words of 32 bits.
const GROUP: usize = 32;

/// `text` in `bits` a symbol, 32 at most, with the first symbol in the highest bits.
pub(super) fn pack<S: Symbol>(text: &[S], bits: u32, machine: Machine) -> Result<Vec<u8>, Error> {
    let group_bytes = 4 * bits as usize;
    let mut bytes = zeroed(text.len().div_ceil(GROUP) * group_bytes)?;
    let groups = machine.piece_len(text.len()).div_ceil(GROUP);
    let pieces = text.chunks(groups * GROUP).zip(bytes.chunks_mut(groups * group_bytes));
    machine.map(pieces, |(symbols, out)| pack_piece(symbols, bits, out.as_chunks_mut().0));
    Ok(bytes)
}

fn pack_piece<S: Symbol>(symbols: &[S], bits: u32, words: &mut [[u8; 4]]) {
    let mut latest = 0u64;
    let mut total = 0;
    let mut filled = 0;
    for symbol in symbols {
        latest = latest << bits | symbol.index() as u64;
        total += bits as usize;
        // A word is written again until it is full, which saves a branch.
        words[filled] = ((latest >> (total % 32)) as u32).to_be_bytes();
        filled = total / 32;
    }
    if total % 32 != 0 {
        words[filled] = ((latest << (32 - total % 32)) as u32).to_be_bytes();
    }
}
