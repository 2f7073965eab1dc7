use suffixlab_core::Error;
use suffixlab_core::kit::common_prefix;

use crate::Esa;
use crate::common::Match;

impl Esa {
    /// For each position of `query`, the longest string from there that occurs in the text, with one
    /// of its places there (0 for an empty one). O(σm) time, by suffix links.
    ///
    /// ```
    /// use suffixlab::Esa;
    ///
    /// let esa = Esa::new("banana", &Default::default())?;
    /// assert!(esa.matching_statistics(b"nabx")?.map(|found| found.len).eq([2, 1, 1, 0]));
    /// # Ok::<(), suffixlab::Error>(())
    /// ```
    pub fn matching_statistics(&self, query: &[u8]) -> Result<impl Iterator<Item = Match>, Error> {
        let (tree, root, text) = (self.tree()?, self.root()?, self.text());
        self.links()?;
        // The deepest interval on the path of the match, and the next barrier in the query.
        let (mut node, mut len, mut limit) = (root, 0, 0);
        Ok((0..query.len()).map(move |start| {
            limit = limit.max(start);
            while query.get(limit).is_some_and(|&symbol| !self.is_barrier[usize::from(symbol)]) {
                limit += 1;
            }
            let (rest, mut below) = (&query[start..limit], node);
            while let Some(child) =
                rest.get(node.depth).and_then(|&symbol| tree.child_by(node, symbol)?)
            {
                below = child;
                // What the previous position matched is skipped an edge at a time.
                if len < child.depth {
                    let suffix = &text[self.sa()[child.start] as usize..];
                    len += common_prefix(&suffix[len..], &rest[len..], child.depth - len);
                }
                if len < child.depth || child.is_leaf() {
                    break;
                }
                node = child;
            }
            let first = if len == 0 { 0 } else { self.sa()[below.start] as usize };
            let found = Match { first, second: start, len };
            node = self.suffix_link(node).ok().flatten().unwrap_or(root);
            len = len.saturating_sub(1);
            found
        }))
    }
}
