//! TruSTsearch (Favaretto, 2009; section 2.2 of Pelizzari's thesis): depth first through the
//! truncated tree, scoring each edge once for all the suffixes below it. Columns beyond depth k
//! are finished against the text.

use suffixlab_trust::{TruncatedTree, TrustTree};

use super::{Candidates, Lookahead};

pub(super) fn search(tree: &TrustTree, candidates: &mut Candidates) -> Option<()> {
    let text = candidates.text;
    let lookahead = Lookahead::for_text(candidates.matrix, text.len(), tree.k());
    // A sound tree has no more vertices than this; a damaged one may have a cycle.
    let mut visits_left = 2 * text.len() + 2;
    let mut waiting = vec![(tree.root(), 0)];
    while let Some((parent, above)) = waiting.pop() {
        for child in tree.children(parent) {
            visits_left = visits_left.checked_sub(1)?;
            let from = parent.depth();
            let to = child.depth().min(lookahead.len());
            let edge = text.window(child.head() + from, to.checked_sub(from)?)?;
            let score = (from..)
                .zip(edge)
                .try_fold(above, |score, (depth, &symbol)| lookahead.extend(depth, score, symbol));
            let Some(score) = score else { continue };
            if to < lookahead.len() && !child.is_leaf_list() {
                waiting.push((child, score));
                continue;
            }
            let leaves = tree.depth_first(child).flat_map(|(_, vertex)| tree.leaves(vertex));
            for position in leaves {
                candidates.add(&lookahead, position)?;
            }
        }
    }
    Some(())
}
