//! Groups sorted suffixes into leaf lists and hands them to the writer.

use suffixlab_core::Error;
use suffixlab_trust::kit::{LeafList, Links, PREFETCH_BURST, TreeWriter};

use crate::chain::Chain;
use crate::sort::{common_bits, position};
use crate::suffixes::Suffixes;

pub(crate) struct Emitter<'a> {
    suffixes: Suffixes<'a>,
    writer: &'a mut TreeWriter,
    /// A member of the last list written.
    previous: u32,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(suffixes: Suffixes<'a>, writer: &'a mut TreeWriter) -> Self {
        Self { suffixes, writer, previous: suffixes.n }
    }

    pub(crate) fn links(&mut self) -> &mut Links {
        &mut self.writer.links
    }

    fn shared_with_previous(&self, position: u32) -> u32 {
        self.suffixes.shared_symbols(
            self.previous,
            position,
            self.suffixes.common_bits(self.previous, position),
        )
    }

    /// Writes the lists of a sorted partition.
    #[inline(always)]
    pub(crate) fn sorted(&mut self, entries: &[u64]) -> Result<(), Error> {
        let Some(first) = entries.first().copied().map(position) else { return Ok(()) };
        let mut list = LeafList::single(first);
        let mut shared_with_last = self.shared_with_previous(first);
        let (suffixes, writer) = (self.suffixes, &mut *self.writer);
        for (i, &entry) in entries.iter().enumerate().skip(1) {
            if i % PREFETCH_BURST == 1 {
                writer.links.prefetch(entries[i..].iter().map(|&ahead| position(ahead)));
            }
            let suffix = position(entry);
            let shared = suffixes.shared_symbols(list.first, suffix, common_bits(entry));
            if shared == suffixes.k {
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
    pub(crate) fn finished_chain(&mut self, mut chain: Chain) -> Result<(), Error> {
        let mut short = Vec::new();
        while chain.len > 0 && chain.first + self.suffixes.k > self.suffixes.n {
            short.push(chain.first);
            (chain.first, chain.len) = (self.writer.links.get(chain.first), chain.len - 1);
        }
        let long = (chain.len > 0).then_some(LeafList { first: chain.first, master: chain.last });
        for list in long.into_iter().chain(short.into_iter().rev().map(LeafList::single)) {
            self.writer.add(list, self.shared_with_previous(list.first))?;
            self.previous = list.first;
        }
        Ok(())
    }
}
