use std::ops::Range;
use std::sync::Mutex;

use bytemuck::Zeroable;

use super::Simd;
use super::span::{end_task, run_measured};
use super::threads::in_parallel;
use crate::Error;

/// The vector instructions and threads that a build may use.
#[derive(Clone, Copy)]
pub struct Machine {
    /// The vector level.
    pub simd: Simd,
    /// The size of the rayon pool that the build runs in.
    pub threads: usize,
    /// The fewest entries that are worth handing to a thread.
    pub grain: usize,
}

impl Machine {
    /// The selected vector level with `threads` threads.
    pub fn new(threads: usize) -> Result<Self, Error> {
        Ok(Self { simd: Simd::selected()?, threads: threads.max(1), grain: 8192 })
    }

    /// The length of the pieces into which the threads split `len` entries.
    pub fn piece_len(self, len: usize) -> usize {
        len.div_ceil(self.threads).max(self.grain)
    }

    /// Maps the pieces of a job, in parallel if there are several and threads for them.
    pub fn map<T: Send, R: Send>(
        self,
        pieces: impl ExactSizeIterator<Item = T>,
        work: impl Fn(T) -> R + Send + Sync,
    ) -> Vec<R> {
        // Behind a pointer, so that a large kernel is not compiled for each path below.
        let work: &(dyn Fn(T) -> R + Sync) = std::hint::black_box(&work);
        let mut results = Vec::with_capacity(pieces.len());
        if pieces.len() <= 1 || self.threads == 1 {
            for piece in pieces {
                results.push(work(piece));
            }
            return results;
        }
        let mut slots = Vec::with_capacity(pieces.len());
        for piece in pieces {
            slots.push(Mutex::new((Some(piece), None)));
        }
        let job = &|number: usize| {
            let mut slot = slots[number].lock().expect(UNSHARED);
            slot.1 = slot.0.take().map(work);
        };
        if !run_measured(0..slots.len(), job) {
            in_parallel(0..slots.len(), job);
        }
        for slot in slots {
            results.extend(slot.into_inner().expect(UNSHARED).1);
        }
        results
    }

    /// Hands the `tasks` to the threads as they become free. Each thread has a `worker` of its own.
    pub fn share_out<T: Send, W>(
        self,
        tasks: Vec<T>,
        worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, T) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = self.threads.min(tasks.len());
        let tasks = Mutex::new(tasks.into_iter());
        let next_task = || tasks.lock().ok()?.next();
        let outcomes = self.map(0..threads, |_| {
            let mut own = worker();
            while let Some(task) = next_task() {
                work(&mut own, task)?;
                end_task();
            }
            Ok(())
        });
        outcomes.into_iter().collect()
    }

    /// Fills `slice` with zeros.
    pub fn clear<T: Zeroable + Send>(self, slice: &mut [T]) {
        self.for_bulk().for_each_piece(slice, |_, piece| bytemuck::fill_zeroes(piece));
    }

    /// Has the threads ask for the pages of `slice`, whose contents do not matter. If they scatter
    /// into fresh memory, they wait for each other at every page.
    pub fn touch<T: Zeroable + Send>(self, slice: &mut [T]) {
        if self.threads > 1 {
            self.for_bulk().for_each_piece(slice, |_, piece| {
                for entry in piece.iter_mut().step_by(4096 / size_of::<T>()) {
                    *entry = T::zeroed();
                }
            });
        }
    }

    /// `copy_within`, to a place that is not to the left.
    pub fn move_right<T: Copy + Send + Sync>(
        self,
        slice: &mut [T],
        mut from: Range<usize>,
        to: usize,
    ) {
        let (machine, distance) = (self.for_bulk(), to - from.start);
        // The last entries go first, as many at a time as do not overlap their places.
        while machine.threads > 1 && distance.min(from.len()) > machine.grain {
            let start = from.end - distance.min(from.len());
            let (left, right) = slice.split_at_mut(start + distance);
            machine.for_each_piece(&mut right[..from.end - start], |offset, piece| {
                piece.copy_from_slice(&left[start + offset..][..piece.len()]);
            });
            from.end = start;
        }
        slice.copy_within(from, to);
    }

    /// For work that takes a fraction of a nanosecond an entry.
    pub fn for_bulk(self) -> Self {
        Self { grain: 2 * self.grain, ..self }
    }

    /// Splits `slice` among the threads. `work` gets each piece with its offset.
    pub fn for_each_piece<T: Send>(
        self,
        slice: &mut [T],
        work: impl Fn(usize, &mut [T]) + Send + Sync,
    ) {
        let len = self.piece_len(slice.len());
        self.map(slice.chunks_mut(len).enumerate(), |(number, piece)| work(number * len, piece));
    }
}

const UNSHARED: &str = "one job uses a slot, and its panic has left `in_parallel` before this";
