//! T. Kasai, G. Lee, H. Arimura, S. Arikawa and K. Park, "Linear-time longest-common-prefix
//! computation in suffix arrays and its applications", CPM 2001.
//!
//! Dropping a suffix's first symbol shortens its common prefix with its predecessor by at most one,
//! so in text order the comparisons add up to O(n).

use suffixlab_core::kit::{common_prefix, prefetch, zeroed};
use suffixlab_core::{Error, Position};

const LOOKAHEAD: usize = 24;

/// The LCP array of `text`, whose suffix array is `sa`.
pub fn kasai<P: Position>(text: &[u8], sa: &[P]) -> Result<Vec<P>, Error> {
    let mut lcp = zeroed(sa.len())?;
    kasai_into(text, sa, usize::MAX, &mut lcp, |_, value| Ok(P::new(value)))?;
    Ok(lcp)
}

/// Each rank but the first with its LCP value, in the order in which [`kasai`] finds them.
pub fn kasai_steps<P: Position>(text: &[u8], sa: &[P]) -> Result<Vec<(usize, usize)>, Error> {
    let mut steps = Vec::new();
    let mut nothing = vec![(); sa.len()];
    kasai_into(text, sa, usize::MAX, &mut nothing, |rank, value| {
        steps.push((rank, value));
        Ok(())
    })?;
    Ok(steps)
}

/// Sets `table[i]` to `encode(i, min(LCP[i], cap))` for each i from 1.
pub(crate) fn kasai_into<P: Position, T>(
    text: &[u8],
    sa: &[P],
    cap: usize,
    table: &mut [T],
    mut encode: impl FnMut(usize, usize) -> Result<T, Error>,
) -> Result<(), Error> {
    let mut ranks: Vec<P> = zeroed(sa.len())?;
    for (rank, suffix) in sa.iter().enumerate() {
        if let Some(ahead) = sa.get(rank + LOOKAHEAD) {
            prefetch(&ranks, ahead.get());
        }
        ranks[suffix.get()] = P::new(rank);
    }
    let mut shared: usize = 0;
    for (suffix, rank) in ranks.iter().map(|rank| rank.get()).enumerate() {
        if let Some(far) = ranks.get(suffix + 2 * LOOKAHEAD) {
            prefetch(sa, far.get().wrapping_sub(1));
            prefetch(table, far.get());
            prefetch(text, sa[ranks[suffix + LOOKAHEAD].get().saturating_sub(1)].get() + shared);
        }
        if rank == 0 {
            shared = 0;
            continue;
        }
        let predecessor = sa[rank - 1].get();
        shared +=
            common_prefix(&text[suffix + shared..], &text[predecessor + shared..], cap - shared);
        table[rank] = encode(rank, shared)?;
        shared = shared.saturating_sub(1);
    }
    Ok(())
}
