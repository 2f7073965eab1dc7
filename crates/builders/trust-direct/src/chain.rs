//! Sets of suffixes, linked through their leaf slots from the highest position to the lowest.

use suffixlab_core::Error;
use suffixlab_core::kit::{irregular_index, make_room};
use suffixlab_trust::kit::Links;

use crate::repeats::{Comparer, PAIRS, Pair};
use crate::suffixes::Suffixes;

#[derive(Clone, Copy, Default)]
pub(crate) struct Chain {
    pub(crate) first: u32,
    /// Not known for a bucket.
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

    /// Adds a position that is lower than all members, and agrees with a pivot on `depth` bits.
    #[inline(always)]
    fn push_back(&mut self, position: u32, depth: u32, links: &mut Links) {
        if self.len == 0 {
            (self.first, self.depth) = (position, depth);
        } else {
            links.set(self.last, position);
        }
        (self.last, self.len, self.depth) = (position, self.len + 1, self.depth.min(depth));
    }
}

/// A chain for each distinct k symbols, in increasing order, through a table of all possible ones.
pub(crate) fn by_all_symbols(suffixes: Suffixes, links: &mut Links) -> Result<Vec<Chain>, Error> {
    let depth = suffixes.depth_limit;
    let mut chains = Vec::new();
    make_room(&mut chains, 1 << depth)?;
    chains.resize(1 << depth, Chain { depth, ..Chain::default() });
    suffixes.for_each_in_table(&mut chains, depth, |position, _, chain| {
        chain.push_front(position, links);
        Ok(())
    })?;
    chains.retain(|chain| chain.len > 0);
    Ok(chains)
}

/// One step of quicksort: the members whose k symbols are below, at and above a pivot's.
pub(crate) fn split(
    chain: Chain,
    suffixes: Suffixes,
    comparer: &mut Comparer,
    links: &mut Links,
) -> Result<[Chain; 3], Error> {
    // A member picked by a hash, since the first or the middle one is a bad pivot on ordered text.
    let steps = irregular_index((chain.len ^ chain.first) as usize, chain.len as usize);
    let pivot = (0..steps).fold(chain.first, |position, _| links.get(position));

    let mut parts = [Chain::default(); 3];
    let mut pairs = [Pair::default(); PAIRS];
    let mut position = chain.first;
    for done in (0..chain.len as usize).step_by(PAIRS) {
        let pairs = &mut pairs[..PAIRS.min(chain.len as usize - done)];
        for pair in pairs.iter_mut() {
            // The pivot is not compared with itself.
            let depth = if position == pivot { suffixes.depth_limit } else { chain.depth };
            *pair = Pair::new(position, pivot, depth);
            position = links.get(position);
        }
        comparer.compare(pairs)?;
        for pair in pairs.iter() {
            if pair.a == pivot || pair.depth == suffixes.depth_limit {
                parts[1].push_back(pair.a, suffixes.depth_limit, links);
            } else {
                let side = 2 * usize::from(pair.is_descending(suffixes));
                parts[side].push_back(pair.a, pair.depth, links);
            }
        }
    }
    Ok(parts)
}
