//! What is asked of the column B one step at a time, in either layout.

use std::ops::Range;

/// A step gives `None` if it meets damage.
pub(crate) trait Column {
    /// The text's length and one.
    fn rows(&self) -> usize;

    fn prefetch(&self, row: usize);

    /// A step of backward search: from the bounds of a string's rows to those of `byte` and it.
    fn prepend(&self, byte: u8, rows: [usize; 2]) -> Option<[usize; 2]>;

    /// The row's entry in B, which is `None` for the terminator, and its LF mapping.
    fn step_back(&self, row: usize) -> Option<(Option<u8>, usize)>;

    fn search_classes(
        &self,
        classes: &[Vec<u8>],
        visit: &mut dyn FnMut(Range<usize>) -> Option<()>,
    ) -> Option<()> {
        let all_rows = self.rows();
        let mut waiting = vec![(classes.len(), [0, all_rows])];
        // In a sound index the ranges of one depth do not overlap, which bounds the work.
        let mut steps_left = all_rows.saturating_mul(classes.len() + 1);
        while let Some((unread, rows)) = waiting.pop() {
            steps_left = steps_left.checked_sub(1).filter(|_| rows[1] <= all_rows)?;
            let Some(last) = unread.checked_sub(1) else {
                visit(rows[0]..rows[1])?;
                continue;
            };
            for &symbol in &classes[last] {
                let longer = self.prepend(symbol, rows)?;
                if longer[0] < longer[1] {
                    self.prefetch(longer[0]);
                    waiting.push((last, longer));
                }
            }
        }
        Some(())
    }
}
