//! Sorts the buckets, and then the suffixes with equal keys by their next keys, round after round.
//!
//! Rounds stop once one splits off too few groups to beat the reduced problem, so their total work
//! is linear. A group may be left to that problem only if its members agree on their whole LMS
//! substring; the others go on until they do, which is linear too.

use suffixlab_core::kit::{BitSet, Machine, make_room};
use suffixlab_core::{Error, Position};
use suffixlab_packed::{PackedText, Sorter};

use super::records::Layout;

const LOOKAHEAD: usize = 64;

/// Buckets are taken together up to this many records, which still fit the cache.
const TASK_LEN: usize = 8192;

/// A round costs about this fraction of what the reduced problem costs for one suffix.
const WORTHWHILE_SPLITS: usize = 8;

pub(crate) fn sort_buckets<P: Position>(
    text: PackedText,
    lms: &BitSet,
    layout: Layout,
    mut records: &mut [u64],
    mut bucket_ends: &[P],
    machine: Machine,
) -> Result<(), Error> {
    let (mut tasks, mut start) = (Vec::new(), 0);
    while !records.is_empty() {
        let buckets = (bucket_ends.partition_point(|end| end.get() < start + TASK_LEN) + 1)
            .min(bucket_ends.len());
        let ends = &bucket_ends[..buckets];
        let len = bucket_ends[buckets - 1].get() - start;
        let (own, rest) = std::mem::take(&mut records).split_at_mut(len);
        tasks.push(Task { records: own, start, ends });
        (records, bucket_ends, start) = (rest, &bucket_ends[buckets..], start + len);
    }
    let new_worker = || Worker {
        text,
        lms,
        layout,
        sorter: Sorter::new(machine.simd, layout.payload_mask()),
        tied: Vec::new(),
        heads: Vec::new(),
    };
    machine.share_out(tasks, new_worker, |worker: &mut Worker<P>, task| {
        machine.simd.vectorize(
            #[inline(always)]
            || worker.run(task),
        )
    })
}

/// Neighbouring buckets.
struct Task<'a, P> {
    records: &'a mut [u64],
    /// The index of the first record among all, from which `ends` count too.
    start: usize,
    ends: &'a [P],
}

/// The index of a record in a group, and whether one of its group comes before it.
#[derive(Clone, Copy)]
struct Member<P>(P);

impl<P: Position> Member<P> {
    #[inline(always)]
    fn new(index: usize, continues: bool) -> Self {
        Self(P::new(2 * index + usize::from(continues)))
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0.get() / 2
    }

    #[inline(always)]
    fn continues(self) -> bool {
        self.0.get() % 2 == 1
    }
}

struct Worker<'a, P> {
    text: PackedText<'a>,
    lms: &'a BitSet,
    layout: Layout,
    sorter: Sorter,
    /// The records that are in a group.
    tied: Vec<Member<P>>,
    /// Where in `tied` each group starts, and then its length.
    heads: Vec<P>,
}

impl<P: Position> Worker<'_, P> {
    #[inline(always)]
    fn run(&mut self, Task { records, start, ends }: Task<P>) -> Result<(), Error> {
        self.tied.clear();
        let mut from = 0;
        for to in ends.iter().map(|end| end.get() - start) {
            if to - from > 1 {
                self.sorter.sort(&mut records[from..to]);
                self.add_ties(&records[from..to], from)?;
            }
            from = to;
        }

        let mut depth = u64::from(self.layout.prefix_bits + self.layout.key_bits);
        // Once the rounds have stalled: the depth at which groups are next let go.
        let mut next_release = u64::MAX;
        self.find_heads()?;
        while !self.tied.is_empty() {
            let (members, groups) = (self.tied.len(), self.heads.len() - 1);
            self.rekey(records, depth);
            for ends in self.heads.windows(2) {
                let first = self.tied[ends[0].get()].index();
                self.sorter.sort(&mut records[first..first + ends[1].get() - ends[0].get()]);
            }
            let splits = self.regroup(records) - groups;
            depth += u64::from(self.layout.key_bits);
            if splits * WORTHWHILE_SPLITS < members && next_release == u64::MAX {
                next_release = depth;
            }
            if depth >= next_release {
                self.release(records, depth);
                // The check reads as far as the substring is long, so it is not made every round.
                next_release = 2 * depth;
            }
            self.find_heads()?;
        }
        Ok(())
    }

    /// Adds the groups of a sorted bucket that starts at index `offset`.
    #[inline(always)]
    fn add_ties(&mut self, bucket: &[u64], offset: usize) -> Result<(), Error> {
        let mask = self.layout.payload_mask();
        let mut follows_equal = false;
        for start in (0..bucket.len()).step_by(64) {
            let block = &bucket[start..bucket.len().min(start + 65)];
            let precedes_equal = block
                .iter()
                .zip(&block[1..])
                .zip(0..64)
                .fold(0u64, |bits, ((a, b), i)| bits | u64::from(a ^ b <= mask) << i);
            let continues = precedes_equal << 1 | u64::from(follows_equal);
            let mut members = precedes_equal | continues;
            make_room(&mut self.tied, 64)?;
            self.tied.extend((0..members.count_ones()).map(|_| {
                let i = members.trailing_zeros();
                members &= members - 1;
                Member::new(offset + start + i as usize, continues >> i & 1 == 1)
            }));
            follows_equal = precedes_equal >> 63 == 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn find_heads(&mut self) -> Result<(), Error> {
        let groups = self.tied.iter().filter(|entry| !entry.continues()).count();
        self.heads.clear();
        make_room(&mut self.heads, groups + 1)?;
        self.heads.resize(groups + 1, P::ZERO);
        let (heads, mut found) = (&mut self.heads[..], 0);
        for (index, entry) in self.tied.iter().enumerate() {
            heads[found] = P::new(index);
            found += usize::from(!entry.continues());
        }
        heads[groups] = P::new(self.tied.len());
        Ok(())
    }

    #[inline(always)]
    fn rekey(&self, records: &mut [u64], depth: u64) {
        let (text, layout) = (self.text, self.layout);
        for (i, entry) in self.tied.iter().enumerate() {
            if let Some(ahead) = self.tied.get(i + LOOKAHEAD) {
                text.prefetch(layout.position(records[ahead.index()]), depth);
            }
            let record = &mut records[entry.index()];
            *record = layout.record(text, layout.position(*record), depth);
        }
    }

    /// Drops the records that the last keys have set apart. Returns the number of groups, theirs included.
    #[inline(always)]
    fn regroup(&mut self, records: &[u64]) -> usize {
        let mask = self.layout.payload_mask();
        let tied = &mut self.tied[..];
        let (mut kept, mut groups) = (0, 0);
        let (mut last_record, mut last_continued) = (0, true);
        for i in 0..tied.len() {
            let entry = tied[i];
            let record = records[entry.index()];
            let continues = entry.continues() & (record ^ last_record <= mask);
            // A group's first member is overwritten if no second follows.
            kept -= usize::from(!continues & !last_continued);
            tied[kept] = Member::new(entry.index(), continues);
            kept += 1;
            groups += usize::from(!continues);
            (last_record, last_continued) = (record, continues);
        }
        self.tied.truncate(kept - usize::from(!last_continued));
        groups
    }

    /// Flags and drops the groups whose `depth` bits reach past their LMS substring.
    fn release(&mut self, records: &mut [u64], depth: u64) {
        let lms = self.lms;
        let layout = self.layout;
        let symbols = (depth / u64::from(self.text.symbol_bits())) as usize;
        // The next LMS position is one only for what follows it, so the one after must be in reach.
        let is_covered = |position: usize| {
            let two_gaps =
                lms.gap_after(position).and_then(|gap| Some(gap + lms.gap_after(position + gap)?));
            two_gaps.is_some_and(|len| len < symbols)
        };
        let (mut kept, mut covered) = (0, false);
        for i in 0..self.tied.len() {
            if let Some(ahead) = self.tied.get(i + LOOKAHEAD).filter(|ahead| !ahead.continues()) {
                lms.prefetch(layout.position(records[ahead.index()]));
            }
            let entry = self.tied[i];
            let record = &mut records[entry.index()];
            if !entry.continues() {
                covered = is_covered(layout.position(*record));
            } else if covered {
                *record |= layout.tied;
            }
            self.tied[kept] = entry;
            kept += usize::from(!covered);
        }
        self.tied.truncate(kept);
    }
}
