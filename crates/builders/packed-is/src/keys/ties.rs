//! Sorts records, and then the suffixes with equal keys by their next keys, round after round.
//!
//! Small groups wait in a queue, while their text is on its way to the cache.
//!
//! The work is rationed. A group that outlasts its ration, as in a long tandem repeat, is *stalled*.
//! It is flagged as tied and left to the reduced problem. That needs its members to agree on their
//! whole LMS substring, so it goes on until they do, which takes linear time.

use std::hint::select_unpredictable;
use std::ops::Range;

use suffixlab_core::kit::{Symbol, prefetch};
use suffixlab_packed::Sorter;

use super::far::{FarKeys, UNKNOWN};
use super::pivot::{Text, WINDOW};
use super::rations::{MOST_PERIODS, RATION_BYTES};
use super::round::{give_keys, next_round};
use super::stage::{Kind, Stage, longest_near};

/// The members of the largest group that goes through the queue.
const LARGEST_QUEUED: usize = 256;

/// Sorted records are searched for groups about so many at a time.
const ADMITTED: usize = 24;

/// So many members wait in the queue, or for far keys, before any is taken.
const WAITING: usize = 128;
const WAITING_FAR: usize = 128;

/// More groups than all those limits allow.
const QUEUE_LEN: usize = 512;

/// Records with equal keys.
#[derive(Clone, Copy, Default)]
struct Group {
    start: usize,
    end: usize,
    stage: Stage,
}

pub(super) struct Worker<'a, S> {
    text: &'a Text<'a, S>,
    sorter: Sorter,
    /// A ring. Each group has the stage of the keys that made it.
    queue: Box<[Group; QUEUE_LEN]>,
    first: usize,
    next: usize,
    members: usize,
    /// The groups that wait for far keys, with that stage.
    far_groups: Vec<Group>,
    far: FarKeys<'a, S>,
}

impl<'a, S: Symbol> Worker<'a, S> {
    pub(super) fn new(text: &'a Text<'a, S>) -> Self {
        Self {
            text,
            sorter: Sorter::new(text.simd, text.format.layout.payload_mask()),
            queue: Box::new([Group::default(); QUEUE_LEN]),
            first: 0,
            next: 0,
            members: 0,
            far_groups: Vec::new(),
            far: FarKeys::new(text, Self::reserve(text)),
        }
    }

    /// The most ration that a worker saves up. It is enough to read a few copies of the whole text
    /// against each other, whichever thread meets them first.
    fn reserve(text: &Text<S>) -> usize {
        text.bytes().len().saturating_mul(MOST_PERIODS / 2)
    }

    /// Sorts each of the `buckets` of `records` to the end.
    #[inline(never)]
    pub(super) fn sort(
        &mut self,
        records: &mut [u64],
        buckets: &mut dyn Iterator<Item = Range<usize>>,
        stage: Stage,
    ) {
        self.far.ration =
            self.far.ration.min(Self::reserve(self.text)) + RATION_BYTES * records.len();
        let mut unsorted = Vec::new();
        while let Some((range, stage)) = unsorted.pop().or_else(|| Some((buckets.next()?, stage))) {
            self.text.simd.up_to_avx2(
                #[inline(always)]
                || self.sort_range(records, range, stage, &mut unsorted),
            );
        }
        loop {
            self.take_from_queue(records, 0);
            if self.far_groups.is_empty() {
                return;
            }
            self.finish_far_groups(records);
        }
    }

    /// Sorts `range` on its keys. Its small groups join the queue, and its large ones go to `unsorted`
    /// with their next keys.
    #[inline(always)]
    fn sort_range(
        &mut self,
        records: &mut [u64],
        mut range: Range<usize>,
        stage: Stage,
        unsorted: &mut Vec<(Range<usize>, Stage)>,
    ) {
        let (text, mask) = (self.text, self.text.format.layout.payload_mask());
        self.sorter.sort(&mut records[range.clone()]);
        while range.len() > 1 {
            let rest = &records[range.clone()];
            let cut = ADMITTED.min(rest.len());
            let (least, greatest) = (rest[cut - 1] & !mask, rest[cut - 1] | mask);
            let is_large = rest.get(LARGEST_QUEUED).is_some_and(|&record| record <= greatest);
            let len = if is_large {
                rest[..cut].partition_point(|&record| record < least)
            } else {
                cut + rest[cut..].iter().take_while(|&&record| record <= greatest).count()
            };
            if len > 0 {
                let pairs = rest.iter().zip(&rest[1..len]);
                if pairs.fold(false, |any, (a, b)| any | (a ^ b <= mask)) {
                    self.queue_groups::<true>(records, range.start..range.start + len, stage);
                }
                range.start += len;
                if self.members > WAITING {
                    self.take_from_queue(records, WAITING);
                }
                continue;
            }
            let group =
                range.start..range.start + rest.partition_point(|&record| record <= greatest);
            let stage = text.format.after::<S>(stage, rest[0]);
            range.start = group.end;
            let ration = &mut self.far.ration;
            let rekey = &mut |group: &mut [u64], round| give_keys(text, group, round, ration);
            if let Some(stage) = next_round(text, &mut records[group.clone()], stage, rekey) {
                unsorted.push((group, stage));
            }
        }
    }

    /// Queues the groups among the sorted records in `range`, and prefetches the end of what is compared
    /// next; if `IS_COLD`, its start too.
    #[inline(always)]
    fn queue_groups<const IS_COLD: bool>(
        &mut self,
        records: &[u64],
        range: Range<usize>,
        stage: Stage,
    ) {
        let (bytes, format) = (self.text.bytes(), self.text.format);
        let mask = format.layout.payload_mask();
        let (queue, mut next, mut members) = (&mut *self.queue, self.next, self.members);
        let mut start = range.start;
        let mut follows_equal = false;
        let mut visit = |end: usize, record: u64, precedes_equal: bool| {
            let is_tied = precedes_equal | follows_equal;
            let position = format.layout.position(record) + format.after::<S>(stage, record).depth;
            let place = select_unpredictable(is_tied, position * size_of::<S>(), 0);
            if IS_COLD {
                prefetch(bytes, place);
            }
            prefetch(bytes, place + WINDOW - 1);
            members += usize::from(is_tied);
            queue[next % QUEUE_LEN] = Group { start, end, stage };
            next += usize::from(follows_equal & !precedes_equal);
            start = select_unpredictable(precedes_equal, start, end);
            follows_equal = precedes_equal;
        };
        for (pair, end) in records[range.clone()].windows(2).zip(range.start + 1..) {
            visit(end, pair[0], pair[0] ^ pair[1] <= mask);
        }
        visit(range.end, records[range.end - 1], false);
        debug_assert!(next - self.first < QUEUE_LEN);
        (self.next, self.members) = (next, members);
    }

    /// Gives groups their next round, until the queue has at most `left` members.
    #[inline(never)]
    fn take_from_queue(&mut self, records: &mut [u64], left: usize) {
        let text = self.text;
        text.simd.specialize_up_to_avx2(
            #[inline(always)]
            |simd| {
                while self.members > left {
                    let Group { start, end, stage } = self.queue[self.first % QUEUE_LEN];
                    self.first += 1;
                    self.members -= end - start;
                    let stage = text.format.after::<S>(stage, records[start]);
                    if stage.rounds > text.most_rounds {
                        self.stalled_round(records, Group { start, end, stage });
                    } else if stage.kind == Kind::Far {
                        self.wait_for_far_keys(records, Group { start, end, stage });
                    } else if let [a, b] = &mut records[start..end] {
                        if !text.order_pair(a, b, stage.depth, simd) {
                            let stage = Stage { depth: stage.depth + longest_near::<S>(), ..stage };
                            self.wait_for_far_keys(records, Group { start, end, stage });
                        }
                    } else {
                        let pivot = text.format.layout.position(records[start]);
                        text.key_near::<false>(&mut records[start..end], pivot, stage.depth, simd);
                        self.sorter.sort(&mut records[start..end]);
                        self.queue_groups::<false>(records, start..end, stage);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn wait_for_far_keys(&mut self, records: &mut [u64], Group { start, end, stage }: Group) {
        let pivot = self.text.format.layout.position(records[start]);
        self.far.add(records, start + 1..end, pivot, stage.depth);
        self.far_groups.push(Group { start, end, stage: Stage { kind: Kind::Far, ..stage } });
        if self.far.waiting() >= WAITING_FAR {
            self.finish_far_groups(records);
        }
    }

    #[inline(never)]
    fn finish_far_groups(&mut self, records: &mut [u64]) {
        let format = self.text.format;
        let limit = format.longest_far();
        let is_complete = self.far.give(records, limit);
        let mut groups = std::mem::take(&mut self.far_groups);
        self.text.simd.up_to_avx2(
            #[inline(always)]
            || {
                for group @ Group { start, end, stage } in groups.drain(..) {
                    let own = &mut records[start..end];
                    let is_unknown =
                        |record: &u64| record ^ UNKNOWN <= format.layout.payload_mask();
                    if !is_complete && own[1..].iter().any(is_unknown) {
                        let stage = Stage { rounds: u8::MAX, ..stage };
                        self.stalled_round(records, Group { stage, ..group });
                        continue;
                    }
                    let pivot = format.layout.position(own[0]);
                    own[0] = format.layout.record(format.far_key(limit, false), pivot);
                    self.sorter.sort(own);
                    if !matches!(own, [a, b] if *a ^ *b > format.layout.payload_mask()) {
                        self.queue_groups::<true>(records, start..end, stage);
                    }
                }
            },
        );
        self.far_groups = groups;
    }

    #[cold]
    #[inline(never)]
    fn stalled_round(&mut self, records: &mut [u64], Group { start, end, stage }: Group) {
        let text = self.text;
        let rekey = &mut |group: &mut [u64], round| give_keys(text, group, round, &mut 0);
        if let Some(stage) = next_round(text, &mut records[start..end], stage, rekey) {
            records[start..end].sort_unstable();
            self.queue_groups::<true>(records, start..end, stage);
        }
    }
}
