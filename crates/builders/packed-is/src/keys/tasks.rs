//! Shares the buckets out among the threads. One that is too large for a thread is split first.

use std::cmp::Reverse;

use suffixlab_core::Error;
use suffixlab_core::kit::{Machine, Symbol};
use suffixlab_packed::Sorter;

use super::pivot::Text;
use super::rations::RATION_BYTES;
use super::round::{give_keys, next_round};
use super::stage::Stage;
use super::ties::Worker;

/// No task has more than a thread's share over this, since some records cost ten times what others do.
const TASKS_A_THREAD: usize = 16;

struct Task<'a> {
    records: &'a mut [u64],
    /// Where its buckets end, counted from `start`. None stands for a single bucket.
    ends: &'a [usize],
    start: usize,
    stage: Stage,
}

/// Sorts `records`, which have their first keys, within each bucket.
pub(super) fn sort_buckets<S: Symbol>(
    text: &Text<S>,
    records: &mut [u64],
    bucket_ends: Vec<usize>,
    machine: Machine,
) -> Result<(), Error> {
    let longest = match machine.threads {
        1 => usize::MAX,
        threads => (records.len() / threads / TASKS_A_THREAD).max(machine.grain),
    };
    let mut tasks = neighbours(records, &bucket_ends, machine.grain, text.format.first_stage());
    if machine.threads > 1 {
        tasks = split_longer(tasks, longest, text, machine);
        tasks.sort_by_key(|task| Reverse(task.records.len()));
    }
    machine.share_out(
        tasks,
        || Worker::new(text),
        |worker, task| {
            let whole = [task.start + task.records.len()];
            let ends = if task.ends.is_empty() { &whole } else { task.ends };
            let mut from = 0;
            let buckets =
                ends.iter().map(|end| std::mem::replace(&mut from, end - task.start)..from);
            worker.sort(task.records, &mut buckets.filter(|bucket| bucket.len() > 1), task.stage);
            Ok(())
        },
    )
}

/// Each task is one bucket, or neighbours that have at most `len` records together.
fn neighbours<'a>(
    mut records: &'a mut [u64],
    mut bucket_ends: &'a [usize],
    len: usize,
    stage: Stage,
) -> Vec<Task<'a>> {
    let mut tasks = Vec::new();
    let mut start = 0;
    while !records.is_empty() {
        let ends;
        let buckets = bucket_ends.partition_point(|&end| end <= start + len).max(1);
        (ends, bucket_ends) = bucket_ends.split_at(buckets);
        let own;
        (own, records) = records.split_at_mut(ends[buckets - 1] - start);
        tasks.push(Task { records: own, ends, start, stage });
        start = ends[buckets - 1];
    }
    tasks
}

/// Splits the tasks of more than `longest` records at a middle key, until none is left. The records
/// with that key get their next keys from all threads.
fn split_longer<'a, S: Symbol>(
    mut tasks: Vec<Task<'a>>,
    longest: usize,
    text: &Text<S>,
    machine: Machine,
) -> Vec<Task<'a>> {
    // However bad the middle keys are, this stays within O(n log n).
    const MOST_STEPS: usize = 32;
    let mask = text.format.layout.payload_mask();
    for _ in 0..MOST_STEPS {
        let long: Vec<Task> = tasks.extract_if(.., |task| task.records.len() > longest).collect();
        let splits = machine.map(long.into_iter(), |task| {
            let equal = Sorter::new(machine.simd, mask).split(task.records);
            (task, equal)
        });
        for (Task { records, stage, .. }, equal) in splits {
            let (rest, above) = records.split_at_mut(equal.end);
            let (below, equal) = rest.split_at_mut(equal.start);
            let mut add = |records, stage| tasks.push(Task { records, ends: &[], start: 0, stage });
            add(below, stage);
            add(above, stage);
            if equal.len() <= longest {
                add(equal, stage);
                continue;
            }
            let next = text.format.after::<S>(stage, equal[0]);
            let rekey = &mut |group: &mut [u64], round| {
                let pieces = group.chunks_mut(machine.piece_len(group.len()));
                let outcomes = machine.map(pieces, |piece| {
                    let ration = &mut (RATION_BYTES * piece.len());
                    give_keys(text, piece, round, ration)
                });
                !outcomes.contains(&false)
            };
            if let Some(next) = next_round(text, equal, next, rekey) {
                add(equal, next);
            }
        }
    }
    tasks
}
