//! Sets of suffixes, linked through their leaf slots from the highest position to the lowest.

use suffixlab_core::Error;
use suffixlab_core::kit::{prefetch, zeroed};
use suffixlab_trust::kit::Links;

use crate::packed_text::{PackedText, WINDOW_BITS};

const LOOKAHEAD: u32 = 32;

#[derive(Clone, Copy, Default)]
pub(crate) struct Chain {
    pub(crate) first: u32,
    pub(crate) last: u32,
    pub(crate) len: u32,
    /// The bits on which all members agree.
    pub(crate) depth: u32,
}

/// Partitions all suffixes by a prefix that leaves about a hundred in a chain. Increasing order.
pub(crate) fn by_prefix(text: &PackedText, links: &mut Links) -> Result<Vec<Chain>, Error> {
    let depth = (text.len() / 64).max(2).ilog2().min(text.depth_limit());
    let mut table: Vec<[u32; 4]> = zeroed(1 << depth)?;
    let prefix = |position: u32| (text.window(position, 0) >> (64 - depth)) as usize;
    for position in 0..=text.len() as u32 {
        prefetch(&table, prefix(position + LOOKAHEAD));
        let [first, last, len, _] = &mut table[prefix(position)];
        links.set(position, *first);
        *last = if *len == 0 { position } else { *last };
        (*first, *len) = (position, *len + 1);
    }
    let chains = table.into_iter().map(|[first, last, len, _]| Chain { first, last, len, depth });
    Ok(chains.filter(|chain| chain.len > 0).collect())
}

/// One step of multikey quicksort: the members whose next key is below, at and above a pivot's.
pub(crate) fn split(
    chain: Chain,
    text: &PackedText,
    links: &mut Links,
) -> impl Iterator<Item = Chain> + use<> {
    let key = |position| text.key(position, chain.depth, WINDOW_BITS);
    // A member picked by a hash, since the first or the middle one is a bad pivot on ordered text.
    let steps = (u64::from(chain.len ^ chain.first ^ chain.depth)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> 32) as u32
        % chain.len;
    let pivot = key((0..steps).fold(chain.first, |position, _| links.get(position)));

    let mut parts = [Chain { depth: chain.depth, ..Chain::default() }; 3];
    parts[1].depth += WINDOW_BITS;
    let mut position = chain.first;
    for _ in 0..chain.len {
        let part = &mut parts[(key(position).cmp(&pivot) as isize + 1) as usize];
        if part.len == 0 {
            part.first = position;
        } else {
            links.set(part.last, position);
        }
        (part.last, part.len) = (position, part.len + 1);
        position = links.get(position);
    }
    parts.into_iter().filter(|part| part.len > 0)
}
