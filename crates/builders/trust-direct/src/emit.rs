//! Groups sorted suffixes into leaf lists and hands them to the writer.

use suffixlab_core::Error;
use suffixlab_trust::kit::{LeafList, TreeWriter};

use crate::chain::Chain;
use crate::packed_text::PackedText;

pub(crate) struct Emitter<'a> {
    text: &'a PackedText,
    /// A member of the last list written.
    previous: u32,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(text: &'a PackedText) -> Self {
        Self { text, previous: text.len() as u32 }
    }

    /// Writes whole lists, given as their members in the writer's order.
    pub(crate) fn sorted(
        &mut self,
        mut suffixes: impl Iterator<Item = u32>,
        writer: &mut TreeWriter,
    ) -> Result<(), Error> {
        let Some(first) = suffixes.next() else { return Ok(()) };
        let (mut list, mut shared_with_last) =
            (LeafList::single(first), self.text.shared_symbols(self.previous, first));
        for suffix in suffixes {
            let shared = self.text.shared_symbols(list.first, suffix);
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
        if chain.len > 0 {
            let shared = self.text.shared_symbols(self.previous, chain.first);
            writer.add(LeafList { first: chain.first, master: chain.last }, shared)?;
            self.previous = chain.first;
        }
        self.sorted(short.into_iter().rev(), writer)
    }
}
