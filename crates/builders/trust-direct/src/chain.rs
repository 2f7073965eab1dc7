//! Sets of suffixes, linked through their leaf slots from the highest position to the lowest.

use suffixlab_core::Error;
use suffixlab_core::kit::{irregular_index, make_room, prefetch};
use suffixlab_packed::WINDOW_BITS;
use suffixlab_trust::kit::Links;

use crate::sort::{Group, entry};
use crate::suffixes::Suffixes;

const LOOKAHEAD: u32 = 32;

#[derive(Clone, Copy, Default)]
pub(crate) struct Chain {
    pub(crate) first: u32,
    pub(crate) last: u32,
    pub(crate) len: u32,
    /// The bits on which all members agree.
    pub(crate) depth: u32,
}

impl Chain {
    /// Adds a position that is higher than all members.
    #[inline(always)]
    pub(crate) fn push_front(&mut self, position: u32, links: &mut Links) {
        links.set(position, self.first);
        self.last = if self.len == 0 { position } else { self.last };
        (self.first, self.len) = (position, self.len + 1);
    }
}

/// A chain for each distinct k symbols, in increasing order, through a table of all possible ones.
pub(crate) fn by_all_symbols(suffixes: Suffixes, links: &mut Links) -> Result<Vec<Chain>, Error> {
    let depth = suffixes.depth_limit();
    let mut chains = Vec::new();
    make_room(&mut chains, 1 << depth)?;
    chains.resize(1 << depth, Chain { depth, ..Chain::default() });
    for position in 0..=suffixes.n {
        prefetch(&chains, suffixes.prefix(position + LOOKAHEAD, depth));
        chains[suffixes.prefix(position, depth)].push_front(position, links);
    }
    chains.retain(|chain| chain.len > 0);
    Ok(chains)
}

/// Fills the start of `entries` with the chain's members.
pub(crate) fn gather(
    chain: Chain,
    suffixes: Suffixes,
    links: &Links,
    entries: &mut [u64],
) -> Group {
    let mut position = chain.first;
    for slot in entries[..chain.len as usize].iter_mut().rev() {
        *slot = entry(suffixes, position, chain.depth);
        position = links.get(position);
    }
    Group { len: chain.len as usize, depth: chain.depth, common_bits: 0 }
}

/// One step of multikey quicksort: the members whose next key is below, at and above a pivot's.
pub(crate) fn split(
    chain: Chain,
    suffixes: Suffixes,
    links: &mut Links,
) -> impl Iterator<Item = Chain> + use<> {
    let key = |position| suffixes.key(position, chain.depth, WINDOW_BITS);
    // A member picked by a hash, since the first or the middle one is a bad pivot on ordered text.
    let steps =
        irregular_index((chain.len ^ chain.first ^ chain.depth) as usize, chain.len as usize);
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
