//! ESAsearch (Beckstette, Homann, Giegerich and Kurtz, BMC Bioinformatics 7, 2006): the suffixes in
//! order, each scored from where it leaves the one before. When a prefix fails, the skip table
//! jumps over all the suffixes that share it.
//!
//! Departure: in a long run of one symbol, such as a gap of `N`, each jump can be a single suffix.
//! After a few jumps a binary search finds the end instead.

use suffixlab_esa::{ByteTable, SkipTable, Suffixes, binary_search};

use super::{Candidates, Lookahead};

const MOST_JUMPS: usize = 64;

pub(super) fn search(
    suffixes: &Suffixes,
    lcp: &ByteTable,
    skips: &SkipTable,
    candidates: &mut Candidates,
) -> Option<()> {
    let n = suffixes.count();
    let lookahead = Lookahead::for_text(candidates.matrix, n, usize::MAX);
    // The score of each prefix of the last suffix that could still be a hit.
    let (mut scores, mut rank) = (vec![0], 0);
    while rank < n {
        scores.truncate(lcp.get(rank)? + 1);
        let position = suffixes.position(rank)?;
        let known = scores.len() - 1;
        for &symbol in suffixes.text.window(position + known, lookahead.len() - known)? {
            let depth = scores.len() - 1;
            let Some(score) = lookahead.extend(depth, scores[depth], symbol) else { break };
            scores.push(score);
        }
        let passed = scores.len() - 1;
        rank += 1;
        if passed == lookahead.len() {
            candidates.add(&lookahead, position)?;
            continue;
        }
        let mut jumps = 0;
        while rank < n && lcp.get(rank)? > passed {
            jumps += 1;
            rank = if jumps <= MOST_JUMPS {
                skips.next_smaller(rank)?
            } else {
                let failed = suffixes.text.window(position, passed + 1)?;
                binary_search(suffixes, rank..n, failed, drop)?.end.max(rank + 1)
            };
        }
    }
    Some(())
}
