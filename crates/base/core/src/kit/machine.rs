use std::sync::Mutex;

use super::Simd;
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
        in_parallel(0..slots.len(), &|number| {
            let mut slot = slots[number].lock().expect(UNSHARED);
            slot.1 = slot.0.take().map(work);
        });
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
            }
            Ok(())
        });
        outcomes.into_iter().collect()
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
