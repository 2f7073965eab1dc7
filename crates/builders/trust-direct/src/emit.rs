//! Groups sorted suffixes into leaf lists and hands them to the writer.

use suffixlab_core::Error;
use suffixlab_trust::kit::{LeafList, TreeWriter};

use crate::batch::Batch;
use crate::chain::Chain;
use crate::packed_text::PackedText;

const LOOKAHEAD: usize = 16;

pub(crate) struct Emitter<'a> {
    text: &'a PackedText,
    /// A member of the last list written.
    previous: u32,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(text: &'a PackedText) -> Self {
        Self { text, previous: text.len() as u32 }
    }

    /// Writes the lists of a sorted batch.
    pub(crate) fn batch(&mut self, batch: &Batch, writer: &mut TreeWriter) -> Result<(), Error> {
        let mut suffixes = batch.suffixes();
        let Some(first) = suffixes.next() else { return Ok(()) };
        let (mut list, mut shared_with_last) =
            (LeafList::single(first), self.text.shared_symbols(self.previous, first));
        let mut ahead = suffixes.clone().skip(LOOKAHEAD);
        for (suffix, &shared) in suffixes.zip(batch.shared()) {
            // The batch may have been sorted in another core's cache.
            ahead.next().into_iter().for_each(|position| writer.links.prefetch(position));
            let shared = self.text.without_padding(shared, list.first, suffix);
            if shared == self.text.k() {
                writer.links.set(suffix, list.first);
                list.first = suffix;
            } else {
                writer.add(list, shared_with_last)?;
                (list, shared_with_last) = (LeafList::single(suffix), shared);
            }
        }
        self.previous = list.first;
        writer.add(list, shared_with_last)
    }

    /// Writes a chain whose keys agree to depth k: one list, but for suffixes that end before that.
    pub(crate) fn finished_chain(
        &mut self,
        mut chain: Chain,
        writer: &mut TreeWriter,
    ) -> Result<(), Error> {
        let mut short = Vec::new();
        while chain.len > 0 && chain.first + self.text.k() > self.text.len() as u32 {
            short.push(chain.first);
            (chain.first, chain.len) = (writer.links.get(chain.first), chain.len - 1);
        }
        let long = (chain.len > 0).then_some(LeafList { first: chain.first, master: chain.last });
        for list in long.into_iter().chain(short.into_iter().rev().map(LeafList::single)) {
            writer.add(list, self.text.shared_symbols(self.previous, list.first))?;
            self.previous = list.first;
        }
        Ok(())
    }
}
