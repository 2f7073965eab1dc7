//! Long runs of one symbol, such as the gaps of a genome. Their suffixes meet at every distance, so
//! remembered matches are of no use there.

use std::ops::Range;

use suffixlab_core::Error;
use suffixlab_core::kit::{common_prefix, make_room};

/// Runs are looked for at every this-many-th position, so all of twice this length are found.
const STEP: usize = 256;

pub(super) struct Runs<'a> {
    text: &'a [u8],
    ranges: Vec<Range<u32>>,
}

impl<'a> Runs<'a> {
    pub(super) fn of(text: &'a [u8]) -> Result<Self, Error> {
        let mut ranges = Vec::new();
        let mut probe = 0;
        while probe + STEP < text.len() {
            let end = probe + 1 + common_prefix(&text[probe..], &text[probe + 1..], usize::MAX);
            if end - probe >= STEP {
                let before = text[..probe].iter().rev().take_while(|&&other| other == text[probe]);
                make_room(&mut ranges, 1)?;
                ranges.push((probe - before.count()) as u32..end as u32);
            }
            probe = end.next_multiple_of(STEP);
        }
        Ok(Self { text, ranges })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The symbols that the suffixes at `a` and `b` share by being in runs of the same symbol.
    #[inline(always)]
    pub(super) fn shared(&self, a: u32, b: u32) -> Option<u32> {
        let rest_of_run = |position: u32| {
            let run = self.ranges.get(self.ranges.partition_point(|run| run.end <= position))?;
            (run.start <= position).then(|| run.end - position)
        };
        let shared = rest_of_run(a)?.min(rest_of_run(b)?);
        (self.text[a as usize] == self.text[b as usize]).then_some(shared)
    }
}
