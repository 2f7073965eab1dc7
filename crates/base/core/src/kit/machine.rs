use rayon::prelude::*;

use super::Simd;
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

    /// Maps the pieces of a job, in parallel if there are several.
    pub fn map<T: Send, R: Send>(
        self,
        pieces: impl ExactSizeIterator<Item = T>,
        work: impl Fn(T) -> R + Send + Sync,
    ) -> Vec<R> {
        if pieces.len() > 1 {
            pieces.collect::<Vec<_>>().into_par_iter().map(work).collect()
        } else {
            pieces.map(work).collect()
        }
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
