use rayon::prelude::*;
use suffixlab_core::Error;
use suffixlab_core::kit::Simd;

/// How many entries ahead a loop prefetches.
pub(crate) const LOOKAHEAD: usize = 32;

/// The vector instructions and threads that a build may use.
#[derive(Clone, Copy)]
pub(crate) struct Machine {
    pub(crate) simd: Simd,
    pub(crate) threads: usize,
    /// The fewest entries that are worth handing to a thread.
    pub(crate) grain: usize,
}

impl Machine {
    pub(crate) fn new(threads: usize) -> Result<Self, Error> {
        Ok(Self { simd: Simd::selected()?, threads: threads.max(1), grain: 8192 })
    }

    /// The length of the pieces into which the threads split `len` entries.
    pub(crate) fn piece_len(self, len: usize) -> usize {
        len.div_ceil(self.threads).max(self.grain)
    }

    /// Maps the pieces of a job, in parallel if there are several.
    pub(crate) fn map<T: Send, R: Send>(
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
    pub(crate) fn for_each_piece<T: Send>(
        self,
        slice: &mut [T],
        work: impl Fn(usize, &mut [T]) + Send + Sync,
    ) {
        let len = self.piece_len(slice.len());
        self.map(slice.chunks_mut(len).enumerate(), |(number, piece)| work(number * len, piece));
    }
}
