use std::cell::RefCell;
use std::rc::Rc;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

thread_local! {
    // Kept between builds, as OpenMP keeps its threads.
    static POOL: RefCell<Option<Rc<ThreadPool>>> = const { RefCell::new(None) };
}

/// Runs `work` in a rayon pool of `threads` threads, or directly if that is one.
pub fn with_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> Result<R, Error> {
    let mut work = Some(work);
    let mut result = None;
    install(threads, &mut || result = work.take().map(|work| work()))?;
    Ok(result.expect("`install` runs the work, or fails"))
}

/// Not generic, so that the pool's code is compiled here alone.
fn install(threads: usize, work: &mut (dyn FnMut() + Send)) -> Result<(), Error> {
    if threads <= 1 {
        work();
        return Ok(());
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
    pool.install(work);
    Ok(())
}
