use std::cell::RefCell;
use std::rc::Rc;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

thread_local! {
    // Kept between builds, as OpenMP keeps its threads.
    static POOL: RefCell<Option<Rc<ThreadPool>>> = const { RefCell::new(None) };
}

/// Runs `work` in a rayon pool of `threads` threads, or directly if that is one.
pub fn with_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> Result<R, Error> {
    if threads <= 1 {
        return Ok(work());
    }
    let pool = match POOL.take().filter(|pool| pool.current_num_threads() == threads) {
        Some(pool) => pool,
        None => {
            Rc::new(ThreadPoolBuilder::new().num_threads(threads).build().map_err(|cause| {
                Error::Failed(format!("cannot start {threads} threads: {cause}"))
            })?)
        }
    };
    POOL.set(Some(Rc::clone(&pool)));
    Ok(pool.install(work))
}
